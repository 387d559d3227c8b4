//! Recognises a literal by its tokens, for languages that have no [`Reader`](super::Reader).
//!
//! ```text
//! -1.5e3    'text'    b"bytes"    :symbol    [1, {a: 2}, ...]    new Set([1])    Map(1) {1 => 2}
//! ```

use regex::{Regex, regex};

use super::{Kind, Language, Token};
use crate::model::Span;

fn number_pattern() -> &'static Regex {
    regex!(
        r"(?x) ^ [-+]? (
            0[xXoObB][0-9a-fA-F_]+
          | [0-9][0-9_]* (\.[0-9]+|/[0-9]+)? ([eE][-+]?[0-9]+)?
        ) [nNMjr]? \b"
    )
}

/// The signs that may stand between the elements of a group, or before one.
const PUNCTUATION: &str = ",:=>.…-+#/";

impl Language {
    /// Whether all of a text is a literal: by the language's reader, or else by its tokens.
    pub(crate) fn spells_literal(&self, text: &str) -> bool {
        if self.can_be_read() {
            self.is_literal(text)
        } else {
            self.literal_length(text) == Some(text.len())
        }
    }

    /// Whether a text is a literal with no object in it, such as `Point(1)` or `Point {x: 1}`.
    pub(crate) fn spells_plain_data(&self, text: &str) -> bool {
        let starts_object = |token: Token| {
            token.kind == Kind::Word
                && text[token.span.clone()].starts_with(char::is_alphabetic)
                && text[token.span.end..].trim_start().starts_with(['(', '{'])
        };
        self.spells_literal(text) && !self.lexer.tokens(text).any(starts_object)
    }

    /// The length of the literal that a text starts with, if it starts with one.
    pub(crate) fn literal_length(&self, text: &str) -> Option<usize> {
        if text.starts_with(|c: char| c.is_ascii_digit() || "+-".contains(c))
            && let Some(number) = number_pattern().find(text)
        {
            return Some(number.end());
        }
        let prefixes = self.profile.literal_prefixes.iter();
        let prefix =
            prefixes.filter(|prefix| text.starts_with(**prefix)).map(|prefix| prefix.len());
        prefix.chain([0]).find_map(|start| self.unprefixed_end(text, start))
    }

    fn unprefixed_end(&self, text: &str, start: usize) -> Option<usize> {
        let first = self.lexer.tokens_from(text, start).next()?;
        let word = &text[first.span.clone()];
        match first.kind {
            Kind::String | Kind::Character => Some(first.span.end),
            Kind::Open => self.group_end(text, start),
            Kind::Word if self.profile.constants.contains(&word) => Some(first.span.end),
            Kind::Word if text[..start].ends_with(':') => {
                let is_in_symbol = |c: char| c.is_alphanumeric() || "_-?!/".contains(c);
                Some(text.len() - text[start..].trim_start_matches(is_in_symbol).len())
            }
            // A type's name and its content: `Point(1)`, `Point {x: 1}` or `Map(1) {1 => 2}`.
            Kind::Word if word.starts_with(char::is_uppercase) => {
                let touching = self.group_end(text, first.span.end);
                let after = touching.unwrap_or(first.span.end);
                let is_spaced = text[after..].starts_with(" {") || text[after..].starts_with(" [");
                if is_spaced { self.group_end(text, after + 1).or(touching) } else { touching }
            }
            _ => None,
        }
    }

    /// The end of the brackets that open at `start`, if they hold only data.
    fn group_end(&self, text: &str, start: usize) -> Option<usize> {
        let mut depth = 0;
        for Token { kind, span } in self.lexer.tokens_from(text, start) {
            let source = &text[span.clone()];
            let is_data = match kind {
                Kind::Open => !source.starts_with(char::is_alphabetic),
                _ if depth == 0 => false,
                Kind::Word => self.is_word_of_data(text, &span),
                Kind::Symbol => PUNCTUATION.contains(source),
                Kind::Unclosed => false,
                _ => true,
            };
            depth = kind.depth_after(depth);
            if !is_data || depth == 0 {
                return is_data.then_some(span.end);
            }
        }
        None
    }

    /// Whether a word in a group is a number, a constant, a key, a symbol or the name of a type.
    fn is_word_of_data(&self, text: &str, word: &Span) -> bool {
        let (source, after) = (&text[word.clone()], &text[word.end..]);
        let is_in_name = |c: char| c.is_alphanumeric() || "_-./".contains(c);
        source.starts_with(|c: char| c.is_ascii_digit())
            || self.profile.constants.contains(&source)
            || self.profile.literal_prefixes.iter().any(|prefix| prefix.trim_end() == source)
            || after.trim_start().starts_with([':', '='])
            || after.starts_with(['(', '.'])
            || source.starts_with(char::is_uppercase) && after.trim_start().starts_with(['{', '['])
            || text[..word.start].trim_end_matches(is_in_name).ends_with(':')
                && self.profile.literal_prefixes.contains(&":")
    }
}
