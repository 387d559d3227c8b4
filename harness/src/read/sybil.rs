//! Whether a project's `conftest.py` has Sybil run the blocks of Python in a document.

use std::fs;
use std::path::Path;

use globset::Glob;
use regex::regex;

/// Whether a `Sybil(…)` above a document has a parser for code blocks, and a pattern for it.
pub(super) fn runs_blocks_of(document: &Path) -> bool {
    document.ancestors().skip(1).any(|folder| {
        let file = Some(folder.join("conftest.py")).filter(|file| file.is_file());
        let text = file.and_then(|file| fs::read_to_string(file).ok()).unwrap_or_default();
        text.split("Sybil(").skip(1).any(|call| {
            let matches = |key| matches_argument(call, key, document);
            call.contains("CodeBlockParser")
                && (matches("pattern") || matches("filename"))
                && !matches("exclude")
        })
    })
}

/// Whether the end of a path matches one of the strings of an argument, such as `patterns=["*.md"]`.
fn matches_argument(call: &str, key: &str, path: &Path) -> bool {
    let arguments = regex!(r"\b([a-z]+?)s?\s*=\s*([\[(][^\])]*|[^,)]*)").captures_iter(call);
    arguments.filter(|found| &found[1] == key).any(|found| {
        let mut patterns = found[2].split(['"', '\'']).skip(1).step_by(2);
        patterns.any(|it| {
            Glob::new(&format!("**/{it}")).is_ok_and(|it| it.compile_matcher().is_match(path))
        })
    })
}
