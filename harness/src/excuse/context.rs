//! Finds in the dependency graph what earlier statements have to do with a step's failure.

use std::collections::BTreeSet;

use super::why_not_runnable;
use crate::model::{
    Document, ErrorClass, Leniency, LogEntry, Omission, Purpose, ReportedError, StepIndex,
};
use crate::plan::Graph;

/// How many earlier statements are mentioned beside a failure.
const MOST_NOTES: usize = 3;

/// What earlier statements have to do with a step's failure.
#[derive(Default)]
pub(crate) struct FailureContext {
    /// The sentences to show beside the failure.
    pub notes: Vec<String>,
    /// The error behind the failure, if it is one that fails many examples alike.
    pub cause: Option<ReportedError>,
    /// The step's own error. If that is an unbound name, and the statement that should have bound
    /// the name raised, it is that statement's error.
    pub root_error: Option<ReportedError>,
    /// The first statement that the step depends on and that was left out, or is in the step's
    /// block and cannot be run.
    pub missed: Option<LogEntry>,
    /// Without inference, the step's unbound name and a step that mentions it and was not run.
    pub unrun_mention: Option<(String, StepIndex)>,
}

/// A failed step, whose statements are the last in the graph.
pub(crate) struct FailedStep<'a> {
    pub document: &'a Document,
    pub graph: &'a Graph,
    pub at: StepIndex,
    pub leniency: Leniency,
}

impl FailedStep<'_> {
    pub fn context(&self, error: Option<ReportedError>) -> FailureContext {
        let entries = &self.graph.entries;
        let own =
            entries.iter().rev().take_while(|entry| entry.step == self.at && entry.is_in_step());
        let own = own.filter(|entry| entry.purpose != Purpose::NotRun(Omission::NotNeeded));
        let names: BTreeSet<&str> = own.flat_map(|entry| &entry.uses).map(String::as_str).collect();
        // Other errors differ from example to example, even where their words are the same.
        let is_shared =
            |error: &ReportedError| error.name.is_some() || error.class == Some(ErrorClass::Load);
        let cause = error.clone().filter(is_shared);
        let mut context =
            FailureContext { cause, root_error: error.clone(), ..FailureContext::default() };
        match error.filter(|error| error.class == Some(ErrorClass::Unbound)) {
            Some(error) => self.trace_unbound(&error, &names, &mut context),
            None => {
                let related: BTreeSet<usize> =
                    names.iter().filter_map(|name| self.disturbance(name)).collect();
                let mut related = related.iter().map(|&index| &entries[index]);
                context.notes = related
                    .clone()
                    .rev()
                    .take(MOST_NOTES)
                    .rev()
                    .map(|entry| self.note(entry))
                    .collect();
                let is_missed = |entry: &&LogEntry| {
                    entry.is_in_step() && entry.error.is_none()
                        || is_sketch(entry) && entry.step.block == self.at.block
                };
                context.missed = related.find(is_missed).cloned();
            }
        }
        context
    }

    /// Looks for the statement that should have bound the name which an error is about.
    fn trace_unbound(
        &self,
        error: &ReportedError,
        names: &BTreeSet<&str>,
        context: &mut FailureContext,
    ) {
        let entries = &self.graph.entries;
        let words = error.message.split(|c: char| !c.is_alphanumeric() && c != '_');
        let unbound: Vec<&str> = match &error.name {
            Some(name) => vec![name],
            None => words.filter(|word| names.contains(word)).collect(),
        };
        let failed_binder = |name: &&str| {
            let is_binder = |&index: &usize| entries[index].binds.iter().any(|bound| bound == name);
            self.graph.writers(name).filter(is_binder).find_map(|index| self.earlier_raiser(index))
        };
        if let Some(binder) = unbound.iter().find_map(failed_binder).map(|index| &entries[index]) {
            context.notes.push(self.note(binder));
            (context.cause, context.root_error) = (binder.error.clone(), binder.error.clone());
        }
        if let (Some(&name), Leniency::Exact) = (unbound.first(), self.leniency) {
            let mut unrun =
                entries.iter().filter(|entry| entry.purpose == Purpose::NotRun(Omission::NoClaim));
            let mention =
                unrun.find(|entry| entry.binds.iter().chain(&entry.uses).any(|own| own == name));
            context.unrun_mention = mention.map(|entry| (name.to_owned(), entry.step));
        }
    }

    /// The statement that may have left a name with another value than a reader would expect: the
    /// latest that failed as set-up or was left out, or else one that was borrowed.
    fn disturbance(&self, name: &str) -> Option<usize> {
        let (entries, infers) = (&self.graph.entries, self.leniency == Leniency::Inferred);
        let failed_or_left_out = |index: usize| match entries[index].purpose {
            Purpose::NotRun(Omission::NoClaim) => {
                (infers && self.graph.plainly_changes(index, name)).then_some(index)
            }
            // If it raised, the name is unbound or came from elsewhere.
            Purpose::Borrowed(_) => None,
            _ => self.earlier_raiser(index).filter(|&raiser| self.is_set_up(&entries[raiser])),
        };
        let is_borrowed = |&index: &usize| {
            matches!(entries[index].purpose, Purpose::Borrowed(_))
                && entries[index].has_effect()
                && entries[index].binds.iter().any(|own| own == name)
        };
        let found = self.graph.writers(name).find_map(failed_or_left_out);
        // A sketch such as `bag.append(your_item)` only says something about its own block.
        let is_foreign_sketch = |&index: &usize| {
            is_sketch(&entries[index]) && entries[index].step.block != self.at.block
        };
        found
            .filter(|index| !infers || !is_foreign_sketch(index))
            .or_else(|| self.graph.writers(name).find(is_borrowed))
    }

    /// See [`Graph::raiser`]. The error that the step itself failed with does not count.
    fn earlier_raiser(&self, index: usize) -> Option<usize> {
        self.graph.raiser(index).filter(|&raiser| {
            let entry = &self.graph.entries[raiser];
            entry.step != self.at || !entry.is_in_step() || entry.passed_over
        })
    }

    fn is_set_up(&self, entry: &LogEntry) -> bool {
        entry.passed_over
            || !entry.is_in_step()
            || !self.document.step(entry.step).1.check.is_example()
    }

    fn note(&self, entry: &LogEntry) -> String {
        let line = entry.line_in(self.document);
        match &entry.error {
            Some(error) => {
                let subject = if self.is_set_up(entry) { "set-up" } else { "an example" };
                let error = error.line_of_text();
                let first_line = error.lines().next().unwrap_or_default();
                format!("earlier, at line {line}, {subject} failed: {first_line}")
            }
            None if entry.is_in_step() => {
                format!(
                    "it uses a variable that line {line} may change, in a block that is not run"
                )
            }
            None => format!("it uses set-up that was borrowed from line {line}"),
        }
    }
}

/// Whether a statement could not be run at all, as when it has a placeholder.
fn is_sketch(entry: &LogEntry) -> bool {
    entry.error.as_ref().and_then(why_not_runnable).is_some()
}
