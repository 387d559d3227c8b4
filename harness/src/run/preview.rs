//! Says what a run would give its engines, without giving them any of it to run.

use std::collections::BTreeMap;

use super::results::no_engine;
use super::{Settings, document, select};
use crate::model::{Document, Error, Mode, StepIndex};
use crate::plan::{Action, Task};

/// An example, or trailing set-up, with all the code that runs since the previous example.
pub(crate) struct Planned {
    pub at: StepIndex,
    /// Each piece of code, with its first line in the document. A prelude has none.
    pub code: Vec<(Option<usize>, String)>,
    /// Why it would be skipped, if that is known already.
    pub skip: Option<String>,
}

/// What would run in each document. An engine is started only to parse code for set-up by need.
pub(crate) fn preview(
    settings: &Settings,
    documents: &[Document],
) -> Result<Vec<Vec<Planned>>, Error> {
    let selected =
        select::select(documents, |document, step| settings.wants(document, step), settings.shard);
    let mut engines: Vec<_> = settings.engines.iter().map(|_| None).collect();
    let mut all = Vec::new();
    for (document, selected) in documents.iter().zip(selected) {
        let mut planned = BTreeMap::new();
        for (engine, slot) in engines.iter_mut().enumerate() {
            document::each_plan(settings, engine, slot, document, &selected, |_, _, tasks| {
                for entry in entries(document, tasks, &selected) {
                    planned.entry(entry.at).or_insert(entry);
                }
                Ok(())
            })?;
        }
        for at in selected {
            let (block, step) = document.step(at);
            if step.check.is_example() && !planned.contains_key(&at) {
                let reason = match &block.mode {
                    Mode::Skipped(_, reason) => reason.clone(),
                    _ => no_engine(&block.lang, &settings.read.languages, settings.read.caller),
                };
                planned.insert(at, Planned { at, code: Vec::new(), skip: Some(reason) });
            }
        }
        all.push(planned.into_values().collect());
    }
    Ok(all)
}

fn entries(document: &Document, tasks: &[Task<'_>], selected: &[StepIndex]) -> Vec<Planned> {
    let mut entries = Vec::new();
    let mut code = Vec::new();
    let mut last_run = None;
    for task @ Task { at, action, .. } in tasks {
        let step = document.step(*at).1;
        code.push(match action {
            Action::Step(_) => {
                // Statements that are left out leave blank lines.
                let (whole, kept) = (task.code(step), task.code(step).trim_start_matches('\n'));
                (Some(document.code_line(step, 1) + whole.len() - kept.len()), kept.to_owned())
            }
            Action::Borrow { from, statement, .. } => (
                Some(document.code_line(document.step(*from).1, statement.line)),
                statement.code.clone(),
            ),
            Action::Prelude(code) | Action::Condition(code) => (None, (*code).to_owned()),
            Action::Open | Action::Guard { .. } | Action::Bind(..) | Action::NotRun => continue,
        });
        last_run = Some(*at);
        if matches!(action, Action::Step(_))
            && step.check.is_example()
            && selected.binary_search(at).is_ok()
        {
            entries.push(Planned { at: *at, code: std::mem::take(&mut code), skip: None });
        }
    }
    if let (Some(at), false) = (last_run, code.is_empty()) {
        entries.push(Planned { at, code, skip: None });
    }
    entries
}
