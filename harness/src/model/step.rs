//! A step: a piece of code, and what should come of it.

use serde::{Deserialize, Serialize};

use super::{ExampleId, Guard, Rule, Span};

/// A piece of code, and what should come of it.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub id: ExampleId,
    /// The code, free of markers, prompts and container prefixes.
    pub code: String,
    /// From the start of the checked expression to the end of the expectation.
    pub span: Span,
    pub check: Check,
    /// The lines that the code must print, if the document says.
    pub output: Option<Box<Excerpt>>,
    pub origin: Origin,
    /// The row of the classify table that made it. An extracted spec does not record that.
    pub rule: Option<&'static Rule>,
    /// Whether the code carries on the last statement of the step before it, as `.sort()` does.
    pub chained: bool,
    /// The conditions of the marks that cover it.
    pub guards: Vec<Guard>,
}

/// How a step's claim is written.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Origin {
    /// It has a marker or a prompt.
    #[default]
    Stated,
    /// It is a block with no expectation, and all such blocks are to run without an error.
    WholeBlock,
    /// It is inferred from a literal, an error's name, a label or an assertion.
    Inferred,
    /// It is inferred from the text of a comment after a print.
    PrintedText,
    /// Its marker is on a print inside a statement, and is taken for all that the statement prints.
    Nested,
    /// It is inferred from one word, which is a claim only if it or a neighbour of its form matches.
    Word,
}

/// How sure it is that the document makes a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Confidence {
    /// The comment may as well be prose, and only the result can tell.
    Tentative,
    Likely,
    Stated,
}

impl Origin {
    pub fn confidence(self) -> Confidence {
        match self {
            Self::Stated | Self::WholeBlock => Confidence::Stated,
            Self::Inferred | Self::Nested => Confidence::Likely,
            Self::PrintedText | Self::Word => Confidence::Tentative,
        }
    }

    /// Whether the claim is skipped, rather than failed, if it cannot be checked.
    pub fn is_inferred(self) -> bool {
        self.confidence() < Confidence::Stated
    }
}

/// What a step's outcome is held to.
#[derive(Clone, Debug)]
pub(crate) enum Check {
    /// `;= VALUE`
    Value(Excerpt),
    /// `;~ VALUE`
    Approximate(Excerpt),
    /// `;= ...`, or `;>` with no marker for the value.
    AnyValue,
    /// `;! TEXT`; the text is empty for a bare `;!`.
    Error(Excerpt),
    /// `;=` alone.
    Blank(Excerpt),
    /// What a terminal showed: printed lines and then the value, or an error.
    Transcript(Excerpt),
    /// A comment that is no literal: the error's message if the code raises, and otherwise prose.
    Remark(Excerpt),
    /// A doctest prompt with nothing below it: set-up that fails if it raises or shows anything.
    Silent,
    /// Set-up whose error is a failure: a `setup` block, or code after a block's last marker.
    Setup,
    /// A block with no expectation: run by an in-process engine only, and an error is a warning.
    OptionalSetup,
    /// An example that cannot be run as it is written, and fails for this reason.
    Malformed(String),
}

impl Check {
    /// Whether the step counts whatever becomes of it. The others count only if they raise.
    pub fn is_example(&self) -> bool {
        !matches!(self, Self::Remark(_) | Self::Silent | Self::Setup | Self::OptionalSetup)
    }

    /// What the document says should come of the step.
    pub fn expected(&self) -> Option<&str> {
        match self {
            Self::AnyValue => Some("..."),
            Self::Silent => Some(""),
            _ => self.written().map(|written| written.text.as_str()),
        }
    }

    pub fn written(&self) -> Option<&Excerpt> {
        match self {
            Self::Value(written)
            | Self::Approximate(written)
            | Self::Error(written)
            | Self::Blank(written)
            | Self::Transcript(written)
            | Self::Remark(written) => Some(written),
            Self::AnyValue
            | Self::Silent
            | Self::Setup
            | Self::OptionalSetup
            | Self::Malformed(_) => None,
        }
    }
}

/// Text as the document has it, free of comment tokens and container prefixes.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    pub text: String,
    /// From its first byte to its last, including any line prefixes between them.
    pub span: Span,
}

impl Step {
    /// Whether it ends inside one of some parts of its document.
    pub fn ends_in(&self, parts: &[Span]) -> bool {
        parts.iter().any(|part| part.start < self.span.end && self.span.end <= part.end)
    }

    /// A step that has no name yet, and says nothing of what the code prints.
    pub fn new(code: String, span: Span, check: Check) -> Self {
        Self {
            id: ExampleId::default(),
            code,
            span,
            check,
            output: None,
            origin: Origin::Stated,
            rule: None,
            chained: false,
            guards: Vec::new(),
        }
    }
}
