//! Finds the failures that `update` would refuse, so that a report does not offer it for them.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::{dependence, plan};
use crate::model::{DocumentResults, Leniency, StepIndex};
use crate::run::{Example, Results};

/// Planning an edit takes more than linear time, so it is not tried for an example or a result of
/// more bytes than this.
const LARGEST: usize = 1 << 12;

pub(crate) fn note_refusals(mut report: Results, leniency: Leniency) -> Results {
    for index in 0..report.documents.len() {
        report.documents[index].not_updatable =
            refused(&report, &report.documents[index], leniency);
    }
    report
}

fn refused(report: &Results, results: &DocumentResults, leniency: Leniency) -> BTreeSet<StepIndex> {
    let dependent =
        LazyCell::new(|| dependence::refusals(results, &results.document, &report.languages));
    let is_refused = |example: &Example<'_>| {
        let Some(failure) = example.verdict.failure() else { return false };
        let is_small = example.step.span.len().max(failure.outcome.transcript().len()) <= LARGEST;
        is_small && plan::edits(*example, failure, leniency).is_err()
            || leniency == Leniency::Inferred && dependent.contains_key(&example.step.span.start)
    };
    report.examples_of(results).filter(is_refused).map(|example| example.place).collect()
}
