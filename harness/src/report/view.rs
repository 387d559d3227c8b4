//! A report's verdicts and messages as data.

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;

use super::Medium;
use crate::model::{Document, Mismatch, Notice, Severity, Verdict};
use crate::run::Example;

/// What became of an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The result is the expected one.
    Passed,
    /// The result differs, and the failure is not known.
    Failed,
    /// It fails as the baseline or the lock file says.
    Known,
    /// It was not run, or cannot be checked.
    Skipped,
}

/// One engine's verdict on one example. See [`Report::examples`](crate::Report::examples).
#[derive(Clone, Copy)]
pub struct ExampleResult<'a>(pub(crate) Example<'a>);

impl<'a> ExampleResult<'a> {
    /// The example's name, such as `guide::take::2`.
    pub fn id(&self) -> &'a str {
        &self.0.step.id
    }

    /// The name of the engine.
    pub fn engine(&self) -> &'a str {
        self.0.engine
    }

    /// The path of the document.
    pub fn document(&self) -> &'a str {
        &self.0.tested.document.path
    }

    /// From where the checked expression starts to where its expectation ends, counted from 1.
    pub fn lines(&self) -> RangeInclusive<usize> {
        let (first, last) = self.0.lines();
        first..=last
    }

    /// The name of the language.
    pub fn lang(&self) -> &'a str {
        &self.0.block.lang
    }

    /// The code, without markers and prompts.
    pub fn code(&self) -> &'a str {
        &self.0.step.code
    }

    /// What the document says should come of the code.
    pub fn expected(&self) -> &'a str {
        self.0.step.check.expected().unwrap_or_default()
    }

    /// What came of it: the value, the error, or why there was neither. `None` if it was skipped.
    pub fn actual(&self) -> Option<Cow<'a, str>> {
        Some(match self.0.verdict {
            Verdict::Skipped(_) => return None,
            Verdict::Passed(shown) => shown.as_deref().unwrap_or(self.expected()).into(),
            Verdict::Failed(failure) | Verdict::Known(failure) => match failure.mismatch {
                Mismatch::Transcript => failure.outcome.transcript(),
                Mismatch::Printed => failure.outcome.output.trim_end().into(),
                _ => failure.outcome.answer.shown(),
            },
        })
    }

    /// The verdict.
    pub fn status(&self) -> Status {
        match self.0.verdict {
            Verdict::Passed(_) => Status::Passed,
            Verdict::Failed(_) => Status::Failed,
            Verdict::Known(_) => Status::Known,
            Verdict::Skipped(_) => Status::Skipped,
        }
    }

    /// The id of the rule that gave the verdict, such as `same-data`. Rules may be added, merged and
    /// renamed in any release.
    pub fn rule(&self) -> &'a str {
        self.0.rule.id
    }

    /// In one sentence, why it failed or was skipped.
    pub fn reason(&self) -> Option<String> {
        self.0.skip_reason().or_else(|| Some(self.0.explain()?.reason()))
    }

    /// The failure as the human report shows it, with its source and its diff, but no colour.
    pub fn explanation(&self) -> Option<String> {
        Some(self.0.explain()?.text(Medium::Plain))
    }
}

impl fmt::Debug for ExampleResult<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExampleResult")
            .field("id", &self.id())
            .field("engine", &self.engine())
            .field("status", &self.status())
            .finish_non_exhaustive()
    }
}

/// A note or a warning. See [`Report::diagnostics`](crate::Report::diagnostics).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message<'a> {
    /// How much it matters.
    pub severity: Severity,
    /// What it says. Any lines after the first give advice.
    pub text: &'a str,
    /// The path of the document, unless it is about the whole run.
    pub document: Option<&'a str>,
    /// The lines that it points at, counted from 1.
    pub lines: Option<RangeInclusive<usize>>,
}

impl<'a> Message<'a> {
    pub(super) fn about(document: &'a Document, notice: &'a Notice) -> Self {
        let lines =
            notice.span.as_ref().map(|span| document.lines(span)).map(|(first, last)| first..=last);
        Self {
            severity: notice.severity,
            text: &notice.message,
            document: Some(&document.path),
            lines,
        }
    }

    pub(super) fn note(text: &'a str) -> Self {
        Self { severity: Severity::Note, text, document: None, lines: None }
    }
}
