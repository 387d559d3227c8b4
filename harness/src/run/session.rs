//! Gives one engine the tasks of one state, and rebuilds that state after a crash or a panic.

use std::collections::BTreeMap;

use super::Settings;
use super::requests::Requests;
use crate::engine::{Definitions, Feature, Launcher, Started};
use crate::model::{Answer, Block, Check, Document, Error, Mode, Outcome, StepIndex};
use crate::plan::{Action, Reach, Task};
use crate::support::caught;

/// How many requests an engine that takes them is sent ahead of its answers.
const WINDOW: usize = 1024;
/// One engine at work on one state of a document.
pub(super) struct Session<'a> {
    settings: &'a Settings,
    launcher: &'a Launcher,
    started: &'a mut Started,
    document: &'a Document,
    tasks: &'a [Task<'a>],
    /// The tasks that built the present state.
    history: Vec<usize>,
    /// Whether the engine must be reset and given the history before it runs more.
    stale: bool,
    /// The first task that has not been sent.
    unsent: usize,
    /// The steps that are not to be run.
    left_out: &'a [StepIndex],
    /// The languages whose literate definitions the engine has had since its reset.
    defined: Vec<&'a str>,
    /// How many of those definitions it ignored, because it has the name built in.
    pub set_aside: usize,
}

impl<'a> Session<'a> {
    pub fn new(
        settings: &'a Settings,
        launcher: &'a Launcher,
        started: &'a mut Started,
        document: &'a Document,
        tasks: &'a [Task<'a>],
    ) -> Self {
        Self {
            settings,
            launcher,
            started,
            document,
            tasks,
            history: Vec::new(),
            stale: true,
            unsent: 0,
            left_out: &[],
            defined: Vec::new(),
            set_aside: 0,
        }
    }

    /// Runs the next task. Requests are sent ahead, so a caller may leave tasks out only right
    /// after a [checkpoint](Self::is_checkpoint).
    pub fn run(&mut self, index: usize) -> Result<Outcome, Error> {
        if !self.is_request(index) {
            return Ok(Outcome::value(""));
        }
        if matches!(self.tasks[index].action, Action::Open)
            && self.block(index).mode == Mode::Scoped
        {
            self.history.clear();
        }
        while self.stale {
            self.restore()?;
        }
        let outcome = self.exchange(index, !self.settings.fail_fast)?;
        if !self.stale {
            self.history.push(index);
        }
        Ok(outcome)
    }

    /// Runs all the tasks that no condition switches off, but for some steps. Returns the others' outcomes.
    pub fn run_all(
        mut self,
        left_out: &'a [StepIndex],
    ) -> Result<BTreeMap<StepIndex, Outcome>, Error> {
        self.left_out = left_out;
        let (mut outcomes, mut blocked) = (BTreeMap::new(), None::<Reach>);
        for (index, task) in self.tasks.iter().enumerate() {
            blocked.take_if(|reach| !reach.covers(task));
            if blocked.is_none() && self.is_request(index) {
                let outcome = self.run(index)?;
                blocked = Reach::of_condition(task).filter(|_| !outcome.is_false());
                outcomes
                    .extend(matches!(task.action, Action::Step(_)).then_some((task.at, outcome)));
            }
        }
        Ok(outcomes)
    }

    /// Resets and replays. A task that crashes this time leaves the history, so retrying ends.
    fn restore(&mut self) -> Result<(), Error> {
        let module = self.tasks.first().and_then(|task| self.document.module_of(task.at.block));
        // An engine that panics here is replaced by a fresh one, which does as well as a reset.
        if caught(|| self.started.reset(module)).is_err() {
            self.replace_engine()?;
        }
        self.defined.clear();
        self.stale = false;
        self.unsent = 0;
        for position in 0..self.history.len() {
            self.exchange(self.history[position], false)?;
            if self.stale {
                self.history.remove(position);
                break;
            }
        }
        Ok(())
    }

    fn exchange(&mut self, index: usize, may_send_ahead: bool) -> Result<Outcome, Error> {
        let outcome = match self
            .define(&self.block(index).lang)
            .and_then(|()| self.ask(index, may_send_ahead))
        {
            Ok(outcome) => outcome,
            Err(panic) => {
                self.replace_engine()?;
                Answer::Crashed(panic).into()
            }
        };
        self.stale |= outcome.state_lost || matches!(outcome.answer, Answer::Crashed(_));
        Ok(outcome)
    }

    /// The engine's outcome for a task, or the message of its panic.
    fn ask(&mut self, index: usize, may_send_ahead: bool) -> Result<Outcome, String> {
        let can_send_ahead = may_send_ahead && self.started.with(Feature::Pipeline).is_some();
        let requests = Requests {
            settings: self.settings,
            document: self.document,
            has_facts: self.started.with(Feature::Facts).is_some(),
            has_trees: self.started.with(Feature::Trees).is_some(),
        };
        if let Started::InProcess(engine) = self.started {
            return requests.with(&self.tasks[index], |request| caught(|| engine.eval(request)));
        }
        let mut due = Vec::new();
        // The window is filled half at a time, so that requests are written in bulk.
        if self.unsent <= index || can_send_ahead && self.unsent - index < WINDOW / 2 {
            let end = if can_send_ahead { self.tasks.len().min(index + WINDOW) } else { index + 1 };
            self.unsent = self.unsent.max(index);
            while self.unsent < end
                && (self.unsent == index || !self.is_checkpoint(self.unsent - 1))
            {
                due.extend(self.is_request(self.unsent).then_some(self.unsent));
                self.unsent += 1;
            }
        }
        let timeout = self.block(index).timeout.unwrap_or(self.settings.timeout);
        let Started::Process(engine) = self.started else {
            unreachable!("it is not in this process")
        };
        for task in due {
            requests.with(&self.tasks[task], |request| engine.send(request));
        }
        Ok(engine.receive(timeout))
    }

    /// Whether a task's outcome must be known before any later task is sent.
    fn is_checkpoint(&self, index: usize) -> bool {
        let next_lang =
            self.tasks.get(index + 1).map(|next| &self.document.blocks[next.at.block].lang);
        match self.tasks[index].action {
            Action::Prelude(_) | Action::Condition(_) | Action::Guard { .. } => true,
            Action::Open if index == 0 => true,
            // The next language may have definitions to be given first.
            _ => next_lang != Some(&self.block(index).lang),
        }
    }

    fn is_request(&self, index: usize) -> bool {
        let Task { at, action, .. } = &self.tasks[index];
        match action {
            Action::NotRun => false,
            Action::Step(_) if self.left_out.contains(at) => false,
            Action::Step(_) => !matches!(self.document.step(*at).1.check, Check::Malformed(_)),
            _ => true,
        }
    }

    fn block(&self, index: usize) -> &'a Block {
        &self.document.blocks[self.tasks[index].at.block]
    }

    /// Gives the engine a language's literate definitions, once. An error is the message of its panic.
    fn define(&mut self, lang: &'a str) -> Result<(), String> {
        if self.defined.contains(&lang) {
            return Ok(());
        }
        self.defined.push(lang);
        let blocks = self
            .document
            .blocks
            .iter()
            .filter(|block| block.mode == Mode::Definitions && block.lang == lang);
        let source: String =
            blocks.flat_map(|block| &block.steps).flat_map(|step| [&step.code, "\n"]).collect();
        if !source.is_empty() {
            let definitions =
                Definitions { lang, source: &source, preferred: self.settings.literate };
            let set_aside = caught(|| self.started.engine().define(&definitions))?;
            self.set_aside = self.set_aside.max(set_aside);
        }
        Ok(())
    }

    /// Starts the engine anew, as is needed after a panic, which may have broken its invariants.
    fn replace_engine(&mut self) -> Result<(), Error> {
        let broken = std::mem::replace(self.started, self.launcher.start()?);
        caught(|| drop(broken)).ok();
        Ok(())
    }
}
