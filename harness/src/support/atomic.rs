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
    replace(path, bytes, || Ok(()))
}

/// Like [`write()`], for a file that exists. An error from `last_check` cancels the replacement.
pub(crate) fn replace(
    path: &Path,
    bytes: &[u8],
    last_check: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    // Renaming would succeed over a file that may not be written.
    let metadata = File::options().write(true).open(&path)?.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    file.as_file_mut().write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Changing the owner may be forbidden to a user who can write the file.
        fchown(file.as_file(), Some(metadata.uid()), Some(metadata.gid())).ok();
    }
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    last_check()?;
    file.persist(&path)?;
    Ok(())
}
