//! A scanned document: the plain type between reading and running.

use std::ops::Range;

/// A range of bytes in [`Document::text`].
pub(crate) type Span = Range<usize>;

/// Everything that scanning found in one file.
#[derive(Debug)]
pub(crate) struct Document {
    /// The path as the user would type it.
    pub path: String,
    /// The decoded text, with the lines of the file as saved.
    pub text: String,
    pub blocks: Vec<Block>,
    pub notices: Vec<Notice>,
}

/// A code block that holds something to run.
#[derive(Debug)]
pub(crate) struct Block {
    /// The language's name, or the fence's tag if no such language is known.
    pub lang: String,
    pub mode: Mode,
    pub steps: Vec<Step>,
}

/// How a block takes part in its document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Runs in the document's state.
    Shared,
    /// Runs in a fresh state that is thrown away.
    Isolated,
    /// Holds source of a literate document.
    Definitions,
    /// Is counted but not run, for this reason.
    Skipped(String),
}

/// A piece of code, and what should come of it.
#[derive(Debug)]
pub(crate) struct Step {
    /// `document::heading::n`.
    pub id: String,
    /// The code, free of markers, prompts and container prefixes.
    pub code: String,
    /// From the start of the checked expression to the end of the expectation.
    pub span: Span,
    pub check: Check,
    /// The lines that the code must print, if the document says.
    pub output: Option<Written>,
}

/// What a step's outcome is held to.
#[derive(Debug)]
pub(crate) enum Check {
    /// `;= VALUE`
    Value(Written),
    /// `;~ VALUE`
    Approximate(Written),
    /// `;= ...`, or `;>` with no marker for the value.
    AnyValue,
    /// `;! TEXT`; the text is empty for a bare `;!`.
    Error(Written),
    /// `;=` alone.
    Blank(Written),
    /// What a terminal showed: printed lines and then the value, or an error.
    Transcript(Written),
    /// A comment that is no literal: the error's message if the code raises, and otherwise prose.
    Remark(Written),
    /// Set-up whose error is a failure: a `setup` block, or code after a block's last marker.
    MustRun,
    /// A block with no expectation: run by an in-process engine only, and an error is a warning.
    MayRun,
}

/// Text as the document has it, free of comment tokens and container prefixes.
#[derive(Debug)]
pub(crate) struct Written {
    pub text: String,
    /// From its first byte to its last, including any line prefixes between them.
    pub span: Span,
}

/// Something the user should know that is no verdict.
#[derive(Debug)]
pub(crate) struct Notice {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
}

/// How much a [`Notice`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Note,
    Warning,
}
