//! Finds in the dependency graph what earlier statements have to do with a step's failure.

use std::collections::BTreeSet;

use super::names::is_misspelling;
use crate::model::{
    Document, ErrorClass, Leniency, LogEntry, Mode, Omission, Purpose, ReportedError, StepIndex,
};
use crate::plan::Graph;

/// How many borrowed statements are mentioned beside a failure.
const MOST_NOTES: usize = 3;

/// What earlier statements have to do with a step's failure.
#[derive(Default)]
pub(crate) struct FailureContext {
    /// The sentences to show beside the failure.
    pub notes: Vec<String>,
    /// The error behind the failure, if it is one that fails many examples alike.
    pub cause: Option<ReportedError>,
    /// The statement whose effect the step has missed, since it raised or was not run.
    pub missed: Option<LogEntry>,
    /// Whether the error of `missed` belongs to another step, which fails for it if nothing excuses it.
    pub is_reported: bool,
    /// The steps whose claims are about assignments to the names that this one uses.
    pub assigners: Vec<StepIndex>,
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
        let is_own = |&index: &usize| entries[index].step == self.at && entries[index].is_in_step();
        let own = (0..entries.len()).rev().take_while(is_own);
        let own: Vec<usize> = own.filter(|&it| entries[it].purpose == Purpose::Step).collect();
        let missed = self.missed(&own, error.is_some()).map(|index| &entries[index]);
        let unbound = error.as_ref().filter(|error| error.class == Some(ErrorClass::Unbound));
        // Other errors differ from example to example, even where their words are the same.
        let is_shared =
            |error: &&ReportedError| error.name.is_some() || error.class == Some(ErrorClass::Load);
        let cause = unbound.and(missed).and_then(|entry| entry.error.as_ref());
        FailureContext {
            notes: match missed {
                Some(entry) => vec![self.note(entry)],
                None if unbound.is_some() => Vec::new(),
                None => self.borrowed(&own).map(|entry| self.note(entry)).collect(),
            },
            cause: cause.or(error.as_ref().filter(is_shared)).cloned(),
            missed: missed.cloned(),
            is_reported: missed.is_some_and(|entry| entry.is_in_step() && entry.step != self.at),
            assigners: self.binders(&own).filter(|it| it.has_claim).map(|it| it.step).collect(),
            unrun_mention: unbound.and_then(|error| self.unrun_mention(error, &own)),
        }
    }

    /// What the statement that raised has missed, or else the last. Where the claim is about all
    /// that the step prints, an earlier print counts too.
    fn missed(&self, own: &[usize], has_raised: bool) -> Option<usize> {
        let Self { graph, document, at, .. } = self;
        let step = document.step(*at).1;
        let has_lines =
            step.output.is_some() || step.check.expected().is_some_and(|it| it.contains('\n'));
        let counts = |&(position, &index): &(usize, &usize)| match has_raised {
            true => graph.entries[index].error.is_some() && !graph.entries[index].passed_over,
            false => position == 0 || step.output.is_some() || has_lines && graph.prints(index),
        };
        let missed = own.iter().enumerate().filter(counts).find_map(|(_, &index)| {
            let own_error = graph.entries[index].passed_over.then_some(index);
            // The statements of one line share its error.
            let is_earlier = |it: &usize| !own.contains(it) || graph.entries[*it].passed_over;
            graph.missed(index).filter(is_earlier).or(own_error)
        });
        missed
            .filter(|&it| self.leniency == Leniency::Inferred || graph.entries[it].error.is_some())
    }

    /// The statements of other steps that have bound a name which some statements use.
    fn binders(&self, statements: &[usize]) -> impl Iterator<Item = &LogEntry> {
        let entries = &self.graph.entries;
        let binders = statements.iter().flat_map(|&index| {
            let LogEntry { dependencies, uses, .. } = &entries[index];
            let binds = |&&it: &&usize| entries[it].binds.iter().any(|name| uses.contains(name));
            dependencies.iter().filter(binds).filter(|it| !statements.contains(it))
        });
        BTreeSet::from_iter(binders).into_iter().map(|&index| &entries[index])
    }

    fn borrowed(&self, own: &[usize]) -> impl Iterator<Item = &LogEntry> {
        let is_borrowed =
            |it: &&LogEntry| matches!(it.purpose, Purpose::Borrowed(_)) && it.has_effect();
        self.binders(own).filter(is_borrowed).take(MOST_NOTES)
    }

    fn unrun_mention(&self, error: &ReportedError, own: &[usize]) -> Option<(String, StepIndex)> {
        let entries = &self.graph.entries;
        let is_used =
            |word: &&str| own.iter().any(|&it| entries[it].uses.iter().any(|it| it == word));
        let mut words = error.message.split(|c: char| !c.is_alphanumeric() && c != '_');
        let name = error.name.as_deref().or_else(|| words.find(is_used))?;
        let mut unrun =
            entries.iter().filter(|it| it.purpose == Purpose::NotRun(Omission::NoClaim));
        let mention = unrun.find(|it| it.binds.iter().chain(&it.uses).any(|own| own == name))?;
        (self.leniency == Leniency::Exact).then(|| (name.to_owned(), mention.step))
    }

    fn note(&self, entry: &LogEntry) -> String {
        let line = entry.line_in(self.document);
        match &entry.error {
            Some(error) => {
                let subject = if entry.has_claim { "an example" } else { "set-up" };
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

/// The names that are known to exist: those that a document's statements bind or have used without
/// an error, and the items that its doc comments are about.
#[derive(Default)]
pub(crate) struct KnownNames<'a>(BTreeSet<&'a str>);

impl<'a> KnownNames<'a> {
    pub fn new(document: &'a Document, log: &'a [LogEntry]) -> Self {
        let used = log.iter().filter(|entry| entry.has_effect()).flat_map(|entry| &entry.uses);
        let bound = log.iter().flat_map(|entry| &entry.binds);
        let blocks = document.blocks.iter();
        let comments =
            blocks.filter(|block| block.mode == Mode::Scoped).flat_map(|it| it.steps.first());
        let items = comments.flat_map(|step| step.id.heading().split('.'));
        Self(used.chain(bound).map(String::as_str).chain(items).collect())
    }

    /// The name of which an unbound one is a misspelling.
    pub fn meant_by(&self, error: &ReportedError) -> Option<String> {
        let name = error.name.as_deref().filter(|_| error.class == Some(ErrorClass::Unbound))?;
        self.0.iter().find(|bound| is_misspelling(name, bound)).map(|&bound| bound.to_owned())
    }
}
