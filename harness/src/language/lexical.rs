//! A language's lexical syntax: enough of it to tell a marker from data.

use serde::Deserialize;

use super::Kind;

/// The tokens that start and end comments, strings and groups.
#[derive(Clone, Debug, Default)]
pub(crate) struct LexicalSyntax {
    pub line_comments: Vec<String>,
    pub block_comments: Vec<(String, String)>,
    pub nested_comments: bool,
    pub strings: Vec<Quote>,
    pub char_prefixes: Vec<String>,
    pub brackets: Vec<(String, String)>,
    /// Those of the tokens above that start nothing in the middle of a word.
    pub word_parts: Vec<String>,
    pub scanner: Option<Scanner>,
}

/// A language's own code for the tokens that no pair of delimiters describes, such as a heredoc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scanner {
    /// The bytes with which such a token can start.
    pub first_bytes: &'static [u8],
    /// The kind and the non-zero length of the token at `at`, or `None` to use the ordinary rules.
    /// If the text ends inside the token, the kind is [`Kind::Unclosed`]; a caller that passed
    /// one line then asks again with all of the text.
    pub token: fn(text: &str, at: usize) -> Option<(Kind, usize)>,
}

/// A kind of string literal.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Quote {
    pub(crate) open: String,
    pub(crate) close: String,
    #[serde(default)]
    pub(crate) raw: bool,
    #[serde(default)]
    pub(crate) nested: bool,
    #[serde(default)]
    pub(crate) single_line: bool,
    #[serde(default)]
    pub(crate) also_operator: bool,
}

impl Quote {
    /// A string that may span lines, and in which a backslash escapes the next character.
    pub fn new(open: &str, close: &str) -> Self {
        Self {
            open: open.into(),
            close: close.into(),
            raw: false,
            nested: false,
            single_line: false,
            also_operator: false,
        }
    }

    /// Makes a backslash an ordinary character.
    #[must_use]
    pub fn raw(self) -> Self {
        Self { raw: true, ..self }
    }

    /// Lets pairs of these quotes nest.
    #[must_use]
    pub fn nested(self) -> Self {
        Self { nested: true, ..self }
    }

    /// Keeps the string to one line.
    #[must_use]
    pub fn single_line(self) -> Self {
        Self { single_line: true, ..self }
    }

    /// Opens the string only where no operand precedes it, like the `/` of a regular expression.
    #[must_use]
    pub fn also_operator(self) -> Self {
        Self { also_operator: true, ..self }
    }
}

/// The signs after which an operand is due, so that a quote which is also an operator opens a string.
pub(super) const BEFORE_OPERAND: &str = "([{,;:=!?&|";
