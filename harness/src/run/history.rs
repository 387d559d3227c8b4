//! Remembers what became of each task of one state, and builds the dependency graph from that.
//!
//! Most runs have no failure to explain, so the graph is built only when it is asked for.

use std::collections::HashMap;

use crate::model::{LogEntry, Mode, Omission, Purpose, ReportedError};
use crate::plan::{Action, Graph, Planner, Task};

/// What became of a task, other than a step that ran to its end.
pub(super) enum Event {
    /// It is no step, and went as planned.
    AsPlanned,
    /// The errors that the engine passed over, and the one that ended the task.
    Raised {
        passed_over: Vec<ReportedError>,
        fatal: Option<ReportedError>,
    },
    /// It bound its name from the project's package, as this statement would.
    Assumed(String),
    /// Its name was bound already, so nothing ran.
    Unneeded,
    Skipped,
}

pub(super) struct History<'a> {
    planner: &'a Planner<'a>,
    tasks: &'a [Task<'a>],
    /// By the index of the task.
    events: HashMap<usize, Event>,
    graph: Graph,
    /// How many of the tasks are in the graph.
    added: usize,
}

impl<'a> History<'a> {
    pub fn new(planner: &'a Planner<'a>, tasks: &'a [Task<'a>]) -> Self {
        Self { planner, tasks, events: HashMap::new(), graph: Graph::default(), added: 0 }
    }

    pub fn record(&mut self, task: usize, event: Event) {
        self.events.insert(task, event);
    }

    /// The graph as far as a task that failed. Without inference, it stays empty while all before that went well.
    pub fn graph_for_failure(&mut self, task: usize) -> &Graph {
        if !self.events.is_empty() || self.planner.read.infer {
            self.extend(task + 1);
        }
        &self.graph
    }

    /// The statements of all tasks.
    pub fn log(&mut self) -> &[LogEntry] {
        self.extend(self.tasks.len());
        &self.graph.entries
    }

    /// The statements of all tasks if `whole` is set, and otherwise those that failures needed.
    pub fn into_log(mut self, whole: bool) -> Vec<LogEntry> {
        if whole {
            self.extend(self.tasks.len());
        }
        self.graph.entries
    }

    fn extend(&mut self, end: usize) {
        let document = self.planner.document;
        for index in std::mem::replace(&mut self.added, end)..end {
            let task = &self.tasks[index];
            let (block, step) = document.step(task.at);
            if matches!(task.action, Action::Open) && block.mode == Mode::Scoped {
                self.graph.start_scope();
            }
            let mut entries = self.planner.entries(task);
            match self.events.get(&index) {
                None | Some(Event::AsPlanned) => {}
                Some(Event::Skipped) if matches!(task.action, Action::Step(_) | Action::NotRun) => {
                    entries
                        .iter_mut()
                        .for_each(|entry| entry.purpose = Purpose::NotRun(Omission::Skipped));
                }
                Some(Event::Skipped | Event::Unneeded) => entries.clear(),
                Some(Event::Assumed(code)) => {
                    entries.iter_mut().for_each(|entry| entry.code.clone_from(code));
                }
                Some(Event::Raised { passed_over, fatal }) => {
                    let errors = passed_over.iter().map(|error| (error, true));
                    for (error, is_passed_over) in
                        errors.chain(fatal.iter().map(|error| (error, false)))
                    {
                        let line = error.line.map(|line| document.code_line(step, line));
                        mark_error(&mut entries, line, error, is_passed_over);
                    }
                }
            }
            entries
                .into_iter()
                .for_each(|entry| self.graph.add(entry, self.planner.language(task.at)));
        }
    }
}

/// Puts an error on the statements that start on its line of the document, or else the nearest above.
/// With no such statement, any of them may have raised it.
fn mark_error(
    entries: &mut [LogEntry],
    line: Option<usize>,
    error: &ReportedError,
    is_passed_over: bool,
) {
    let own = entries.iter().filter(|entry| entry.purpose == Purpose::Step);
    let start = own.filter_map(|entry| entry.line).rfind(|&start| Some(start) <= line);
    for entry in entries.iter_mut().filter(|entry| !matches!(entry.purpose, Purpose::NotRun(_))) {
        if start.is_none() || entry.line == start {
            (entry.error, entry.passed_over) = (Some(error.clone()), is_passed_over);
        } else if entry.line > start && !is_passed_over {
            entry.purpose = Purpose::NotRun(Omission::NotReached);
        }
    }
}
