//! Tells which paths git ignores. A `.gitignore` also counts outside a repository, as in an archive.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The rules of each folder that has been asked about, and whether it is a repository's root.
#[derive(Default)]
pub(super) struct GitIgnores(HashMap<PathBuf, (Gitignore, bool)>);

impl GitIgnores {
    /// Whether the nearest rule that matches an absolute path ignores it.
    pub fn ignores(&mut self, path: &Path, is_folder: bool) -> bool {
        for folder in path.ancestors().skip(1) {
            let (rules, is_root) = self.0.entry(folder.to_owned()).or_insert_with(|| read(folder));
            let found = rules.matched(path, is_folder);
            if !found.is_none() || *is_root {
                return found.is_ignore();
            }
        }
        false
    }
}

fn read(folder: &Path) -> (Gitignore, bool) {
    let git = folder.join(".git");
    let mut rules = GitignoreBuilder::new(folder);
    // As for git, a file that is missing has no rules, and a later rule wins.
    rules.add(common_folder(&git).as_ref().unwrap_or(&git).join("info/exclude"));
    rules.add(folder.join(".gitignore"));
    (rules.build().unwrap_or_else(|_| Gitignore::empty()), git.exists())
}

/// The repository's own `.git`, if `git` is the file that stands for it in a linked work tree.
fn common_folder(git: &Path) -> Option<PathBuf> {
    let own = git.parent()?.join(fs::read_to_string(git).ok()?.strip_prefix("gitdir:")?.trim());
    Some(own.join(fs::read_to_string(own.join("commondir")).unwrap_or_default().trim()))
}
