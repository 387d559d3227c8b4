//! Works out, before any of it runs, all that an engine is given in one state of a document.

use std::collections::BTreeMap;

use super::Settings;
use super::borrow::{Lender, Loan};
use crate::engine::Launcher;
use crate::model::{Check, Document, EVERY_GROUP, Mode, Role, StepIndex, group_names};

/// One request to an engine, or one thing that it is not given.
pub(crate) struct Task<'a> {
    /// The step that it is, or is for.
    pub at: StepIndex,
    pub job: Job<'a>,
    /// Whether it is the first request of its block, which the engine is then shown whole.
    pub opens_block: bool,
}

pub(crate) enum Job<'a> {
    /// The step itself.
    Step,
    /// No code, only the start of a block, when something must come between that and its first step.
    Open,
    Prelude(&'a str),
    /// The code that says whether the block is skipped.
    Condition(&'a str),
    /// A statement from elsewhere in the document, which binds a name that the step needs.
    Borrowed(Box<Loan>),
    /// A name that the step needs, which the project's own package may have.
    Bind(Box<str>),
    /// The step has no expectation, and the engine is an outside one.
    NotRun,
    /// A statement in such a step that may change a variable.
    NotRunChange(Box<Loan>),
}

/// The blocks that share a state, by their indexes: those of each group, each isolated one, and
/// those in the scope of its module.
pub(super) fn states(document: &Document, launcher: &Launcher) -> Vec<Vec<usize>> {
    let with_mode = |mode: Mode| {
        let blocks = document.blocks.iter().enumerate();
        blocks
            .filter(move |(_, block)| block.mode == mode && launcher.can_run(&block.lang))
            .map(|(index, _)| index)
    };
    let mut states = by_group(document, with_mode(Mode::Shared));
    states.push(with_mode(Mode::Scoped).collect());
    states.extend(with_mode(Mode::Isolated).map(|index| vec![index]));
    states
}

/// The blocks of each group, in the order in which Sphinx runs them. Most documents have one group.
fn by_group(document: &Document, blocks: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    let mut groups = BTreeMap::<&str, Vec<usize>>::new();
    for index in blocks {
        for name in group_names(&document.blocks[index].groups) {
            groups.entry(name).or_default().push(index);
        }
    }
    let in_every_group = groups.remove(EVERY_GROUP).unwrap_or_default();
    let mut states: Vec<Vec<usize>> = groups.into_values().collect();
    states.resize(states.len().max(1), Vec::new());
    for state in &mut states {
        state.extend(&in_every_group);
        state.dedup();
        state.sort_by_key(|&index| match document.blocks[index].role {
            Role::Setup => 0,
            Role::Shown | Role::Program | Role::Output => 1,
            Role::Cleanup => 2,
        });
    }
    states
}

/// The tasks of one state.
pub(super) fn tasks<'a>(
    settings: &'a Settings,
    launcher: &Launcher,
    document: &'a Document,
    steps: impl Iterator<Item = StepIndex>,
    mut lender: Option<Lender<'_>>,
) -> Vec<Task<'a>> {
    let mut tasks: Vec<Task<'a>> = Vec::with_capacity(steps.size_hint().0);
    let mut with_prelude: Vec<&str> = Vec::new();
    let mut open_block = None;
    for at in steps {
        let (block, step) = document.step(at);
        let mut add = |job, opens_block| tasks.push(Task { at, job, opens_block });
        if launcher.outside && matches!(step.check, Check::OptionalSetup) {
            add(Job::NotRun, false);
            for change in lender.iter().flat_map(|lender| lender.changes_in(at)) {
                add(Job::NotRunChange(Box::new(change)), false);
            }
            continue;
        }
        let mut opens_block = open_block.replace(at.block) != Some(at.block);
        if opens_block && block.mode == Mode::Scoped {
            add(Job::Open, std::mem::take(&mut opens_block));
            with_prelude.clear();
            lender.iter_mut().for_each(Lender::forget);
        }
        if !with_prelude.contains(&&*block.lang) {
            with_prelude.push(&block.lang);
            for code in settings.preludes_in(&block.lang) {
                add(Job::Prelude(code), false);
                lender.iter_mut().for_each(|lender| lender.take_in(code));
            }
        }
        if let (Some(condition), 0) = (&block.skip_if, at.step) {
            lender
                .iter_mut()
                .flat_map(|lender| lender.set_up(condition, at))
                .for_each(|job| add(job, false));
            add(Job::Condition(condition), false);
        }
        let set_up =
            lender.as_mut().map(|lender| lender.set_up(&step.code, at)).unwrap_or_default();
        if opens_block && !set_up.is_empty() {
            add(Job::Open, std::mem::take(&mut opens_block));
        }
        set_up.into_iter().for_each(|job| add(job, false));
        add(Job::Step, opens_block);
    }
    tasks
}
