//! What a project's own files say about how to check it: its engines, and its documents.

mod gitignore;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use self::gitignore::GitIgnores;
use crate::engine::Shipped;
use crate::language::Language;
use crate::read::formats::{DocumentFormat, FormatKind};
use crate::read::glob::{Glob, has_wildcard, is_excluded};
use crate::read::text;
use crate::read::walk::{Walk, is_hidden, real_path, without_dot};

/// The names of change logs, whose examples are about old versions.
const CHANGE_LOGS: &str = "changelog changelogs changes history news release releases \
                           releasenotes whatsnew newsfragments upgrading";
/// The folders of tests, of their data, and of other people's code.
const NOT_OWN: &str = "test tests __tests__ fixture fixtures __fixtures__ testdata \
                       vendor vendored third_party site-packages";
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
        let mut filter =
            Filter { folder, real_folder: real_path(folder), roots, git: GitIgnores::default() };
        let (own, others): (BTreeSet<_>, _) =
            Walk::new(folder).files().partition(|path| filter.is_document(path));
        let excludes: Vec<_> =
            excludes.iter().filter_map(|glob| Glob::exclude(glob).ok()).collect();
        let is_wanted = |path: &PathBuf| {
            !path.ancestors().any(|above| is_excluded(&excludes, above))
                && (kind(path) == Some(FormatKind::Prose) || holds_example(path, &languages))
        };

        // A glob also gives the files that are added later. It is used where it gives no others.
        let mut by_glob = BTreeMap::<Option<PathBuf>, Vec<PathBuf>>::new();
        for path in own.into_iter().filter(is_wanted) {
            by_glob.entry(glob_for(folder, &path)).or_default().push(path);
        }
        let too_wide: BTreeSet<_> = others.iter().map(|path| glob_for(folder, path)).collect();
        let entries = by_glob.into_iter().flat_map(|(glob, paths)| match glob {
            Some(glob) if !too_wide.contains(&Some(glob.clone())) => vec![glob],
            _ => paths,
        });
        entries.collect()
    }

    /// The files below the working folder whose extension names one of some languages.
    pub fn source_files(languages: &[Language]) -> Vec<PathBuf> {
        if languages.is_empty() {
            return Vec::new();
        }
        let is_source = |path: &PathBuf| {
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            !is_hidden(path) && languages.iter().any(|language| language.is_called(&extension))
        };
        Walk::new(Path::new(".")).files().filter(is_source).collect()
    }
}

/// Tells the project's own documents from the other files below a folder.
struct Filter<'a> {
    folder: &'a Path,
    real_folder: PathBuf,
    /// The real paths of the files and folders that hold the source of the project's package.
    roots: Vec<PathBuf>,
    git: GitIgnores,
}

impl Filter<'_> {
    fn is_document(&mut self, path: &Path) -> bool {
        let Some(kind) = kind(path) else { return false };
        let below = path.strip_prefix(without_dot(self.folder)).unwrap_or(path);
        let mut folders = below.ancestors().skip(1).filter(|above| above.file_name().is_some());
        if folders.any(|folder| self.is_left_out(folder, true)) || self.is_left_out(below, false) {
            return false;
        }
        let is_own = match kind {
            FormatKind::Prose => path.extension() != Some("txt".as_ref()) && !is_change_log(path),
            FormatKind::Source => {
                let real = real_path(path);
                !is_test(path) && self.roots.iter().any(|root| real.starts_with(root))
            }
            FormatKind::Rendered => false,
        };
        is_own && path.is_file()
    }

    /// Whether an entry is left out by its name or by git. `below` is its path below the folder.
    fn is_left_out(&mut self, below: &Path, is_folder: bool) -> bool {
        let name = below.file_name().unwrap_or_default();
        let is_not_own = || NOT_OWN.split(' ').any(|known| name.eq_ignore_ascii_case(known));
        is_hidden(below)
            || is_folder && (is_not_own() || is_change_log(below))
            || self.git.ignores(&self.real_folder.join(below), is_folder)
    }
}

fn kind(path: &Path) -> Option<FormatKind> {
    DocumentFormat::by_extension(path).map(|format| format.kind)
}

fn words(path: &Path) -> Vec<String> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    stem.split(['-', '_', '.', ' ']).map(str::to_owned).collect()
}

/// `CHANGELOG.md`, `release-notes.rst` and `whatsnew-2.0.rst` are; `history-api.md` is not.
fn is_change_log(path: &Path) -> bool {
    let mut words = words(path);
    words.retain(|word| !word.contains(|c: char| c.is_ascii_digit()) && word != "x");
    let name = words.concat();
    CHANGE_LOGS.split(' ').any(|known| known == name)
        || words.first().is_some_and(|word| word == "changelog")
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
    let folder = without_dot(folder);
    let mut below = path.strip_prefix(folder).ok()?.iter();
    let top = folder.join(below.next()?);
    below.next()?;
    let top = top.to_str().filter(|top| !has_wildcard(Path::new(top)))?;
    Some(format!("{top}/**/*.{}", path.extension()?.to_str()?).into())
}
