//! The `folder` level: a scratch copy of the project, which serves as the working folder.

use std::collections::VecDeque;
use std::fs::{self, DirEntry, File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::changes::{Snapshot, is_interpreter_cache};
use super::linux::Watcher;
use super::scratch::Scratch;
use crate::engine::protocol::FOLDER_PREFIX;

/// How much of a project is copied, the shallowest files first. The rest is linked.
const MOST_ENTRIES: usize = 10_000;
const MOST_BYTES: u64 = 256 << 20;
/// A link would let an example change the real history, so these are left out.
const REPOSITORIES: &[&str] = &[".git", ".hg", ".jj", ".svn"];
/// A folder that holds one of these files is a virtual environment or a build cache.
const MARKERS: &[&str] = &["pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"];
/// What a project at `/` holds besides files.
const SYSTEM_FOLDERS: &[&str] = &["/dev", "/proc", "/sys"];

/// A copy of the project's own files, with links to its installed dependencies.
pub(super) struct ProjectCopy {
    project: PathBuf,
    /// It has the project's name, and is alone in its parent.
    root: PathBuf,
    /// What was linked only because the copy had reached its limits.
    pub too_large: Vec<PathBuf>,
    entries_left: usize,
    bytes_left: u64,
    scratch: Scratch,
    watcher: Option<Watcher>,
}

impl ProjectCopy {
    pub fn new(project: PathBuf) -> io::Result<Self> {
        let scratch = Scratch::new()?;
        let name = project.file_name().unwrap_or("project".as_ref());
        let root = scratch.path().join("copy").join(name);
        fs::create_dir_all(&root)?;
        let mut copy = Self {
            project,
            root,
            too_large: Vec::new(),
            entries_left: MOST_ENTRIES,
            bytes_left: MOST_BYTES,
            scratch,
            watcher: None,
        };
        let mut folders = copy.fill()?;
        folders.push(copy.parent());
        copy.watcher = Watcher::new(&folders).ok();
        Ok(copy)
    }

    /// See [`View::command`](super::View::command).
    pub fn command(&self, program: &Path, changes_folder: bool) -> Command {
        // A virtual environment's interpreter, such as `.venv/bin/python`, must be the real one.
        let is_path = program.components().count() > 1;
        let mut command =
            Command::new(if is_path { self.project.join(program) } else { program.to_owned() });
        if changes_folder {
            command.env("SEMEQ_SANDBOX_COPY", &self.root);
        } else {
            command.current_dir(&self.root).env("PWD", &self.root);
            command.env("SEMEQ_SANDBOX_PROJECT", &self.project);
        }
        command
    }

    /// False if nothing has been written to the copy.
    pub fn may_have_changed(&self) -> bool {
        self.watcher.as_ref().is_none_or(Watcher::has_fired)
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::default();
        let real_parent = self.project.parent().unwrap_or(&self.project);
        snapshot.add(&self.parent(), real_parent, |_, _, _| true);
        snapshot
    }

    /// The folder that `..` leads to from the copy.
    fn parent(&self) -> PathBuf {
        self.scratch.path().join("copy")
    }

    /// Copies the project breadth first, and returns the folders of the copy.
    fn fill(&mut self) -> io::Result<Vec<PathBuf>> {
        let mut made = Vec::new();
        let mut waiting = VecDeque::from([(self.project.clone(), self.root.clone())]);
        while let Some((from, to)) = waiting.pop_front() {
            let is_root = made.is_empty();
            let most = if is_root { usize::MAX } else { self.entries_left + 1 };
            // What cannot be read here could not be read by an example either.
            let entries: Vec<DirEntry> =
                fs::read_dir(&from).into_iter().flatten().flatten().take(most).collect();
            if !is_root && entries.len() > self.entries_left {
                self.link_instead(from, &to)?;
                continue;
            }
            self.entries_left = self.entries_left.saturating_sub(entries.len());
            fs::create_dir_all(&to)?;
            let mut entries: Vec<PathBuf> = entries.iter().map(DirEntry::path).collect();
            entries.retain(|path| !self.is_left_out(path));
            entries.sort();
            for path in entries {
                let copy = to.join(path.file_name().unwrap_or_default());
                match self.copy_entry(&path, &copy) {
                    Ok(Entry::Folder) => waiting.push_back((path, copy)),
                    Ok(Entry::Done) => {}
                    Err(error) if is_unreadable(&error) => {}
                    Err(error) => {
                        let problem = format!("cannot copy {}: {error}", path.display());
                        return Err(io::Error::new(error.kind(), problem));
                    }
                }
            }
            made.push(to);
        }
        Ok(made)
    }

    fn copy_entry(&mut self, from: &Path, to: &Path) -> io::Result<Entry> {
        let metadata = fs::symlink_metadata(from)?;
        if metadata.is_symlink() {
            self.copy_link(from, to)?;
        } else if metadata.is_file() {
            self.copy_file(from, to, &metadata)?;
        } else if metadata.is_dir() && !is_installed(from) {
            return Ok(Entry::Folder);
        } else {
            link(from, to)?;
        }
        Ok(Entry::Done)
    }

    fn is_left_out(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default();
        // The temporary folder may lie inside the project.
        let is_scratch = name.as_encoded_bytes().starts_with(FOLDER_PREFIX.as_bytes())
            && path.parent() == self.scratch.path().parent();
        is_scratch || is_interpreter_cache(name) || REPOSITORIES.iter().any(|it| name == *it)
    }

    fn copy_file(&mut self, from: &Path, to: &Path, metadata: &Metadata) -> io::Result<()> {
        let Some(left) = self.bytes_left.checked_sub(metadata.len()) else {
            return self.link_instead(from.to_owned(), to);
        };
        self.bytes_left = left;
        fs::copy(from, to)?;
        // Where this fails, as on Windows, copying has kept the time already.
        let _ = File::open(to).and_then(|file| file.set_modified(metadata.modified()?));
        Ok(())
    }

    /// A link into the project leads into the copy. A link to a file outside it becomes that file.
    fn copy_link(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let target = from.canonicalize().or_else(|_| fs::read_link(from))?;
        if let Ok(inside) = target.strip_prefix(&self.project) {
            return link_as(&self.root.join(inside), to, from.is_dir());
        }
        match fs::metadata(from) {
            Ok(metadata) if metadata.is_file() => self.copy_file(&target, to, &metadata),
            _ => link(&target, to),
        }
    }

    fn link_instead(&mut self, from: PathBuf, to: &Path) -> io::Result<()> {
        link(&from, to)?;
        self.too_large.push(from);
        Ok(())
    }
}

/// What is left to do for an entry of a folder.
enum Entry {
    Done,
    Folder,
}

/// Whether a folder holds what a tool has installed or built, which is often most of a project.
fn is_installed(folder: &Path) -> bool {
    folder.ends_with("node_modules")
        || SYSTEM_FOLDERS.iter().any(|system| folder == Path::new(system))
        || MARKERS.iter().any(|marker| folder.join(marker).exists())
}

fn is_unreadable(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::PermissionDenied)
}

fn link(target: &Path, link: &Path) -> io::Result<()> {
    link_as(target, link, target.is_dir())
}

#[cfg(unix)]
fn link_as(target: &Path, link: &Path, _is_folder: bool) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

/// Windows lets only some users make links. For the others, the copy lacks the entry.
#[cfg(windows)]
fn link_as(target: &Path, link: &Path, is_folder: bool) -> io::Result<()> {
    use std::os::windows::fs::{symlink_dir, symlink_file};
    let _ = if is_folder { symlink_dir(target, link) } else { symlink_file(target, link) };
    Ok(())
}
