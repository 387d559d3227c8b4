//! Gathers the evidence that may excuse the mismatches of one state, by running code again.
//!
//! | Run | Shows |
//! |---|---|
//! | The same tasks, under other [`Conditions`] | that a result varies |
//! | A block alone | that an earlier block's option was to blame |
//! | A block after all the others | that a later block loads the plugin which it needs |
//!
//! Each has a fresh sandbox, and is made only for a mismatch that nothing has excused yet.

use std::collections::{BTreeMap, HashSet};

use super::Settings;
use super::session::Session;
use crate::compare::{Comparer, Comparison};
use crate::engine::{Conditions, Started};
use crate::excuse::rules::VARIES;
use crate::excuse::{Case, Excuse, FailureContext, KnownNames, Retry, excuse, first_moment};
use crate::model::{
    Error, ErrorClass, LogEntry, Mismatch, Outcome, Rule, StatementKind, StepIndex, reached_from,
};
use crate::plan::{self, Action, Planner, Task};

/// The most reruns. A coin that is tossed in each shows one side throughout once in 256 times.
const MOST_RERUNS: usize = 8;
/// After this many blocks in a row have failed alone too, the rest are not tried.
const MOST_VAIN_RETRIES: usize = 20;

/// A step that did not pass, and has no verdict yet.
pub(super) struct Unmatched {
    pub at: StepIndex,
    pub rule: &'static Rule,
    pub mismatch: Mismatch,
    pub outcome: Outcome,
    pub context: FailureContext,
    pub reruns: Vec<Outcome>,
    pub passed_in: Option<Retry>,
}

/// What is known of one state once all of its tasks have run.
pub(super) struct Evidence<'a> {
    pub settings: &'a Settings,
    pub planner: &'a Planner<'a>,
    pub log: &'a [LogEntry],
    pub known: KnownNames<'a>,
    /// The blocks in which a one-word comment has matched.
    pub words_matched: &'a [usize],
    /// The steps that ran into a limit. Waiting for one again would tell nothing.
    pub stopped: &'a [StepIndex],
    /// The steps that have been excused because they vary.
    pub varying: Vec<StepIndex>,
}

impl Evidence<'_> {
    /// Adds to each mismatch what further runs show.
    pub fn gather(
        &self,
        started: &mut Started,
        tasks: &[Task<'_>],
        unmatched: &mut [Unmatched],
    ) -> Result<(), Error> {
        self.rerun(started, tasks, unmatched.iter_mut().collect())?;
        let first_block = tasks.iter().find(|task| matches!(task.action, Action::Step(_)));
        let mut vain = 0;
        for own in unmatched.chunk_by_mut(|one, other| one.at.block == other.at.block) {
            let block = own[0].at.block;
            if vain < MOST_VAIN_RETRIES
                && first_block.is_some_and(|first| first.at.block != block)
                && own.iter().any(|it| self.is_open(it))
                && let last = own[own.len() - 1].at.step
                && let steps = Vec::from_iter((0..=last).map(|step| StepIndex { block, step }))
                && self.may_stand_alone(own, &steps)
            {
                let has_helped =
                    self.retry(started, Retry::Alone, &steps, own.iter_mut().collect())?;
                vain = if has_helped { 0 } else { vain + 1 };
            }
        }
        self.retry_last(started, unmatched)
    }

    /// A block that lacks a member may mean a module by a name that an earlier block has reused. It
    /// stands alone if it borrows nothing but imports.
    fn may_stand_alone(&self, unmatched: &[Unmatched], steps: &[StepIndex]) -> bool {
        let borrows_value = |task: &Task<'_>| matches!(task.action, Action::Borrow { statement, .. } if statement.kind == StatementKind::Declaration);
        plan::binds_own_names(self.planner.document, self.log, steps[0].block)
            || unmatched.iter().any(|it| it.outcome.class() == Some(ErrorClass::Missing))
                && !self.planner.tasks(steps).iter().any(borrows_value)
    }

    /// Excuses each step whose other result in a retry is one that varies.
    fn take_varying(
        &self,
        started: &mut Started,
        tasks: &[Task<'_>],
        unmatched: &mut [&mut Unmatched],
        outcomes: &BTreeMap<StepIndex, Outcome>,
    ) -> Result<(), Error> {
        let retried = |it: &&mut Unmatched| {
            let outcome = outcomes.get(&it.at)?.clone();
            let is_other =
                outcome.class().is_none() && outcome.transcript() != it.outcome.transcript();
            let (context, reruns) = (FailureContext::default(), Vec::new());
            (is_other && self.is_open(it)).then_some(Unmatched { outcome, context, reruns, ..**it })
        };
        let mut others: Vec<Unmatched> = unmatched.iter().filter_map(retried).collect();
        self.rerun(started, tasks, others.iter_mut().collect())?;
        others.retain(|other| excuse(&self.case(other)).is_some_and(|(rule, _)| *rule == VARIES));
        for other in others {
            if let Some(own) = unmatched.iter_mut().find(|it| it.at == other.at) {
                **own = other;
            }
        }
        Ok(())
    }

    /// The rule that excuses a step, if one does.
    pub fn excuse(&mut self, unmatched: &Unmatched) -> Option<(&'static Rule, Excuse)> {
        let found = excuse(&self.case(unmatched));
        self.varying
            .extend(matches!(found, Some((rule, _)) if *rule == VARIES).then_some(unmatched.at));
        found
    }

    fn case<'c>(&'c self, unmatched: &'c Unmatched) -> Case<'c> {
        let (document, read) = (self.planner.document, &self.settings.read);
        let (block, step) = document.step(unmatched.at);
        Case {
            document,
            block,
            step,
            comparer: Comparer::in_block(&read.languages, block, read.leniency()),
            leniency: read.leniency(),
            mismatch: unmatched.mismatch,
            outcome: &unmatched.outcome,
            context: &unmatched.context,
            known: &self.known,
            word_matched: self.words_matched.contains(&unmatched.at.block),
            reruns: &unmatched.reruns,
            varying: &self.varying,
            passed_in: unmatched.passed_in,
        }
    }

    /// Whether a step would fail as things stand, and more evidence could change that.
    fn is_open(&self, unmatched: &Unmatched) -> bool {
        let case = self.case(unmatched);
        case.may_be_excused()
            && !matches!(case.mismatch, Mismatch::Stopped | Mismatch::Blank | Mismatch::Malformed)
            && excuse(&case).is_none()
    }

    /// Runs the tasks under other conditions. One such run settles most steps. One that has read the
    /// clock or drawn a random number may have given the same result by chance, so it gets more.
    fn rerun(
        &self,
        started: &mut Started,
        tasks: &[Task<'_>],
        mut open: Vec<&mut Unmatched>,
    ) -> Result<(), Error> {
        let document = self.planner.document;
        let (mut further, mut tried) = (Conditions::further(), HashSet::new());
        let mut next = Some(Conditions::second());
        open.retain(|it| self.is_open(it));
        for _ in 0..MOST_RERUNS {
            let (Some(last), Some(conditions)) = (open.last(), next) else { break };
            let mut outcomes = self.replay(started, tasks, last.at, Some(conditions))?;
            let drawn = outcomes.iter().filter(|(_, outcome)| outcome.random).map(|(at, _)| *at);
            let by_chance = reached_from(self.log, &drawn.collect());
            open.retain_mut(|it| {
                it.reruns.extend(outcomes.remove(&it.at));
                let may_change = by_chance.contains(&it.at) || it.outcome.random;
                self.is_open(it) && (may_change || self.case(it).has_changed())
            });
            // An example may say which day it takes for today.
            let texts =
                open.iter().map(|it| &document.text[document.blocks[it.at.block].span.clone()]);
            let moment = texts.filter_map(first_moment).find(|&moment| tried.insert(moment));
            next = moment.map(Conditions::at).or_else(|| further.next());
        }
        Ok(())
    }

    /// Moves the blocks that lack a member to the end of their state, and runs all of that.
    fn retry_last(&self, started: &mut Started, unmatched: &mut [Unmatched]) -> Result<(), Error> {
        let Planner { document, launcher, .. } = self.planner;
        let lacking = unmatched.iter().filter(|it| it.outcome.class() == Some(ErrorClass::Missing));
        let blocks: Vec<usize> =
            lacking.filter(|it| self.is_open(it)).map(|it| it.at.block).collect();
        let Some(&first) = blocks.first() else { return Ok(()) };
        let all: Vec<StepIndex> = document.steps().map(|(at, ..)| at).collect();
        let mut states = plan::states(document, launcher, &all).into_iter();
        let mut steps = states.find(|it| it.iter().any(|at| at.block == first)).unwrap_or_default();
        let is_moved = |at: &StepIndex| blocks.contains(&at.block);
        if !steps.is_sorted_by_key(is_moved) {
            steps.sort_by_key(is_moved);
            let moved = unmatched.iter_mut().filter(|it| is_moved(&it.at)).collect();
            self.retry(started, Retry::Last, &steps, moved)?;
        }
        Ok(())
    }

    /// Runs some steps in a fresh state. A block takes its outcomes from there if one of its claims
    /// passes, or gives a value where it had raised. Returns whether any block did.
    fn retry(
        &self,
        started: &mut Started,
        retry: Retry,
        steps: &[StepIndex],
        mut unmatched: Vec<&mut Unmatched>,
    ) -> Result<bool, Error> {
        let (document, tasks) = (self.planner.document, self.planner.tasks(steps));
        let Some(last) = unmatched.last() else { return Ok(false) };
        let mut outcomes = self.replay(started, &tasks, last.at, None)?;
        let compared = |it: &Unmatched, outcome| {
            self.case(it).comparer.compare(document.step(it.at).1, outcome)
        };
        let has_helped = |it: &&&mut Unmatched| {
            outcomes.get(&it.at).is_some_and(|outcome| match compared(it, outcome).1 {
                // With another block's variables, a wrong value would only mislead.
                Comparison::Fail(_) => {
                    it.mismatch == Mismatch::Raised
                        && outcome.class().is_none()
                        && plan::binds_own_names(document, self.log, it.at.block)
                }
                _ => true,
            })
        };
        let open = unmatched.iter().filter(|it| self.is_open(it));
        let helped: HashSet<usize> = open.filter(has_helped).map(|it| it.at.block).collect();
        if helped.is_empty() && retry == Retry::Alone {
            self.take_varying(started, &tasks, &mut unmatched, &outcomes)?;
        }
        unmatched.retain(|it| helped.contains(&it.at.block));
        for it in &mut unmatched {
            let Some(outcome) = outcomes.remove(&it.at) else { continue };
            let comparer = self.case(it).comparer;
            match comparer.compare(document.step(it.at).1, &outcome) {
                // What it has missed, it may miss here too.
                (_, Comparison::Fail(_))
                    if outcome.class().is_some() && it.context.missed.is_some() =>
                {
                    continue;
                }
                (rule, Comparison::Fail(mismatch)) => (it.rule, it.mismatch) = (rule, mismatch),
                _ => it.passed_in = Some(retry),
            }
            let missed = it.context.missed.take().filter(|entry| entry.error.is_none());
            it.context = FailureContext { missed, ..FailureContext::default() };
            (it.outcome, it.reruns) = (outcome, Vec::new());
        }
        self.rerun(started, &tasks, unmatched)?;
        Ok(!helped.is_empty())
    }

    /// The outcome of each step as far as `last`, in a new process and a fresh sandbox.
    fn replay(
        &self,
        started: &mut Started,
        tasks: &[Task<'_>],
        last: StepIndex,
        conditions: Option<Conditions>,
    ) -> Result<BTreeMap<StepIndex, Outcome>, Error> {
        let Planner { document, launcher, .. } = self.planner;
        let end = tasks.iter().rposition(|task| task.at == last).map_or(0, |index| index + 1);
        launcher.begin_rerun(started, conditions)?;
        let session = Session::new(self.settings, launcher, started, document, &tasks[..end]);
        let outcomes = session.run_all(self.stopped);
        started.end_rerun();
        outcomes
    }
}
