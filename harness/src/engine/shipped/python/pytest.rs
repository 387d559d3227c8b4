//! The doctest options that a project has set for pytest.

use std::fs;
use std::path::Path;

use crate::read::pytest::FILES;

const KEY: &str = "doctest_optionflags";

/// The options as switches, such as `+ELLIPSIS`, from the first file in `root` that sets any.
pub(super) fn options(root: &Path) -> Vec<String> {
    let texts = FILES.iter().filter_map(|name| fs::read_to_string(root.join(name)).ok());
    texts.filter_map(|text| switches(&text)).next().unwrap_or_default()
}

/// The value is a string or a list, in TOML or INI. In each it is words in capitals, and ends at
/// the next key or section.
fn switches(text: &str) -> Option<Vec<String>> {
    let mut lines = text.lines().map(|line| line.split(['#', ';']).next().unwrap_or_default());
    let first = lines.find_map(|line| {
        line.trim_start().strip_prefix(KEY)?.trim_start().strip_prefix(['=', ':'])
    })?;
    let later = lines.take_while(|line| !line.contains(char::is_lowercase));
    let words = [first]
        .into_iter()
        .chain(later)
        .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    Some(words.filter(|word| !word.is_empty()).map(|word| format!("+{word}")).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_options_are_read_from_each_spelling() {
        for text in [
            "[pytest]\ndoctest_optionflags = NUMBER ELLIPSIS\naddopts = -Q",
            "[tool:pytest]\ndoctest_optionflags =\n  NUMBER  # NOT\n  ELLIPSIS\n[other]",
            "doctest_optionflags = [\n  \"NUMBER\",\n  'ELLIPSIS',\n]\n\ntestpaths = ['A']",
        ] {
            assert_eq!(switches(text).unwrap(), ["+NUMBER", "+ELLIPSIS"], "{text}");
        }
        assert_eq!(switches("# doctest_optionflags = NUMBER"), None);
    }
}
