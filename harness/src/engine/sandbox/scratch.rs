//! A temporary folder that is removed however this process ends.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use crate::engine::protocol::{Group, private_folder};

/// A private folder, and a process group whose guard removes the folder if this process is killed.
pub(super) struct Scratch {
    path: PathBuf,
    group: Option<Group>,
}

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let parent = std::env::temp_dir();
        // Windows would give a `\\?\` path, which few programs take as their working folder.
        let real = if cfg!(unix) { parent.canonicalize() } else { Ok(parent.clone()) };
        let folder = real.and_then(|real| private_folder(&real)).map_err(|error| {
            io::Error::other(format!("cannot make a folder in {}: {error}", parent.display()))
        })?;
        let path = folder.keep();
        Ok(Self { group: Some(Group::new(Some(&path))), path })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Has the process of `command` end when the folder is removed.
    #[cfg_attr(not(target_os = "linux"), expect(dead_code))]
    pub fn tie(&self, command: &mut Command) {
        self.group.iter().for_each(|group| group.admit(command));
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if fs::remove_dir_all(&self.path).is_err() {
            make_writable(&self.path);
            // Nothing more can be done about a folder that still resists.
            let _ = fs::remove_dir_all(&self.path);
        }
        self.group = None;
    }
}

/// Lets the owner empty a folder in which an example has made something read-only.
fn make_writable(path: &Path) {
    let Ok(metadata) = fs::symlink_metadata(path) else { return };
    if metadata.is_dir() {
        #[cfg(unix)]
        let _ = fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o700));
        fs::read_dir(path).into_iter().flatten().flatten().for_each(|it| make_writable(&it.path()));
    }
}
