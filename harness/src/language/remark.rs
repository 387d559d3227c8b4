//! Separates an expected value from the remark after it. Doubtful text stays part of the value, so
//! that the example fails rather than passes.
//!
//! ```text
//! ;= [1, 2]  ; in order
//! ;= 3 -- one for each letter
//! ;= 0 (the list is empty)
//! ```

use super::{Kind, Language};
use crate::model::is_among;

/// What sets prose apart from the value before it.
const DASHES: [&str; 5] = ["-- ", "— ", "– ", "<- ", "← "];
/// These set prose apart only if words follow them, since they may be operators.
const SEPARATORS: [&str; 3] = ["// ", "# ", "- "];
/// Words that continue a value, as in `1 or 2` and `3 x 4`.
const CONJUNCTIONS: [&str; 4] = ["or", "and", "to", "x"];

impl Language {
    /// The value of an expectation: `3` in `3 -- one for each letter`.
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
        self.starts_as_prose(prose).then_some(word)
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

    /// A line of text before a comment token that has a space on each side.
    pub(crate) fn before_spaced_comment<'a>(&self, line: &'a str) -> &'a str {
        let tokens = self.lexical.line_comments.iter().map(String::as_str).chain([";"]);
        let start = tokens.filter_map(|token| line.find(&format!(" {token} "))).min();
        &line[..start.unwrap_or(line.len())]
    }

    /// The literal that a text starts with, if only words follow it, as in `true: nothing is left`.
    pub(crate) fn literal_before_words<'a>(&self, written: &'a str) -> Option<&'a str> {
        let (literal, rest) = written.split_at(self.literal_length(written)?);
        let words =
            rest.trim_start_matches(|c: char| c.is_whitespace() || ",:;.!(-–—<←/#".contains(c));
        let is_set_off = rest.contains(char::is_whitespace) && words.len() < rest.len();
        let in_parentheses = rest.starts_with(' ') && rest.trim_start().starts_with('(');
        (matches!(rest, "." | "!")
            || rest.starts_with(", or")
            || in_parentheses
            || is_set_off && self.starts_as_prose(words))
        .then_some(literal)
    }

    /// What a text starts with, if that is a figure such as a date and several words follow it.
    pub(crate) fn figure_before_words<'a>(&self, written: &'a str) -> Option<&'a str> {
        if let Some((figure, remark)) =
            written.strip_suffix(')').and_then(|it| it.rsplit_once(" ("))
            && figure.ends_with(char::is_numeric)
        {
            return (remark.contains(' ') && self.starts_as_prose(remark)).then_some(figure);
        }
        let (figure, words) = written.split_once(' ')?;
        let is_remark = words.starts_with(char::is_lowercase)
            && words.contains(' ')
            && self.starts_as_prose(words);
        (figure.starts_with(char::is_numeric) && is_remark).then(|| figure.trim_end_matches(','))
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
        if self.can_be_read() && !is_literal {
            return false;
        }
        if DASHES.iter().any(|dash| rest.starts_with(dash)) {
            return true;
        }
        if let Some(prose) = SEPARATORS.iter().find_map(|dash| rest.strip_prefix(dash)) {
            return self.starts_as_prose(prose);
        }
        if let Some(prose) = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            let lists_symbols = value.starts_with('(') && value.contains(char::is_alphabetic);
            return self.starts_as_prose(prose) && !lists_symbols && !self.is_symbol(value);
        }
        is_literal && self.starts_as_prose(rest) && !self.is_symbol(value)
    }

    fn starts_as_prose(&self, text: &str) -> bool {
        let word = text.split_whitespace().next().unwrap_or_default();
        let letters = word.trim_end_matches([',', '.', ';', '!']);
        letters.starts_with(char::is_alphabetic)
            && letters.chars().all(|c| c.is_alphabetic() || "-'’.".contains(c))
            && !is_among(&CONJUNCTIONS, letters)
            && !(is_among(self.profile.constants, letters) && word == text)
    }

    /// Whether the value is a bare word, so that `red apple` may be all one value.
    fn is_symbol(&self, value: &str) -> bool {
        value.starts_with(char::is_alphabetic) && !is_among(self.profile.constants, value)
    }
}
