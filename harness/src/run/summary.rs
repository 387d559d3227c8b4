//! Counts of verdicts.

use std::fmt;

use crate::model::Verdict;

/// How many verdicts there are of each kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Examples that hold.
    pub passed: usize,
    /// Examples that do not, and are not known to fail.
    pub failed: usize,
    /// Examples that were not run.
    pub skipped: usize,
    /// Examples that fail as the baseline or the lock file says.
    #[serde(skip_serializing_if = "is_zero")]
    pub known: usize,
}

impl Summary {
    pub(crate) fn add(&mut self, verdict: &Verdict) {
        *match verdict {
            Verdict::Passed(_) => &mut self.passed,
            Verdict::Failed(_) => &mut self.failed,
            Verdict::Known(_) => &mut self.known,
            Verdict::Skipped(_) => &mut self.skipped,
        } += 1;
    }

    pub(crate) fn of<'a>(verdicts: impl Iterator<Item = &'a Verdict>) -> Self {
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
