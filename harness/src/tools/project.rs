//! What a project's own files say about how to check it: its engines, and its documents.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};

use crate::engine::Shipped;
use crate::language::Language;
use crate::model::is_among;
use crate::read::discover::{exclude_pattern, is_excluded, is_foreign_folder};
use crate::read::formats::{DocumentFormat, FormatKind};
use crate::read::text;

/// The first words in the names of change logs, whose examples are about old versions.
const CHANGE_LOGS: [&str; 11] = [
    "changelog",
    "changelogs",
    "changes",
    "history",
    "news",
    "release",
    "releases",
    "releasenotes",
    "whatsnew",
    "newsfragments",
    "upgrading",
];
/// The folders of tests, of their data, and of other people's code.
const NOT_OWN: [&str; 11] = [
    "test",
    "tests",
    "__tests__",
    "fixture",
    "fixtures",
    "__fixtures__",
    "testdata",
    "vendor",
    "vendored",
    "third_party",
    "site-packages",
];
/// The words that make a source file a test, as in `test_a.py` and `a.spec.js`.
const TEST_WORDS: [&str; 4] = ["test", "tests", "spec", "conftest"];

/// The project in the working folder, as `semeq check` sees it.
#[derive(Debug)]
pub struct Project {
    engines: Vec<(Shipped, PathBuf)>,
}

impl Project {
    /// Looks for the manifests that call for shipped engines.
    pub fn here() -> Self {
        let with_manifest = |engine: &Shipped| Some((*engine, engine.manifest_in(Path::new("."))?));
        Self { engines: Shipped::all().iter().filter_map(with_manifest).collect() }
    }

    /// The engines that the project needs, each with the file that says so.
    pub fn engines(&self) -> &[(Shipped, PathBuf)] {
        &self.engines
    }

    /// Paths and globs for the documents in a folder: its prose, and the source files of the
    /// project's own package that hold an example for one of some engines. `excludes` are globs.
    pub fn documents(folder: &Path, engines: &[Shipped], excludes: &[String]) -> Vec<PathBuf> {
        let roots =
            engines.iter().flat_map(|engine| engine.sources_in(Path::new(".")).unwrap_or_default());
        let roots: Vec<PathBuf> = roots.filter_map(|root| root.canonicalize().ok()).collect();
        let languages: Vec<Language> = engines.iter().map(Shipped::language).collect();
        let kind = |path: &Path| DocumentFormat::by_extension(path).map(|format| format.kind);
        let is_own = |path: &PathBuf| match kind(path) {
            Some(FormatKind::Prose) => path.extension().is_some_and(|extension| extension != "txt"),
            Some(FormatKind::Source) => {
                !is_test(path)
                    && path
                        .canonicalize()
                        .is_ok_and(|real| roots.iter().any(|root| real.starts_with(root)))
            }
            _ => false,
        };
        let own: BTreeSet<PathBuf> = files(folder, true).filter(is_own).collect();
        let excludes: Vec<_> =
            excludes.iter().filter_map(|glob| exclude_pattern(glob).ok()).collect();
        let is_wanted = |path: &&PathBuf| {
            !path.ancestors().any(|above| is_excluded(&excludes, above))
                && (kind(path) == Some(FormatKind::Prose) || holds_example(path, &languages))
        };

        // A glob also gives the files that are added later. It is used where it gives no others.
        let mut by_glob = BTreeMap::<Option<PathBuf>, Vec<PathBuf>>::new();
        for path in own.iter().filter(is_wanted) {
            by_glob.entry(glob_for(folder, path)).or_default().push(path.clone());
        }
        let too_wide: BTreeSet<_> = files(folder, false)
            .filter(|path| !own.contains(path))
            .map(|path| glob_for(folder, &path))
            .collect();
        let entries = by_glob.into_iter().flat_map(|(glob, paths)| match glob {
            Some(_) if too_wide.contains(&glob) => paths,
            glob => glob.map_or(paths, |glob| vec![glob]),
        });
        entries.collect()
    }
}

/// The files below a folder, without hidden ones. If `is_choosy`, without what git ignores, change
/// logs and tests as well.
fn files(folder: &Path, is_choosy: bool) -> impl Iterator<Item = PathBuf> {
    let is_folder = |entry: &DirEntry| entry.file_type().is_some_and(|kind| kind.is_dir());
    let is_kept = move |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_prose = DocumentFormat::by_extension(entry.path())
            .is_some_and(|format| format.kind == FormatKind::Prose);
        let is_unwanted = is_folder(entry) && is_among(&NOT_OWN, &name)
            || (is_prose || is_folder(entry)) && is_change_log(entry.path());
        !(is_folder(entry) && is_foreign_folder(entry.path()) || is_choosy && is_unwanted)
    };
    let mut walk = WalkBuilder::new(folder);
    walk.standard_filters(false).hidden(is_choosy).filter_entry(is_kept);
    walk.git_ignore(is_choosy)
        .git_exclude(is_choosy)
        .parents(is_choosy)
        .require_git(is_in_repository(folder));
    let paths = walk.build().flatten().map(DirEntry::into_path).filter(|path| path.is_file());
    paths.map(|path| path.strip_prefix(".").unwrap_or(&path).to_owned())
}

/// Outside a repository a `.gitignore` counts too, as in an unpacked archive.
fn is_in_repository(folder: &Path) -> bool {
    folder
        .canonicalize()
        .is_ok_and(|folder| folder.ancestors().any(|above| above.join(".git").exists()))
}

fn words(path: &Path) -> Vec<String> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    stem.split(['-', '_', '.', ' ']).map(str::to_owned).collect()
}

/// `CHANGELOG.md`, `release-notes.rst` and `whatsnew-2.0.rst` are; `history-api.md` is not.
fn is_change_log(path: &Path) -> bool {
    let mut words = words(path);
    words.retain(|word| !word.contains(|c: char| c.is_ascii_digit()) && word != "x");
    CHANGE_LOGS.contains(&&*words.concat())
        || words.first().is_some_and(|word| word == CHANGE_LOGS[0])
}

fn is_test(path: &Path) -> bool {
    let words = words(path);
    let is_test_word =
        |word: Option<&String>| word.is_some_and(|word| TEST_WORDS.contains(&&**word));
    words != ["spec"] && (is_test_word(words.first()) || is_test_word(words.last()))
}

/// A file that cannot be outlined may hold one, so the run is left to say what is wrong with it.
fn holds_example(path: &Path, languages: &[Language]) -> bool {
    let Some((saved, _)) = fs::read(path).ok().and_then(text::decode) else { return false };
    let text = text::tidy(saved);
    (DocumentFormat::of(path).outline)(&text, languages)
        .map_or(true, |outline| !outline.blocks.is_empty())
}

/// `docs/**/*.md` for `docs/a/b.md`, and none for a file that is directly in the folder.
fn glob_for(folder: &Path, path: &Path) -> Option<PathBuf> {
    let folder = folder.strip_prefix(".").unwrap_or(folder);
    let mut below = path.strip_prefix(folder).ok()?.iter();
    let top = folder.join(below.next()?);
    below.next()?;
    let top = top.to_str().filter(|top| !top.contains(['*', '?', '[']))?;
    Some(format!("{top}/**/*.{}", path.extension()?.to_str()?).into())
}
