//! Turns the paths that a user gives into a sorted list of named documents.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::formats::{DocumentFormat, FormatKind};
use super::glob::{Excludes, has_wildcard};
use super::walk::{Walk, real_path, split_at_wildcard, without_dot};
use crate::model::{Cause, Document, Error, Span};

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
/// An exclude leaves out the files and folders whose path ends in a match. A file that is given by
/// name is always listed, even if it is missing.
pub(crate) fn discover(paths: &[PathBuf], excludes: &[String]) -> (Vec<Source>, Vec<Error>) {
    let (mut compiled, mut errors) = (Excludes::default(), Vec::new());
    for pattern in excludes {
        let invalid = |problem| Cause::Pattern { pattern: pattern.clone(), problem }.into();
        errors.extend(compiled.add(pattern).err().map(invalid));
    }
    let mut search =
        Search { excludes: &compiled, seen: HashSet::new(), sources: Vec::new(), errors };
    let (globs, paths): (Vec<_>, Vec<_>) =
        paths.iter().partition(|path| has_wildcard(path) && !path.exists());
    for path in paths {
        if path.is_dir() && path != Path::new("-") {
            search.add_files(Walk::new(path), DocumentFormat::is_given_by_folder);
        } else if search.seen.insert(real_path(path)) {
            search.sources.push(Source::new(path));
        }
    }
    // Adding a glob renames none of the other documents.
    rename_duplicates(&mut search.sources, 0);
    let named = search.sources.len();
    for glob in globs {
        if let Err(problem) = search.add_matches(glob) {
            search.errors.push(Cause::Glob { pattern: glob.display().to_string(), problem }.into());
        }
    }
    rename_duplicates(&mut search.sources, named);
    (search.sources, search.errors)
}

/// Changes to the documents that some paths give, which rename none of those that stay.
#[derive(Debug, Default)]
pub(crate) struct Amendment {
    pub dropped: HashSet<PathBuf>,
    /// Files to read if the paths do not give them, each after the folder below which it is named.
    pub added: Vec<(PathBuf, PathBuf)>,
    /// Folders that cannot be read, each with the reason.
    pub unreadable: Vec<(PathBuf, String)>,
    /// The parts of files whose examples run in another file, in order.
    pub copies: HashMap<PathBuf, Vec<Span>>,
}

impl Amendment {
    pub fn apply(&self, sources: &mut Vec<Source>, errors: &mut Vec<Error>) {
        sources.retain(|source| !self.dropped.contains(&source.path));
        let settled = sources.len();
        if !self.added.is_empty() {
            let mut seen: HashSet<_> = sources.iter().map(|it| real_path(&it.path)).collect();
            let added = self.added.iter().filter(|(_, path)| seen.insert(real_path(path)));
            sources.extend(added.map(|(folder, path)| Source::under(folder, path.clone())));
            rename_duplicates(sources, settled);
        }
        let mut told: HashSet<String> = errors.iter().map(ToString::to_string).collect();
        for (path, reason) in &self.unreadable {
            let error = Error::reading(path)(io::Error::other(reason.clone()));
            errors.extend(told.insert(error.to_string()).then_some(error));
        }
    }

    /// Removes a document's blocks that run in another file.
    pub fn remove_copies(&self, source: &Source, document: &mut Document) {
        let Some(copies) = self.copies.get(&source.path) else { return };
        let removed = document.blocks.extract_if(.., |block| {
            let next = copies.partition_point(|copy| copy.end <= block.span.start);
            copies.get(next).is_some_and(|copy| copy.contains(&block.span.start))
        });
        document.copies = removed.flat_map(|block| block.steps).map(|step| step.id).collect();
    }
}

struct Search<'a> {
    excludes: &'a Excludes,
    /// The real paths of the files met so far.
    seen: HashSet<PathBuf>,
    sources: Vec<Source>,
    errors: Vec<Error>,
}

impl Search<'_> {
    /// Adds what a glob matches, named as the folder before its first wildcard would name it.
    fn add_matches(&mut self, glob: &Path) -> Result<(), String> {
        let (folder, below) = split_at_wildcard(glob);
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let walk = Walk::matching(folder, below)?;
        // `docs/*` is not meant to give images, or to run notebooks.
        let takes_any_kind = !below.to_string_lossy().ends_with('*');
        let is_document = |format: &DocumentFormat| format.kind != FormatKind::Notebook;
        let is_wanted = |path: &Path| {
            takes_any_kind || DocumentFormat::by_extension(path).is_some_and(is_document)
        };
        let has_any = folder.is_dir() && self.add_files(walk, is_wanted);
        has_any.then_some(()).ok_or_else(|| "no file matches it".to_owned())
    }

    /// Adds the wanted files of a walk, and tells whether there are any, excluded or not.
    fn add_files(&mut self, walk: Walk<'_>, is_wanted: impl Fn(&Path) -> bool) -> bool {
        let walk = walk.following_links().excluding(self.excludes);
        let mut has_any = false;
        for (path, kind) in walk.entries() {
            match kind {
                Ok(kind) if kind.is_file() && is_wanted(&path) => {
                    has_any = true;
                    if !self.excludes.matches(&path) && self.seen.insert(real_path(&path)) {
                        self.sources.push(Source::under(without_dot(walk.folder), path));
                    }
                }
                // A broken link hides no document unless it is named like one.
                Err(error) if is_wanted(&path) || path.is_dir() => {
                    let matters = !self.excludes.matches(&path);
                    self.errors.extend(matters.then(|| Error::reading(&path)(error)));
                }
                _ => {}
            }
        }
        has_any
    }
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
    fn a_glob_excludes_the_files_that_it_selects() {
        let files = ["docs/a", "docs/sub/b", "docs/é", "e", "{{f}}/g"];
        let folder = folder_of(&files.map(|name| format!("{name}.md")).each_ref().map(|f| &**f));
        for (glob, selected) in [
            ("docs/*.md", &["docs/a", "docs/é"][..]),
            ("docs/?.md", &["docs/a", "docs/é"]),
            ("docs/**/[ab].md", &["docs/a", "docs/sub/b"]),
            ("docs/*/*.md", &["docs/sub/b"]),
            ("d*b.md", &[]),
            ("{{*}}/g.md", &["{{f}}/g"]),
        ] {
            let (sources, _) = discover(&[folder.path().join(glob)], &[]);
            let paths = selected.iter().map(|name| folder.path().join(format!("{name}.md")));
            assert!(sources.into_iter().map(|source| source.path).eq(paths), "{glob}");
            let others: Vec<_> = files.into_iter().filter(|f| !selected.contains(f)).collect();
            assert_eq!(names(folder.path(), &[glob]), others, "{glob}");
        }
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
