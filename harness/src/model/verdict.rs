//! What became of each example: the plain type between running and reporting.

use std::collections::{BTreeMap, BTreeSet};

use super::{Document, Notice, Outcome, StepIndex};

/// A document and its verdicts.
pub(crate) struct JudgedDocument {
    pub document: Document,
    /// In the order of the document, and then of the engines.
    pub results: Vec<StepVerdict>,
    /// What running found to say, beyond what scanning did.
    pub notices: Vec<Notice>,
    /// The global names that the code used, each after its language, if the suite traces them.
    pub calls: BTreeSet<(String, String)>,
    /// What the first engine made of each selected step, if the run keeps that.
    pub outcomes: BTreeMap<StepIndex, Outcome>,
}

/// One engine's verdict on one step.
pub(crate) struct StepVerdict {
    pub place: StepIndex,
    /// An index into the report's engines.
    pub engine: usize,
    pub verdict: Verdict,
}

pub(crate) enum Verdict {
    /// Holds what the engine showed, unless that is the very text that was expected.
    Passed(Option<String>),
    Failed(Box<Failure>),
    /// Failed, as the baseline says it does.
    Known(Box<Failure>),
    Skipped(Skip),
}

/// Why a step failed, and all that the engine said.
pub(crate) struct Failure {
    pub fault: Fault,
    pub outcome: Outcome,
    /// The latest set-up that failed in the same state, as indexes into [`JudgedDocument::notices`].
    pub after: Vec<usize>,
}

/// The way in which an outcome falls short of its check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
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
}

/// Why a step was not run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Skip {
    /// Its block is [`Mode::Skipped`].
    Block,
    NoEngine,
    FailFast,
}

impl Verdict {
    pub fn failure(&self) -> Option<&Failure> {
        match self {
            Self::Failed(failure) | Self::Known(failure) => Some(failure),
            Self::Passed(_) | Self::Skipped(_) => None,
        }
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
