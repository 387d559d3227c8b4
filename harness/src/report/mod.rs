//! The verdicts of a run, and the forms in which they are shown.

mod diagnostic;
mod diff;
mod difference;
mod explain;
mod github;
mod html;
mod human;
mod json;
mod junit;
mod matrix;
mod page;
#[cfg(test)]
mod tests;
mod unified;

use std::fmt;
use std::io::{self, Write};

pub(crate) use diagnostic::Diagnostic;
pub(crate) use human::write_notices;
pub(crate) use page::{Ink, Page, Tone, count, visible};
pub(crate) use unified::unified_diff;

use crate::document::{Block, Mode, Notice, Step};
use crate::verdict::{Skip, Tested, Verdict};
use crate::{Error, Language};

/// All that a run found.
pub struct Report {
    pub(crate) engines: Vec<String>,
    /// For each engine, what `semeq update` must be told in order to run it, if it can.
    pub(crate) update_flags: Vec<Option<Vec<String>>>,
    pub(crate) languages: Vec<Language>,
    pub(crate) documents: Vec<Tested>,
    pub(crate) errors: Vec<Error>,
    /// A sentence for each entry of the baseline that the run proves wrong.
    pub(crate) stale: Vec<String>,
}

/// A form of [`Report`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Each failure as a diff, a table of sections if there are several engines, and a summary.
    Human,
    /// One JSON document that lists every example.
    Json,
    /// JUnit XML.
    Junit,
    /// For GitHub Actions: an annotation for each failure, the messages, and the human report.
    Github,
    /// Markdown for the summary of a step of GitHub Actions.
    GithubSummary,
    /// One web page that needs no other file.
    Html,
}

/// How many verdicts there are of each kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Examples that hold.
    pub passed: usize,
    /// Examples that do not, and are not in the baseline.
    pub failed: usize,
    /// Examples that were not run.
    pub skipped: usize,
    /// Examples that fail as the baseline says.
    #[serde(skip_serializing_if = "is_zero")]
    pub known: usize,
}

/// One verdict, with all that it refers to.
#[derive(Clone, Copy)]
pub(crate) struct Example<'a> {
    pub report: &'a Report,
    pub tested: &'a Tested,
    pub block: &'a Block,
    pub step: &'a Step,
    pub engine: &'a str,
    pub verdict: &'a Verdict,
}

impl Report {
    /// Counts the verdicts.
    pub fn summary(&self) -> Summary {
        let results = self.documents.iter().flat_map(|tested| &tested.results);
        Summary::of(results.map(|checked| &checked.verdict))
    }

    /// 0 if all is well, 1 if an example failed or the baseline is stale, and 2 if a document could
    /// not be read or no example was run.
    pub fn exit_status(&self) -> u8 {
        if self.errors.is_empty() {
            u8::from(self.summary().failed > 0 || !self.stale.is_empty())
        } else {
            2
        }
    }

    /// What kept the run from being whole: documents that could not be read, or nothing to run.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Writes the verdicts. `color` matters to the formats that a terminal shows.
    pub fn write(&self, format: Format, color: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut out = io::BufWriter::with_capacity(1 << 16, out);
        let ink = Ink::terminal(color);
        match format {
            Format::Human => human::write(self, ink, &mut out),
            Format::Json => json::write(self, &mut out),
            Format::Junit => junit::write(self, &mut out),
            Format::Github => github::write(self, ink, &mut out),
            Format::GithubSummary => github::write_summary(self, &mut out),
            Format::Html => html::write(self, &mut out),
        }?;
        out.flush()
    }

    /// Writes what belongs on standard error beside any format: notes, warnings and errors.
    pub fn write_messages(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        human::write_messages(self, Ink::terminal(color), &mut out)?;
        out.flush()
    }

    pub(crate) fn examples(&self) -> impl Iterator<Item = Example<'_>> {
        self.documents.iter().flat_map(|tested| self.examples_of(tested))
    }

    pub(crate) fn examples_of<'a>(
        &'a self,
        tested: &'a Tested,
    ) -> impl Iterator<Item = Example<'a>> {
        tested.results.iter().map(move |checked| {
            let (block, step) = checked.place.find(&tested.document);
            let (engine, verdict) = (&self.engines[checked.engine], &checked.verdict);
            Example { report: self, tested, block, step, engine, verdict }
        })
    }

    /// What scanning and running had to say of each document.
    fn notices(&self) -> impl Iterator<Item = (&Notice, Diagnostic<'_>)> {
        self.documents.iter().flat_map(|tested| {
            let notices = tested.document.notices.iter().chain(&tested.notices);
            notices.map(|notice| (notice, Diagnostic::notice(&tested.document, notice)))
        })
    }

    /// A sentence for each thing that fails the run without being an example.
    pub(crate) fn problems(&self) -> impl Iterator<Item = String> {
        self.errors.iter().map(ToString::to_string).chain(self.stale.iter().cloned())
    }

    /// The failures that no baseline excuses, each with its explanation.
    fn failures(&self) -> impl Iterator<Item = (Example<'_>, Diagnostic<'_>)> {
        let failed =
            self.examples().filter(|example| matches!(example.verdict, Verdict::Failed(_)));
        failed.filter_map(|example| Some((example, example.explain()?)))
    }
}

impl Example<'_> {
    /// Why the example was not run, if it was not.
    pub(crate) fn skip_reason(&self) -> Option<String> {
        let lang = &self.block.lang;
        match (self.verdict, &self.block.mode) {
            (Verdict::Skipped(_), Mode::Skipped(reason)) => Some(reason.clone()),
            (Verdict::Skipped(Skip::FailFast), _) => Some("--fail-fast stopped the run".into()),
            (Verdict::Skipped(_), _) => {
                let language = self.report.languages.iter().find(|it| it.name == *lang);
                let usual = language.and_then(|language| language.usual_engine.as_deref());
                let engine = usual.unwrap_or("'NAME=COMMAND'");
                Some(format!("no engine runs `{lang}`; add one with --engine {engine}"))
            }
            _ => None,
        }
    }

    /// The lines where the checked expression starts and where its expectation ends.
    fn lines(&self) -> (usize, usize) {
        diagnostic::lines(&self.tested.document, &self.step.span)
    }
}

impl Summary {
    fn add(&mut self, verdict: &Verdict) {
        *match verdict {
            Verdict::Passed(_) => &mut self.passed,
            Verdict::Failed(_) => &mut self.failed,
            Verdict::Known(_) => &mut self.known,
            Verdict::Skipped(_) => &mut self.skipped,
        } += 1;
    }

    fn of<'a>(verdicts: impl Iterator<Item = &'a Verdict>) -> Self {
        let mut summary = Self::default();
        verdicts.for_each(|verdict| summary.add(verdict));
        summary
    }

    /// How many examples were run.
    pub(crate) fn run(self) -> usize {
        self.passed + self.failed + self.known
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed", self.passed, self.failed)?;
        let others = [(self.skipped, "skipped"), (self.known, "known")];
        others
            .iter()
            .filter(|(number, _)| *number > 0)
            .try_for_each(|(number, word)| write!(f, ", {number} {word}"))
    }
}

fn is_zero(number: &usize) -> bool {
    *number == 0
}
