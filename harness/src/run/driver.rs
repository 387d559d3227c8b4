//! Runs the tasks of one state on one engine, and takes each outcome through the later phases.

use super::Settings;
use super::history::{History, statement_at};
use super::plan::{Job, Task};
use super::recorder::Recorder;
use super::session::Session;
use crate::compare::{Comparer, Comparison};
use crate::engine::Started;
use crate::excuse::unrun::{Blocker, FAIL_FAST};
use crate::excuse::{Case, FailureContext, excuse};
use crate::model::{
    Answer, Cause, Check, Document, Error, ErrorClass, Failure, LogEntry, Mismatch, Mode, Notice,
    Omission, Origin, Outcome, Purpose, ReportedError, Rule, Skip, SkipReason, StepIndex,
    Unfinished, Verdict, lines,
};

pub(super) struct Driver<'run, 'a, 'r> {
    settings: &'a Settings,
    document: &'run Document,
    tasks: &'r [Task<'r>],
    recorder: &'r mut Recorder<'run, 'a>,
    history: History,
    /// The steps without an expectation that an outside engine was not given.
    not_run: Vec<StepIndex>,
    /// What keeps the next steps from running, and their block, or `None` for the whole state.
    blocker: Option<(Blocker, Option<usize>)>,
    /// The inferred claims that did not pass. They are decided when the whole state has run.
    deferred: Vec<Unmatched>,
    /// The blocks in which a one-word comment has matched.
    words_matched: Vec<usize>,
}

/// A step that did not pass, and has no verdict yet.
struct Unmatched {
    task: usize,
    rule: &'static Rule,
    mismatch: Mismatch,
    outcome: Outcome,
    context: FailureContext,
    second_run: Option<Outcome>,
}

impl<'run, 'a, 'r> Driver<'run, 'a, 'r> {
    pub fn new(recorder: &'r mut Recorder<'run, 'a>, tasks: &'r [Task<'r>]) -> Self {
        let settings = recorder.run.settings;
        Self {
            settings,
            document: recorder.document,
            tasks,
            recorder,
            history: History::new(settings.read.infer),
            not_run: Vec::new(),
            blocker: None,
            deferred: Vec::new(),
            words_matched: Vec::new(),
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
            let is_selected = matches!(task.job, Job::Step)
                && (selected.get(done) == Some(&task.at)
                    || selected.binary_search(&task.at).is_ok());
            self.blocker.take_if(|(_, block)| block.is_some_and(|block| block != task.at.block));
            if self.recorder.is_cut_off(task.at) || self.blocker.is_some() {
                self.leave_out(task, is_selected);
            } else {
                run.announce(self.recorder.index, Some(&document.step(task.at).1.id));
                self.take(index, is_selected, session.run(index)?)?;
            }
            done += usize::from(is_selected);
            run.advance(usize::from(is_selected));
        }
        self.recorder.set_aside = self.recorder.set_aside.max(session.set_aside);

        let mut second_run = Session::new(settings, launcher, started, document, tasks);
        for mut unmatched in std::mem::take(&mut self.deferred) {
            // Waiting out a time limit twice would tell nothing.
            let has_ended =
                matches!(unmatched.outcome.answer, Answer::Value(_) | Answer::Error { .. });
            if has_ended && excuse(&self.case(&unmatched)).is_none() {
                unmatched.second_run = second_run.run_again(unmatched.task)?;
            }
            self.decide(unmatched);
        }
        Ok(done)
    }

    fn leave_out(&mut self, Task { at, job, .. }: &Task<'_>, is_selected: bool) {
        self.recorder.results.unfinished.insert(*at, Unfinished::NotRun);
        if matches!(job, Job::Step) {
            self.log_step(*at, Purpose::NotRun(Omission::Skipped), None);
        }
        match &mut self.blocker {
            _ if !is_selected => {}
            None => self.recorder.not_run(*at, Skip::FailFast, &FAIL_FAST),
            Some((Blocker { rule, skip, error }, _)) => {
                match error.take_if(|_| self.recorder.is_counted(*at)) {
                    Some(outcome) => {
                        let (mismatch, cause) = (Mismatch::Raised, outcome.reported_error());
                        let failure = Failure { mismatch, outcome, notes: Vec::new(), cause };
                        self.recorder.fail(*at, failure, rule);
                    }
                    None => self.recorder.not_run(*at, skip.clone(), rule),
                }
            }
        }
    }

    /// Takes in the outcome of the task at `index`.
    fn take(&mut self, index: usize, is_selected: bool, outcome: Outcome) -> Result<(), Error> {
        let Task { at, ref job, .. } = self.tasks[index];
        let block = &self.document.blocks[at.block];
        let is_unneeded = outcome.facts.as_ref().is_some_and(|facts| facts.unneeded);
        match job {
            Job::Step => self.step(index, is_selected, outcome),
            Job::NotRun => {
                self.recorder.results.unfinished.insert(at, Unfinished::NotRun);
                self.not_run.push(at);
                self.log_step(at, Purpose::NotRun(Omission::NoClaim), None);
            }
            Job::NotRunChange(change) => self.history.not_run(change, at.block),
            _ if is_unneeded => {}
            Job::Borrowed(loan) => {
                self.recorder
                    .results
                    .lent
                    .extend(outcome.class().is_none().then(|| loan.code.clone()));
                let purpose = Purpose::Borrowed(loan.needed.clone());
                self.log(at, Some(loan.line), &loan.code, purpose, outcome.reported_error());
                self.history.borrowed(loan, at.block, outcome.reported_error());
            }
            Job::Bind(name) => {
                let code =
                    if outcome.class().is_none() { &outcome.answer.shown() } else { &**name };
                self.log(
                    at,
                    None,
                    code,
                    Purpose::Package(name.to_string()),
                    outcome.reported_error(),
                );
                match outcome.answer {
                    Answer::Value(statement) => _ = self.recorder.assumed_imports.insert(statement),
                    _ => self.remember(at, name, None, outcome.reported_error(), true),
                }
            }
            Job::Condition(code) => {
                self.log(at, None, code, Purpose::Condition, outcome.reported_error());
                self.blocker = Blocker::of_condition(code, outcome).zip(Some(Some(at.block)));
            }
            // The first task of a module's examples loads it. A later one's error will come again.
            Job::Open if index == 0 && block.mode == Mode::Scoped => {
                self.blocker = Blocker::of_module(outcome).zip(Some(None));
            }
            Job::Open => {}
            Job::Prelude(code) if outcome.class().is_none() => {
                self.log(at, None, code, Purpose::Prelude, None);
            }
            Job::Prelude(_) => {
                let cause = Cause::Prelude {
                    lang: block.lang.clone(),
                    document: self.document.path.clone(),
                    reason: outcome.answer.shown().into_owned(),
                };
                return Err(cause.into());
            }
        }
        Ok(())
    }

    /// A step gets a verdict if it is selected, and otherwise has run only for its effect.
    fn step(&mut self, task: usize, is_selected: bool, mut outcome: Outcome) {
        let at = self.tasks[task].at;
        let (block, step) = self.document.step(at);
        let (comparer, results) = (self.comparer(at), &mut self.recorder.results);
        let is_optional = matches!(step.check, Check::OptionalSetup);
        if !is_optional {
            results.calls.extend(outcome.calls.drain(..).map(|name| (block.lang.clone(), name)));
        }
        if is_selected && self.settings.keep_outcomes {
            results.outcomes.entry(at).or_insert_with(|| outcome.clone());
        }
        if matches!(outcome.answer, Answer::Value(_)) {
            self.history.ran(comparer.language, &step.code);
        }
        for error in outcome.facts.iter().flat_map(|facts| &facts.passed_over) {
            self.recorder.results.unfinished.insert(at, Unfinished::Raised);
            let statement = statement_at(&step.code, error.line, comparer.language);
            self.remember(at, statement, error.line, Some(error.clone()), true);
        }
        let (rule, comparison) = comparer.compare(step, &outcome);
        if comparison == Comparison::Pass && step.origin == Origin::Word {
            self.words_matched.push(at.block);
        }
        let error =
            matches!(comparison, Comparison::Fail(_)).then(|| outcome.reported_error()).flatten();
        let is_expected = comparison == Comparison::Fail(Mismatch::OtherError)
            && outcome.class() == Some(ErrorClass::Raised);
        if error.is_some() && !is_expected {
            self.recorder.results.unfinished.insert(at, Unfinished::Raised);
        }
        self.log_step(at, Purpose::Step, error.clone());
        if is_selected && !is_optional {
            self.conclude(task, rule, comparison, outcome);
        } else if error.is_some()
            && matches!(step.check, Check::OptionalSetup | Check::Setup | Check::Silent)
            && !step.origin.is_inferred()
        {
            let message = format!("set-up failed: {}", outcome.answer.shown());
            self.recorder.results.notices.push(Notice::warning(message, step.span.clone()));
        }
        if let Some(ReportedError { line, .. }) = error {
            let from = lines(&step.code, 0)
                .nth(line.unwrap_or(1).saturating_sub(1))
                .map_or(0, |line| line.start);
            self.remember(at, &step.code[from..], line, error, !step.check.is_example());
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
            Comparison::NoResult => {
                let reason = SkipReason::new("its statement has no value, and printed nothing", "");
                let skip = Skip::Because(Box::new(reason));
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
        let language = self.comparer(at).language;
        let mut context =
            self.history.explain(language, &step.code, at.block, outcome.reported_error());
        context.notes.extend(self.warn_of_block_not_run(at, &outcome));
        let unmatched = Unmatched { task, rule, mismatch, outcome, context, second_run: None };
        if step.origin.is_inferred() {
            self.deferred.push(unmatched)
        } else {
            self.decide(unmatched)
        }
    }

    fn decide(&mut self, unmatched: Unmatched) {
        let (at, excuse) = (self.tasks[unmatched.task].at, excuse(&self.case(&unmatched)));
        let Unmatched { rule, mismatch, outcome, context, .. } = unmatched;
        let failure = Failure { mismatch, outcome, notes: context.notes, cause: context.cause };
        match excuse {
            Some((rule, excuse)) => self.recorder.excused(at, rule, excuse, failure),
            None => self.recorder.fail(at, failure, rule),
        }
    }

    fn case<'c>(&'c self, unmatched: &'c Unmatched) -> Case<'c> {
        let at = self.tasks[unmatched.task].at;
        let (block, step) = self.document.step(at);
        Case {
            document: self.document,
            block,
            step,
            language: self.comparer(at).language,
            leniency: self.settings.read.leniency(),
            mismatch: unmatched.mismatch,
            outcome: &unmatched.outcome,
            context: &unmatched.context,
            word_matched: self.words_matched.contains(&at.block),
            second_run: unmatched.second_run.as_ref(),
        }
    }

    fn log_step(&mut self, at: StepIndex, purpose: Purpose, error: Option<ReportedError>) {
        if self.settings.keep_outcomes {
            let step = self.document.step(at).1;
            self.log(at, Some(self.document.code_line(step, 1)), &step.code, purpose, error);
        }
    }

    fn log(
        &mut self,
        step: StepIndex,
        line: Option<usize>,
        code: &str,
        purpose: Purpose,
        error: Option<ReportedError>,
    ) {
        if self.settings.keep_outcomes {
            let (engine, code, log) =
                (self.recorder.engine, code.to_owned(), &mut self.recorder.results.log);
            let dependencies =
                (0..log.len()).rev().take_while(|&index| log[index].step == step).collect();
            log.push(LogEntry { engine, step, line, code, purpose, error, dependencies });
        }
    }

    /// Adds to the history that some code raised, on a line of the code of the step `at`.
    fn remember(
        &mut self,
        at: StepIndex,
        code: &str,
        line: Option<usize>,
        error: Option<ReportedError>,
        is_set_up: bool,
    ) {
        let step = self.document.step(at).1;
        let line = line.map_or(self.document.line(step.span.start), |line| {
            self.document.code_line(step, line)
        });
        if let Some(error) = error {
            self.history.raised(
                self.comparer(at).language,
                code,
                (at.block, line),
                error,
                is_set_up,
            );
        }
    }

    /// Without inference, points once at the first block that was not run and may bind the name
    /// that a step lacks, and gives a note that recalls it.
    fn warn_of_block_not_run(&mut self, at: StepIndex, outcome: &Outcome) -> Option<String> {
        let read = &self.settings.read;
        if read.infer || outcome.class() != Some(ErrorClass::Unbound) {
            return None;
        }
        let (language, message) = (self.comparer(at).language, outcome.answer.shown());
        let is_unknown =
            |name: &&str| match outcome.thrown().and_then(|error| error.name.as_deref()) {
                Some(unknown) => unknown == *name,
                None => message
                    .split(|c: char| !c.is_alphanumeric() && c != '_')
                    .any(|word| word == *name),
            };
        let name = language.names(&self.document.step(at).1.code).find(is_unknown)?;
        let mut not_run = self.not_run.iter().map(|&at| self.document.step(at).1);
        let set_up =
            not_run.find(|set_up| language.names(&set_up.code).any(|word| word == name))?;
        let title = format!("a block that mentions `{name}` was not run, as it has no expectation");
        if !self.recorder.results.notices.iter().any(|notice| notice.message.starts_with(&title)) {
            let advice = format!(
                "{} to run the statement that binds it, or write `setup` after the block's language",
                read.caller.pass("infer")
            );
            self.recorder
                .results
                .notices
                .push(Notice::warning(format!("{title}\n{advice}"), set_up.span.clone()));
        }
        Some(format!("earlier, at line {}, {title}", self.document.line(set_up.span.start)))
    }

    fn comparer<'c>(&self, at: StepIndex) -> Comparer<'c>
    where
        'a: 'c,
        'run: 'c,
    {
        let read = &self.settings.read;
        Comparer::in_block(&read.languages, &self.document.blocks[at.block], read.leniency())
    }
}
