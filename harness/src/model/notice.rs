//! Notes and warnings about a document.

use super::Span;

/// Something the user should know that is no verdict.
#[derive(Clone, Debug)]
pub(crate) struct Notice {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
}

impl Notice {
    /// Says what was assumed about a whole document.
    pub fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, message: message.into(), span: None }
    }

    /// Points at a likely mistake.
    pub fn warning(message: impl Into<String>, span: Span) -> Self {
        Self { severity: Severity::Warning, message: message.into(), span: Some(span) }
    }
}

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// Says what was assumed.
    Note,
    /// Points at a likely mistake.
    Warning,
}
