//! Compares a run with a lock file, and changes the run's verdicts to match.

use std::collections::HashSet;

use super::entry::{Entry, NO_ENGINE, State};
use super::observed::{Now, Observed, prose_rule};
use super::pairing::{Pairing, pair};
use super::rules::{Change, Effect, LOCK, REGRESSED, UNRECORDED};
use super::scope::Scope;
use super::{Lock, lost};
use crate::model::{Failure, Mismatch, Outcome, Rule, StepVerdict, Verdict, count};
use crate::run::Results;

pub(super) struct Comparison<'a> {
    pub lock: &'a Lock,
    pub scope: Scope<'a>,
    pub observed: Vec<Observed>,
    pub pairing: Pairing,
}

impl<'a> Comparison<'a> {
    pub fn new(
        lock: &'a Lock,
        scope: Scope<'a>,
        mut observed: Vec<Observed>,
        results: &Results,
    ) -> Self {
        let pairing = pair(&lock.entries, &mut observed, results, &scope);
        Self { lock, scope, observed, pairing }
    }

    /// Each step with its entry.
    pub fn pairs(&self) -> impl Iterator<Item = (&Observed, Option<&'a Entry>)> {
        let entries = self.pairing.entry_of.iter().map(|at| at.map(|at| &self.lock.entries[at]));
        self.observed.iter().zip(entries)
    }

    pub fn unpaired(&self) -> impl Iterator<Item = &'a Entry> {
        self.pairing.unpaired.iter().map(|&index| &self.lock.entries[index])
    }

    /// The rule for a step, unless it passes as it did or there is nothing to compare.
    pub fn decide(
        &self,
        step: &Observed,
        entry: Option<&Entry>,
        results: &Results,
    ) -> Option<(&'static Rule, Effect)> {
        let (was, now) = (entry.map(|entry| &entry.state), step.state());
        if step.now == Now::Unknown || was.is_none() && now.is_none() {
            return None;
        }
        if was == now && was == Some(&State::Pass) {
            return has_moved(step, entry).then_some((&UNRECORDED, Effect::Unrecorded));
        }
        let verdict = step.result.map(|at| &results.documents[step.document].results[at].verdict);
        let has_shared_cause =
            verdict.and_then(Verdict::failure).is_some_and(|it| it.cause.is_some());
        let leniency = self.scope.settings.read.leniency();
        let change = Change { was, now, failure: step.failure, has_shared_cause, leniency };
        LOCK.first(leniency, |(effect, applies)| applies(&change).then_some(*effect))
    }

    pub fn apply(&self, results: &mut Results) {
        // If no engine runs a locked example any more, it is lost and not new.
        let with_engine = self.unpaired().filter(|entry| &*entry.key.engine != NO_ENGINE);
        let unrun: HashSet<_> = with_engine.map(|entry| entry.key.id).collect();
        let lost = lost::find(self, results);
        let mut unrecorded = self.unpaired().filter(|entry| self.scope.covers(entry)).count();
        unrecorded -= lost.count();
        for (step, entry) in self.pairs() {
            let Some((rule, effect)) = self.decide(step, entry, results) else { continue };
            if step.engine.is_none() && entry.is_none() && unrun.contains(&step.key.id) {
                continue;
            }
            unrecorded += usize::from(effect == Effect::Unrecorded || has_moved(step, entry));
            if effect == Effect::Fails {
                self.fail(step, entry, rule, results);
            } else if let Some(index) = step.result {
                let result = &mut results.documents[step.document].results[index];
                // Several engines may share a verdict, which fails if it does for one.
                if result.lock.is_none() {
                    result.lock = Some(rule);
                    result.verdict.make_known();
                }
            }
        }
        for tested in &mut results.documents {
            if !tested.results.is_sorted_by_key(|result| (result.place, result.engine)) {
                tested.results.sort_by_key(|result| (result.place, result.engine));
            }
        }
        lost.report(self.lock, results);
        self.note(unrecorded, results);
    }

    /// Fails a step, with the failure that a rule has excused if there is one.
    fn fail(
        &self,
        step: &Observed,
        entry: Option<&Entry>,
        rule: &'static Rule,
        results: &mut Results,
    ) {
        let name = self.lock.name();
        let mut note = match entry {
            Some(entry) => format!("it {} when {name} was written", entry.state.in_words()),
            None => format!("{name} does not have it, so it must pass"),
        };
        let tested = &results.documents[step.document];
        match step.result.map(|index| results.example(tested, &tested.results[index])) {
            Some(example) if let Some(reason) = example.skip_reason() => {
                note += &format!("; it would now be skipped: {reason}");
            }
            None if let Some(prose) = prose_rule(tested, step.place, step.engine) => {
                note += &format!("; it would now be taken for prose, by the rule `{}`", prose.id);
            }
            _ => {}
        }
        let (tested, engine) = (&mut results.documents[step.document], step.engine.unwrap_or(0));
        let excused = tested.excused.remove(&(step.place, engine));
        let index = step.result.unwrap_or_else(|| {
            let verdict = Verdict::Passed(None);
            tested.results.push(StepVerdict {
                place: step.place,
                engine,
                verdict,
                rule,
                lock: None,
            });
            let prose = tested
                .prose
                .binary_search_by_key(&(step.place, engine), |it| (it.place, it.engine));
            prose.into_iter().for_each(|index| _ = tested.prose.remove(index));
            tested.results.len() - 1
        });
        let result = &mut tested.results[index];
        let mut failure = match std::mem::replace(&mut result.verdict, Verdict::Passed(None)) {
            // A baseline excuses all but a regression.
            known @ Verdict::Known(_) if *rule != REGRESSED => return result.verdict = known,
            Verdict::Failed(failure) | Verdict::Known(failure) => failure,
            _ => {
                result.rule = rule;
                Box::new(excused.unwrap_or_else(|| unchecked(Vec::new())))
            }
        };
        failure
            .notes
            .extend((!failure.notes.contains(&note) && result.lock != Some(rule)).then_some(note));
        (result.verdict, result.lock) = (Verdict::Failed(failure), Some(rule));
    }

    fn note(&self, unrecorded: usize, results: &mut Results) {
        let (name, command) = (self.lock.name(), results.caller.lock_command());
        if unrecorded > 0 {
            let changes = count(unrecorded, "change");
            results.notes.push(format!("{command} would record {changes} in {name}"));
        }
        let is_passed_over = |entry: &&Entry| {
            entry.state == State::Pass
                && self.scope.read.contains_key(&entry.key.document)
                && !self.scope.can_find(entry)
        };
        let passed_over = self.unpaired().filter(is_passed_over).count();
        if passed_over > 0 && self.scope.is_whole {
            let examples = count(passed_over, "passing example");
            results.notes.push(format!(
                "this run leaves out {examples} of {name}, for lack of an engine or of inference"
            ));
        }
    }
}

pub(super) fn has_moved(step: &Observed, entry: Option<&Entry>) -> bool {
    entry.is_some_and(|entry| entry.key.document != step.key.document)
}

/// The failure of an example that was not run.
pub(super) fn unchecked(notes: Vec<String>) -> Failure {
    Failure {
        mismatch: Mismatch::Unchecked,
        outcome: Outcome::value(""),
        notes,
        cause: None,
        borrowed: None,
    }
}
