//! The structure of a document, in the terms of no format and of no language.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Excerpt, Heading, Listing, Mark, Notice, Origin, Span};

/// The parts of a document that may bear on its examples, each kind in order.
#[derive(Default)]
pub(crate) struct Outline<'a> {
    /// The language of untagged blocks, if the document states one.
    pub lang: Option<&'a str>,
    /// Whether an untagged transcript is in the language of its prompt, whatever the others are in.
    pub prompts_choose: bool,
    pub headings: Vec<Heading>,
    pub blocks: Vec<CodeBlock<'a>>,
    pub prose: Vec<Prose>,
    pub notices: Vec<Notice>,
    /// The skip marks outside its blocks.
    pub marks: Vec<Mark>,
    pub hidden: Vec<HiddenCode<'a>>,
    pub includes: Vec<Include>,
    /// The modules that it documents, as `.. currentmodule::` names them, each after its place.
    pub modules: Vec<(usize, &'a str)>,
}

/// A directive that stands for another file, such as `literalinclude`.
#[derive(Default)]
pub(crate) struct Include {
    pub place: Span,
    pub path: String,
    /// Whether the file is code. Otherwise it is more of the document.
    pub is_code: bool,
    /// The names and values of its options, which may choose a part of the file.
    pub options: Vec<(String, String)>,
    pub attributes: Attributes,
}

/// Set-up inside a comment, as Sybil's `invisible-code-block` holds it.
pub(crate) struct HiddenCode<'a> {
    pub tag: &'a str,
    pub listing: Listing<'a>,
}

/// Code, and what the document says about it.
#[derive(Clone)]
pub(crate) struct CodeBlock<'a> {
    pub listing: Listing<'a>,
    pub form: Form,
    pub tag: Option<Tag<'a>>,
    /// Whether it is inside a quote.
    pub quoted: bool,
    pub attributes: Attributes,
    pub output: Option<ShownOutput>,
    /// What it has shown, if it is the cell of a notebook.
    pub saved: Option<SavedOutput>,
}

/// What a notebook has saved of running a cell.
#[derive(Clone)]
pub(crate) enum SavedOutput {
    /// What it printed, and then its value.
    Text(Excerpt),
    /// The kind and the message of its error.
    Error(Excerpt),
    /// An image or the like, which starts here.
    Rich(Span),
    Nothing,
    /// It was not run, or its author has marked its output to be ignored.
    Unknown {
        may_raise: bool,
    },
}

/// What another block shows that a block prints.
#[derive(Clone)]
pub(crate) struct ShownOutput {
    pub lines: Excerpt,
    pub origin: Origin,
    /// Whether the block is a copy, for an output that is shown under another condition.
    pub is_alternative: bool,
}

impl<'a> CodeBlock<'a> {
    /// A block of which the document says nothing.
    pub fn new(listing: Listing<'a>, form: Form) -> Self {
        Self {
            listing,
            form,
            tag: None,
            quoted: false,
            attributes: Attributes::default(),
            output: None,
            saved: None,
        }
    }

    /// A place on the block's first line, which is that of its opening delimiter if it has one.
    pub fn start(&self) -> usize {
        match &self.form {
            Form::Delimited { header } => header.start,
            Form::Indented | Form::Inline { .. } => self.listing.span().start,
        }
    }
}

/// How a block is set off from prose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Indented,
    /// By markup that says it is code, such as a fence.
    Delimited {
        /// Where that markup says more of the block, such as a fence's info string.
        header: Span,
    },
    /// Within a line of prose.
    Inline {
        may_be_prose: bool,
    },
}

/// The name that a document gives to a block's language.
#[derive(Clone)]
pub(crate) struct Tag<'a> {
    pub name: &'a str,
    pub span: Span,
    /// Warnings about the words beside it. They matter only if the language is known, since other
    /// tools have words of their own.
    pub warnings: Vec<Notice>,
}

impl<'a> Tag<'a> {
    pub fn new(name: &'a str, span: Span) -> Self {
        Self { name, span, warnings: Vec::new() }
    }
}

/// How a block asks to be run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Attributes {
    pub skip: bool,
    /// Why it cannot be run, if its format knows of a reason.
    pub why_not_run: Option<&'static str>,
    pub isolate: bool,
    pub setup: bool,
    /// Whether it documents the module that the file is, and runs with a fresh copy of its names.
    pub scoped: bool,
    /// doctest's options for all its examples, such as `+ELLIPSIS`.
    pub options: Vec<String>,
    /// Code in the block's language that, if it is true, has the block skipped.
    pub skip_if: Option<String>,
    /// The skip marks in its header and its options.
    pub marks: Vec<Mark>,
    /// The time limit for each of its steps, in place of the run's.
    pub timeout: Option<Duration>,
    pub role: Role,
    pub sphinx_test: Option<SphinxTest>,
    /// Sphinx's groups that it is in, each of which has a state of its own.
    pub groups: Vec<String>,
    /// Whether its examples are numbered in a series of their own, as stored names require of
    /// markup that release 0.1 does not read.
    pub numbered_apart: bool,
}

impl Attributes {
    /// Adds a condition. Only Sphinx's directives give several, so they are joined as in Python.
    pub fn skip_also_if(&mut self, code: &str) {
        self.skip_if = Some(match self.skip_if.take() {
            Some(other) => format!("({other}) or ({code})"),
            None => code.to_owned(),
        });
    }
}

/// The markup for which Sphinx's doctest builder runs a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SphinxTest {
    /// A directive such as `doctest` or `testcode`.
    Directive,
    /// A paragraph that starts with `>>>`.
    Paragraph,
}

/// The group of the blocks that Sphinx does not test, in a document that has its test directives.
/// They see the state of the default group, and do not change it.
pub(crate) const LISTINGS_GROUP: &str = "(listings)";

/// What stands for all of a document's groups.
pub(crate) const EVERY_GROUP: &str = "*";

/// The groups of a block that names these. One that names none is in the document's own.
pub(crate) fn group_names(named: &[String]) -> impl Iterator<Item = &str> {
    named.iter().map(String::as_str).chain(named.is_empty().then_some("default"))
}

/// What a block is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    /// It is code for a reader, which may have examples.
    #[default]
    Shown,
    /// It is run whole, for what it prints.
    Program,
    /// It is what a program prints.
    Output,
    /// It is run before the other blocks of its groups.
    Setup,
    /// It is run after them.
    Cleanup,
}

/// A piece of the document outside its code blocks.
pub(crate) struct Prose {
    pub kind: ProseKind,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ProseKind {
    Paragraph,
    /// With its delimiters.
    CodeSpan,
    Html,
}
