//! Follows one line of a document through the phases.
//!
//! ```text
//! README.md:9
//!    9 | sizes.sort() // [2, 3, 10]
//! It is the example README::top::claim-1, which expects `[2, 3, 10]`.
//!   literal: A literal is a claim if nothing follows it, ...
//! On node, it takes these statements:
//!    7 | const sizes = [3, 10, 2]
//!    9 | sizes.sort()
//! It failed: example gives a different value: at [0]: expected 2, got 10
//!   different-value: The value is not the one that is shown.
//! ```

use std::collections::BTreeSet;

use super::write_rule;
use crate::classify::{marks, rules};
use crate::model::{
    Cause, Document, DocumentResults, Error, LogEntry, Mode, Omission, Purpose, Skip, Span, Step,
    StepIndex, Verdict,
};
use crate::report::{ExampleResult, StyledText, Tone, head};
use crate::run::lock::rules::LOST;
use crate::run::{Example, Results, Settings};

/// The bytes of a line of code or of a result that are quoted.
const QUOTED: usize = 120;

/// The selected lines of a document, or else the line of each of its steps and comments.
pub(super) fn asked_about(document: &Document, settings: &Settings) -> Result<Vec<usize>, Error> {
    let mut lines: BTreeSet<usize> = settings.lines_in(document).collect();
    let (first, last) = document.lines(&(0..document.text.len()));
    if let Some(&line) = lines.iter().find(|&&line| line < first || line > last) {
        return Err(Cause::NoLine { path: document.path.clone(), line, last }.into());
    }
    if lines.is_empty() {
        let comments = document.comments.iter().map(|comment| &comment.span);
        let spans = document.steps().map(|(.., step)| &step.span).chain(comments);
        lines.extend(spans.map(|span| document.line(span.start)));
    }
    Ok(lines.into_iter().collect())
}

pub(super) fn write_all(page: &mut StyledText, report: &Results, lines: &[Vec<usize>]) {
    for (results, lines) in report.documents.iter().zip(lines) {
        if lines.is_empty() {
            page.plain(&results.document.path).plain(": it has no code to run").end_line();
        }
        for &line in lines {
            if !page.text.is_empty() {
                page.end_line();
            }
            Writer { page, report, results, document: &results.document, line }.write();
        }
    }
}

struct Writer<'a> {
    page: &'a mut StyledText,
    report: &'a Results,
    results: &'a DocumentResults,
    document: &'a Document,
    line: usize,
}

impl Writer<'_> {
    fn write(&mut self) {
        let Self { document, line, .. } = *self;
        self.page.put(Tone::Strong, &format!("{}:{line}", document.path)).end_line();
        self.quote(Some(line), &document.text[document.line_span(line)], "");
        let start = self.page.text.len();
        let covers = |span: &Span| {
            let (first, last) = document.lines(span);
            (first..=last).contains(&line)
        };
        for comment in document.comments.iter().filter(|comment| covers(&comment.span)) {
            let is_block = rules::skips_blocks(comment.rule);
            match marks::reason(comment.rule) {
                Some(reason) => self.say(&format!("It is not run: {reason}.")),
                None if is_block => self.say("Its block is not run."),
                None => self.say("Its comment is prose."),
            }
            write_rule(self.page, comment.rule);
        }
        for (at, _, step) in document.steps().filter(|(.., step)| document.covers(step, line)) {
            let has_claim =
                (step.check.is_example() || step.check.expected().is_some()) && covers(&step.span);
            match has_claim {
                _ if step.rule == Some(&LOST) => self.verdicts(at, false),
                true => self.claim(at, step),
                false => self.set_up(at, step),
            }
        }
        for notice in document.notices.iter().filter(|it| it.span.as_ref().is_some_and(covers)) {
            self.say(&format!("Warning: {}", notice.message.replace('\n', "; ")));
        }
        if self.page.text.len() == start {
            match document.blocks.iter().find(|block| covers(&block.span)).map(|block| &block.mode)
            {
                Some(Mode::Skipped(rule, reason)) => {
                    self.say(&format!("It is not run: {reason}."));
                    write_rule(self.page, rule);
                }
                Some(_) => self.say("It holds no statement and no claim."),
                None => self.say("It is in no block that is read as code."),
            }
        }
    }

    fn claim(&mut self, at: StepIndex, step: &Step) {
        let output = step.output.as_ref().map(|lines| format!("the output `{}`", lines.text));
        let expects = match (step.check.expected().unwrap_or_default(), output) {
            ("...", Some(output)) => output,
            ("...", None) => "no error".to_owned(),
            ("", _) => "no result".to_owned(),
            (result, _) => format!("`{result}`"),
        };
        self.say(&format!("It is read as {}, which expects {expects}.", step.id));
        step.rule.iter().for_each(|rule| write_rule(self.page, rule));
        self.verdicts(at, true);
    }

    fn set_up(&mut self, at: StepIndex, step: &Step) {
        if step.check.is_example() {
            let line = self.document.line(step.span.start);
            self.say(&format!("It is set-up, and a part of the example at line {line}."));
        } else {
            self.say("It has no claim.");
            step.rule.iter().for_each(|rule| write_rule(self.page, rule));
        }
        let line = self.line;
        let is_here = |entry: &&LogEntry| {
            let lines = |first| first..first + entry.code.lines().count().max(1);
            entry.line.is_some_and(|first| lines(first).contains(&line))
        };
        let entries: Vec<&LogEntry> = self.results.log.iter().filter(is_here).collect();
        let has_run = entries.iter().any(|entry| !matches!(entry.purpose, Purpose::NotRun(_)));
        for entry in entries {
            if !has_run || !matches!(entry.purpose, Purpose::NotRun(_)) {
                let (engine, remark) = (&self.report.engines[entry.engine], self.remark(entry));
                self.say(&format!("On {engine}, it {}.", remark.as_deref().unwrap_or("ran")));
            }
        }
        if !step.check.is_example() {
            self.verdicts(at, false);
        }
    }

    /// Each engine's verdict on a step. Set-up has one only if it failed.
    fn verdicts(&mut self, at: StepIndex, is_claim: bool) {
        let examples = self.report.examples_of(self.results);
        for example in examples.filter(|example| example.place == at) {
            self.statements(at, example.engine);
            self.say(&verdict(example));
            write_rule(self.page, example.rule);
            example
                .lock
                .filter(|lock| *lock != example.rule)
                .inspect(|lock| write_rule(self.page, lock));
        }
        for prose in self.results.prose.iter().filter(|prose| prose.place == at && is_claim) {
            self.statements(at, &self.report.engines[prose.engine]);
            self.say("It is not counted as an example.");
            write_rule(self.page, prose.rule);
        }
    }

    /// The statements of a step, and those that they depend on.
    fn statements(&mut self, at: StepIndex, engine: &str) {
        let mut entries = self.results.dependencies(at);
        entries.retain(|entry| self.report.engines[entry.engine] == engine);
        if !entries.is_empty() {
            self.say(&format!("On {engine}, it takes these statements:"));
        }
        for entry in entries {
            let remark = self.remark(entry).map(|remark| format!("  ({remark})"));
            self.quote(entry.line, &entry.code, &remark.unwrap_or_default());
        }
    }

    /// What became of some code, unless it simply ran as a part of its step.
    fn remark(&self, entry: &LogEntry) -> Option<String> {
        let user = self.document.line(self.document.step(entry.step).1.span.start);
        let purpose = match &entry.purpose {
            Purpose::Step => None,
            Purpose::Borrowed(name) => Some(format!("ran to bind `{name}` for line {user}")),
            Purpose::Package(name) => Some(format!("was assumed, to bind `{name}`")),
            Purpose::Prelude => Some("ran as the prelude".to_owned()),
            Purpose::Condition => Some("ran as the condition for skipping".to_owned()),
            Purpose::NotRun(omission) => Some(format!(
                "did not run, as {}",
                match omission {
                    Omission::NoClaim => "its block has no claim",
                    Omission::NotNeeded => "no claim depends on it",
                    Omission::NotReached => "a statement before it raised",
                    Omission::Skipped => "its block was skipped",
                }
            )),
        };
        let error = entry.error.as_ref().map(|error| format!("raised {}", error.line_of_text()));
        let parts: Vec<String> = purpose.into_iter().chain(error).collect();
        (!parts.is_empty()).then(|| parts.join(", and "))
    }

    /// Writes the first line of some code after its line number, and then a remark.
    fn quote(&mut self, line: Option<usize>, code: &str, remark: &str) {
        let number = line.map(|line| line.to_string()).unwrap_or_default();
        self.page.put(Tone::Gutter, &format!("{number:>5} |"));
        let code = format!(" {}", first_line(code).replace('\t', "    "));
        self.page.plain(code.trim_end()).put(Tone::Gutter, &first_line(remark)).end_line();
    }

    fn say(&mut self, sentence: &str) {
        self.page.plain(&head(&sentence.replace('\n', "\\n"), 4 * QUOTED)).end_line();
    }
}

fn verdict(example: Example<'_>) -> String {
    let reason = ExampleResult(example).reason().unwrap_or_default();
    match example.verdict {
        Verdict::Passed(Some(answer)) if !answer.is_empty() => {
            format!("It passed, and gave `{}`.", first_line(answer))
        }
        Verdict::Passed(_) => "It passed.".to_owned(),
        Verdict::Failed(_) => format!("It failed: {reason}."),
        Verdict::Known(_) => format!("It failed, as it is known to: {reason}."),
        Verdict::Skipped(Skip::Because(why)) if !why.advice.is_empty() => {
            format!("It was skipped: {reason}. To have it checked, {}.", why.advice)
        }
        Verdict::Skipped(_) => format!("It was skipped: {reason}."),
    }
}

fn first_line(text: &str) -> String {
    match text.trim_end().split_once('\n') {
        Some((first, _)) => format!("{} …", head(first, QUOTED)),
        None => head(text, QUOTED).into_owned(),
    }
}
