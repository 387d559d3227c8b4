//! Writes a choice of documents as globs and excludes, which also take in the files added later.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::DocumentChoice;
use super::copies::Module;
use super::names::glob_for;
use super::search::{Candidate, Search};
use crate::read::discover::discover;
use crate::read::formats::FormatKind;
use crate::read::walk::real_path;

impl DocumentChoice {
    /// Values for `documents` and `excludes` that give the documents of the working folder.
    ///
    /// A file is also listed by its path if the globs would miss it, or would rename its examples.
    pub fn as_settings(&self) -> (Vec<String>, Vec<String>) {
        let globs = self.globs();
        let excludes = self.excludes(&globs);
        let (mut chosen, mut errors) = discover(self.paths(), &[]);
        self.amendment.apply(&mut chosen, &mut errors);
        chosen.retain(|source| {
            let is_page = source.path.extension().is_some_and(|it| it == "md" || it == "rst");
            is_page || Module::read(&source.path, &[]).holds_example
        });
        let by_path: HashSet<&PathBuf> = self.paths().iter().collect();
        let mut listed = BTreeSet::<PathBuf>::new();
        loop {
            let paths: Vec<PathBuf> = listed.iter().chain(&globs).cloned().collect();
            let given = discover(&paths, &excludes).0.into_iter();
            let names: HashMap<_, _> = given.map(|it| (real_path(&it.path), it.name)).collect();
            let differing = chosen.iter().filter(|source| {
                // A path names a file by its stem, so listing it cannot restore every name.
                let can_restore = by_path.contains(&source.path) || !source.name.contains('/');
                let name = names.get(&real_path(&source.path));
                name.is_none_or(|name| *name != source.name && can_restore)
            });
            let before = listed.len();
            listed.extend(differing.map(|source| source.path.clone()));
            if listed.len() == before {
                return (paths.iter().map(|path| portable(path)).collect(), excludes);
            }
        }
    }

    /// A glob for each extension in each top folder, and for each in the working folder itself.
    fn globs(&self) -> Vec<PathBuf> {
        let in_root = |file: &Candidate| {
            let extension = file.path.extension()?.to_str()?;
            (file.path.iter().count() == 1).then(|| PathBuf::from(format!("*.{extension}")))
        };
        // Scripts often stand beside the modules in the root.
        let scripts =
            self.files.iter().filter(|it| it.kind == FormatKind::Source && it.left_out.is_some());
        let too_wide: HashSet<_> = scripts.filter_map(in_root).collect();
        let globs = self.files.iter().filter(|file| file.left_out.is_none()).filter_map(|file| {
            let in_folder = || glob_for(Path::new("."), &file.path);
            in_root(file).filter(|glob| !too_wide.contains(glob)).or_else(in_folder)
        });
        let mut globs = Vec::from_iter(globs.collect::<BTreeSet<_>>());
        // A glob that gives nothing is an error, and globs do not enter every folder.
        globs.retain(|glob| !discover(std::slice::from_ref(glob), &[]).0.is_empty());
        globs
    }

    /// What the globs give and is left out: a whole folder where all new files in it would be too.
    fn excludes(&self, globs: &[PathBuf]) -> Vec<String> {
        let search = Search::new(&self.layout, Path::new("."));
        let read = self.files.iter().filter(|file| file.left_out.is_none());
        let with_documents: HashSet<&Path> = read.flat_map(|file| file.path.ancestors()).collect();
        let given = discover(globs, &[]).0.into_iter().map(|source| source.path);
        let unwanted = given.filter(|path| self.amendment.dropped.contains(path)).map(|path| {
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            let folders = path.ancestors().skip(1).filter(|it| !with_documents.contains(it));
            let outermost = folders.filter(|folder| !search.would_read(folder, &extension)).last();
            escaped(&portable(outermost.unwrap_or(&path)))
        });
        Vec::from_iter(unwanted.collect::<BTreeSet<_>>())
    }
}

fn portable(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// A glob that matches just this text.
fn escaped(path: &str) -> String {
    path.replace('[', "[[]").replace('*', "[*]").replace('?', "[?]")
}
