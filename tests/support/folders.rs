//! Scratch copies of the projects that tests keep.

use std::fs;
use std::path::Path;

/// A `.gitignore` is stored under another name, so that git does not obey it.
pub fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
    if from.is_file() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        let new_name = if name == "dot-gitignore" { ".gitignore".into() } else { name.clone() };
        copy(&from.join(name), &to.join(new_name))?;
    }
    Ok(())
}
