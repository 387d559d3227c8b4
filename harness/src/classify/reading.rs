//! What a notation is given, and what it gives back.

use crate::language::Language;
use crate::model::{Check, Excerpt, Listing, Notice, Origin, Span, Step};

/// What reading a block has turned up so far. The steps have no names yet.
#[derive(Default)]
pub(crate) struct BlockSteps {
    pub steps: Vec<Step>,
    /// The steps that are not to be run, each as its index and the reason.
    pub skips: Vec<(usize, &'static str)>,
    pub notices: Vec<Notice>,
    /// Whether any of its code stands after a prompt.
    pub is_prompted: bool,
}

impl BlockSteps {
    /// Whether it has an example that is no transcript.
    pub fn has_marker(&self) -> bool {
        self.steps
            .iter()
            .any(|step| step.check.is_example() && !matches!(step.check, Check::Transcript(_)))
    }

    pub fn has_examples(&self) -> bool {
        self.steps.iter().any(|step| step.check.is_example())
    }
}

/// A listing that is being read as one language. Offsets count from the start of its text.
pub(super) struct Reading<'a> {
    pub listing: &'a Listing<'a>,
    pub text: &'a str,
    pub language: &'a Language,
    /// Whether claims that have no marker are read too.
    pub infer: bool,
    pub found: &'a mut BlockSteps,
}

/// A comment in annotated code, or a marker and the rest of its line.
pub(super) struct Comment {
    pub span: Span,
    /// Whether code stands before it on its line.
    pub trails_code: bool,
    /// The last expression before it, unless an expectation has claimed that already.
    pub expression: Option<Span>,
    /// How many brackets are open.
    pub depth: usize,
}

/// What a notation takes a [`Comment`] for.
pub(super) enum Meaning {
    /// A result after a marker, which starts at this byte.
    Marked(usize, Expectation),
    /// One line of output, after a marker that starts at this byte.
    Printed(usize, Span),
    /// A result with no marker. It could be prose, so it yields to signs that the code goes on.
    Unmarked(Expectation),
    /// A claim that is read only under inference.
    Inferred(Origin, Expectation),
    /// Such a claim about the statement below.
    Ahead(Expectation),
    /// A slip, of which the notation has warned.
    Slip,
}

/// A check, and where in the listing its text ends.
pub(super) struct Expectation {
    pub check: Check,
    pub end: usize,
}

/// One exchange with an interpreter.
pub(super) struct Exchange {
    /// The code without its prompts.
    pub code: String,
    /// Where the code is, from after its first prompt.
    pub typed: Span,
    /// The lines between the code and what is read next.
    pub shown: Span,
    /// How far the prompt is indented, and so the lines after it.
    pub indent: usize,
}

impl Reading<'_> {
    /// A part of the listing as it stands.
    pub fn written(&self, part: Span) -> Excerpt {
        Excerpt { text: self.text[part.clone()].to_owned(), span: self.listing.locate(part) }
    }

    /// Whole lines of the listing, each without its first `indent` spaces.
    pub fn unindented(&self, part: Span, indent: usize) -> Excerpt {
        let text = &self.text[part.clone()];
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t');
        let margin = |line: &str| line.bytes().take(indent).take_while(is_blank).count();
        Excerpt {
            text: text.split_inclusive('\n').map(|line| &line[margin(line)..]).collect(),
            span: self.listing.locate(part.start + margin(text)..part.end),
        }
    }

    pub fn is_comment_line(&self, line: &Span) -> bool {
        self.language.after_comment_token(self.text[line.clone()].trim_start()).is_some()
    }

    pub fn step(&mut self, code: String, part: Span, check: Check, output: Option<Excerpt>) {
        let output = output.map(Box::new);
        self.found.steps.push(Step { output, ..Step::new(code, self.listing.locate(part), check) });
    }

    /// Keeps the next step from being run.
    pub fn skip_next(&mut self, reason: &'static str) {
        self.found.skips.push((self.found.steps.len(), reason));
    }

    pub fn warn(&mut self, message: impl Into<String>, part: Span) {
        self.found.notices.push(Notice::warning(message, self.listing.locate(part)));
    }
}
