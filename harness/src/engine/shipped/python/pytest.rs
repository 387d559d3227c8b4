//! The doctest options that a project has set for pytest and its plugins.

use std::fs;
use std::path::Path;

use regex::regex;

use crate::classify::doctest_options::switches_named_in;
use crate::read::pytest::Settings;

/// The files in which a project usually sets up a plugin for its documents.
const CONFTESTS: [&str; 3] = ["conftest.py", "docs/conftest.py", "doc/conftest.py"];

/// The options as switches, such as `+ELLIPSIS`.
pub(super) fn options(root: &Path) -> Vec<String> {
    let mut switches = Vec::new();
    if let Some(settings) = Settings::in_folder(root) {
        let defaults = match settings.get("doctest_plus") {
            Some(_) => "ELLIPSIS NORMALIZE_WHITESPACE",
            None => "ELLIPSIS",
        };
        let lines = settings.get("doctest_optionflags").unwrap_or_else(|| vec![defaults.into()]);
        let lines = lines.iter().filter_map(|line| line.split(['#', ';']).next());
        switches.extend(lines.flat_map(str::split_whitespace).map(|word| format!("+{word}")));
        if settings.get("addopts").is_some_and(|words| words.concat().contains("--xdoctest")) {
            switches.extend(switches_named_in("ELLIPSIS NORMALIZE_WHITESPACE NORMALIZE_REPR"));
        }
    }
    for text in CONFTESTS.iter().filter_map(|name| fs::read_to_string(root.join(name)).ok()) {
        switches.extend(text.contains("Sybil(").then(|| "+ALLOW_NO_MODULE".to_owned()));
        // Sybil's parsers take them as an argument.
        let arguments = regex!(r"\boptionflags\s*=\s*\(?([\w.|\s]+)").captures_iter(&text);
        arguments.for_each(|found| switches.extend(switches_named_in(&found[1])));
    }
    switches
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options_of(files: &[(&str, &str)]) -> String {
        let root = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| fs::write(root.path().join(name), text).unwrap());
        options(root.path()).join(" ")
    }

    #[test]
    fn the_options_are_read_from_each_spelling() {
        for file in [
            ("pytest.ini", "[pytest]\ndoctest_optionflags = NUMBER SKIP\naddopts = -Q"),
            ("setup.cfg", "[tool:pytest]\ndoctest_optionflags =\n  NUMBER  # NOT\n  SKIP\n[other]"),
            ("pytest.toml", "[pytest]\ndoctest_optionflags = [\n  \"NUMBER\",\n  'SKIP',\n]"),
            ("pyproject.toml", "[tool.pytest]\nini_options.doctest_optionflags = 'NUMBER SKIP'"),
            ("tox.ini", "[pytest]\naddopts = -o 'doctest_optionflags=NUMBER SKIP'"),
            ("conftest.py", "Parser(optionflags=doctest.NUMBER | SKIP | OWN)"),
        ] {
            assert_eq!(options_of(&[file]), "+NUMBER +SKIP", "{file:?}");
        }
    }

    #[test]
    fn only_the_first_file_with_a_section_counts() {
        let stale = ("setup.cfg", "[tool:pytest]\ndoctest_optionflags = NUMBER");
        assert_eq!(options_of(&[("pyproject.toml", "[project]"), stale]), "+NUMBER");
        assert_eq!(options_of(&[("pyproject.toml", "[tool.pytest]"), stale]), "+ELLIPSIS");
        assert_eq!(options_of(&[]), "");
    }
}
