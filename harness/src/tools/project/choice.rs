//! Chooses the documents that `semeq check` reads.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::copies::{self, Module};
use super::names::{glob_for, naming_paths, top_folder};
use super::rules::{COPY, UNLISTED};
use super::search::{Candidate, Found, Layout, Search};
use crate::engine::Shipped;
use crate::language::Language;
use crate::model::Leniency;
use crate::read::discover::{Amendment, discover};
use crate::read::formats::FormatKind;
use crate::read::walk::real_path;

/// The documents that `semeq check` reads, and the files that it leaves out.
pub struct DocumentChoice {
    pub(super) layout: Layout,
    /// The paths and globs that name the documents.
    paths: Vec<PathBuf>,
    /// How what is read differs from what those give.
    pub(crate) amendment: Arc<Amendment>,
    /// The paths and globs for a user to see.
    shown: Vec<PathBuf>,
    /// The files in the folders that were searched, each once.
    pub(super) files: Vec<Candidate>,
}

impl std::fmt::Debug for DocumentChoice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DocumentChoice").field("paths", &self.paths).finish_non_exhaustive()
    }
}

impl DocumentChoice {
    /// Searches the folders among some paths for prose, and for the modules of the project's
    /// packages that hold an example for one of some engines. Any other path is always read.
    pub fn search(paths: &[PathBuf], engines: &[Shipped], excludes: &[String]) -> Self {
        let layout = Layout::new(engines, excludes);
        let languages: Vec<Language> = engines.iter().map(Shipped::language).collect();
        let mut modules = HashMap::<PathBuf, Module>::new();
        // The names of documents depend on the modules with stated examples, and on no others.
        let mut holds_example = |file: &Candidate, leniency| {
            let read = || Module::read(&file.path, &languages);
            let module = modules.entry(file.path.clone()).or_insert_with(read);
            module.holds_example || leniency == Leniency::Inferred && module.holds_inferred
        };
        let (mut naming, mut files) = (Vec::new(), Vec::new());
        let mut amendment = Amendment::default();
        // Each document, with the folder in which it was found.
        let mut documents = Vec::new();
        for path in paths {
            if !path.is_dir() {
                naming.push(path.clone());
                continue;
            }
            let search = Search::new(&layout, path);
            let Found { files: found, unreadable } = search.run();
            naming.extend(naming_paths(&search, &found, &mut |it: &Candidate| {
                holds_example(it, Leniency::Exact)
            }));
            for file in found.iter().filter(|file| file.left_out.is_none()) {
                if file.kind == FormatKind::Prose || holds_example(file, Leniency::Inferred) {
                    documents.push((path, file.path.clone()));
                }
            }
            amendment.unreadable.extend(unreadable);
            files.extend(found);
        }

        let named: Vec<_> = paths.iter().filter(|path| !path.is_dir()).cloned().collect();
        let named = real_paths(&named, excludes);
        amendment.dropped = drop_repeats(&mut files, &named);
        let kept = files.iter().filter(|file| file.left_out.is_none());
        amendment.copies =
            copies::find(kept.filter_map(|file| Some((file, modules.get(&file.path)?))).collect());
        for file in &mut files {
            let copies = amendment.copies.get(&file.path).map(Vec::len);
            if copies.is_some_and(|copies| copies == modules[&file.path].comments.len()) {
                file.left_out = Some(&COPY);
                amendment.dropped.insert(file.path.clone());
            }
        }
        let read: HashSet<_> =
            files.iter().filter(|file| file.left_out.is_none()).map(|file| &file.path).collect();
        documents.retain(|(_, path)| read.contains(path));
        amendment.added = Vec::from_iter(documents.iter().map(|(folder, path)| {
            let parent = || path.parent().map(Path::to_owned).unwrap_or_default();
            // It is named as `semeq init` would give it: by a glob, unless no glob reaches it.
            let top = top_folder(folder, path).filter(|_| !path.iter().any(|it| it == "target"));
            (top.unwrap_or_else(parent), path.clone())
        }));
        let shown = shown(&naming, paths, &documents);
        Self { layout, paths: naming, amendment: Arc::new(amendment), shown, files }
    }

    /// The choice that `documents` in the settings has fixed. The project is searched only to tell
    /// what that leaves out.
    pub fn listed(documents: &[PathBuf], engines: &[Shipped], excludes: &[String]) -> Self {
        let layout = Layout::new(engines, excludes);
        let mut files = Search::new(&layout, Path::new(".")).run().files;
        drop_repeats(&mut files, &real_paths(documents, excludes));
        for file in &mut files {
            file.left_out.get_or_insert(&UNLISTED);
        }
        let paths = documents.to_vec();
        Self { layout, shown: paths.clone(), paths, amendment: Arc::default(), files }
    }

    /// The paths for [`Suite::new`](crate::Suite::new), which
    /// [`Suite::choice`](crate::Suite::choice) must follow.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Paths and globs that sum up the documents.
    pub fn shown(&self) -> &[PathBuf] {
        &self.shown
    }
}

/// The real paths of the files that some paths and globs give.
fn real_paths(paths: &[PathBuf], excludes: &[String]) -> HashSet<PathBuf> {
    discover(paths, excludes).0.iter().map(|source| real_path(&source.path)).collect()
}

/// Keeps one path to each file, preferably one that is read, and none to a file that is `named`.
/// Returns the paths of the files that are read under no path.
fn drop_repeats(files: &mut Vec<Candidate>, named: &HashSet<PathBuf>) -> HashSet<PathBuf> {
    let real: Vec<PathBuf> = files.iter().map(|file| real_path(&file.path)).collect();
    let read = files.iter().zip(&real).filter(|(file, _)| file.left_out.is_none());
    let read: HashSet<&PathBuf> = read.map(|(_, real)| real).chain(named).collect();
    let mut seen: HashSet<&PathBuf> = named.iter().collect();
    let mut unread = HashSet::new();
    for (file, real) in std::mem::take(files).into_iter().zip(&real) {
        if !read.contains(real) {
            unread.insert(file.path.clone());
        }
        if file.left_out.is_none() == read.contains(real) && seen.insert(real) {
            files.push(file);
        }
    }
    unread
}

/// Those naming paths that were given or still stand for a document, and then the other documents.
fn shown(naming: &[PathBuf], given: &[PathBuf], documents: &[(&PathBuf, PathBuf)]) -> Vec<PathBuf> {
    let known: HashSet<&PathBuf> = naming.iter().collect();
    let entries = documents.iter().map(|(folder, path)| {
        glob_for(folder, path).filter(|glob| known.contains(glob)).unwrap_or_else(|| path.clone())
    });
    let entries: Vec<PathBuf> = entries.collect();
    let mut unshown: HashSet<&PathBuf> = entries.iter().chain(given).collect();
    naming.iter().chain(&entries).filter(|path| unshown.remove(path)).cloned().collect()
}
