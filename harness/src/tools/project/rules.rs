//! The reasons why `semeq check` leaves a file out.

use std::fs;
use std::path::{Path, PathBuf};

use super::search::Candidate;
use crate::model::{Leniency, Rule, rules};
use crate::read::formats::FormatKind;
use crate::read::sphinx_conf::SphinxConf;

/// Whether a rule leaves a file out. The rules that compare several files have none.
type Applies = Option<fn(&Candidate) -> bool>;

rules! {
    /// The first rule that applies is the reason.
    pub(crate) static LEFT_OUT: Table<Applies>;

    /// A file is left out if `excludes` in the settings matches it.
    EXCLUDED "excluded", Inferred => Some(|file| file.is_excluded), path "drafts/guide.md";
    /// A file is left out if git ignores it and does not track it.
    IGNORED "git-ignored", Inferred => Some(|file| file.is_ignored), path "site/guide.md";
    /// A file is left out if its name, or that of a folder above it, starts with a dot.
    HIDDEN "hidden-file", Inferred => Some(is_hidden), path ".github/guide.md";
    /// Tests and their data are left out, since their examples may be wrong on purpose.
    TEST "test-file", Inferred => Some(is_test), path "tests/guide.md";
    /// A copy of another project is left out.
    VENDORED "vendored", Inferred => Some(is_vendored), path "vendor/other/README.md";
    /// A module that is not in the source of the project's package is left out, since importing a
    /// script would run it.
    NOT_SOURCE "outside-package", Inferred => Some(is_outside_package), path "scripts/deploy.js";
    /// Change logs and release notes are left out, since their examples are about old versions.
    CHANGE_LOG "change-log", Inferred => Some(is_change_log), path "CHANGELOG.md";
    /// A guide to upgrading is left out, since it shows old code beside the new.
    MIGRATION "migration-guide", Inferred => Some(is_migration), path "docs/upgrading.md";
    /// A blog post is left out, since it is about the version of its day.
    BLOG "blog-post", Inferred => Some(is_blog_post), path "blog/launch.md";
    /// A translation is left out, since it repeats the examples of its original.
    TRANSLATION "translation", Inferred => Some(is_translation), path "README.ja.md";
    /// A page that a tool has built or archived is left out.
    GENERATED "generated", Inferred => Some(is_generated), path "docs/_build/guide.md";
    /// An HTML page is left out, and so is a text file that is no page of a Sphinx project, since most
    /// are data or are built from other files.
    OTHER_FORMAT "text-or-html", Inferred => Some(is_other_format), path "notes.txt";
    /// A notebook is left out unless it is named or listed in `documents`, since all of its cells would run.
    NOTEBOOK "notebook", Inferred => Some(|file| file.kind == FormatKind::Notebook), path "docs/tour.ipynb";
    /// A doc comment that stands in several files of a package runs once, preferably in its source.
    COPY "copy", Inferred => None, path "dist/index.js";
    /// If the settings have `documents`, a file that they do not list is left out.
    UNLISTED "unlisted", Inferred => None, path "docs/guide.md";
}

const TEST_FOLDERS: &str = "tests __tests__ __fixtures__ testdata";
/// These may also be packages for a library's users, such as helpers for their tests.
const LIKELY_TEST_FOLDERS: &str = "test fixture fixtures";
/// How the lines that define a test start, in Python and in JavaScript.
const TEST_STARTS: [&str; 6] =
    ["def test_", "async def test_", "class Test", "describe(", "it(", "test("];
const VENDOR_FOLDERS: &str = "vendor vendored _vendor third_party bower_components";
const CHANGE_LOGS: &str =
    "changelog changelogs changes history news releases releasenotes whatsnew newsfragments";
/// `migrations` is absent, since that is more often a feature of a library.
const MIGRATION_GUIDES: &str = "migration migrationguide migrationguides migrateto migratefrom \
    migrationto migrationfrom upgrade upgradeguide upgradeguides upgradenotes upgradeto \
    upgradefrom breakingchanges";
const BLOG_FOLDERS: &str = "blog _posts";
const TRANSLATION_FOLDERS: &str = "i18n l10n locale locales translations";
/// Codes of languages other than English. Those that usually mean something else are absent.
const LANGUAGES: &str = "ar bg bn cn da de el es fa fi fr he hi hu id it ja jp ko kr nl pl pt ro ru sv th tr tw uk vi zh";
const BUILT_FOLDERS: &str = "_build _site target versioned_docs";
/// These may also hold pages about building, so a file in one must have an original.
const LIKELY_BUILT_FOLDERS: &str = "build dist out";

/// The first rule that leaves a file out.
pub(super) fn reason(file: &Candidate) -> Option<&'static Rule> {
    let applies = |applies: &Applies| applies.filter(|applies| applies(file));
    LEFT_OUT.first(Leniency::Inferred, applies).map(|(rule, _)| rule)
}

/// Whether a word is in a list of words with spaces between them.
pub(super) fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The words of a name without its extension, in lower case.
pub(super) fn words(path: &Path) -> Vec<String> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    stem.split(['-', '_', '.', ' ']).map(str::to_owned).collect()
}

/// Those words, less any version: `whatsnew` for `whatsnew-2.x.rst`.
pub(super) fn words_without_version(path: &Path) -> Vec<String> {
    let mut words = words(path);
    words.retain(|word| !word.contains(|c: char| c.is_ascii_digit()) && word != "x");
    words
}

impl Candidate {
    pub(super) fn is_in_folder(&self, names: &str) -> bool {
        self.folders.iter().any(|folder| is_in(names, folder))
    }

    /// Whether the words of its name, or of a folder's, pass a test. No module's do.
    fn is_page_named(&self, test: fn(&[String]) -> bool) -> bool {
        let mut names = self.folders.iter().map(Path::new).chain([&*self.path]);
        !self.is_own_source && names.any(|name| test(&words_without_version(name)))
    }

    /// Whether there is a file at its path with a folder taken out, or replaced by `other`.
    fn has_original(&self, is_folder: impl Fn(&str) -> bool, other: &str) -> bool {
        let parts: Vec<_> = self.path.iter().collect();
        let mut folders = parts.len() - self.below.iter().count()..parts.len() - 1;
        folders.any(|index| {
            let (above, below) = (&parts[..index], &parts[index + 1..]);
            let original =
                |name: &str| PathBuf::from_iter(above).join(name).join(PathBuf::from_iter(below));
            is_folder(&parts[index].to_string_lossy().to_lowercase())
                && (original("").is_file() || original(other).is_file())
        })
    }
}

fn is_hidden(file: &Candidate) -> bool {
    file.below.iter().any(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// A module such as `t_test.py` or `test/client.py` is a test only if it defines one.
fn is_test(file: &Candidate) -> bool {
    let is_in_likely_folder = file.is_in_folder(LIKELY_TEST_FOLDERS);
    if file.is_in_folder(TEST_FOLDERS) || is_in_likely_folder && !file.is_own_source {
        return true;
    }
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    let is_certain = name == "conftest.py" || name.contains(".test.") || name.contains(".spec.");
    let is_likely =
        is_in_likely_folder || words(&file.path).iter().any(|word| is_in("test tests spec", word));
    let defines_test = || {
        let is_test = |line: &str| TEST_STARTS.iter().any(|start| line.starts_with(start));
        let is_case = |line: &str| line.starts_with("class ") && line.contains("TestCase)");
        let text = fs::read_to_string(&file.path).unwrap_or_default();
        text.lines().any(|line| is_test(line) || is_case(line))
    };
    file.kind == FormatKind::Source && (is_certain || is_likely && defines_test())
}

fn is_vendored(file: &Candidate) -> bool {
    file.is_in_folder(VENDOR_FOLDERS)
}

pub(super) fn is_outside_package(file: &Candidate) -> bool {
    file.kind == FormatKind::Source && !file.is_own_source
}

/// `CHANGELOG.md`, `release-notes.rst` and `release/2.0.md` are. `history-api.md` and
/// `release/how-to.md` are not.
fn is_change_log(file: &Candidate) -> bool {
    let is_log = |words: &[String]| {
        is_in(CHANGE_LOGS, &words.concat()) || words.first().is_some_and(|it| it == "changelog")
    };
    let own_words = words_without_version(&file.path);
    let is_about_version = own_words == ["release"] || own_words != words(&file.path);
    file.is_page_named(is_log) || is_about_version && file.is_page_named(|it| it == ["release"])
}

fn is_migration(file: &Candidate) -> bool {
    file.is_page_named(|words| match words {
        [first, rest @ ..] if is_in("migrating upgrading", first) => {
            rest.first().is_none_or(|word| is_in("from to guide", word))
        }
        _ => is_in(MIGRATION_GUIDES, &words.concat()),
    })
}

fn is_blog_post(file: &Candidate) -> bool {
    !file.is_own_source && file.is_in_folder(BLOG_FOLDERS)
}

/// `guide.fr.md` beside `guide.md`, `fr/guide.md` beside `en/guide.md`, or `i18n/fr/guide.md`.
fn is_translation(file: &Candidate) -> bool {
    // The folders are listed from the innermost.
    let is_in_locale =
        |pair: &[String]| is_language(&pair[0]) && is_in(TRANSLATION_FOLDERS, &pair[1]);
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = file.path.extension().unwrap_or_default().to_string_lossy();
    let has_language_suffix = stem.match_indices(['.', '-', '_']).any(|(at, separator)| {
        let (original, suffix) = (&stem[..at], stem[at + 1..].to_lowercase());
        let exists = |stem: &str| file.path.with_file_name(format!("{stem}.{extension}")).is_file();
        // `user-id.md` is no translation of `user.md`.
        (separator == "." || original.eq_ignore_ascii_case("readme"))
            && is_language(&suffix)
            && (exists(original) || exists(&format!("{original}.en")))
    });
    !file.is_own_source
        && (has_language_suffix
            || file.folders.windows(2).any(is_in_locale)
            || file.has_original(is_language, "en"))
}

/// `fr`, `pt-br` or `zh_hans`.
fn is_language(tag: &str) -> bool {
    let (language, variant) = tag.split_once(['-', '_']).unwrap_or((tag, ""));
    is_in(LANGUAGES, language) && (matches!(variant.len(), 0 | 2) || is_in("hans hant", variant))
}

fn is_generated(file: &Candidate) -> bool {
    !file.is_own_source
        && (file.is_in_folder(BUILT_FOLDERS)
            || file.has_original(|folder| is_in(LIKELY_BUILT_FOLDERS, folder), "src"))
}

pub(super) fn is_other_format(file: &Candidate) -> bool {
    let is_page = || SphinxConf::of(&file.path).and_then(|it| it.text_format(&file.path)).is_some();
    file.kind == FormatKind::Rendered || file.path.extension() == Some("txt".as_ref()) && !is_page()
}
