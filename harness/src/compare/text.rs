//! Compares two texts: as one value, or as printed lines.

use std::sync::LazyLock;

use regex::Regex;

use super::{Comparer, doctest};
use crate::classify::doctest_options::DoctestOptions;
use crate::language::Kind;

impl<'a> Comparer<'a> {
    /// Whether the output is the expected lines, to which a block's doctest options apply.
    pub fn prints(self, lines: &str, output: &str) -> bool {
        let options = || DoctestOptions::from(self.options);
        same_lines(lines, output)
            || !self.options.is_empty() && doctest::shows(lines, output, &options())
    }

    /// Whether an expectation, which may end in a remark, is this value.
    pub(super) fn same_value(self, written: &str, value: &str) -> bool {
        self.same(written, value) || self.same_before_remark(written, value)
    }

    pub(super) fn same_before_remark(self, written: &str, value: &str) -> bool {
        let bare = self.language.without_remark(written);
        bare.len() < written.len() && self.same(bare, value)
    }

    /// Whether two texts are one value: as data if the language can read them, else token by token.
    pub fn same(self, expected: &str, actual: &str) -> bool {
        if expected == actual {
            return true;
        }
        match (self.canonical(expected), self.canonical(actual)) {
            (None, None) => {
                self.tokens(expected).eq(self.tokens(actual))
                    && numbers(expected).eq(numbers(actual))
            }
            (expected, actual) => expected == actual,
        }
    }

    pub(super) fn canonical(self, text: &str) -> Option<String> {
        self.language.reader.as_ref()?.canonical(text)
    }

    /// The tokens of a text, without the spaces between them.
    pub fn tokens<'t>(self, text: &'t str) -> impl Iterator<Item = &'t str>
    where
        'a: 't,
    {
        let tokens = self.language.lexer.tokens(text);
        tokens.filter(|token| token.kind != Kind::Space).map(|token| &text[token.span])
    }
}

/// The numbers in a text, in which a space matters: `1.2` is not `1 . 2`, nor `1 -2` `1 - 2`.
fn numbers(text: &str) -> impl Iterator<Item = &str> {
    static NUMBER: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"[^\s0-9(\[{,:;=<>*/+-]-|-?[0-9]+(\.[0-9]+)?-?").expect("the pattern is valid")
    });
    let found = NUMBER.find_iter(text).map(|found| found.as_str().trim_end_matches('-'));
    found.filter(|found| found.ends_with(|c: char| c.is_ascii_digit()))
}

/// Compares printed text, but for the white space at the ends of lines, which editors remove, and
/// for blank lines at the end that are printed and not shown.
fn same_lines(expected: &str, actual: &str) -> bool {
    let mut printed = actual.lines().map(str::trim_end);
    expected.split('\n').all(|line| printed.next() == Some(line.trim_end()))
        && printed.all(str::is_empty)
}
