//! Turns the paths that a user gives into a sorted list of named documents.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};
use walkdir::{DirEntry, WalkDir};

use super::formats::DocumentFormat;
use crate::model::{Cause, Error};

const LEFT_OUT: [&str; 2] = ["target", "node_modules"];
/// The file that makes a folder one of Python's virtual environments.
const ENVIRONMENT_MARK: &str = "pyvenv.cfg";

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

/// Lists each document once, in the order of `paths` and sorted within a folder. A path that does
/// not exist may be a glob; what only globs give comes last.
///
/// An exclude is a glob that leaves out what it matches inside folders: the end of a path, or a
/// path below the folder. A file that is given by name is always listed, even if it is missing.
pub(crate) fn discover(paths: &[PathBuf], excludes: &[String]) -> (Vec<Source>, Vec<Error>) {
    let mut search = Search::default();
    for pattern in excludes {
        match exclude_pattern(pattern) {
            Ok(pattern) => search.excludes.push(pattern),
            Err(error) => search
                .errors
                .push(Cause::Pattern { pattern: pattern.clone(), problem: error.msg }.into()),
        }
    }
    let (globs, paths): (Vec<_>, Vec<_>) =
        paths.iter().partition(|path| has_wildcard(path) && !path.exists());
    for path in paths {
        if path.is_dir() && path != Path::new("-") {
            search.walk(path, usize::MAX, &DocumentFormat::is_given_by_folder);
        } else if search.is_new(path) {
            search.sources.push(Source::new(path));
        }
    }
    // Adding a glob renames none of the other documents.
    rename_duplicates(&mut search.sources, 0);
    let named = search.sources.len();
    for glob in globs {
        if let Err(problem) = search.expand(glob) {
            search.errors.push(Cause::Glob { pattern: glob.display().to_string(), problem }.into());
        }
    }
    rename_duplicates(&mut search.sources, named);
    (search.sources, search.errors)
}

#[derive(Default)]
struct Search {
    excludes: Vec<Pattern>,
    /// The real paths of the files met so far.
    seen: HashSet<PathBuf>,
    sources: Vec<Source>,
    errors: Vec<Error>,
}

impl Search {
    /// Adds what a glob matches, named as the folder before its first wildcard would name it.
    fn expand(&mut self, glob: &Path) -> Result<(), &'static str> {
        let folder = glob.ancestors().find(|above| !has_wildcard(above)).unwrap_or(glob);
        let below = glob.strip_prefix(folder).unwrap_or(glob);
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let pattern = Pattern::new(&below.to_string_lossy()).map_err(|error| error.msg)?;
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        // `docs/*` is not meant to give images.
        let takes_any_kind = !pattern.as_str().ends_with('*');
        let is_wanted = |path: &Path| {
            path.strip_prefix(folder).is_ok_and(|path| pattern.matches_path_with(path, options))
                && (takes_any_kind || DocumentFormat::by_extension(path).is_some())
        };
        let depth = if pattern.as_str().contains("**") { usize::MAX } else { below.iter().count() };
        if folder.is_dir() && self.walk(folder, depth, &is_wanted) {
            Ok(())
        } else {
            Err("no file matches it")
        }
    }

    /// Adds the wanted files below a folder, and tells whether there are any.
    fn walk(&mut self, folder: &Path, depth: usize, is_wanted: &dyn Fn(&Path) -> bool) -> bool {
        let walk = WalkDir::new(folder).max_depth(depth).follow_links(true).sort_by_file_name();
        let mut entries = walk.into_iter();
        // Entering each real folder once is what ends a loop of links.
        let (mut entered, mut has_any) = (HashSet::new(), false);
        while let Some(entry) = entries.next() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {
                    let is_left_out = entry.depth() > 0 && self.is_left_out(&entry);
                    if is_left_out || !entered.insert(real_path(entry.path())) {
                        entries.skip_current_dir();
                    }
                }
                Ok(entry) => {
                    let wanted = entry.file_type().is_file() && is_wanted(entry.path());
                    has_any |= wanted;
                    if wanted
                        && !is_excluded(&self.excludes, entry.path())
                        && self.is_new(entry.path())
                    {
                        let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
                        let folder = folder.strip_prefix(".").unwrap_or(folder);
                        self.sources.push(Source::under(folder, path.to_owned()));
                    }
                }
                Err(error) => self.report(error, folder, is_wanted),
            }
        }
        has_any
    }

    /// A loop of links hides no document, and neither does a broken link that is not named as one.
    fn report(&mut self, error: walkdir::Error, folder: &Path, is_wanted: &dyn Fn(&Path) -> bool) {
        let path = error.path().unwrap_or(folder).to_owned();
        let matters = (is_wanted(&path) || path.is_dir()) && !is_excluded(&self.excludes, &path);
        if matters {
            self.errors.extend(error.into_io_error().map(Error::reading(&path)));
        }
    }

    fn is_new(&mut self, path: &Path) -> bool {
        self.seen.insert(real_path(path))
    }

    fn is_left_out(&self, folder: &DirEntry) -> bool {
        is_foreign_folder(folder.path()) || is_excluded(&self.excludes, folder.path())
    }
}

pub(crate) fn exclude_pattern(glob: &str) -> Result<Pattern, glob::PatternError> {
    Pattern::new(glob.trim_start_matches("./").trim_end_matches('/'))
}

/// Whether one of some patterns matches the end of a path.
pub(crate) fn is_excluded(patterns: &[Pattern], path: &Path) -> bool {
    let mut tail = path.components();
    while !patterns.iter().any(|pattern| pattern.matches_path(tail.as_path())) {
        if tail.next().is_none() {
            return false;
        }
    }
    true
}

/// Whether a folder is hidden, or holds what tools have built or installed.
pub(crate) fn is_foreign_folder(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || LEFT_OUT.contains(&&*name) || folder.join(ENVIRONMENT_MARK).is_file()
}

fn has_wildcard(path: &Path) -> bool {
    let is_wild = |part: Component<'_>| matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?', '[']));
    path.components().any(is_wild)
}

fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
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

/// Gives documents that share a name ever longer ones, until each has its own. The first
/// `settled` of them keep theirs.
fn rename_duplicates(sources: &mut [Source], settled: usize) {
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
        for (index, source) in sources.iter_mut().enumerate().skip(settled) {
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
    fn a_folder_gives_no_other_format_and_nothing_from_a_virtual_environment() {
        let folder = folder_of(&["a.md", "b.rst", "c.qmd", "d.py", "env/pyvenv.cfg", "env/e.md"]);
        assert_eq!(names(folder.path(), &[]), ["a"]);
    }

    #[test]
    fn a_glob_names_its_files_as_their_folder_would() {
        let folder = folder_of(&["a.rst", "b.png", "c.md", "d/e.rst", "target/f.rst", "[g].md"]);
        assert_eq!(names(&folder.path().join("*.rst"), &[]), ["a"]);
        assert_eq!(names(&folder.path().join("**/*.rst"), &[]), ["a", "d/e"]);
        assert_eq!(names(&folder.path().join("**/*.rst"), &["d"]), ["a"]);
        assert_eq!(names(&folder.path().join("[bc]*"), &[]), ["c"]);
        assert_eq!(names(&folder.path().join("[g].md"), &[]), ["[g]"]);
    }

    #[test]
    fn a_glob_renames_no_other_document() {
        let folder = folder_of(&["a.md", "a.rst"]);
        let (sources, _) = discover(&[folder.path().join("*.rst"), folder.path().into()], &[]);
        assert_eq!(sources[0], Source { path: folder.path().join("a.md"), name: "a".into() });
        assert_ne!(sources[1].name, "a");
    }

    #[test]
    fn a_glob_that_matches_nothing_is_an_error() {
        let folder = folder_of(&["a.md"]);
        let (_, errors) = discover(&[folder.path().join("*.rst")], &[]);
        assert!(errors[0].to_string().ends_with("*.rst`: no file matches it"));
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
