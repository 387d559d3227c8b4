//! Runs the tasks of one state on one engine, and takes each outcome through the later phases.

use std::collections::HashSet;

use super::Settings;
use super::evidence::{Evidence, Unmatched};
use super::history::{Event, History};
use super::recorder::Recorder;
use super::session::Session;
use crate::classify::marks::rules::PYTEST_SKIP;
use crate::compare::{Comparer, Comparison};
use crate::engine::Started;
use crate::excuse::unrun::{Blocker, FAIL_FAST};
use crate::excuse::{Excuse, FailedStep, FailureContext, KnownNames};
use crate::model::{
    Answer, Cause, Check, Document, Error, ErrorClass, Failure, Mismatch, Mode, Notice, Origin,
    Outcome, Rule, Skip, SkipReason, StepIndex, Verdict,
};
use crate::plan::{Action, Planner, Reach, Task};

pub(super) struct Driver<'run, 'a, 'r> {
    settings: &'a Settings,
    document: &'run Document,
    planner: &'r Planner<'r>,
    tasks: &'r [Task<'r>],
    recorder: &'r mut Recorder<'run, 'a>,
    history: History<'r>,
    /// What keeps the next steps from running, and which of them.
    blocker: Option<(Blocker, Reach)>,
    /// The steps that did not pass, and have no verdict yet.
    unmatched: Vec<Unmatched>,
    /// The blocks in which a one-word comment has matched.
    words_matched: Vec<usize>,
    /// The steps that ran into a limit.
    stopped: Vec<StepIndex>,
    /// The errors of borrowed set-up that a step has been blamed for.
    blamed: HashSet<(Option<usize>, String)>,
}

impl<'run, 'a, 'r> Driver<'run, 'a, 'r> {
    pub fn new(
        recorder: &'r mut Recorder<'run, 'a>,
        planner: &'r Planner<'r>,
        tasks: &'r [Task<'r>],
    ) -> Self {
        let settings = recorder.run.settings;
        Self {
            settings,
            document: recorder.document,
            planner,
            tasks,
            recorder,
            history: History::new(planner, tasks),
            blocker: None,
            unmatched: Vec::new(),
            words_matched: Vec::new(),
            stopped: Vec::new(),
            blamed: HashSet::new(),
        }
    }

    /// Runs the tasks, and returns how many of the selected steps were among them.
    pub fn run(mut self, started: &mut Started, selected: &[StepIndex]) -> Result<usize, Error> {
        let Self { settings, document, tasks, .. } = self;
        let (run, launcher) = (self.recorder.run, &settings.engines[self.recorder.engine]);
        let mut session = Session::new(settings, launcher, started, document, tasks);
        let mut done = 0;
        for (index, task) in tasks.iter().enumerate() {
            // It is usually the next of the selected steps, which spares the search.
            let is_selected = matches!(task.action, Action::Step(_))
                && (selected.get(done) == Some(&task.at)
                    || selected.binary_search(&task.at).is_ok());
            self.blocker.take_if(|(_, reach)| !reach.covers(task));
            if self.recorder.is_cut_off(task.at) || self.blocker.is_some() {
                self.history.record(index, Event::Skipped);
                if is_selected {
                    self.leave_out(task.at);
                }
            } else {
                run.announce(self.recorder.index, Some(&document.step(task.at).1.id));
                match (&task.action, session.run(index)?) {
                    (Action::Step(_), outcome) if outcome.class() == Some(ErrorClass::Skipped) => {
                        self.history.record(index, Event::Skipped);
                        if is_selected {
                            let Blocker { rule, skip, .. } = Blocker::of_mark(&PYTEST_SKIP);
                            self.recorder.not_run(task.at, skip, rule);
                        }
                    }
                    (Action::Step(_), outcome) => self.step(index, is_selected, outcome),
                    (_, outcome) => self.prepared(index, outcome)?,
                }
            }
            // Under inference, later steps and further runs may excuse a mismatch.
            if !settings.read.infer {
                self.decide(None)?;
            }
            done += usize::from(is_selected);
            run.advance(usize::from(is_selected));
        }
        self.recorder.set_aside = self.recorder.set_aside.max(session.set_aside);
        self.decide(Some(started))?;
        self.recorder.log(self.history.into_log(settings.keep_outcomes));
        Ok(done)
    }

    /// Gives the verdict on a selected step that is not run.
    fn leave_out(&mut self, at: StepIndex) {
        let Some((Blocker { rule, skip, error }, _)) = &mut self.blocker else {
            return self.recorder.not_run(at, Skip::FailFast, &FAIL_FAST);
        };
        match error.take_if(|_| self.recorder.is_counted(at)) {
            Some(outcome) => {
                let (mismatch, cause) = (Mismatch::Raised, outcome.reported_error());
                self.recorder.fail(
                    at,
                    Failure { mismatch, outcome, notes: Vec::new(), cause, borrowed: None },
                    rule,
                );
            }
            None => self.recorder.not_run(at, skip.clone(), rule),
        }
    }

    /// Takes in the outcome of a task that is no step.
    fn prepared(&mut self, index: usize, outcome: Outcome) -> Result<(), Error> {
        let Task { at, ref action, .. } = self.tasks[index];
        let block = &self.document.blocks[at.block];
        let event = match (action, &outcome.answer) {
            _ if outcome.facts.as_ref().is_some_and(|facts| facts.unneeded) => Event::Unneeded,
            (Action::Bind(..), Answer::Value(statement)) => {
                self.recorder.assumed_imports.insert(statement.clone());
                Event::Assumed(statement.clone())
            }
            (_, Answer::Value(_)) => Event::AsPlanned,
            _ if outcome.class() == Some(ErrorClass::Skipped) => Event::Skipped,
            (Action::Prelude(_), answer) => {
                let (lang, document) = (block.lang.clone(), self.document.path.clone());
                return Err(
                    Cause::Prelude { lang, document, reason: answer.shown().into_owned() }.into()
                );
            }
            _ => Event::Raised { passed_over: Vec::new(), fatal: outcome.reported_error() },
        };
        self.history.record(index, event);
        self.blocker = match action {
            Action::Condition(code) => {
                Blocker::of_condition(code, outcome).zip(Some(Reach::Block(at.block)))
            }
            &Action::Guard { of, rule, .. } => {
                if rule.is_some()
                    && outcome.class().is_some_and(|class| class != ErrorClass::Skipped)
                {
                    self.recorder.warn_of_condition(of, &outcome);
                }
                Blocker::of_guard(rule, &outcome).zip(Some(Reach::Step(of)))
            }
            // The first task of a module's examples loads it. A later one's error will come again.
            Action::Open if index == 0 && block.mode == Mode::Scoped => {
                Blocker::of_module(outcome, self.settings.read.leniency()).zip(Some(Reach::State))
            }
            _ => None,
        };
        Ok(())
    }

    /// A step gets a verdict if it is selected, and otherwise has run only for its effect.
    fn step(&mut self, task: usize, is_selected: bool, mut outcome: Outcome) {
        let at = self.tasks[task].at;
        let (block, step) = self.document.step(at);
        let (read, results) = (&self.settings.read, &mut self.recorder.results);
        let is_optional = matches!(step.check, Check::OptionalSetup);
        if !is_optional {
            results.calls.extend(outcome.calls.drain(..).map(|name| (block.lang.clone(), name)));
        }
        if is_selected && self.settings.keep_outcomes {
            results.outcomes.entry(at).or_insert_with(|| outcome.clone());
        }
        let (rule, comparison) =
            Comparer::in_block(&read.languages, block, read.leniency()).compare(step, &outcome);
        if comparison == Comparison::Pass && step.origin == Origin::Word {
            self.words_matched.push(at.block);
        }
        if matches!(outcome.answer, Answer::Stopped(_)) {
            self.stopped.push(at);
        }
        let fatal = match comparison {
            // The step was meant to raise, so later steps miss nothing that it would have done.
            Comparison::Fail(Mismatch::OtherError)
                if outcome.class() == Some(ErrorClass::Raised) =>
            {
                None
            }
            Comparison::Fail(_) => outcome.reported_error(),
            _ => None,
        };
        let is_set_up = matches!(step.check, Check::OptionalSetup | Check::Setup | Check::Silent);
        let has_verdict = is_selected && !is_optional;
        if fatal.is_some() && is_set_up && !has_verdict && !step.origin.is_inferred() {
            let message = format!("set-up failed: {}", outcome.answer.shown());
            results.notices.push(Notice::warning(message, step.span.clone()));
        }
        let passed_over =
            outcome.facts.as_ref().map(|facts| facts.passed_over.clone()).unwrap_or_default();
        if fatal.is_some() || !passed_over.is_empty() {
            self.history.record(task, Event::Raised { passed_over, fatal });
        }
        if has_verdict {
            self.conclude(task, rule, comparison, outcome);
        } else if read.infer && matches!(comparison, Comparison::Fail(_)) {
            // Which step is blamed for borrowed set-up must not depend on the selection.
            self.context(task, &outcome);
        }
    }

    /// Records a pass, or hands the step on to the excuses.
    fn conclude(
        &mut self,
        task: usize,
        rule: &'static Rule,
        comparison: Comparison,
        outcome: Outcome,
    ) {
        let at = self.tasks[task].at;
        let step = self.document.step(at).1;
        let mismatch = match comparison {
            Comparison::Fail(mismatch) => mismatch,
            Comparison::NoResult if step.origin == Origin::Word => {
                return self.recorder.prose(at, rule);
            }
            Comparison::NoResult | Comparison::MayVary => {
                let reason = match comparison {
                    Comparison::MayVary => "its author says that its result may vary",
                    _ => "its statement has no value, and printed nothing",
                };
                let skip = Skip::Because(Box::new(SkipReason::new(reason, "")));
                return self.recorder.verdict(at, Verdict::Skipped(skip), rule);
            }
            // Set-up that the baseline lists needs a verdict, or its entry could never go stale.
            Comparison::NoExample if !self.recorder.is_known(at) => {
                return self.recorder.prose(at, rule);
            }
            Comparison::NoExample | Comparison::Pass => {
                let shown = match outcome.answer {
                    Answer::Value(value) if step.check.expected() == Some(&value) => None,
                    Answer::Value(value) => Some(value),
                    answer => Some(answer.shown().into_owned()),
                };
                return self.recorder.verdict(at, Verdict::Passed(shown), rule);
            }
        };
        let mut context = self.context(task, &outcome);
        if let Some((name, set_up)) = &context.unrun_mention {
            context.notes.push(self.recorder.warn_of_unrun_block(name, *set_up));
        }
        let (reruns, passed_in) = (Vec::new(), None);
        self.unmatched.push(Unmatched { at, rule, mismatch, outcome, context, reruns, passed_in });
    }

    /// What earlier statements have to do with a mismatch. Borrowed set-up has no verdict of its
    /// own, so its error is put down to the first step that needs it.
    fn context(&mut self, task: usize, outcome: &Outcome) -> FailureContext {
        let (at, leniency) = (self.tasks[task].at, self.settings.read.leniency());
        let graph = self.history.graph_for_failure(task);
        let failed = FailedStep { document: self.document, graph, at, leniency };
        let mut context = failed.context(outcome.reported_error());
        if let Some(cause) = cause_of(&context) {
            context.is_reported |= !self.blamed.insert(cause);
        }
        context
    }

    /// Gives the verdicts on the steps that did not pass. With an engine, it first gathers evidence.
    fn decide(&mut self, started: Option<&mut Started>) -> Result<(), Error> {
        if self.unmatched.is_empty() {
            return Ok(());
        }
        let Self { settings, planner, document, .. } = *self;
        let log = if started.is_some() { self.history.log() } else { &[] };
        let mut evidence = Evidence {
            settings,
            planner,
            log,
            known: if log.is_empty() {
                KnownNames::default()
            } else {
                KnownNames::new(document, log)
            },
            words_matched: &self.words_matched,
            stopped: &self.stopped,
            varying: Vec::new(),
        };
        if let Some(started) = started {
            evidence.gather(started, self.tasks, &mut self.unmatched)?;
        }
        // A step that is excused for another reason hands the blame on to the next.
        let mut unreported = HashSet::new();
        for mut unmatched in self.unmatched.drain(..) {
            let cause = cause_of(&unmatched.context);
            unmatched.context.is_reported &= !unreported.remove(&cause);
            let excuse = evidence.excuse(&unmatched);
            unreported
                .extend((excuse.is_some() && !unmatched.context.is_reported).then_some(cause));
            let Unmatched { at, rule, mismatch, mut outcome, mut context, reruns, .. } = unmatched;
            // It has given the same result each time, whatever it drew.
            outcome.random &= reruns.is_empty() || excuse.is_some();
            let meant = context.cause.as_ref().and_then(|error| evidence.known.meant_by(error));
            context.notes.extend(meant.map(|name| format!("did you mean `{name}`?")));
            let FailureContext { notes, cause, missed, .. } = context;
            let borrowed = missed.filter(|it| !it.is_in_step() && it.line.is_some()).map(Box::new);
            let failure = Failure { mismatch, outcome, notes, cause, borrowed };
            match excuse {
                Some((_, Excuse::Prose))
                    if settings.strict && failure.outcome.class().is_none() =>
                {
                    self.recorder.fail(at, failure, rule);
                }
                Some((rule, excuse)) => self.recorder.excused(at, rule, excuse, failure),
                None => self.recorder.fail(at, failure, rule),
            }
        }
        Ok(())
    }
}

/// The line and the error of the statement that a step has missed, if that raised.
fn cause_of(context: &FailureContext) -> Option<(Option<usize>, String)> {
    let missed = context.missed.as_ref()?;
    Some((missed.line, missed.error.as_ref()?.line_of_text()))
}
