//! The log of a run: the code that was run or left out, and why.

use std::collections::HashSet;

use super::{Document, ReportedError, Statement, StatementKind, StepIndex};

/// One statement that an engine ran, or was not given.
#[derive(Clone, Debug)]
pub(crate) struct LogEntry {
    /// An index into the report's engines.
    pub engine: usize,
    /// The step that the code is a part of, or was run for.
    pub step: StepIndex,
    /// Its first line in the document. A prelude, a condition and an assumed import have none.
    pub line: Option<usize>,
    pub code: String,
    pub binds: Vec<String>,
    pub uses: Vec<String>,
    pub kind: StatementKind,
    pub purpose: Purpose,
    /// Whether it is the statement that a claim is about.
    pub has_claim: bool,
    /// The error that it raised, unless the document expects that.
    pub error: Option<ReportedError>,
    /// Whether its step went on after that error.
    pub passed_over: bool,
    /// The earlier entries that it depends on directly, as indexes into the log.
    pub dependencies: Vec<usize>,
}

impl LogEntry {
    pub fn new(
        step: StepIndex,
        line: Option<usize>,
        statement: Statement,
        purpose: Purpose,
    ) -> Self {
        let Statement { code, binds, uses, kind, .. } = statement;
        let (error, dependencies) = (None, Vec::new());
        Self {
            engine: 0,
            step,
            line,
            code,
            binds,
            uses,
            kind,
            purpose,
            has_claim: false,
            error,
            passed_over: false,
            dependencies,
        }
    }

    /// Whether it is a part of its step's own code, run or not.
    pub fn is_in_step(&self) -> bool {
        matches!(self.purpose, Purpose::Step | Purpose::NotRun(_))
    }

    /// Whether it ran, and raised nothing.
    pub fn has_effect(&self) -> bool {
        self.error.is_none() && !matches!(self.purpose, Purpose::NotRun(_))
    }

    pub fn is_import(&self) -> bool {
        matches!(self.kind, StatementKind::Import | StatementKind::Wildcard)
            || matches!(self.purpose, Purpose::Package(_))
    }

    /// Its own line, or else that of the step which it ran for.
    pub fn line_in(&self, document: &Document) -> usize {
        self.line.unwrap_or_else(|| document.line(document.step(self.step).1.span.start))
    }
}

/// Given a mark for each entry of a log, also marks all that the marked ones depend on.
pub(crate) fn mark_dependencies(log: &[LogEntry], is_marked: &mut [bool]) {
    for (index, entry) in log.iter().enumerate().rev() {
        if is_marked[index] {
            entry.dependencies.iter().for_each(|&earlier| is_marked[earlier] = true);
        }
    }
}

/// Some steps, and those that depend on any of their statements but an import.
pub(crate) fn reached_from(log: &[LogEntry], steps: &HashSet<StepIndex>) -> HashSet<StepIndex> {
    let mut is_reached = Vec::with_capacity(log.len());
    for entry in log {
        let inherits = entry.dependencies.iter().any(|&earlier| is_reached[earlier]);
        is_reached.push(inherits || steps.contains(&entry.step) && !entry.is_import());
    }
    log.iter().zip(is_reached).filter_map(|(entry, keep)| keep.then_some(entry.step)).collect()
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
