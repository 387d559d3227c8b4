//! What the harness knows of a language: data, and at most a way to read its text.

use std::sync::Arc;

use crate::lexer::Lexer;
use crate::panics::Guarded;
use crate::syntax::Syntax;

/// A language that documents may be written in.
#[derive(Clone)]
pub struct Language {
    pub(crate) name: String,
    pub(crate) syntax: Syntax,
    pub(crate) lexer: Arc<Lexer>,
    pub(crate) reader: Option<Arc<dyn Reader>>,
    pub(crate) usual_engine: Option<String>,
}

impl Language {
    /// A language whose values are compared as text, with the spaces between tokens ignored.
    pub fn new(name: impl Into<String>, syntax: Syntax) -> Self {
        let lexer = Arc::new(Lexer::new(&syntax));
        Self { name: name.into(), syntax, lexer, reader: None, usual_engine: None }
    }

    /// Has values compared as data, the way `reader` reads them.
    #[must_use]
    pub fn with_reader(self, reader: impl Reader + 'static) -> Self {
        Self { reader: Some(Arc::new(Guarded(reader))), ..self }
    }

    /// Names the value of `--engine` to suggest when its examples are skipped for want of one.
    #[must_use]
    pub fn with_usual_engine(self, engine: impl Into<String>) -> Self {
        Self { usual_engine: Some(engine.into()), ..self }
    }

    /// The name that fences and `--lang` use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What reads its text, if it was given [one](Self::with_reader).
    pub fn reader(&self) -> Option<&dyn Reader> {
        self.reader.as_deref()
    }

    /// Whether `tag` is the language's name or one of its aliases, in any case.
    pub fn is_called(&self, tag: &str) -> bool {
        self.name.eq_ignore_ascii_case(tag)
            || self.syntax.aliases.iter().any(|alias| alias.eq_ignore_ascii_case(tag))
    }

    /// Whether code that is being typed needs no further line: it parses, or leaves nothing open.
    pub fn is_complete(&self, code: &str) -> bool {
        !self.lexer.is_open(code) || self.parses(code)
    }

    /// Whether the text is exactly one literal. Without a reader, nothing is known to be.
    pub(crate) fn is_literal(&self, text: &str) -> bool {
        self.reader.as_ref().is_some_and(|reader| reader.canonical(text).is_some())
    }

    /// Whether the text is well-formed code. Without a reader, whether all that it opens is closed.
    pub(crate) fn parses(&self, code: &str) -> bool {
        match &self.reader {
            Some(reader) => reader.parses(code),
            None => !self.lexer.is_open(code),
        }
    }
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
