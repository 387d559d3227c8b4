//! What the harness knows of a language: data, and at most a way to read its text.

use std::sync::Arc;

use serde::Deserialize;

/// A language that documents may be written in.
#[derive(Clone)]
pub struct Language {
    pub(crate) name: String,
    pub(crate) syntax: Syntax,
    pub(crate) reader: Option<Arc<dyn Reader>>,
}

impl Language {
    /// A language whose values are compared as text, with the spaces between tokens ignored.
    pub fn new(name: impl Into<String>, syntax: Syntax) -> Self {
        Self { name: name.into(), syntax, reader: None }
    }

    /// Has values compared as data, the way `reader` reads them.
    #[must_use]
    pub fn with_reader(self, reader: impl Reader + 'static) -> Self {
        Self { reader: Some(Arc::new(reader)), ..self }
    }

    /// The name that fences and `--lang` use.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// Enough of a language's lexical syntax to tell a marker from data.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Syntax {
    /// Other fence tags for the language.
    pub aliases: Vec<String>,
    /// The tokens that start a comment that runs to the end of its line.
    pub line_comments: Vec<String>,
    /// The tokens that open and close a block comment.
    pub block_comments: Vec<(String, String)>,
    /// Whether block comments nest.
    pub nested_comments: bool,
    /// The kinds of string literal.
    pub strings: Vec<Quote>,
    /// The tokens after which one character stands for itself, such as `#\`.
    pub char_prefixes: Vec<String>,
    /// The tokens that open and close a group.
    pub brackets: Vec<(String, String)>,
    /// The prompts that start an example in a transcript.
    pub prompts: Vec<String>,
    /// Whether a trailing comment that reads as a literal is an expectation.
    pub result_comments: bool,
    /// Whether unquoted blocks without a marker are the document's own definitions.
    pub literate: bool,
}

/// The delimiters of a string literal, in which a backslash escapes the next character.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Quote {
    /// The token that opens the string.
    pub open: String,
    /// The token that closes it.
    pub close: String,
}

/// Reads a language's text without running it.
pub trait Reader: Send + Sync {
    /// The one spelling that all literals equal to this one share, with keys in sorted order, or
    /// `None` if the text is not exactly one literal.
    fn canonical(&self, literal: &str) -> Option<String>;

    /// Whether the text is well-formed code.
    fn parses(&self, code: &str) -> bool;

    /// The library's functions, each as its name followed by its aliases.
    fn library(&self) -> Vec<Vec<String>> {
        Vec::new()
    }

    /// The names that literate source defines, each with its byte offset.
    fn defined_names(&self, _source: &str) -> Vec<(String, usize)> {
        Vec::new()
    }
}
