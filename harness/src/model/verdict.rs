//! What became of each example: the plain type between running and reporting.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::{
    Document, LogEntry, Notice, Outcome, ReportedError, Rule, StepIndex, mark_dependencies,
};

/// A document and its verdicts.
#[derive(Default)]
pub(crate) struct DocumentResults {
    pub document: Document,
    /// In the order of the document, and then of the engines.
    pub results: Vec<StepVerdict>,
    /// The steps that turned out to be no examples, in the same order. They change no count.
    pub prose: Vec<ProseVerdict>,
    /// The failures that rules have excused, by step and engine. A lock file may overrule that.
    pub excused: BTreeMap<(StepIndex, usize), Failure>,
    /// The failing steps that `update` would refuse to rewrite.
    pub not_updatable: BTreeSet<StepIndex>,
    /// What running found to say, beyond what scanning did.
    pub notices: Vec<Notice>,
    /// The global names that the code used, each after its language, if the suite traces them.
    pub calls: BTreeSet<(String, String)>,
    /// What the first engine made of each selected step, if the run keeps that.
    pub outcomes: BTreeMap<StepIndex, Outcome>,
    /// The statements that were run or left out, in order. Unless the run keeps outcomes, it has
    /// only as many as were needed to explain failures.
    pub log: Vec<LogEntry>,
}

impl DocumentResults {
    /// A step's last statement, any others that raised, and all that those depend on, in order.
    pub fn dependencies(&self, step: StepIndex) -> Vec<&LogEntry> {
        let is_root = |(index, entry): (usize, &LogEntry)| {
            let next = self.log.get(index + 1);
            let is_last = next.is_none_or(|next| (next.step, next.engine) != (step, entry.engine));
            entry.step == step && (is_last || entry.error.is_some())
        };
        let mut is_needed: Vec<bool> = self.log.iter().enumerate().map(is_root).collect();
        mark_dependencies(&self.log, &mut is_needed);
        self.log.iter().zip(is_needed).filter_map(|(entry, keep)| keep.then_some(entry)).collect()
    }
}

/// One engine's verdict on one step.
pub(crate) struct StepVerdict {
    pub place: StepIndex,
    /// An index into the report's engines.
    pub engine: usize,
    pub verdict: Verdict,
    /// The rule that decided.
    pub rule: &'static Rule,
    /// The rule of the lock file that applies, if there is one.
    pub lock: Option<&'static Rule>,
}

/// A step that is no example: a comment that turned out to be prose, or set-up that did not fail.
pub(crate) struct ProseVerdict {
    pub place: StepIndex,
    /// An index into the report's engines.
    pub engine: usize,
    pub rule: &'static Rule,
}

pub(crate) enum Verdict {
    /// Holds what the engine showed, unless that is the very text that was expected.
    Passed(Option<String>),
    Failed(Box<Failure>),
    /// Failed, as the baseline or the lock file says it does.
    Known(Box<Failure>),
    Skipped(Skip),
}

/// Why a step failed, and all that the engine said.
pub(crate) struct Failure {
    pub mismatch: Mismatch,
    pub outcome: Outcome,
    /// What happened earlier that may explain it.
    pub notes: Vec<String>,
    /// The error behind it, if that is one which fails many examples alike.
    pub cause: Option<ReportedError>,
    /// The borrowed statement whose error is behind it.
    pub borrowed: Option<Box<LogEntry>>,
}

/// The way in which an outcome falls short of its check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// The value is not the one expected.
    Value,
    /// The printed lines are not those after `;>`.
    Output,
    /// Printed lines and value together are not what the transcript shows.
    Transcript,
    /// The code raised where a value was expected.
    Raised,
    /// The code gave a value where an error was expected.
    NoError,
    /// The code raised another error than the one expected.
    OtherError,
    /// The expectation has not been filled in.
    Blank,
    /// The code did not come to an end.
    Stopped,
    /// The example cannot be run as it is written.
    Malformed,
    /// The claim cannot be checked, for the reason in the failure's first note, and the run is strict.
    Unchecked,
    /// What the code printed is not the text after its marker.
    Printed,
}

/// Why a step was not run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Skip {
    /// Its block is [`Mode::Skipped`].
    Block,
    NoEngine,
    FailFast,
    /// Running has shown that it cannot be checked.
    Because(Box<SkipReason>),
}

/// Why a claim cannot be checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SkipReason {
    /// What many claims may have in common, such as `it uses a placeholder`.
    pub reason: &'static str,
    /// What is particular to this one, such as the placeholder's name. It may be empty.
    pub detail: String,
    /// How to make the claim checkable. It may be empty.
    pub advice: &'static str,
}

impl SkipReason {
    pub fn new(reason: &'static str, detail: impl Into<String>) -> Self {
        Self { reason, detail: detail.into(), advice: "" }
    }

    pub fn with_advice(self, advice: &'static str) -> Self {
        Self { advice, ..self }
    }
}

impl fmt::Display for SkipReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.detail.is_empty() { "" } else { ": " };
        write!(f, "{}{separator}{}", self.reason, self.detail)
    }
}

impl Verdict {
    pub fn failure(&self) -> Option<&Failure> {
        match self {
            Self::Failed(failure) | Self::Known(failure) => Some(failure),
            Self::Passed(_) | Self::Skipped(_) => None,
        }
    }

    /// Turns a failure into a known one.
    pub fn make_known(&mut self) {
        *self = match std::mem::replace(self, Self::Passed(None)) {
            Self::Failed(failure) => Self::Known(failure),
            verdict => verdict,
        };
    }

    /// The word that reports use.
    pub fn status(&self) -> &'static str {
        match self {
            Self::Passed(_) => "passed",
            Self::Failed(_) => "failed",
            Self::Known(_) => "known",
            Self::Skipped(_) => "skipped",
        }
    }
}
