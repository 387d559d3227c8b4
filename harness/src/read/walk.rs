//! The one directory walker. By default it enters no hidden folder, and none that tools build or
//! install into.

use std::collections::HashSet;
use std::fs::{self, DirEntry, FileType};
use std::io;
use std::path::{Path, PathBuf};

use super::glob::{Excludes, Glob, has_wildcard};

const TOOL_FOLDERS: [&str; 2] = ["target", "node_modules"];
/// The file that makes a folder one of Python's virtual environments.
const ENVIRONMENT_MARK: &str = "pyvenv.cfg";

/// A walk through the entries below a folder.
pub(crate) struct Walk<'a> {
    pub folder: &'a Path,
    /// What the path below the folder must match, if not every entry is wanted.
    glob: Option<Glob>,
    depth: usize,
    follows_links: bool,
    excludes: Option<&'a Excludes>,
    enters: &'a dyn Fn(&Path) -> bool,
}

/// An entry's path, with no leading `./`, and its type or why it cannot be read.
pub(crate) type Entry = (PathBuf, io::Result<FileType>);

impl<'a> Walk<'a> {
    pub fn new(folder: &'a Path) -> Self {
        let enters = &|folder: &Path| !is_tool_folder(folder);
        Self { folder, glob: None, depth: usize::MAX, follows_links: false, excludes: None, enters }
    }

    /// A walk to what a glob matches below a folder. An error says what is wrong with the glob.
    pub fn matching(folder: &'a Path, glob: &Path) -> Result<Self, String> {
        let pattern = glob.to_string_lossy();
        let depth = if pattern.contains("**") { usize::MAX } else { glob.iter().count() };
        Ok(Self { glob: Some(Glob::new(&pattern)?), depth, ..Self::new(folder) })
    }

    /// Takes each symbolic link for its target. A real folder is still entered only once.
    pub fn following_links(self) -> Self {
        Self { follows_links: true, ..self }
    }

    /// Stays out of the folders that these exclude.
    pub fn excluding(self, excludes: &'a Excludes) -> Self {
        Self { excludes: Some(excludes), ..self }
    }

    /// Enters the folders that pass a test, in place of those that are not hidden or a tool's.
    pub fn entering(self, enters: &'a dyn Fn(&Path) -> bool) -> Self {
        Self { enters, ..self }
    }

    /// The entries in the order of their names, each folder before what it holds. A folder that
    /// cannot be read is among them even if it does not match, since it may hide a match.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        // A link to a folder above the start is a loop too.
        let mut entered: HashSet<_> =
            real_path(self.folder).ancestors().map(Path::to_owned).collect();
        // The entries still to come, the next one last, each with its depth.
        let mut pending = self.list(self.folder, 1);
        std::iter::from_fn(move || {
            loop {
                let ((path, kind), depth) = pending.pop()?;
                if kind.as_ref().is_ok_and(FileType::is_dir) {
                    let is_left_out =
                        !(self.enters)(&path) || self.excludes.is_some_and(|it| it.matches(&path));
                    if is_left_out || self.follows_links && !entered.insert(real_path(&path)) {
                        continue;
                    }
                    if depth < self.depth {
                        pending.extend(self.list(&path, depth + 1));
                    }
                }
                if self.matches(&path) || kind.is_err() && path.is_dir() {
                    let shown = if path == self.folder { &path } else { without_dot(&path) };
                    return Some((shown.to_owned(), kind));
                }
            }
        })
    }

    /// A folder's entries in reverse order, or the folder itself with why it cannot be read.
    fn list(&self, folder: &Path, depth: usize) -> Vec<(Entry, usize)> {
        let mut entries = match fs::read_dir(folder).and_then(io::Result::<Vec<_>>::from_iter) {
            Ok(entries) => entries,
            Err(error) => return vec![((folder.to_owned(), Err(error)), depth)],
        };
        entries.sort_by_cached_key(DirEntry::file_name);
        let with_type = |entry: &DirEntry| {
            let kind = match entry.file_type() {
                Ok(kind) if kind.is_symlink() && self.follows_links => {
                    fs::metadata(entry.path()).map(|target| target.file_type())
                }
                kind => kind,
            };
            ((entry.path(), kind), depth)
        };
        entries.iter().rev().map(with_type).collect()
    }

    /// The paths of the entries that can be read and are not folders.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.entries().filter_map(|(path, kind)| (!kind.ok()?.is_dir()).then_some(path))
    }

    fn matches(&self, path: &Path) -> bool {
        let below = || path.strip_prefix(self.folder).unwrap_or(path);
        self.glob.as_ref().is_none_or(|glob| glob.matches(below()))
    }
}

/// The files and folders below `folder` that a name or a glob stands for.
pub(crate) fn expand(folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let (start, glob) = split_at_wildcard(Path::new(pattern));
    let start: PathBuf = folder.join(start).components().collect();
    if glob.as_os_str().is_empty() {
        return Vec::from_iter(start.exists().then(|| without_dot(&start).to_owned()));
    }
    let Ok(walk) = Walk::matching(&start, glob) else { return Vec::new() };
    walk.entries().filter_map(|(path, kind)| kind.is_ok().then_some(path)).collect()
}

/// `docs/api` and `**/*.md`, for `docs/api/**/*.md`. Either part may be empty.
pub(crate) fn split_at_wildcard(glob: &Path) -> (&Path, &Path) {
    let folder = glob.ancestors().find(|above| !has_wildcard(above)).unwrap_or(glob);
    (folder, glob.strip_prefix(folder).unwrap_or(glob))
}

pub(crate) fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

/// The path with its links resolved, or as it is if that fails.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The path from the working folder, with its links resolved. It is absolute if it leads outside.
pub(crate) fn from_working_folder(path: &Path) -> PathBuf {
    let real = real_path(path);
    real.strip_prefix(real_path(Path::new("."))).unwrap_or(&real).to_owned()
}

pub(crate) fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn is_tool_folder(folder: &Path) -> bool {
    is_hidden(folder)
        || TOOL_FOLDERS.iter().any(|name| folder.ends_with(name))
        || folder.join(ENVIRONMENT_MARK).is_file()
}
