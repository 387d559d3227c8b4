//! What became of each example: the plain type between running and reporting.

use std::collections::BTreeSet;

use crate::Outcome;
use crate::document::{Block, Document, Mode, Notice, Step};

/// A document and its verdicts.
pub(crate) struct Tested {
    pub document: Document,
    /// In the order of the document, and then of the engines.
    pub results: Vec<Checked>,
    /// What running found to say, beyond what scanning did.
    pub notices: Vec<Notice>,
    /// The global names that the code used, each after its language, if the suite traces them.
    pub calls: BTreeSet<(String, String)>,
}

/// Where a step is in its document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub block: usize,
    pub step: usize,
}

/// One engine's verdict on one step.
pub(crate) struct Checked {
    pub place: Place,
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
    /// The latest set-up that failed in the same state, as indexes into [`Tested::notices`].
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

impl Place {
    pub fn find(self, document: &Document) -> (&Block, &Step) {
        let block = &document.blocks[self.block];
        (block, &block.steps[self.step])
    }

    /// Every step of a document, in order, but for its literate definitions.
    pub fn all(document: &Document) -> impl Iterator<Item = (Self, &Block, &Step)> {
        let blocks = document.blocks.iter().enumerate();
        blocks.filter(|(_, block)| block.mode != Mode::Definitions).flat_map(|(index, block)| {
            let steps = block.steps.iter().enumerate();
            steps.map(move |(number, step)| (Self { block: index, step: number }, block, step))
        })
    }
}
