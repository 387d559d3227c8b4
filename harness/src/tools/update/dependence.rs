//! Finds the examples that may depend on code which raised, was stopped or was not run. Their
//! results are not those that a reader would get, so `update` does not record them.

use std::collections::{HashMap, HashSet};

use super::refusal::Refusal;
use crate::language::Language;
use crate::model::{
    Block, Check, Document, DocumentResults, LogEntry, Mode, Omission, Purpose, Role, StepIndex,
};
use crate::plan::{Graph, step_entries};

/// The refusal for each such step, by the byte at which it starts. `whole` is the document as it
/// reads with the code of its skipped blocks.
pub(super) fn refusals(
    results: &DocumentResults,
    whole: &Document,
    languages: &[Language],
) -> HashMap<usize, Refusal> {
    let logged = logged_steps(results);
    let steps =
        results.document.steps().filter(|(_, block, _)| !matches!(block.mode, Mode::Skipped(..)));
    let unskipped: HashSet<usize> = steps.map(|(.., step)| step.span.start).collect();
    let start = |at: StepIndex| whole.step(at).1.span.start;
    let mut refusals = HashMap::new();
    for ((lang, _), steps) in states(whole) {
        if logged.is_empty() && steps.iter().all(|&at| unskipped.contains(&start(at))) {
            continue;
        }
        let (language, mut graph) = (Language::named(languages, lang), Graph::default());
        // For each statement, why it or one that it depends on did not have its effect.
        let mut faults: Vec<Option<Refusal>> = Vec::new();
        for at in steps {
            let is_run = unskipped.contains(&start(at));
            let purpose = if is_run { Purpose::Step } else { Purpose::NotRun(Omission::Skipped) };
            let guessed = || step_entries(whole, at, &[], language, &purpose);
            for entry in logged.get(&start(at)).cloned().unwrap_or_else(guessed) {
                graph.add(entry, language);
                let index = faults.len();
                let line = |index: usize| graph.entries[index].line_in(&results.document);
                let inherited = graph.entries[index]
                    .dependencies
                    .iter()
                    .rev()
                    .find_map(|&earlier| faults[earlier]);
                refusals.extend(inherited.map(|refusal| (start(at), refusal)));
                faults.push(match graph.raiser(index) {
                    Some(raiser) => Some(Refusal::AfterError(line(raiser))),
                    None if graph.entries[index].has_effect() => inherited,
                    None => Some(Refusal::AfterUnrun(line(index))),
                });
            }
        }
    }
    refusals
}

/// The statements of each step in the log, by the byte at which the step starts. One that was
/// borrowed counts as run in its own place. Of several runs of a step, one that went wrong counts.
fn logged_steps(results: &DocumentResults) -> HashMap<usize, Vec<LogEntry>> {
    let borrowed = results.log.iter().filter(|entry| !entry.is_in_step() && entry.has_effect());
    let borrowed: HashSet<&str> = borrowed.map(|entry| &*entry.code).collect();
    let mut steps = HashMap::new();
    for run in
        results.log.chunk_by(|one, other| (one.engine, one.step) == (other.engine, other.step))
    {
        let mut entries: Vec<LogEntry> =
            run.iter().filter(|entry| entry.is_in_step()).cloned().collect();
        for entry in entries.iter_mut().filter(|entry| borrowed.contains(&*entry.code)) {
            entry.purpose = Purpose::Step;
        }
        let start = results.document.step(run[0].step).1.span.start;
        if !steps.contains_key(&start) || !entries.iter().all(LogEntry::has_effect) {
            steps.insert(start, entries);
        }
    }
    steps
}

/// The steps that share each state, by its language and, for an isolated block, where that starts.
fn states(document: &Document) -> HashMap<(&str, Option<usize>), Vec<StepIndex>> {
    let blocks = document.blocks.iter();
    let apart = blocks.filter(|block| matches!(block.mode, Mode::Isolated | Mode::Scoped));
    let apart: HashSet<usize> = apart.map(|block| block.span.start).collect();
    let mut steps: Vec<_> = document.steps().collect();
    // Any other skipped step is no code of its own, but a claim about a part of another's.
    steps.retain(|(_, block, step)| {
        !matches!(block.mode, Mode::Skipped(..))
            || matches!(step.check, Check::Transcript(_) | Check::Silent)
    });
    steps.sort_by_key(|(_, Block { role, .. }, step)| {
        (*role != Role::Setup, *role == Role::Cleanup, step.span.start)
    });
    let mut states: HashMap<_, Vec<_>> = HashMap::new();
    for (at, block, _) in steps {
        states.entry((&*block.lang, apart.get(&block.span.start).copied())).or_default().push(at);
    }
    states
}
