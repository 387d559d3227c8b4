//! Lists all that an engine is given in one state of a document, before any of it runs.

use super::set_up::Resolver;
use super::statements::{Parsed, complete, step_entries};
use super::tentative::{self, Pruned};
use crate::engine::Launcher;
use crate::language::Language;
use crate::model::{
    Check, Document, Guard, LogEntry, Mode, Omission, Purpose, Rule, Statement, Step, StepIndex,
};
use crate::read;

/// Code to run at the start of every fresh state.
#[derive(Clone)]
pub(crate) struct Prelude {
    /// The language that it is for, if it is not for all.
    pub lang: Option<String>,
    pub code: String,
}

/// One request to an engine, or one step that the engine is not given.
pub(crate) struct Task<'a> {
    /// The step that it is, or is for.
    pub at: StepIndex,
    pub action: Action<'a>,
    /// Whether it is the first request of its block. That request carries all of the block's code.
    pub opens_block: bool,
}

pub(crate) enum Action<'a> {
    /// Run the step: all of it, or what is left of it in a block with only tentative claims.
    Step(Option<Box<Pruned>>),
    /// Start a block and run nothing, because other tasks come before its first step.
    Open,
    Prelude(&'a str),
    /// Evaluate the block's `skip if` condition.
    Condition(&'a str),
    /// Evaluate a condition that may switch off the step `of`. The next task runs code of that step.
    Guard {
        of: StepIndex,
        code: &'a str,
        /// The rule of its mark, unless it is the `skip if` of a block that is borrowed from.
        rule: Option<&'static Rule>,
    },
    /// Run a statement of the step `from`, because it binds a name that this step needs.
    Borrow {
        from: StepIndex,
        statement: &'a Statement,
        name: &'a str,
        /// Whether the engine leaves it out if the name is bound by then.
        unless_bound: bool,
    },
    /// Bind a name that goes without saying, unless it is bound. The second text is code that uses it.
    Bind(&'a str, &'a str),
    /// Leave the step out. Its block has no claim, and the engine is an outside one.
    NotRun,
}

impl Task<'_> {
    /// The step whose code it runs, or whose condition it evaluates.
    pub fn source(&self) -> Option<StepIndex> {
        match self.action {
            Action::Step(_) => Some(self.at),
            Action::Borrow { from: step, .. } | Action::Guard { of: step, .. } => Some(step),
            _ => None,
        }
    }

    /// The code of its step that is run.
    pub fn code<'s>(&'s self, step: &'s Step) -> &'s str {
        match &self.action {
            Action::Step(Some(pruned)) => &pruned.code,
            _ => &step.code,
        }
    }
}

/// The tasks that are left out, right after one that says so.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    State,
    Block(usize),
    /// Those whose [source](Task::source) is this step.
    Step(StepIndex),
}

impl Reach {
    /// What a task switches off, if it evaluates a condition and that is true.
    pub fn of_condition(task: &Task<'_>) -> Option<Self> {
        match task.action {
            Action::Condition(_) => Some(Self::Block(task.at.block)),
            Action::Guard { of, .. } => Some(Self::Step(of)),
            _ => None,
        }
    }

    pub fn covers(self, task: &Task<'_>) -> bool {
        match self {
            Self::State => true,
            Self::Block(block) => task.at.block == block,
            Self::Step(step) => task.source() == Some(step),
        }
    }
}

/// Plans one document for one engine.
pub(crate) struct Planner<'a> {
    pub document: &'a Document,
    pub read: &'a read::Options,
    pub preludes: &'a [Prelude],
    pub launcher: &'a Launcher,
    /// The document's statements, if the run infers and the engine has a parser.
    pub parsed: Option<Parsed<'a>>,
}

impl<'a> Planner<'a> {
    /// The tasks for the steps of one state.
    pub fn tasks(&self, steps: &[StepIndex]) -> Vec<Task<'_>> {
        let mut resolver = self.parsed.as_ref().map(Resolver::new);
        let mut tasks = Vec::with_capacity(steps.len());
        let mut with_prelude: Vec<&str> = Vec::new();
        let mut open_block = None;
        for &at in steps {
            let (block, step) = self.document.step(at);
            let mut add = |action, opens_block| tasks.push(Task { at, action, opens_block });
            let is_run = !self.launcher.outside || !matches!(step.check, Check::OptionalSetup);
            let unit = Some(self.docstring_of(at).ok_or(at.block));
            let mut opens_block = (is_run || self.docstring_of(at).is_some())
                && std::mem::replace(&mut open_block, unit) != unit;
            if opens_block && block.mode == Mode::Scoped {
                add(Action::Open, std::mem::take(&mut opens_block));
                with_prelude.clear();
                resolver.iter_mut().for_each(|resolver| resolver.reset(self.docstring_of(at)));
            }
            if !is_run {
                add(Action::NotRun, false);
                continue;
            }
            if !with_prelude.contains(&&*block.lang) {
                with_prelude.push(&block.lang);
                for code in self.preludes_in(&block.lang) {
                    add(Action::Prelude(code), false);
                    resolver.iter_mut().for_each(|resolver| resolver.mark_as_run(code));
                }
            }
            let mut set_up_for = |code| self.set_up(&mut resolver, code, at);
            if let (Some(condition), 0) = (&block.skip_if, at.step) {
                set_up_for(condition).into_iter().for_each(|action| add(action, false));
                add(Action::Condition(condition), false);
            }
            let mut set_up = set_up_for(&step.code);
            set_up.extend(step.guards.iter().flat_map(|guard| set_up_for(&guard.code)));
            set_up.extend(self.guards(at));
            if opens_block && !set_up.is_empty() {
                add(Action::Open, std::mem::take(&mut opens_block));
            }
            set_up.into_iter().for_each(|action| add(action, false));
            add(Action::Step(None), opens_block);
        }
        if self.parsed.is_some() && !self.read.all_blocks {
            tentative::prune(self, &mut tasks);
        }
        tasks
    }

    /// The item whose docstring a step is in. The blocks of a docstring are run as one.
    pub(super) fn docstring_of(&self, at: StepIndex) -> Option<&'a str> {
        let (block, step) = self.document.step(at);
        (block.mode == Mode::Scoped && self.language(at).profile.doctest).then(|| step.id.heading())
    }

    /// The actions that bind the names of some code. A statement is borrowed only if the conditions
    /// of its own place allow.
    fn set_up<'s>(
        &'s self,
        resolver: &mut Option<Resolver<'s>>,
        code: &'s str,
        at: StepIndex,
    ) -> Vec<Action<'s>> {
        let mut actions = Vec::new();
        for action in resolver.iter_mut().flat_map(|resolver| resolver.set_up(code, at)) {
            if let Action::Borrow { from, .. } = action {
                let skip_if = self.document.blocks[from.block].skip_if.as_deref();
                let skip_if = skip_if.filter(|_| from.block != at.block);
                actions.extend(skip_if.map(|code| Action::Guard { of: from, code, rule: None }));
                actions.extend(self.guards(from));
            }
            actions.push(action);
        }
        actions
    }

    fn guards(&self, of: StepIndex) -> impl Iterator<Item = Action<'a>> {
        let guards = self.document.step(of).1.guards.iter();
        guards.map(move |Guard { rule, code }| Action::Guard { of, code, rule: Some(rule) })
    }

    pub(super) fn preludes_in(&self, lang: &str) -> impl Iterator<Item = &'a str> {
        let applies = move |only: &str| self.read.name_of(only) == lang;
        let preludes = self.preludes.iter();
        let preludes = preludes.filter(move |prelude| prelude.lang.as_deref().is_none_or(applies));
        preludes.map(|prelude| prelude.code.as_str())
    }

    pub fn language(&self, at: StepIndex) -> &'a Language {
        Language::named(&self.read.languages, &self.document.blocks[at.block].lang)
    }

    /// The statements of a task, as the log would show them if none raised.
    pub fn entries(&self, &Task { at, ref action, .. }: &Task<'_>) -> Vec<LogEntry> {
        let Self { document, parsed, .. } = self;
        let (step, language) = (document.step(at).1, self.language(at));
        let parsed = |code: &str| parsed.as_ref().map_or(&[][..], |parsed| parsed.of(code));
        let of_step = |purpose| step_entries(document, at, parsed(&step.code), language, &purpose);
        let unplaced = |code: &str, purpose: Purpose| {
            let statements = complete(code, parsed(code), language).into_iter();
            statements
                .map(|statement| LogEntry::new(at, None, statement, purpose.clone()))
                .collect()
        };
        match *action {
            Action::Open => Vec::new(),
            Action::NotRun => of_step(Purpose::NotRun(Omission::NoClaim)),
            Action::Step(ref pruned) => {
                let mut entries = of_step(Purpose::Step);
                for &index in pruned.iter().flat_map(|pruned| &pruned.omitted) {
                    entries[index].purpose = Purpose::NotRun(Omission::NotNeeded);
                }
                entries
            }
            Action::Prelude(code) => unplaced(code, Purpose::Prelude),
            Action::Condition(code) | Action::Guard { code, .. } => {
                unplaced(code, Purpose::Condition)
            }
            Action::Borrow { from, statement, name, .. } => {
                let line = document.code_line(document.step(from).1, statement.line);
                let purpose = Purpose::Borrowed(name.into());
                let mut entry = LogEntry::new(at, Some(line), statement.clone(), purpose);
                // A wildcard import does not list the name that it is borrowed for.
                entry.binds.push(name.into());
                vec![entry]
            }
            Action::Bind(name, _) => {
                let statement = Statement { binds: vec![name.into()], ..Statement::default() };
                vec![LogEntry::new(at, None, statement, Purpose::Package(name.into()))]
            }
        }
    }
}
