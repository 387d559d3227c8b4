//! Tells which paths git ignores. A `.gitignore` also counts outside a repository, as in an archive.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ignore::gitignore::{Gitignore, GitignoreBuilder, gitconfig_excludes_path};

/// Git's ignore rules and tracked files, each read when it is first needed. Paths are absolute.
#[derive(Default)]
pub(super) struct GitIgnores {
    /// The user's own ignore file, which applies to every repository.
    global: Option<PathBuf>,
    /// The rules of each folder, and whether it is a repository's root.
    rules: RefCell<HashMap<PathBuf, (Gitignore, bool)>>,
    /// The tracked files of each repository, by its root.
    tracked: RefCell<HashMap<PathBuf, HashSet<PathBuf>>>,
}

impl GitIgnores {
    pub fn with_global_file() -> Self {
        Self { global: gitconfig_excludes_path(), ..Self::default() }
    }

    /// Whether a rule ignores the file at `below` in `folder`, or a folder between the two.
    pub fn matches_file(&self, folder: &Path, below: &Path) -> bool {
        let mut paths = below.ancestors().filter(|path| path.file_name().is_some());
        paths.any(|path| self.matches(&folder.join(path), path != below))
    }

    /// Whether the nearest rule that matches a path ignores it.
    pub fn matches(&self, path: &Path, is_folder: bool) -> bool {
        let mut cache = self.rules.borrow_mut();
        for folder in path.ancestors().skip(1) {
            let (rules, is_root) =
                cache.entry(folder.to_owned()).or_insert_with(|| self.read(folder));
            let found = rules.matched(path, is_folder);
            if !found.is_none() || *is_root {
                return found.is_ignore();
            }
        }
        false
    }

    /// Whether a file is in its repository's index. No rule ignores such a file.
    pub fn is_tracked(&self, path: &Path) -> bool {
        let mut rules = self.rules.borrow_mut();
        let root = path
            .ancestors()
            .skip(1)
            .find(|&folder| rules.entry(folder.to_owned()).or_insert_with(|| self.read(folder)).1);
        let mut tracked = self.tracked.borrow_mut();
        root.is_some_and(|root| {
            tracked.entry(root.to_owned()).or_insert_with(|| tracked_files(root)).contains(path)
        })
    }

    fn read(&self, folder: &Path) -> (Gitignore, bool) {
        let git = folder.join(".git");
        let is_root = git.exists();
        let mut rules = GitignoreBuilder::new(folder);
        // As for git, a file that is missing has no rules, and a later rule wins.
        if let Some(global) = self.global.as_ref().filter(|_| is_root) {
            rules.add(global);
        }
        rules.add(common_folder(&git).as_ref().unwrap_or(&git).join("info/exclude"));
        rules.add(folder.join(".gitignore"));
        (rules.build().unwrap_or_else(|_| Gitignore::empty()), is_root)
    }
}

/// Asks git. If that is not installed or refuses, no file counts as tracked.
fn tracked_files(root: &Path) -> HashSet<PathBuf> {
    let mut git = Command::new("git");
    // A repository can name any program as its monitor, and listing must run none.
    git.args(["-c", "core.fsmonitor=", "ls-files", "-z"]).current_dir(root);
    // In a hook, these stand for the repository that runs the hook, which may be another.
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    let listed = git.output().map(|output| output.stdout).unwrap_or_default();
    String::from_utf8_lossy(&listed).split_terminator('\0').map(|path| root.join(path)).collect()
}

/// The repository's own `.git`, if `git` is the file that stands for it in a linked work tree.
fn common_folder(git: &Path) -> Option<PathBuf> {
    let own = git.parent()?.join(fs::read_to_string(git).ok()?.strip_prefix("gitdir:")?.trim());
    Some(own.join(fs::read_to_string(own.join("commondir")).unwrap_or_default().trim()))
}
