//! Decides whether a mismatch is the document's fault, and names the rule for each claim that is
//! not run.

mod context;
mod rules;
pub(crate) mod unrun;

pub(crate) use context::{FailedStep, FailureContext};
pub(crate) use rules::EXCUSES;

use crate::language::Language;
use crate::model::{
    Document, ErrorClass, Leniency, Mismatch, Outcome, ReportedError, Rule, SkipReason, Step,
};

/// A step that did not pass, with all the evidence that a rule may look at.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub document: &'a Document,
    pub step: &'a Step,
    pub language: &'a Language,
    pub leniency: Leniency,
    pub mismatch: Mismatch,
    pub outcome: &'a Outcome,
    pub context: &'a FailureContext,
    /// Whether a one-word comment in the step's block has matched its result.
    pub word_matched: bool,
    /// The step's outcome in a second run of its document, if there has been one.
    pub second_run: Option<&'a Outcome>,
}

/// Why a step that did not pass is no failure.
pub(crate) enum Excuse {
    /// Its comment is no claim after all.
    Prose,
    /// Its claim cannot be checked. It is skipped, and fails under `--strict`.
    Unchecked(SkipReason),
    /// The run gave nothing to compare its claim with. It is skipped, also under `--strict`.
    NoResult(SkipReason),
}

/// The first rule that excuses a step. With none, the document is at fault.
pub(crate) fn excuse(case: &Case<'_>) -> Option<(&'static Rule, Excuse)> {
    EXCUSES.first(case.leniency, |apply| apply(case))
}

/// Why code cannot be run here, if its error shows that. Other errors come from running it.
pub(crate) fn why_not_runnable(error: &ReportedError) -> Option<SkipReason> {
    let name = error.name.as_ref().map(|name| format!("`{name}`")).unwrap_or_default();
    Some(match error.class? {
        ErrorClass::Syntax => SkipReason::new("its code does not parse", ""),
        ErrorClass::Unbound => {
            SkipReason::new("it uses a placeholder, a name that nothing binds", name)
        }
        ErrorClass::Module => SkipReason::new("it needs a module that is not installed", name),
        ErrorClass::File => {
            SkipReason::new("it needs a file, a host or some input that is absent", "")
        }
        ErrorClass::Unsupported => SkipReason::new("its engine cannot run it", &error.message),
        _ => return None,
    })
}
