//! Finds the files below a folder that may hold examples, and the facts that rules judge them by.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::gitignore::GitIgnores;
use super::rules;
use crate::engine::{Shipped, Workspace};
use crate::model::Rule;
use crate::read::formats::{DocumentFormat, FormatKind};
use crate::read::glob::Excludes;
use crate::read::walk::{Walk, from_working_folder, is_hidden, real_path, without_dot};

/// The folders of version control and of installed packages, which are never searched.
const FOREIGN_FOLDERS: [&str; 7] =
    [".git", ".hg", ".svn", ".jj", "node_modules", "site-packages", "__pycache__"];
/// What a virtual environment, a conda environment and a cache each hold at their top.
const FOREIGN_MARKS: [&str; 3] = ["pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"];

/// A file in one of the formats of documents.
pub(crate) struct Candidate {
    /// As the user would type it.
    pub path: PathBuf,
    /// Its path below the folder that was searched.
    pub below: PathBuf,
    /// The names of the folders in `below`, in lower case, but for those of a workspace's members.
    pub folders: Vec<String>,
    pub kind: FormatKind,
    /// The folder of the innermost package that holds it.
    pub package: PathBuf,
    /// Whether it is a module of that package.
    pub is_own_source: bool,
    pub is_excluded: bool,
    pub is_ignored: bool,
    /// Whether it was reached through a link to a folder.
    pub is_behind_link: bool,
    /// Why it is not read, if it is not.
    pub left_out: Option<&'static Rule>,
}

/// What the project and its settings say about any file.
pub(super) struct Layout {
    pub workspaces: Vec<Workspace>,
    /// The files and folders that hold the packages' source.
    sources: HashSet<PathBuf>,
    members: HashSet<PathBuf>,
    excludes: Excludes,
    git: GitIgnores,
}

impl Layout {
    pub fn new(engines: &[Shipped], excludes: &[String]) -> Self {
        let workspaces: Vec<_> = engines.iter().filter_map(Shipped::workspace).collect();
        let packages = || workspaces.iter().flat_map(|workspace| &workspace.packages);
        let sources = packages().flat_map(|package| {
            let manifest = &package.manifest;
            [&manifest.usual_sources, &manifest.declared_sources].map(|globs| package.expand(globs))
        });
        let mut compiled = Excludes::default();
        for pattern in excludes {
            // The run reports a pattern that is not valid.
            compiled.add(pattern).ok();
        }
        Self {
            sources: sources.flatten().collect(),
            members: packages().map(|package| PathBuf::from(&package.folder)).collect(),
            excludes: compiled,
            git: GitIgnores::with_global_file(),
            workspaces,
        }
    }
}

/// A search of one folder.
pub(super) struct Search<'a> {
    pub layout: &'a Layout,
    pub folder: &'a Path,
    pub real_folder: PathBuf,
    /// The folder's path in the project.
    pub in_project: PathBuf,
}

/// What a search has found.
#[derive(Default)]
pub(super) struct Found {
    pub files: Vec<Candidate>,
    /// The folders that may hide a document and cannot be read, each with the reason.
    pub unreadable: Vec<(PathBuf, String)>,
}

impl<'a> Search<'a> {
    pub fn new(layout: &'a Layout, folder: &'a Path) -> Self {
        let (real_folder, in_project) = (real_path(folder), from_working_folder(folder));
        Self { layout, folder, real_folder, in_project }
    }

    /// Links to folders are followed last, so that a file is first found under its own path.
    pub fn run(&self) -> Found {
        let mut found = Found::default();
        let mut pending = VecDeque::from([self.folder.to_owned()]);
        let mut followed = HashSet::new();
        let enters = |folder: &Path| self.enters(folder);
        while let Some(start) = pending.pop_front() {
            for (path, kind) in Walk::new(&start).entering(&enters).entries() {
                match kind {
                    Err(error) if self.may_hold_documents(&path) => {
                        found.unreadable.push((path, error.to_string()));
                    }
                    Ok(kind) if kind.is_symlink() && path.is_dir() => {
                        let target = real_path(&path);
                        let is_loop = self.real_folder.starts_with(&target);
                        let is_wanted = enters(&path) && self.may_hold_documents(&path);
                        if is_wanted && !is_loop && followed.insert(target) {
                            pending.push_back(path);
                        }
                    }
                    // A broken link is kept, so that reading it fails. A pipe would block a read.
                    Ok(kind) if kind.is_file() || path.is_file() || !path.exists() => {
                        let is_behind_link = start != self.folder;
                        let file = self.candidate(path);
                        found.files.extend(file.map(|file| Candidate { is_behind_link, ..file }));
                    }
                    _ => {}
                }
            }
        }
        found
    }

    /// The facts about a path, which need not exist, if it has the extension of a document.
    pub fn candidate(&self, path: PathBuf) -> Option<Candidate> {
        let Layout { sources, members, excludes, git, .. } = self.layout;
        let kind = DocumentFormat::by_extension(&path)?.kind;
        let below = self.below(&path).to_owned();
        let in_project = self.in_project.join(&below);
        let folders = below.ancestors().skip(1);
        let folders = folders.filter(|folder| !members.contains(&self.in_project.join(folder)));
        let names = folders.filter_map(Path::file_name).map(|name| name.to_string_lossy());
        let package = in_project.ancestors().find(|above| members.contains(*above));
        let mut file = Candidate {
            folders: names.map(|name| name.to_lowercase()).collect(),
            kind,
            package: package.map(Path::to_owned).unwrap_or_default(),
            is_own_source: kind == FormatKind::Source
                && in_project.ancestors().any(|above| sources.contains(above)),
            is_excluded: path.ancestors().any(|above| excludes.matches(above)),
            is_ignored: git.matches_file(&self.real_folder, &below)
                && !git.is_tracked(&self.real_folder.join(&below)),
            is_behind_link: false,
            left_out: None,
            path,
            below,
        };
        file.left_out = rules::reason(&file);
        Some(file)
    }

    /// Whether a new file with an extension would be read if it were in a folder.
    pub fn would_read(&self, folder: &Path, extension: &str) -> bool {
        let file = self.candidate(folder.join("new").with_extension(extension));
        file.is_some_and(|file| file.left_out.is_none())
    }

    fn may_hold_documents(&self, folder: &Path) -> bool {
        ["md", "py"].into_iter().any(|extension| self.would_read(folder, extension))
    }

    /// A hidden folder that git ignores is a tool's own, such as `.tox` or `.next`.
    fn enters(&self, folder: &Path) -> bool {
        let is_ignored =
            || self.layout.git.matches(&self.real_folder.join(self.below(folder)), true);
        !(FOREIGN_FOLDERS.iter().any(|name| folder.ends_with(name))
            || FOREIGN_MARKS.iter().any(|mark| folder.join(mark).exists())
            || is_hidden(folder) && is_ignored())
    }

    fn below<'p>(&self, path: &'p Path) -> &'p Path {
        let path = without_dot(path);
        path.strip_prefix(without_dot(self.folder)).unwrap_or(path)
    }
}
