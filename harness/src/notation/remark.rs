//! Tells an expected value from the remark after it. In doubt there is no remark: the example fails.

use crate::language::Language;
use crate::lexer::Kind;
use crate::text::is_among;

/// What sets prose apart from the value before it.
const DASHES: [&str; 5] = ["-- ", "— ", "– ", "<- ", "← "];
/// What may do so too, but is an operator unless words follow it.
const SEPARATORS: [&str; 3] = ["// ", "# ", "- "];
/// Words that are values, and so do not begin a remark.
const CONSTANTS: [&str; 10] =
    ["true", "false", "null", "nil", "none", "t", "undefined", "nan", "infinity", "inf"];
/// Words that go on with a value instead of remarking on it.
const CONJUNCTIONS: [&str; 4] = ["or", "and", "to", "x"];

impl Language {
    /// The start of an expectation that is its value.
    pub(crate) fn without_remark<'a>(&self, written: &'a str) -> &'a str {
        if self.is_literal(written) && self.without_comment(written) == written {
            return written;
        }
        let written = self.without_comment(written);
        let (value, rest) = self.first_group(written);
        let value = value.strip_suffix(',').unwrap_or(value);
        if self.is_remark(value, rest.trim_start()) { value } else { written }
    }

    /// The first word of an expected error, if a remark is set off from it.
    pub(crate) fn word_before_remark<'a>(&self, written: &'a str) -> Option<&'a str> {
        let (word, rest) = self.first_group(written);
        let rest = rest.trim_start();
        let in_parentheses = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let after_dash = DASHES.iter().chain(&SEPARATORS).find_map(|dash| rest.strip_prefix(dash));
        let prose = in_parentheses.or(after_dash)?;
        starts_as_prose(prose).then_some(word)
    }

    /// The text before a comment that trails it after a space.
    pub(crate) fn without_comment<'a>(&self, written: &'a str) -> &'a str {
        let mut end = 0;
        let mut in_comment = false;
        for token in self.lexer.tokens(written) {
            let is_comment = matches!(token.kind, Kind::LineComment | Kind::BlockComment);
            in_comment |= is_comment && end > 0 && token.span.start > end;
            if token.kind.is_code() || is_comment && !in_comment {
                (end, in_comment) = (token.span.end, false);
            }
        }
        &written[..end]
    }

    /// Cuts the text at the first space outside all brackets.
    fn first_group<'a>(&self, text: &'a str) -> (&'a str, &'a str) {
        let mut depth = 0;
        let space = self.lexer.tokens(text).find(|token| {
            depth = token.kind.depth_after(depth);
            depth == 0 && token.kind == Kind::Space
        });
        text.split_at(space.map_or(text.len(), |token| token.span.start))
    }

    fn is_remark(&self, value: &str, rest: &str) -> bool {
        // Without a reader, `3 days` may be all of a value.
        let is_literal = self.is_literal(value);
        if self.reader.is_some() && !is_literal {
            return false;
        }
        if DASHES.iter().any(|dash| rest.starts_with(dash)) {
            return true;
        }
        if let Some(prose) = SEPARATORS.iter().find_map(|dash| rest.strip_prefix(dash)) {
            return starts_as_prose(prose);
        }
        if let Some(prose) = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            let lists_symbols = value.starts_with('(') && value.contains(char::is_alphabetic);
            return starts_as_prose(prose) && !lists_symbols && !is_symbol(value);
        }
        is_literal && starts_as_prose(rest) && !is_symbol(value)
    }
}

fn starts_as_prose(text: &str) -> bool {
    let word = text.split_whitespace().next().unwrap_or_default();
    let letters = word.trim_end_matches([',', '.', ';', '!']);
    letters.starts_with(char::is_alphabetic)
        && letters.chars().all(|c| c.is_alphabetic() || "-'’.".contains(c))
        && !is_among(&CONJUNCTIONS, letters)
        && !(is_among(&CONSTANTS, letters) && word == text)
}

/// Whether the value is a bare word, which the words after it could as well continue.
fn is_symbol(value: &str) -> bool {
    value.starts_with(char::is_alphabetic) && !is_among(&CONSTANTS, value)
}
