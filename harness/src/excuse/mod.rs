//! Decides whether a mismatch is the document's fault, and names the rule for each claim that is
//! not run.

mod context;
mod dates;
mod names;
mod prose;
pub(crate) mod rules;
pub(crate) mod unrun;

pub(crate) use context::{FailedStep, FailureContext, KnownNames};
pub(crate) use dates::first_moment;
pub(crate) use rules::EXCUSES;

use crate::compare::{Comparer, Comparison};
use crate::model::{
    Answer, Block, Check, Document, ErrorClass, Leniency, Mismatch, Mode, Origin, Outcome,
    ReportedError, Rule, SkipReason, Step, StepIndex,
};
use crate::value::Part;

/// A step that did not pass, with all the evidence that a rule may look at.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub document: &'a Document,
    pub block: &'a Block,
    pub step: &'a Step,
    pub comparer: Comparer<'a>,
    pub leniency: Leniency,
    pub mismatch: Mismatch,
    pub outcome: &'a Outcome,
    pub context: &'a FailureContext,
    pub known: &'a KnownNames<'a>,
    /// Whether a one-word comment in the step's block has matched its result.
    pub word_matched: bool,
    /// The step's outcomes in further runs of its document, under other conditions.
    pub reruns: &'a [Outcome],
    /// The earlier steps whose results vary.
    pub varying: &'a [StepIndex],
    /// The retry in which the step has passed, if it has.
    pub passed_in: Option<Retry>,
}

/// A run of a block in another place than its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Retry {
    /// With no other block before it.
    Alone,
    /// After all the others.
    Last,
}

/// Why a step that did not pass is no failure.
pub(crate) enum Excuse {
    /// It has passed in a retry.
    Pass,
    /// Its comment is no claim after all. It fails under `--strict`.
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
    let (reason, detail, advice) = match error.class? {
        ErrorClass::Syntax => ("its code does not parse", "", "write it as code that can be run"),
        ErrorClass::Unbound => (
            "it uses a placeholder, a name that nothing binds",
            &*name,
            "bind the name in the document, or in a `prelude`",
        ),
        ErrorClass::Module => (
            "it needs a module that is not installed",
            &*name,
            "install the module for the interpreter that runs the examples",
        ),
        ErrorClass::File => (
            "it needs a file, a host or some input that is absent",
            "",
            "have the example make what it reads, or install the program that it calls",
        ),
        ErrorClass::Unsupported => ("its engine cannot run it", &*error.message, ""),
        _ => return None,
    };
    Some(SkipReason::new(reason, detail).with_advice(advice))
}

impl<'a> Case<'a> {
    /// Whether the rules of evidence apply. A stated claim is exact in a language that has no
    /// inference, and so is a block that must only run.
    pub fn may_be_excused(&self) -> bool {
        let infers = self.leniency == Leniency::Inferred
            && self.comparer.language.profile.inference.is_some();
        self.step.origin.is_inferred() || infers && self.step.origin == Origin::Stated
    }

    /// Whether some part that mismatches has changed in a rerun, so that more reruns may change the rest.
    pub fn has_changed(&self) -> bool {
        self.parts().iter().any(|part| part.changed_to.is_some())
    }

    fn parts(&self) -> Vec<Part> {
        self.comparer.parts(self.step, self.mismatch, self.outcome, self.reruns)
    }

    /// Whether the result has parts that mismatch, and each passes a test.
    fn each_part(&self, test: impl Fn(&Part) -> bool) -> bool {
        let parts = if self.may_be_excused() { self.parts() } else { Vec::new() };
        !parts.is_empty() && parts.iter().all(test)
    }

    fn is_met_by(&self, outcome: &Outcome) -> bool {
        self.comparer.compare(self.step, outcome).1 == Comparison::Pass
    }

    /// The value that the code gave, unless it raised.
    fn value(&self) -> Option<&'a str> {
        if let Answer::Value(value) = &self.outcome.answer { Some(value) } else { None }
    }

    /// The error that the code raised, if it is of one of some classes.
    fn error(&self, classes: &[ErrorClass]) -> Option<ReportedError> {
        classes.contains(&self.outcome.class()?).then(|| self.outcome.reported_error())?
    }

    /// The text after the marker or in the comment, if the code did not raise.
    fn claim(&self) -> Option<&'a str> {
        let Check::Value(claim) = &self.step.check else { return None };
        self.value().and(Some(&claim.text))
    }

    /// Whether the step's unbound name stands where the function that a doc comment is about should: the
    /// example calls it, and never uses that function. That is how a renamed function looks.
    fn is_old_name_of_item(&self) -> bool {
        let item = self.step.id.heading();
        let name = self.outcome.thrown().and_then(|error| error.name.as_deref());
        let is_called = |name| {
            self.step.code.lines().last().is_some_and(|line: &str| {
                line.trim_start().strip_prefix(name).is_some_and(|rest: &str| rest.starts_with('('))
            })
        };
        let language = self.comparer.language;
        self.block.mode == Mode::Scoped
            && self.step.check.is_example()
            && !item.contains(['.', '#'])
            && name.is_some_and(is_called)
            && !self.block.steps.iter().any(|step| language.words(&step.code).any(|it| it == item))
    }
}
