//! A position in source text, with the steps that every reader takes.

use super::error::{Error, Kind, Result};
use super::limits::tick;

/// Each letter that may follow a backslash in a string, and the character that it stands for.
pub type Escapes = &'static [(char, char)];

/// The character whose code is written in `hex`.
pub fn code_point(hex: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(hex, 16).ok()?)
}

/// Source text and how much of it has been read. Copy it to look ahead.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    source: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, rest: source }
    }

    /// The text not yet read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// The text read so far.
    pub fn before(&self) -> &'a str {
        &self.source[..self.source.len() - self.rest.len()]
    }

    /// The text read since this cursor was at `start`.
    pub fn since(&self, start: Self) -> &'a str {
        &self.before()[start.before().len()..]
    }

    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// Reads one character.
    #[inline]
    pub fn bump(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    /// Reads the next `bytes` bytes.
    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let (read, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        read
    }

    /// Reads `token` if it comes next.
    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    #[inline]
    pub fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|char| !wanted(char)).unwrap_or(self.rest.len()))
    }

    /// Reads up to the end of the line, and leaves the line break.
    pub fn skip_line(&mut self) {
        self.take_while(|char| char != '\n');
    }

    /// Skips white space, comments from `line` to the end of their line, and comments that nest.
    #[inline]
    pub fn skip_space(&mut self, line: &str, [open, close]: [&str; 2]) -> Result<()> {
        loop {
            self.take_while(char::is_whitespace);
            if self.eat(line) {
                self.skip_line();
            } else if !self.block_comment(open, close)? {
                return Ok(());
            }
        }
    }

    /// Reads one of `prefixes` and the decimal digits after it, if there are any.
    pub fn digits_after(&mut self, prefixes: &[&str]) -> bool {
        let is_digit = |char: char| char.is_ascii_digit();
        let mut rests = prefixes.iter().filter_map(|prefix| self.rest.strip_prefix(prefix));
        let Some(digits) = rests.find(|rest| rest.starts_with(is_digit)) else { return false };
        self.rest = digits.trim_start_matches(is_digit);
        true
    }

    /// Reads the fraction and the exponent that may follow a number's digits, and says whether there
    /// was either. A dot or an `e` belongs to the number only if digits follow it.
    pub fn fraction_and_exponent(&mut self) -> bool {
        let has_fraction = self.digits_after(&["."]);
        self.digits_after(&["e", "e-", "e+", "E", "E-", "E+"]) || has_fraction
    }

    /// Reads a comment that may nest, if one comes next.
    pub fn block_comment(&mut self, open: &str, close: &str) -> Result<bool> {
        let start = *self;
        let mut depth = usize::from(self.eat(open));
        let found = depth > 0;
        while depth > 0 {
            if self.eat(close) {
                depth -= 1;
            } else if self.eat(open) {
                depth += 1;
            } else if self.bump().is_none() {
                return Err(start.error("this comment is never closed"));
            }
        }
        Ok(found)
    }

    /// Reads a string from its opening quote to `close`. `escape` is called after each backslash.
    pub fn string(
        &mut self,
        close: char,
        mut escape: impl FnMut(&mut Self, &mut String) -> Result<()>,
    ) -> Result<String> {
        let start = *self;
        self.bump();
        let mut text = String::new();
        loop {
            tick()?;
            text.push_str(self.take_while(|char| char != close && char != '\\'));
            match self.bump() {
                Some('\\') => escape(self, &mut text)?,
                Some(_) => return Ok(text),
                None => return Err(start.error("this string is never closed")),
            }
        }
    }

    /// Reads what follows a backslash, if it is one of `escapes`.
    pub fn escape(&mut self, escapes: Escapes) -> Option<char> {
        let (_, meaning) = escapes.iter().find(|(letter, _)| self.peek() == Some(*letter))?;
        self.bump();
        Some(*meaning)
    }

    /// A syntax error at this position.
    #[cold]
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        let before = self.before();
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&char| char != '\n').count() + 1;
        let place = if self.source.trim_end().contains('\n') {
            format!("line {line} of the code, column {column}")
        } else {
            format!("column {column}")
        };
        Error::new(Kind::Syntax, format!("{message} ({place})"))
    }

    /// A syntax error that says what was expected here and what was found.
    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        match self.peek() {
            Some(found) => {
                self.error(format_args!("expected {what}, found `{}`", found.escape_debug()))
            }
            None => self.error(format_args!("expected {what}, found the end of the code")),
        }
    }
}
