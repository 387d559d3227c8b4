//! Finds what a document has changed, and words the note on that.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::ffi::OsStr;
use std::fs::{Metadata, Permissions};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use walkdir::WalkDir;

use crate::model::Caller;

/// How many paths a note names.
const NAMED: usize = 8;
/// Folders in which tools keep what they can make again. The note leaves them out.
const CACHES: &[&str] =
    &[".cache", ".cpcache", ".hypothesis", ".mypy_cache", ".npm", ".pytest_cache"];

/// Whether an interpreter writes a folder of this name for itself: Python's compiled modules, or the
/// JVM's counters. No example can tell, so a view that has no other change is used again.
pub(super) fn is_interpreter_cache(name: &OsStr) -> bool {
    name == "__pycache__" || name.as_encoded_bytes().starts_with(b"hsperfdata_")
}

/// The state of some files, each under the path that it stands for in the real file system.
#[derive(Default, PartialEq)]
pub(super) struct Snapshot(BTreeMap<PathBuf, Option<Stamp>>);

#[derive(PartialEq)]
struct Stamp {
    permissions: Permissions,
    /// The size and the time of the last change, for all but a folder.
    content: Option<(u64, Option<SystemTime>)>,
}

impl Snapshot {
    /// Adds `folder` and what it holds, which stand for `real`. `is_relevant` is given each entry's
    /// own path, its real path and its metadata. What cannot be read is always added.
    pub fn add(
        &mut self,
        folder: &Path,
        real: &Path,
        is_relevant: impl Fn(&Path, &Path, &Metadata) -> bool,
    ) {
        let real_path = |path: &Path| real.join(path.strip_prefix(folder).unwrap_or(path));
        let entries = WalkDir::new(folder).into_iter();
        for entry in entries.filter_entry(|entry| !is_interpreter_cache(entry.file_name())) {
            match entry.and_then(|entry| Ok((entry.metadata()?, entry))) {
                Ok((metadata, entry)) => {
                    let real = real_path(entry.path());
                    if is_relevant(entry.path(), &real, &metadata) {
                        self.0.insert(real, Some(Stamp::of(&metadata)));
                    }
                }
                Err(error) => drop(self.0.insert(real_path(error.path().unwrap_or(folder)), None)),
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The paths that were made, changed or removed since `earlier`. A folder stands for its content.
    pub fn differences(&self, earlier: &Self) -> Vec<PathBuf> {
        let paths: BTreeSet<&PathBuf> = self.0.keys().chain(earlier.0.keys()).collect();
        let mut changed: Vec<PathBuf> = Vec::new();
        for path in paths.into_iter().filter(|&path| self.0.get(path) != earlier.0.get(path)) {
            if !changed.last().is_some_and(|folder| path.starts_with(folder)) {
                changed.push(path.clone());
            }
        }
        changed
    }
}

impl Stamp {
    fn of(metadata: &Metadata) -> Self {
        let content = (!metadata.is_dir()).then(|| (metadata.len(), metadata.modified().ok()));
        Self { permissions: metadata.permissions(), content }
    }
}

/// What the views of one run have to report, as the paths are shown.
#[derive(Default)]
pub(super) struct Discarded {
    changes: Mutex<BTreeSet<String>>,
    /// The parts of the project that were too large to copy.
    unprotected: Mutex<BTreeSet<String>>,
}

impl Discarded {
    pub fn add(&self, changes: Vec<PathBuf>) {
        extend(&self.changes, &changes);
    }

    pub fn add_unprotected(&self, paths: &[PathBuf]) {
        extend(&self.unprotected, paths);
    }

    pub fn notes(&self, caller: Caller) -> Vec<String> {
        let switch = match caller {
            Caller::CommandLine => "--no-sandbox",
            Caller::Library => "`Sandbox::Off`",
        };
        let changes = listed(&self.changes).map(|paths| {
            format!("the sandbox discarded changes to {paths}; {switch} would keep them")
        });
        let unprotected = listed(&self.unprotected).map(|paths| {
            format!("the project is too large to copy, so the sandbox does not protect {paths}")
        });
        changes.into_iter().chain(unprotected).collect()
    }
}

fn extend(names: &Mutex<BTreeSet<String>>, paths: &[PathBuf]) {
    if !paths.is_empty() {
        let places = Places::current();
        let mut names = names.lock().unwrap_or_else(PoisonError::into_inner);
        names.extend(paths.iter().filter_map(|path| places.show(path)));
    }
}

/// The first few names of a set, unless it is empty.
fn listed(names: &Mutex<BTreeSet<String>>) -> Option<String> {
    let names = names.lock().unwrap_or_else(PoisonError::into_inner);
    let list = names.iter().take(NAMED).map(String::as_str).collect::<Vec<_>>().join(", ");
    match names.len() {
        0 => None,
        1..=NAMED => Some(list),
        all => Some(format!("{list} and {} more", all - NAMED)),
    }
}

/// The folders that a `full` view covers, with no symbolic link in their paths.
pub(super) struct Places {
    pub project: PathBuf,
    pub home: Option<PathBuf>,
    pub temporary: Vec<PathBuf>,
}

impl Places {
    pub fn current() -> Self {
        // Nothing can be mounted over `/`, which is the home of some users in containers.
        let resolve = |path: PathBuf| {
            path.canonicalize().ok().filter(|path| path.is_dir() && path.parent().is_some())
        };
        let temporary = [env::temp_dir(), "/tmp".into(), "/dev/shm".into()];
        Self {
            project: env::current_dir().unwrap_or_default(),
            home: env::home_dir().and_then(resolve),
            temporary: temporary.into_iter().filter_map(resolve).collect(),
        }
    }

    /// A path as the note gives it, unless it is a temporary file or lies in a cache.
    fn show(&self, path: &Path) -> Option<String> {
        let temporary = self.temporary.iter().map(|folder| (folder, None));
        let home = self.home.iter().map(|folder| (folder, Some("~/")));
        // The innermost folder decides, and of equal ones the last.
        let (folder, prefix) = temporary
            .chain(home)
            .chain([(&self.project, Some(""))])
            .filter(|(folder, _)| path.starts_with(folder))
            .max_by_key(|(folder, _)| folder.components().count())?;
        let parts = path.strip_prefix(folder).ok()?.iter().map(OsStr::to_string_lossy);
        let parts: Vec<_> = parts.collect();
        if parts.iter().any(|part| CACHES.contains(&&**part)) {
            return None;
        }
        let name = if parts.is_empty() { ".".to_owned() } else { parts.join("/") };
        Some(prefix?.to_owned() + &name.replace(char::is_control, "?"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_shown_from_the_innermost_folder_that_holds_it() {
        let places = Places {
            project: "/tmp/home/shop".into(),
            home: Some("/tmp/home".into()),
            temporary: vec!["/tmp".into(), "/tmp/home/shop/tmp".into()],
        };
        let show = |path: &str| places.show(Path::new(path));
        assert_eq!(show("/tmp/home/shop/a/b.txt").as_deref(), Some("a/b.txt"));
        assert_eq!(show("/tmp/home/.shoprc").as_deref(), Some("~/.shoprc"));
        assert_eq!(show("/tmp/home/shop/a\n::error").as_deref(), Some("a?::error"));
        for noise in ["/tmp/x", "/tmp/home/shop/tmp/x", "/tmp/home/.cache/pip"] {
            assert_eq!(show(noise), None);
        }
    }
}
