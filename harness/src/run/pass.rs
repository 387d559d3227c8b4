//! One engine's pass over one state of a document: runs its tasks, and gives the verdicts.

use std::sync::atomic::Ordering;

use super::document::Findings;
use super::history::{self, History, error_of};
use super::plan::{Job, Task};
use super::session::Session;
use super::{Run, inferred};
use crate::compare::{Comparer, Comparison};
use crate::engine::Started;
use crate::model::{
    Answer, Cause, Check, Document, Error, ErrorClass, Failure, Mismatch, Mode, Notice, Origin,
    Outcome, ReportedError, Skip, SkipReason, Step, StepIndex, StepVerdict, Unfinished, Verdict,
    lines,
};

pub(super) struct Pass<'run, 'a> {
    run: &'a Run<'run>,
    /// The document's place in the run.
    index: usize,
    document: &'run Document,
    engine: usize,
    /// The selected steps, in order.
    selected: &'a [StepIndex],
    findings: &'a mut Findings,
    history: History,
    /// The steps without an expectation that an outside engine was not given.
    not_run: Vec<StepIndex>,
    /// What becomes of the steps that follow, in place of being run.
    blocked: Option<Blocked>,
    /// The inferred claims that have not passed, each after the index of its task.
    in_doubt: Vec<(usize, Failure)>,
    /// The blocks in which a one-word comment has matched.
    words_matched: Vec<usize>,
}

/// Steps that are not run.
struct Blocked {
    /// The block that they are in, or `None` for the rest of the state.
    block: Option<usize>,
    obstacle: SkipReason,
    /// The error with which the first of them fails.
    error: Option<Outcome>,
}

impl<'run, 'a> Pass<'run, 'a> {
    pub fn new(
        run: &'a Run<'run>,
        index: usize,
        document: &'run Document,
        engine: usize,
        selected: &'a [StepIndex],
        findings: &'a mut Findings,
    ) -> Self {
        Self {
            run,
            index,
            document,
            engine,
            selected,
            findings,
            history: History::new(run.settings.read.infer),
            not_run: Vec::new(),
            blocked: None,
            in_doubt: Vec::new(),
            words_matched: Vec::new(),
        }
    }

    /// Runs the tasks, and returns how many selected steps were among them.
    pub fn over(mut self, started: &mut Started, tasks: &[Task<'_>]) -> Result<usize, Error> {
        let (settings, document) = (self.run.settings, self.document);
        let launcher = &settings.engines[self.engine];
        let mut session = Session::new(settings, launcher, started, document, tasks);
        let mut done = 0;
        for (index, task) in tasks.iter().enumerate() {
            // As a rule it is the next of the selected steps, which spares the search.
            let is_selected = matches!(task.job, Job::Step)
                && (self.selected.get(done) == Some(&task.at)
                    || self.selected.binary_search(&task.at).is_ok());
            self.blocked
                .take_if(|blocked| blocked.block.is_some_and(|block| block != task.at.block));
            if self.is_cut_off(task.at) || self.blocked.is_some() {
                self.leave_out(task.at, is_selected);
            } else {
                self.run.announce(self.index, Some(&document.step(task.at).1.id));
                self.take(index, task, is_selected, session.run(index)?)?;
            }
            done += usize::from(is_selected);
            self.run.advance(usize::from(is_selected));
        }
        self.findings.set_aside = self.findings.set_aside.max(session.set_aside);

        let mut in_doubt = std::mem::take(&mut self.in_doubt);
        in_doubt.retain(|(task, Failure { cause, outcome, .. })| {
            let at = tasks[*task].at;
            // A call of what does not exist is an error, whatever its comment is.
            cause.as_ref().map_or(outcome.class(), |root| root.class) == Some(ErrorClass::Missing)
                || document.step(at).1.origin != Origin::Word
                || self.words_matched.contains(&at.block)
        });
        let mut second_run = Session::new(settings, launcher, started, document, tasks);
        if launcher.outside && !in_doubt.is_empty() {
            // A reset may keep what differs between runs, such as addresses and the seed of hashes.
            second_run.replace_engine()?;
        }
        let varying = inferred::varying(&mut second_run, tasks, &in_doubt)?;
        for ((task, failure), varies) in in_doubt.into_iter().zip(varying) {
            match varies {
                true => self.cannot_check(tasks[task].at, &inferred::varies(), failure),
                false => self.fail(tasks[task].at, failure),
            }
        }
        Ok(done)
    }

    fn is_cut_off(&self, at: StepIndex) -> bool {
        self.findings.failed_at.is_some_and(|failed| failed < at)
            || self.run.first_failed.load(Ordering::Relaxed) < self.index
    }

    fn leave_out(&mut self, at: StepIndex, is_selected: bool) {
        self.findings.unfinished.insert(at, Unfinished::NotRun);
        let step = self.document.step(at).1;
        if !is_selected || !step.check.is_example() || step.origin == Origin::Word {
            return;
        }
        if let Some(outcome) = self.blocked.as_mut().and_then(|blocked| blocked.error.take()) {
            let cause = error_of(&outcome);
            return self.fail(
                at,
                Failure { mismatch: Mismatch::Raised, outcome, notes: Vec::new(), cause },
            );
        }
        let skip = match &self.blocked {
            Some(blocked) => Skip::Because(Box::new(blocked.obstacle.clone())),
            None => Skip::FailFast,
        };
        self.record(at, Verdict::Skipped(skip));
    }

    /// Takes in the outcome of the task at `index`.
    fn take(
        &mut self,
        index: usize,
        task: &Task<'_>,
        is_selected: bool,
        outcome: Outcome,
    ) -> Result<(), Error> {
        let block = &self.document.blocks[task.at.block];
        let is_unneeded = outcome.facts.as_ref().is_some_and(|facts| facts.unneeded);
        match (&task.job, &outcome.answer) {
            (Job::Step, _) => self.step(index, task.at, is_selected, outcome),
            (Job::NotRun, _) => {
                self.findings.unfinished.insert(task.at, Unfinished::NotRun);
                self.not_run.push(task.at);
            }
            (Job::NotRunChange(change), _) => self.history.not_run(change, task.at.block),
            _ if is_unneeded => {}
            (Job::Borrowed(loan), _) => {
                self.findings.lent.extend(outcome.class().is_none().then(|| loan.code.clone()));
                self.history.borrowed(loan, task.at.block, error_of(&outcome));
            }
            (Job::Bind(_), Answer::Value(statement)) => {
                self.findings.assumed_imports.insert(statement.clone());
            }
            (Job::Bind(name), _) => self.remember(task.at, name, None, error_of(&outcome), true),
            (Job::Condition(code), Answer::Value(_)) => {
                if !outcome.is_false() {
                    let obstacle =
                        SkipReason::new("its block is skipped, since this is true", *code);
                    self.blocked =
                        Some(Blocked { block: Some(task.at.block), obstacle, error: None });
                }
            }
            (Job::Open | Job::Prelude(_), Answer::Value(_)) => {}
            (Job::Condition(words), _) if is_prose(words, &outcome) => {
                let obstacle =
                    SkipReason::new("its block is skipped, as its condition is no code", *words);
                self.blocked = Some(Blocked { block: Some(task.at.block), obstacle, error: None });
            }
            (Job::Condition(code), _) => {
                let obstacle =
                    SkipReason::new("the condition for skipping its block raises an error", *code);
                self.blocked =
                    Some(Blocked { block: Some(task.at.block), obstacle, error: Some(outcome) });
            }
            // The first task of a module's examples loads it. Any other error will come again.
            (Job::Open, _) if index > 0 || block.mode != Mode::Scoped => {}
            (Job::Open, _) => {
                let unsupported =
                    error_of(&outcome).filter(|error| error.class == Some(ErrorClass::Unsupported));
                let obstacle = unsupported.as_ref().and_then(history::obstacle);
                let error = obstacle.is_none().then_some(outcome);
                let obstacle =
                    obstacle.unwrap_or_else(|| SkipReason::new("its module does not import", ""));
                self.blocked = Some(Blocked { block: None, obstacle, error });
            }
            (Job::Prelude(_), answer) => {
                let cause = Cause::Prelude {
                    lang: block.lang.clone(),
                    document: self.document.path.clone(),
                    reason: answer.shown().into_owned(),
                };
                return Err(cause.into());
            }
        }
        Ok(())
    }

    /// A step gets a verdict if it is selected, and otherwise has run only for its effect.
    fn step(&mut self, index: usize, at: StepIndex, is_selected: bool, mut outcome: Outcome) {
        let settings = self.run.settings;
        let (block, step) = self.document.step(at);
        let is_optional = matches!(step.check, Check::OptionalSetup);
        if !is_optional {
            self.findings
                .calls
                .extend(outcome.calls.drain(..).map(|name| (block.lang.clone(), name)));
        }
        if matches!(outcome.answer, Answer::Value(_)) {
            self.history.ran(self.comparer(at).language, &step.code);
        }
        for error in outcome.facts.iter().flat_map(|facts| &facts.passed_over) {
            self.findings.unfinished.insert(at, Unfinished::Raised);
            let statement =
                inferred::statement_at(&step.code, error.line, self.comparer(at).language);
            self.remember(at, statement, error.line, Some(error.clone()), true);
        }
        if is_selected && settings.keep_outcomes {
            self.findings.outcomes.entry(at).or_insert_with(|| outcome.clone());
        }
        let (_, comparison) = self.comparer(at).compare(step, &outcome);
        if comparison == Comparison::Pass
            && step.origin == Origin::Word
            && self.words_matched.last() != Some(&at.block)
        {
            self.words_matched.push(at.block);
        }
        let error =
            if matches!(comparison, Comparison::Fail(_)) { error_of(&outcome) } else { None };
        let is_expected = comparison == Comparison::Fail(Mismatch::OtherError)
            && outcome.class() == Some(ErrorClass::Raised);
        if error.is_some() && !is_expected {
            self.findings.unfinished.insert(at, Unfinished::Raised);
        }
        if is_selected && !is_optional {
            self.give_verdict(index, at, comparison, outcome);
        } else if error.is_some()
            && matches!(step.check, Check::OptionalSetup | Check::Setup | Check::Silent)
            && !step.origin.is_inferred()
        {
            let message = format!("set-up failed: {}", outcome.answer.shown());
            self.findings.notices.push(Notice::warning(message, step.span.clone()));
        }
        if let Some(ReportedError { line, .. }) = error {
            let from = lines(&step.code, 0)
                .nth(line.unwrap_or(1).saturating_sub(1))
                .map_or(0, |line| line.start);
            self.remember(at, &step.code[from..], line, error, !step.check.is_example());
        }
    }

    fn give_verdict(
        &mut self,
        index: usize,
        at: StepIndex,
        comparison: Comparison,
        outcome: Outcome,
    ) {
        let step = self.document.step(at).1;
        let is_untaken = outcome.facts.as_ref().is_some_and(|facts| facts.untaken);
        let mismatch = match comparison {
            // Set-up that is listed as failing needs a verdict, or its entry could never go stale.
            Comparison::NoExample if !self.is_known(step) => return,
            Comparison::NoExample | Comparison::Pass => {
                let shown = match outcome.answer {
                    Answer::Value(value) if step.check.expected() == Some(&value) => None,
                    Answer::Value(value) => Some(value),
                    answer => Some(answer.shown().into_owned()),
                };
                return self.record(at, Verdict::Passed(shown));
            }
            Comparison::NoResult if step.origin == Origin::Word => return,
            Comparison::NoResult => {
                let obstacle =
                    SkipReason::new("its statement has no value, and printed nothing", "");
                return self.record(at, Verdict::Skipped(Skip::Because(Box::new(obstacle))));
            }
            Comparison::Fail(_)
                if is_untaken
                    && step.origin == Origin::Stated
                    && self.document.is_beside_code(step) =>
            {
                let obstacle =
                    SkipReason::new("its marker stands in a branch that did not run", "");
                return self.record(at, Verdict::Skipped(Skip::Because(Box::new(obstacle))));
            }
            Comparison::Fail(mismatch) => mismatch,
        };
        let error = error_of(&outcome);
        let is_unsupported = outcome.class() == Some(ErrorClass::Unsupported);
        let mut hindsight =
            self.history.explain(self.comparer(at).language, &step.code, at.block, error);
        hindsight.notes.extend(self.warn_of_block_not_run(at, &outcome));
        let obstacle = hindsight.obstacle.or_else(|| inferred::doubt(step, &outcome));
        let excuse = self.comparer(at).excuse(step, &outcome, obstacle.as_ref());
        let failure = Failure { mismatch, outcome, notes: hindsight.notes, cause: hindsight.cause };
        if let Some(excuse) = excuse {
            return self.cannot_check(at, &excuse, failure);
        }
        match obstacle {
            Some(obstacle) if is_unsupported || step.origin.is_inferred() => {
                self.cannot_check(at, &obstacle, failure);
            }
            _ if step.origin.is_inferred() => self.in_doubt.push((index, failure)),
            _ => self.fail(at, failure),
        }
    }

    /// Skips a claim, or under `--strict` fails it. Set-up and a mere word are passed over.
    fn cannot_check(&mut self, at: StepIndex, obstacle: &SkipReason, failure: Failure) {
        let step = self.document.step(at).1;
        if step.origin == Origin::Word && !self.words_matched.contains(&at.block) {
            return;
        }
        if self.run.settings.strict {
            self.fail(
                at,
                Failure {
                    mismatch: Mismatch::Unchecked,
                    notes: vec![obstacle.to_string()],
                    ..failure
                },
            );
        } else if step.check.is_example() {
            self.record(at, Verdict::Skipped(Skip::Because(Box::new(obstacle.clone()))));
        }
    }

    fn fail(&mut self, at: StepIndex, failure: Failure) {
        if self.is_known(self.document.step(at).1) {
            return self.record(at, Verdict::Known(Box::new(failure)));
        }
        if self.run.settings.fail_fast {
            self.findings.failed_at = Some(at);
            self.run.first_failed.fetch_min(self.index, Ordering::Relaxed);
        }
        self.record(at, Verdict::Failed(Box::new(failure)));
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
        let read = &self.run.settings.read;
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
        if !self.findings.notices.iter().any(|notice| notice.message.starts_with(&title)) {
            let advice = format!(
                "{} to run the statement that binds it, or write `setup` after the block's language",
                read.caller.pass("infer")
            );
            self.findings
                .notices
                .push(Notice::warning(format!("{title}\n{advice}"), set_up.span.clone()));
        }
        Some(format!("earlier, at line {}, {title}", self.document.line(set_up.span.start)))
    }

    fn comparer(&self, at: StepIndex) -> Comparer<'run> {
        let read = &self.run.settings.read;
        Comparer::in_block(&read.languages, &self.document.blocks[at.block], read.leniency())
    }

    fn is_known(&self, step: &Step) -> bool {
        self.run.known.holds(&step.id, &self.run.settings.engines[self.engine].name)
    }

    fn record(&mut self, place: StepIndex, verdict: Verdict) {
        self.findings.results.push(StepVerdict { place, engine: self.engine, verdict });
    }
}

/// Whether what follows `skip if` is a reason in words, as release 0.1.0 took all of them to be.
fn is_prose(condition: &str, outcome: &Outcome) -> bool {
    let is_words = || condition.chars().all(|c| c.is_alphanumeric() || " -',".contains(c));
    outcome.class() == Some(ErrorClass::Syntax)
        || outcome.class() == Some(ErrorClass::Unbound) && is_words()
}
