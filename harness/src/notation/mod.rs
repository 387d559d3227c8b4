//! From code blocks to steps: the ways of writing an example, one module each.

mod annotated;
mod doctest;
pub(crate) mod literate;
mod marker;
pub(crate) mod near_miss;
mod remark;
mod result_comment;
mod spaces;
mod transcript;
mod value;
pub(crate) mod web;

use crate::document::{Check, Notice, Span, Step, Written};
use crate::language::Language;
use crate::markdown::{CodeBlock, Form, Listing};

/// What reading has turned up so far. The steps have no names yet.
#[derive(Default)]
pub(crate) struct Found {
    pub steps: Vec<Step>,
    /// The steps that are not to be run, each as its index and the reason.
    pub skips: Vec<(usize, &'static str)>,
    pub notices: Vec<Notice>,
}

impl Found {
    pub fn has_examples(&self) -> bool {
        self.steps.iter().any(|step| step.check.is_example())
    }
}

/// Reads the steps of a block, in whichever notations it uses.
pub(crate) fn read(block: &CodeBlock<'_>, language: &Language) -> Found {
    let mut found = Found::default();
    let mended = spaces::mend(&block.listing, language);
    let listing = mended.as_ref().unwrap_or(&block.listing);
    let restored = match block.form {
        Form::Inline { doubtful } => Some(web::restore_lines(listing, language, doubtful)),
        Form::Indented | Form::Fenced { .. } => None,
    };
    let listing = restored.as_ref().unwrap_or(listing);
    let mut reading = Reading { listing, text: listing.text(), language, found: &mut found };
    let mut at = 0;
    while at < reading.text.len() {
        at = annotated::read(&mut reading, at);
        at = transcript::read(&mut reading, at);
    }
    found
}

/// A listing that is being read as one language. Offsets count from the start of its text.
struct Reading<'a> {
    listing: &'a Listing<'a>,
    text: &'a str,
    language: &'a Language,
    found: &'a mut Found,
}

impl Reading<'_> {
    /// A part of the listing as it stands.
    fn written(&self, part: Span) -> Written {
        Written { text: self.text[part.clone()].to_owned(), span: self.listing.locate(part) }
    }

    fn step(&mut self, code: String, part: Span, check: Check, output: Option<Written>) {
        let span = self.listing.locate(part);
        self.found.steps.push(Step { id: String::new(), code, span, check, output });
    }

    /// Keeps the next step from being run.
    fn skip_next(&mut self, reason: &'static str) {
        self.found.skips.push((self.found.steps.len(), reason));
    }

    fn warn(&mut self, message: impl Into<String>, part: Span) {
        self.found.notices.push(Notice::warning(message, self.listing.locate(part)));
    }
}

/// A part of a text without the white space around it.
fn trim(text: &str, part: Span) -> Span {
    let start = part.end - text[part.clone()].trim_start().len();
    start..start + text[start..part.end].trim_end().len()
}
