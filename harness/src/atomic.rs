//! Replaces a file's content all at once, so that a failed write leaves the old file whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// Writes through any symbolic link, and keeps the file's mode.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A new file has nothing to lose, and a device or a pipe must not be replaced.
    if !path.is_file() {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path)?;
    // Renaming would succeed over a file that may not be written.
    let permissions = File::options().write(true).open(&path)?.metadata()?.permissions();
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
