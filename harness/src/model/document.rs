//! A scanned document: the plain type between reading and running.

use std::collections::HashSet;
use std::sync::OnceLock;
use std::time::Duration;

use super::{Check, ExampleId, Notice, Role, Rule, Span, Step};

/// Everything that scanning found in one file.
#[derive(Debug, Default)]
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
    /// The comments in its blocks that are no claims, in order.
    pub comments: Vec<ProseComment>,
    /// The names of the examples that were taken out because they run in another file.
    pub copies: Vec<ExampleId>,
    /// The directives that stand for the code of other files.
    pub included: Vec<Span>,
    /// If the text is a part of an extracted spec, how many lines of that file precede it.
    pub in_spec_after: Option<usize>,
    pub extracted: Extracted,
    /// If nothing in it can be run, a tag and the language as which its blocks would have examples.
    pub suggested_alias: Option<(String, String)>,
    line_starts: Vec<usize>,
    /// What the names of its sections end with, after a `/` or a `:`.
    section_tails: OnceLock<HashSet<String>>,
}

/// A comment that is no claim, or code that is no step since it is skipped, with the rule that says
/// so.
#[derive(Debug)]
pub(crate) struct ProseComment {
    pub span: Span,
    pub rule: &'static Rule,
}

/// What a spec says of the document that a part of it was extracted from.
#[derive(Debug, Default)]
pub(crate) struct Extracted {
    pub path: Option<String>,
    /// Whether it was read under inference, and so must be run under it.
    pub infer: bool,
}

impl Document {
    /// A document in which nothing has been found yet.
    pub fn new(path: String, name: String, text: String) -> Self {
        let breaks = memchr::memchr_iter(b'\n', text.as_bytes());
        let line_starts = std::iter::once(0).chain(breaks.map(|at| at + 1)).collect();
        Self { path, name, text, line_starts, ..Self::default() }
    }

    /// The path of the file that the examples were written in.
    pub fn source_path(&self) -> &str {
        self.extracted.path.as_ref().unwrap_or(&self.path)
    }

    /// That path, if the block at an index runs in the scope of the module which the file is.
    pub fn module_of(&self, block: usize) -> Option<&str> {
        (self.blocks[block].mode == Mode::Scoped).then(|| self.source_path())
    }

    /// The line that holds a byte, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.in_spec_after.unwrap_or(0) + self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The first and the last line of a span.
    pub fn lines(&self, span: &Span) -> (usize, usize) {
        (self.line(span.start), self.line(span.end.saturating_sub(1).max(span.start)))
    }

    /// The line that holds a line of a step's code, both counted from 1. The step's own span starts
    /// at its last expression, so the code is placed by where that is in it.
    pub fn code_line(&self, step: &Step, line: usize) -> usize {
        let first = self.line(step.span.start);
        let source = self.text[step.span.start..self.line_span(first).end].trim_end();
        let starts_span = |code: &str| !code.trim().is_empty() && source.starts_with(code.trim());
        let lines: Vec<&str> = step.code.lines().collect();
        let is_whole = matches!(
            step.check,
            Check::Setup | Check::OptionalSetup | Check::Transcript(_) | Check::Silent
        );
        let above = if is_whole { None } else { lines.iter().rposition(|code| starts_span(code)) };
        let placed =
            (first + line.clamp(1, lines.len().max(1))).saturating_sub(above.unwrap_or(0) + 1);
        placed.clamp(self.line(0), self.lines(&step.span).1)
    }

    /// Whether a line holds some of a step's code or of its expectation.
    pub fn covers(&self, step: &Step, line: usize) -> bool {
        let (first, last) = self.lines(&step.span);
        line <= last && (first <= line || self.code_line(step, 1) <= line)
    }

    /// Whether a step's expectation starts on the last line of its code.
    pub fn is_beside_code(&self, step: &Step) -> bool {
        let start = step.check.written().map_or(step.span.end, |written| written.span.start);
        let last_line = step.code.lines().next_back().unwrap_or_default();
        self.text[self.line_span(self.line(start)).start..start].contains(last_line.trim())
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

    pub fn step(&self, index: StepIndex) -> (&Block, &Step) {
        let block = &self.blocks[index.block];
        (block, &block.steps[index.step])
    }

    /// Every step, in order, but for literate definitions.
    pub fn steps(&self) -> impl Iterator<Item = (StepIndex, &Block, &Step)> {
        let blocks = self.blocks.iter().enumerate();
        blocks.filter(|(_, block)| block.mode != Mode::Definitions).flat_map(|(index, block)| {
            let steps = block.steps.iter().enumerate();
            steps.map(move |(number, step)| (StepIndex { block: index, step: number }, block, step))
        })
    }

    /// Whether another section's name ends with this example's, as `take/Errors` does with
    /// `Errors`, so that the filter `Errors::1` would select an example in both.
    pub fn has_namesake(&self, id: &ExampleId) -> bool {
        let tails = self.section_tails.get_or_init(|| {
            let sections: HashSet<&str> =
                self.steps().map(|(.., step)| step.id.heading()).collect();
            let mut tails = HashSet::new();
            for section in sections {
                let cuts = section.match_indices(['/', ':']);
                tails.extend(cuts.map(|(at, _)| section[at + 1..].to_owned()));
            }
            tails
        });
        tails.contains(id.heading())
    }

    /// The heading that a byte stands under.
    pub fn heading(&self, offset: usize) -> Option<&Heading> {
        self.headings[..self.headings.partition_point(|heading| heading.span.start <= offset)]
            .last()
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
#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    /// The language's name, or the fence's tag if no such language is known.
    pub lang: String,
    pub mode: Mode,
    pub steps: Vec<Step>,
    /// From the start of its code to the end, without any fence.
    pub span: Span,
    /// What its containers put before each line, or `None` if it has no lines of its own.
    pub margin: Option<String>,
    /// The tag of the language's dialect that it is written in, if any.
    pub dialect: Option<String>,
    /// doctest's options for all its examples, such as `+ELLIPSIS`.
    pub options: Vec<String>,
    /// Code that, if it is true, has the block skipped.
    pub skip_if: Option<String>,
    /// The time limit for each of its steps, in place of the run's.
    pub timeout: Option<Duration>,
    pub role: Role,
    /// Whether its author marked it as `setup`.
    pub is_set_up: bool,
    /// The groups whose states it runs in, if that is not just the document's own.
    pub groups: Vec<String>,
    /// The module that its part of the document is about.
    pub module: Option<String>,
    /// Whether its steps are numbered in a series of their own.
    pub numbered_apart: bool,
}

/// How a block takes part in its document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Runs in the document's state.
    #[default]
    Shared,
    /// Runs in a fresh state that is thrown away.
    Isolated,
    /// Runs with a fresh copy of the names of the module that its document is.
    Scoped,
    /// Holds source of a literate document, as the code of its one step.
    Definitions,
    /// Is counted but not run, by this rule and for this reason.
    Skipped(&'static Rule, String),
}

/// Where a step is in its document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StepIndex {
    pub block: usize,
    pub step: usize,
}
