//! What to write below a command.

use super::{Plan, check_not_cut_short, plain_lines, with_wildcards};
use crate::model::Excerpt;
use crate::tools::update::layout::Edit;
use crate::tools::update::refusal::Refusal;

impl Plan<'_> {
    /// Rewrites the output and any status, and keeps the comments below them.
    pub(super) fn command(&self, written: &Excerpt) -> Result<Edit, Refusal> {
        let old = self.comparer.printout(&written.text, self.outcome);
        let status = self.outcome.status();
        match (old.status.unwrap_or(0), status) {
            (0, 1..) => return Err(Refusal::SuccessToFailure(status)),
            (1.., 0) => return Err(Refusal::FailureToSuccess),
            _ if old.end == 0 => return Err(Refusal::SetUp),
            _ => {}
        }
        let output = plain_lines(&self.outcome.output);
        let mut new = match self.comparer.shows_output(old.text, self.outcome) {
            true => old.text.to_owned(),
            false => {
                check_not_cut_short(old.text, &output)?;
                with_wildcards(old.text, &output)?
            }
        };
        if old.status.is_some() {
            new += &format!("{}[{status}]", if new.is_empty() { "" } else { "\n" });
        }
        self.layout.transcript(written, old.end, &new)
    }
}
