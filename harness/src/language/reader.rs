//! Reading a language's text without running it.

use crate::support::caught;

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

/// Wraps a reader, and treats text that makes it panic as unreadable.
pub(super) struct PanicSafe<R>(pub R);

impl<R: Reader> Reader for PanicSafe<R> {
    fn canonical(&self, literal: &str) -> Option<String> {
        caught(|| self.0.canonical(literal)).unwrap_or_default()
    }

    fn parses(&self, code: &str) -> bool {
        caught(|| self.0.parses(code)).unwrap_or_default()
    }

    fn library(&self) -> Vec<Vec<String>> {
        self.0.library()
    }

    fn defined_names(&self, source: &str) -> Vec<(String, usize)> {
        self.0.defined_names(source)
    }
}
