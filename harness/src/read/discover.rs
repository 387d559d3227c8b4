//! Turns the paths that a user gives into a sorted list of named documents.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use glob::Pattern;
use walkdir::{DirEntry, WalkDir};

use super::formats::DocumentFormat;
use crate::model::{Cause, Error};

const LEFT_OUT: [&str; 2] = ["target", "node_modules"];

/// A file to scan.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Source {
    /// As the user would type it; `-` is standard input.
    pub path: PathBuf,
    /// The first part of its examples' names, unique among the sources found together.
    pub name: String,
}

impl Source {
    /// A file that was given by itself.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        Self::under(&folder, path)
    }

    /// Names a file by its path below `spec`, so that it has one name however it is reached, or
    /// else by its path below the folder that was given.
    fn under(folder: &Path, path: PathBuf) -> Self {
        let root = folder.ancestors().find(|above| above.ends_with("spec"));
        let below = path.strip_prefix(root.unwrap_or(folder)).unwrap_or(&path);
        let below = below.strip_prefix("spec").unwrap_or(below);
        let name =
            if path == Path::new("-") { "stdin".into() } else { name(&below.with_extension("")) };
        Self { path, name }
    }

    pub fn is_standard_input(&self) -> bool {
        self.path == Path::new("-")
    }

    /// The bytes of the file or of standard input, if there are at most `limit` of them.
    pub fn read(&self, limit: u64) -> Result<Vec<u8>, Error> {
        let enough = limit.saturating_add(1);
        let mut bytes = Vec::new();
        let size = if self.is_standard_input() {
            io::stdin().take(enough).read_to_end(&mut bytes)
        } else {
            File::open(&self.path).and_then(|file| {
                bytes.try_reserve(file.metadata()?.len().min(enough) as usize)?;
                file.take(enough).read_to_end(&mut bytes)
            })
        };
        if size.map_err(Error::reading(&self.path))? as u64 > limit {
            return Err(Cause::TooLarge { path: self.path.clone(), limit }.into());
        }
        Ok(bytes)
    }
}

/// Lists each document once, in the order of `paths` and sorted within a folder.
///
/// An exclude is a glob that leaves out what it matches inside folders: the end of a path, or a
/// path below the folder. A file that is given by name is always listed, even if it is missing.
pub(crate) fn discover(paths: &[PathBuf], excludes: &[String]) -> (Vec<Source>, Vec<Error>) {
    let mut search = Search::default();
    for pattern in excludes {
        match Pattern::new(pattern.trim_start_matches("./").trim_end_matches('/')) {
            Ok(pattern) => search.excludes.push(pattern),
            Err(error) => search
                .errors
                .push(Cause::Pattern { pattern: pattern.clone(), problem: error.msg }.into()),
        }
    }
    for path in paths {
        if path.is_dir() && path != Path::new("-") {
            search.walk(path);
        } else if search.is_new(path) {
            search.sources.push(Source::new(path));
        }
    }
    rename_duplicates(&mut search.sources);
    (search.sources, search.errors)
}

#[derive(Default)]
struct Search {
    excludes: Vec<Pattern>,
    /// The real paths of the files and folders met so far, which is what ends a loop of links.
    seen: HashSet<PathBuf>,
    sources: Vec<Source>,
    errors: Vec<Error>,
}

impl Search {
    fn walk(&mut self, folder: &Path) {
        let mut entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {
                    if entry.depth() > 0 && self.is_left_out(&entry) || !self.is_new(entry.path()) {
                        entries.skip_current_dir();
                    }
                }
                Ok(entry) => {
                    let wanted = entry.file_type().is_file() && is_document(entry.path());
                    if wanted && !self.is_excluded(entry.path()) && self.is_new(entry.path()) {
                        let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
                        let folder = folder.strip_prefix(".").unwrap_or(folder);
                        self.sources.push(Source::under(folder, path.to_owned()));
                    }
                }
                Err(error) => self.report(error, folder),
            }
        }
    }

    /// A loop of links hides no document, and neither does a broken link that is not named as one.
    fn report(&mut self, error: walkdir::Error, folder: &Path) {
        let path = error.path().unwrap_or(folder).to_owned();
        let matters = (is_document(&path) || path.is_dir()) && !self.is_excluded(&path);
        if matters {
            self.errors.extend(error.into_io_error().map(Error::reading(&path)));
        }
    }

    fn is_new(&mut self, path: &Path) -> bool {
        self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    }

    fn is_left_out(&self, folder: &DirEntry) -> bool {
        let name = folder.file_name().to_string_lossy();
        name.starts_with('.') || LEFT_OUT.contains(&&*name) || self.is_excluded(folder.path())
    }

    fn is_excluded(&self, path: &Path) -> bool {
        let mut tail = path.components();
        while !self.excludes.iter().any(|pattern| pattern.matches_path(tail.as_path())) {
            if tail.next().is_none() {
                return false;
            }
        }
        true
    }
}

fn is_document(path: &Path) -> bool {
    DocumentFormat::by_extension(path).is_some()
}

/// A path as one word that a test runner takes for a filter and not for a flag.
fn name(path: &Path) -> String {
    let parts = path.components().filter_map(|part| match part {
        Component::Normal(part) => Some(part.to_string_lossy()),
        _ => None,
    });
    let joined = parts.collect::<Vec<_>>().join("/");
    let word = joined.replace(|c: char| c.is_whitespace() || c.is_control() || c == ':', "-");
    word.strip_prefix('-').map_or_else(|| word.clone(), |rest| format!("_{rest}"))
}

/// Gives documents that share a name ever longer ones, until each has its own.
fn rename_duplicates(sources: &mut [Source]) {
    let longer_names: [fn(usize, &Source) -> String; 3] = [
        |_, source| name(&source.path.with_extension("")),
        |_, source| name(&source.path),
        |index, source| format!("{}-{}", source.name, index + 1),
    ];
    for longer_name in longer_names {
        let mut uses = HashMap::<String, usize>::new();
        sources.iter().for_each(|source| *uses.entry(source.name.clone()).or_default() += 1);
        if uses.len() == sources.len() {
            return;
        }
        for (index, source) in sources.iter_mut().enumerate() {
            if uses[&source.name] > 1 {
                source.name = longer_name(index, source);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn folder_of(files: &[&str]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for file in files {
            let path = folder.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "").unwrap();
        }
        folder
    }

    fn names(folder: &Path, excludes: &[&str]) -> Vec<String> {
        let excludes: Vec<_> = excludes.iter().map(|&glob| glob.to_owned()).collect();
        let (sources, errors) = discover(&[folder.to_owned()], &excludes);
        assert!(errors.is_empty(), "{errors:?}");
        sources.into_iter().map(|source| source.name).collect()
    }

    #[test]
    fn a_folder_gives_its_documents_in_order() {
        let folder = folder_of(&["b.MD", "a/my notes.txt", "c.rs", ".git/d.md", "target/e.md"]);
        assert_eq!(names(folder.path(), &[]), ["a/my-notes", "b"]);
    }

    #[test]
    fn excludes_leave_out_files_and_folders() {
        let folder = folder_of(&["a.md", "b.draft.md", "docs/old/c.md", "docs/d.md"]);
        assert_eq!(names(folder.path(), &["*.draft.md", "docs/old/"]), ["a", "docs/d"]);
    }

    #[test]
    fn a_spec_document_has_one_name_however_it_is_reached() {
        let folder = folder_of(&["spec/lisp/lists.md"]);
        for path in ["", "spec", "spec/lisp", "spec/lisp/lists.md"] {
            assert_eq!(names(&folder.path().join(path), &[]), ["lisp/lists"]);
        }
    }

    #[test]
    fn documents_of_one_name_are_told_apart() {
        let folder = folder_of(&["a.md", "a.txt", "b c.md", "b-c.md"]);
        assert_eq!(names(folder.path(), &[]).into_iter().collect::<HashSet<_>>().len(), 4);
    }

    #[cfg(unix)]
    #[test]
    fn a_loop_of_links_ends_and_lists_each_document_once() {
        let folder = folder_of(&["a/b.md"]);
        std::os::unix::fs::symlink("..", folder.path().join("a/up")).unwrap();
        std::os::unix::fs::symlink("a", folder.path().join("twin")).unwrap();
        std::os::unix::fs::symlink("self", folder.path().join("self")).unwrap();
        assert_eq!(names(folder.path(), &[]), ["a/b"]);
    }
}
