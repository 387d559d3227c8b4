//! A scanned document: the plain type between reading and running.

use std::ops::Range;

/// A range of bytes in [`Document::text`].
pub(crate) type Span = Range<usize>;

/// Everything that scanning found in one file.
#[derive(Debug)]
pub(crate) struct Document {
    /// The path as the user would type it.
    pub path: String,
    /// The first part of its examples' names.
    pub name: String,
    /// The decoded text. It has the lines of the file as saved, each ended by `\n` alone.
    pub text: String,
    pub headings: Vec<Heading>,
    pub blocks: Vec<Block>,
    pub notices: Vec<Notice>,
    /// If the text is a part of an extracted spec, how many lines of that file precede it.
    pub in_spec_after: Option<usize>,
    line_starts: Vec<usize>,
}

impl Document {
    /// A document in which nothing has been found yet.
    pub fn new(path: String, name: String, text: String) -> Self {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes());
        let line_starts = std::iter::once(0).chain(breaks.map(|at| at + 1)).collect();
        let (headings, blocks, notices) = Default::default();
        Self { path, name, text, headings, blocks, notices, in_spec_after: None, line_starts }
    }

    /// The line that holds a byte, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.in_spec_after.unwrap_or(0) + self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The place of a byte in its line, counted in characters from 1.
    pub fn column(&self, offset: usize) -> usize {
        self.text[self.line_span(self.line(offset)).start..offset].chars().count() + 1
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_span(&self, line: usize) -> Span {
        let line = line - self.in_spec_after.unwrap_or(0);
        let end = self.line_starts.get(line).map_or(self.text.len(), |next| next - 1);
        self.line_starts[line - 1]..end
    }

    /// The heading that a byte stands under.
    pub fn heading(&self, offset: usize) -> Option<&Heading> {
        self.headings[..self.headings.partition_point(|it| it.span.start <= offset)].last()
    }
}

/// The title of a section.
#[derive(Debug)]
pub(crate) struct Heading {
    /// From 1 to 6.
    pub level: usize,
    /// Its words on one line, with the backticks of code spans and no other markup.
    pub text: String,
    pub span: Span,
}

/// A code block that holds something to run.
#[derive(Debug)]
pub(crate) struct Block {
    /// The language's name, or the fence's tag if no such language is known.
    pub lang: String,
    pub mode: Mode,
    pub steps: Vec<Step>,
    /// From the start of its code to the end, without any fence.
    pub span: Span,
    /// What its quotes, lists and indentation put before each line, or `None` if the block stands
    /// within one line, so that the line breaks of a transcript are spaces.
    pub margin: Option<String>,
}

/// How a block takes part in its document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Runs in the document's state.
    Shared,
    /// Runs in a fresh state that is thrown away.
    Isolated,
    /// Holds source of a literate document, as the code of its one step.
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
    /// A doctest prompt with nothing below it: set-up that fails if it raises or shows anything.
    Silent,
    /// Set-up whose error is a failure: a `setup` block, or code after a block's last marker.
    MustRun,
    /// A block with no expectation: run by an in-process engine only, and an error is a warning.
    MayRun,
    /// An example that cannot be run as it is written, and fails for this reason.
    Malformed(String),
}

impl Check {
    /// Whether the step counts whatever becomes of it. The others count only if they raise.
    pub fn is_example(&self) -> bool {
        !matches!(self, Self::Remark(_) | Self::Silent | Self::MustRun | Self::MayRun)
    }

    /// What the document says should come of the step.
    pub fn expected(&self) -> Option<&str> {
        match self {
            Self::AnyValue => Some("..."),
            Self::Silent => Some(""),
            _ => self.written().map(|written| written.text.as_str()),
        }
    }

    pub fn written(&self) -> Option<&Written> {
        match self {
            Self::Value(written)
            | Self::Approximate(written)
            | Self::Error(written)
            | Self::Blank(written)
            | Self::Transcript(written)
            | Self::Remark(written) => Some(written),
            Self::AnyValue | Self::Silent | Self::MustRun | Self::MayRun | Self::Malformed(_) => {
                None
            }
        }
    }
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

/// How much a [`Notice`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Note,
    Warning,
}
