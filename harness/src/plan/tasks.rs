//! Lists all that an engine is given in one state of a document, before any of it runs.

use super::set_up::Resolver;
use super::statements::{Parsed, complete, step_entries};
use super::tentative::{self, Pruned};
use crate::engine::Launcher;
use crate::language::Language;
use crate::model::{
    Check, Document, LogEntry, Mode, Omission, Purpose, Statement, Step, StepIndex,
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
    /// Run a statement of the step `from`, because it binds a name that this step needs.
    Borrow {
        from: StepIndex,
        statement: &'a Statement,
        name: &'a str,
        /// Whether the engine leaves it out if the name is bound by then.
        unless_bound: bool,
    },
    /// Bind a name from the project's own package, unless it is bound.
    Bind(&'a str),
    /// Leave the step out. Its block has no claim, and the engine is an outside one.
    NotRun,
}

impl Task<'_> {
    /// The code of its step that is run.
    pub fn code<'s>(&'s self, step: &'s Step) -> &'s str {
        match &self.action {
            Action::Step(Some(pruned)) => &pruned.code,
            _ => &step.code,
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
            if self.launcher.outside && matches!(step.check, Check::OptionalSetup) {
                add(Action::NotRun, false);
                continue;
            }
            let mut opens_block = open_block.replace(at.block) != Some(at.block);
            if opens_block && block.mode == Mode::Scoped {
                add(Action::Open, std::mem::take(&mut opens_block));
                with_prelude.clear();
                resolver.iter_mut().for_each(Resolver::reset);
            }
            if !with_prelude.contains(&&*block.lang) {
                with_prelude.push(&block.lang);
                for code in self.preludes_in(&block.lang) {
                    add(Action::Prelude(code), false);
                    resolver.iter_mut().for_each(|resolver| resolver.mark_as_run(code));
                }
            }
            let mut set_up_for = |code| {
                resolver.as_mut().map(|resolver| resolver.set_up(code, at)).unwrap_or_default()
            };
            if let (Some(condition), 0) = (&block.skip_if, at.step) {
                set_up_for(condition).into_iter().for_each(|action| add(action, false));
                add(Action::Condition(condition), false);
            }
            let set_up = set_up_for(&step.code);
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
            Action::Condition(code) => unplaced(code, Purpose::Condition),
            Action::Borrow { from, statement, name, .. } => {
                let line = document.code_line(document.step(from).1, statement.line);
                let purpose = Purpose::Borrowed(name.into());
                let mut entry = LogEntry::new(at, Some(line), statement.clone(), purpose);
                // A wildcard import does not list the name that it is borrowed for.
                entry.binds.push(name.into());
                vec![entry]
            }
            Action::Bind(name) => {
                let statement = Statement { binds: vec![name.into()], ..Statement::default() };
                vec![LogEntry::new(at, None, statement, Purpose::Package(name.into()))]
            }
        }
    }
}
