//! The plan phase: decides which statements run, by a graph of what each binds, uses and may change.

mod graph;
mod missed;
mod set_up;
mod statements;
mod tasks;
mod tentative;
#[cfg(test)]
mod tests;
mod tokens;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

pub(crate) use graph::Graph;
pub(crate) use statements::{Parsed, step_entries};
pub(crate) use tasks::{Action, Planner, Prelude, Reach, Task};
pub(crate) use tokens::ends_with_assignment;

use crate::engine::Launcher;
use crate::model::{
    Block, Check, Document, EVERY_GROUP, LISTINGS_GROUP, LogEntry, Mode, Origin, Role, StepIndex,
    group_names,
};

/// The steps that an engine needs for the selected ones, in a list for each fresh state. There is a
/// state for each group, one for the blocks in a module's scope, and one for each isolated block.
pub(crate) fn states(
    document: &Document,
    launcher: &Launcher,
    selected: &[StepIndex],
) -> Vec<Vec<StepIndex>> {
    let with_mode = |mode: Mode| {
        let blocks = document.blocks.iter().enumerate();
        blocks
            .filter(move |(_, block)| block.mode == mode && launcher.can_run(&block.lang))
            .map(|(index, _)| index)
    };
    let mut states = by_group(document, with_mode(Mode::Shared));
    states.push(with_mode(Mode::Scoped).collect());
    states.extend(with_mode(Mode::Isolated).map(|index| vec![index]));
    let steps = states.iter().map(|blocks| {
        let decided = decided_in(document, blocks.iter().copied(), selected);
        needed_steps(document, launcher, blocks, &decided)
    });
    steps.filter(|steps| !steps.is_empty()).collect()
}

/// The selected steps that get their verdicts in a state with some blocks. In the state of the
/// listings, Sphinx's tests run only for their effects.
pub(crate) fn decided_in<'s>(
    document: &Document,
    mut blocks: impl Iterator<Item = usize>,
    selected: &'s [StepIndex],
) -> Cow<'s, [StepIndex]> {
    let is_listing = |block: usize| document.blocks[block].groups == [LISTINGS_GROUP];
    if !blocks.any(is_listing) {
        return selected.into();
    }
    selected.iter().copied().filter(|at| is_listing(at.block)).collect()
}

/// Whether a block binds all of the names that it uses, apart from imports. A doc comment does.
pub(crate) fn binds_own_names(document: &Document, log: &[LogEntry], block: usize) -> bool {
    let mut is_foreign: HashMap<&str, bool> = HashMap::new();
    let end = log.iter().rposition(|entry| entry.step.block == block).map_or(0, |last| last + 1);
    let uses_only_own = log[..end].iter().all(|entry| {
        let is_own = entry.step.block == block && entry.is_in_step();
        let uses_foreign = entry.uses.iter().any(|name| is_foreign.get(&**name) == Some(&true));
        if is_own || entry.has_effect() {
            is_foreign
                .extend(entry.binds.iter().map(|name| (&**name, !is_own && !entry.is_import())));
        }
        !(is_own && uses_foreign)
    });
    uses_only_own || document.blocks[block].mode == Mode::Scoped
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
    let listings = groups.remove(LISTINGS_GROUP).map(|mut blocks| {
        blocks.extend(group_names(&[]).filter_map(|default| groups.get(default)).flatten());
        blocks.sort_unstable();
        blocks
    });
    let mut states: Vec<Vec<usize>> = groups.into_values().collect();
    states.resize(states.len().max(1), Vec::new());
    states.extend(listings);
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

/// The steps of some blocks up to the last selected one. Even a docstring is needed, since it may
/// change its module's state. A block with one-word comments runs to its end, since each may confirm the others.
fn needed_steps(
    document: &Document,
    launcher: &Launcher,
    blocks: &[usize],
    selected: &[StepIndex],
) -> Vec<StepIndex> {
    let is_wanted = |at: &StepIndex| {
        let is_run =
            !launcher.outside || !matches!(document.step(*at).1.check, Check::OptionalSetup);
        is_run && selected.binary_search(at).is_ok()
    };
    let mut steps = Vec::new();
    let mut needed = 0;
    for &block in blocks {
        let Block { steps: own, .. } = &document.blocks[block];
        let indexes = (0..own.len()).map(|step| StepIndex { block, step });
        if let Some(last) = indexes.clone().rfind(is_wanted) {
            let has_words = own.iter().any(|step| step.origin == Origin::Word);
            needed = steps.len() + if has_words { own.len() } else { last.step + 1 };
        }
        steps.extend(indexes);
    }
    steps.truncate(needed);
    steps
}
