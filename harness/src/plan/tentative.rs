//! Keeps a tentative claim from making its whole block run. Its comment may be prose, and a block
//! with only prose is never run, since such blocks delete files and call servers.
//!
//! ```text
//! name = "logs"           runs, since the print depends on it
//! print(name)  # say what is removed
//! shutil.rmtree(name)     does not run, unless a later claim depends on it
//! ```

use std::collections::HashSet;

use super::{Action, Graph, Planner, Task};
use crate::model::{
    Check, Confidence, Document, LogEntry, Mode, StatementKind, Step, line_start, mark_dependencies,
};

/// A step without the statements that no claim depends on.
pub(crate) struct Pruned {
    /// The rest of its code, on the same lines.
    pub code: String,
    /// The statements that are left out, as indexes among the step's own.
    pub omitted: Vec<usize>,
}

/// In the blocks that have only tentative claims, leaves out all that no claim depends on.
pub(super) fn prune(planner: &Planner<'_>, tasks: &mut Vec<Task<'_>>) {
    let document = planner.document;
    let tentative = tentative_blocks(document);
    let is_tentative = |task: &Task<'_>| tentative.contains(&task.at.block);
    if !tasks.iter().any(is_tentative) {
        return;
    }
    let (mut graph, mut is_needed, mut ranges) = (Graph::default(), Vec::new(), Vec::new());
    for task in tasks.iter() {
        let ((block, step), start) = (document.step(task.at), graph.entries.len());
        match task.action {
            Action::Open if block.mode == Mode::Scoped => graph.start_scope(),
            Action::NotRun => {}
            _ => planner
                .entries(task)
                .into_iter()
                .for_each(|entry| graph.add(entry, planner.language(task.at))),
        }
        let range = start..graph.entries.len();
        // A comment of several lines may show what earlier statements print too.
        let has_lines = step.check.expected().is_some_and(|text| text.contains('\n'));
        is_needed.extend(range.clone().map(|index| match task.action {
            _ if !is_tentative(task) => true,
            Action::Step(_) if step.check.is_example() => {
                index + 1 == range.end || has_lines && graph.prints(index)
            }
            _ => matches!(
                task.action,
                Action::Prelude(_) | Action::Condition(_) | Action::Guard { .. }
            ),
        }));
        ranges.push(range);
    }
    mark_dependencies(&graph.entries, &mut is_needed);
    while mark_declarations(&graph.entries, &mut is_needed) {
        mark_dependencies(&graph.entries, &mut is_needed);
    }
    let mut ranges = ranges.into_iter();
    tasks.retain_mut(|Task { at, action, .. }| {
        let range = ranges.next().unwrap_or_default();
        let (entries, is_needed) = (&graph.entries[range.clone()], &is_needed[range]);
        match action {
            _ if !is_needed.contains(&false) => {}
            Action::Step(pruned) => {
                *pruned = Some(Box::new(cut(document.step(*at).1, entries, is_needed)));
            }
            _ => return false,
        }
        true
    });
}

/// Marks the declarations that needed statements of the same block rely on without reading a value:
/// `let a` above `a = 1`, and `function f` below a call of `f`. Returns whether it marked any.
fn mark_declarations(entries: &[LogEntry], is_needed: &mut [bool]) -> bool {
    let mut names = HashSet::new();
    for (entry, _) in entries.iter().zip(&*is_needed).filter(|(_, is_needed)| **is_needed) {
        names.extend(entry.binds.iter().chain(&entry.uses).map(|name| (entry.step.block, name)));
    }
    let mut has_marked = false;
    for (entry, is_needed) in entries.iter().zip(is_needed).filter(|(_, is_needed)| !**is_needed) {
        let has_keyword = !entry.binds.iter().any(|name| entry.code.starts_with(name));
        *is_needed = entry.kind == StatementKind::Declaration
            && has_keyword
            && entry.binds.iter().any(|name| names.contains(&(entry.step.block, name)));
        has_marked |= *is_needed;
    }
    has_marked
}

/// The indexes of the blocks that have a tentative claim, and no firmer reason to run.
fn tentative_blocks(document: &Document) -> HashSet<usize> {
    let is_tentative = |step: &Step| step.origin.confidence() == Confidence::Tentative;
    let is_firm = |step: &Step| match step.check {
        Check::Remark(_) => false,
        Check::Setup => !step.origin.is_inferred(),
        _ => !is_tentative(step),
    };
    let blocks: Vec<_> = document.blocks.iter().enumerate().collect();
    // A skipped step cuts a block into parts, which keep the span of the whole.
    let wholes = blocks.chunk_by(|(_, one), (_, other)| one.span == other.span).filter(|parts| {
        let run = parts.iter().filter(|(_, part)| !matches!(part.mode, Mode::Skipped(..)));
        let mut steps = run.flat_map(|(_, part)| &part.steps);
        !parts[0].1.is_set_up && steps.clone().any(is_tentative) && !steps.any(is_firm)
    });
    wholes.flatten().map(|&(index, _)| index).collect()
}

/// Removes the statements that are not needed from a step's code, and keeps its line breaks.
fn cut(step: &Step, statements: &[LogEntry], is_needed: &[bool]) -> Pruned {
    let mut pruned = Pruned { code: String::new(), omitted: Vec::new() };
    let mut rest = step.code.as_str();
    for (index, statement) in statements.iter().enumerate() {
        // Some parsers respell an import. It cannot be found then, and stays.
        let text = statement.code.trim_end_matches(';').trim_end();
        let Some(start) = find_statement(rest, text) else { continue };
        let (above, below) = (&rest[..start], &rest[start + text.len()..]);
        pruned.code.push_str(above);
        if is_needed[index] {
            pruned.code.push_str(text);
            rest = below;
        } else {
            pruned.code.extend(text.matches('\n'));
            pruned.omitted.push(index);
            rest = below.trim_start_matches([';', ' ']);
        }
    }
    pruned.code.push_str(rest);
    pruned
}

/// Where a statement starts in some code. The same text after a comment token is not it.
fn find_statement(code: &str, statement: &str) -> Option<usize> {
    let mut starts = code.match_indices(statement).map(|(start, _)| start);
    starts.find(|&start| code[line_start(code, start)..start].chars().all(|c| " \t;".contains(c)))
}
