//! The log of a run: the code that was run or left out, and why.

use super::{ReportedError, StepIndex};

/// One piece of code that an engine ran, or was not given.
#[derive(Clone, Debug)]
pub(crate) struct LogEntry {
    /// An index into the report's engines.
    pub engine: usize,
    /// The step that the code is a part of, or was run for.
    pub step: StepIndex,
    /// Its first line in the document. A prelude, a condition and an assumed import have none.
    pub line: Option<usize>,
    pub code: String,
    pub purpose: Purpose,
    /// The error that it raised, unless the document expects that.
    pub error: Option<ReportedError>,
    /// The earlier entries that it depends on directly, as indexes into the log.
    pub dependencies: Vec<usize>,
}

/// Why a piece of code was run, or was not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// It is the step's own code.
    Step,
    /// It was borrowed from elsewhere in the document, to bind this name.
    Borrowed(String),
    /// It is a prelude, which runs at the start of every fresh state.
    Prelude,
    /// It binds this name from the project's own package.
    Package(String),
    /// It is the condition of a `skip if`.
    Condition,
    NotRun(Omission),
}

/// Why a step's own code was not run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Omission {
    /// Its block has no claim.
    NoClaim,
    /// Its block has only tentative claims, and no claim depends on it.
    NotNeeded,
    /// An earlier statement of its step raised.
    NotReached,
    /// Its block was skipped by a condition, its module does not import, or the run was stopped.
    Skipped,
}
