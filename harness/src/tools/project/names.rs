//! Lists the paths and globs that release 0.1 chooses in a folder.
//!
//! A document's name depends on whether a path or a glob gives it, and on the other documents.
//! Stored baselines hold those names, so they are made from this list, whatever is then read. The
//! word lists here must therefore never change.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::gitignore::GitIgnores;
use super::rules::{is_in, is_other_format, words, words_without_version};
use super::search::{Candidate, Search};
use crate::read::formats::FormatKind;
use crate::read::glob::has_wildcard;
use crate::read::walk::{is_hidden, without_dot};

const CHANGE_LOGS: &str = "changelog changelogs changes history news release releases \
                           releasenotes whatsnew newsfragments upgrading";
const NOT_OWN: &str =
    "test tests __tests__ fixture fixtures __fixtures__ testdata vendor vendored third_party";
const TEST_WORDS: &str = "test tests spec conftest";

/// `holds_example` is asked about the modules of the package.
pub(super) fn naming_paths(
    search: &Search<'_>,
    files: &[Candidate],
    mut holds_example: impl FnMut(&Candidate) -> bool,
) -> Vec<PathBuf> {
    let roots = search.layout.workspaces.iter().map(|workspace| &workspace.packages[0]);
    let roots = roots.filter(|root| root.manifest.problems.is_empty());
    let sources: HashSet<_> =
        roots.flat_map(|root| root.expand(&root.manifest.usual_sources)).collect();
    let git = GitIgnores::default();
    let is_own = |file: &&Candidate| {
        let is_own_kind = if file.kind == FormatKind::Source {
            let path = search.in_project.join(&file.below);
            !is_test(&path) && path.ancestors().any(|above| sources.contains(above))
        } else {
            !is_other_format(file) && !is_change_log(&file.path)
        };
        is_own_kind
            && !is_hidden(&file.path)
            && !folders(file).any(|folder| is_not_own(folder) || is_change_log(folder))
            && !git.matches_file(&search.real_folder, &file.below)
            && file.path.is_file()
    };
    let is_walked = |file: &&Candidate| {
        !file.is_behind_link && !folders(file).any(|it| is_hidden(it) || it.ends_with("target"))
    };
    let (own, others): (Vec<_>, Vec<_>) = files.iter().filter(is_walked).partition(is_own);

    // A glob is used where it gives no file that is left out.
    let glob_of = |file: &Candidate| glob_for(search.folder, &file.path);
    let too_wide: BTreeSet<_> = others.into_iter().filter_map(glob_of).collect();
    let mut by_glob = BTreeMap::<Option<PathBuf>, Vec<PathBuf>>::new();
    for file in own {
        if !file.is_excluded && (file.kind == FormatKind::Prose || holds_example(file)) {
            by_glob.entry(glob_of(file)).or_default().push(file.path.clone());
        }
    }
    let entries = by_glob.into_iter().flat_map(|(glob, paths)| match glob {
        Some(glob) if !too_wide.contains(&glob) => vec![glob],
        _ => paths,
    });
    entries.collect()
}

/// `docs/**/*.md` for `docs/a/b.md`, and none for a file that is directly in the folder.
pub(super) fn glob_for(folder: &Path, path: &Path) -> Option<PathBuf> {
    let top = top_folder(folder, path)?;
    let top = top.to_str().filter(|top| !has_wildcard(Path::new(top)))?;
    Some(format!("{top}/**/*.{}", path.extension()?.to_str()?).into())
}

/// `docs` for `docs/a/b.md`, and none for a file that is directly in the folder.
pub(super) fn top_folder(folder: &Path, path: &Path) -> Option<PathBuf> {
    let folder = without_dot(folder);
    let mut below = path.strip_prefix(folder).ok()?.iter();
    let top = folder.join(below.next()?);
    below.next().map(|_| top)
}

fn folders(file: &Candidate) -> impl Iterator<Item = &Path> {
    file.below.ancestors().skip(1).filter(|folder| folder.file_name().is_some())
}

fn is_not_own(folder: &Path) -> bool {
    is_in(NOT_OWN, &folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase())
}

fn is_change_log(path: &Path) -> bool {
    let words = words_without_version(path);
    is_in(CHANGE_LOGS, &words.concat()) || words.first().is_some_and(|word| word == "changelog")
}

fn is_test(path: &Path) -> bool {
    let words = words(path);
    let is_test_word = |word: Option<&String>| word.is_some_and(|word| is_in(TEST_WORDS, word));
    words != ["spec"] && (is_test_word(words.first()) || is_test_word(words.last()))
}
