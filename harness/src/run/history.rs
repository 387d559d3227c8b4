//! Remembers what went wrong or was left out in one state, in order to explain a later failure, and
//! to tell a claim that is wrong from one that cannot be checked.

use std::collections::{BTreeSet, HashMap};

use super::borrow::Loan;
use crate::excuse::{FailureContext, why_not_runnable};
use crate::language::Language;
use crate::model::{ErrorClass, ReportedError, lines};

/// How many earlier events are mentioned beside a failure.
const MOST_NOTES: usize = 3;

/// Something that happened to a statement.
struct Event {
    line: usize,
    /// The block whose run it was a part of.
    block: usize,
    what: What,
}

enum What {
    /// It is set-up, and raised.
    SetUpFailed(ReportedError),
    /// It is an example, and raised where it should not have.
    ExampleFailed(ReportedError),
    Borrowed,
    /// It was not run, and may change a variable.
    NotRun,
}

/// The events of one state, by the names that they bear on. For each name, the latest counts.
#[derive(Default)]
pub(super) struct History {
    /// Whether code with placeholders is to be expected, as it is under inference.
    has_sketches: bool,
    events: Vec<Event>,
    /// The statements that would have bound a name, had they not raised.
    failed_to_bind: HashMap<String, usize>,
    /// The statements that bear on a name's value.
    touching: HashMap<String, usize>,
}

impl History {
    pub fn new(has_sketches: bool) -> Self {
        Self { has_sketches, ..Self::default() }
    }

    /// Notes that some code raised, on a line of the document. `code` is what did not take effect.
    pub fn raised(
        &mut self,
        language: &Language,
        code: &str,
        (block, line): (usize, usize),
        error: ReportedError,
        is_set_up: bool,
    ) {
        let index = self.events.len();
        let targets =
            code.lines().map(|line| line.split_once(" = ").map_or(line, |(targets, _)| targets));
        let bound = targets.flat_map(|targets| language.names(targets)).filter(|&name| {
            Some(name) != error.name.as_deref() || error.class != Some(ErrorClass::Unbound)
        });
        self.failed_to_bind.extend(bound.map(|name| (name.to_owned(), index)));
        if is_set_up {
            self.touching.extend(language.names(code).map(|name| (name.to_owned(), index)));
        }
        let what = if is_set_up { What::SetUpFailed(error) } else { What::ExampleFailed(error) };
        self.events.push(Event { line, block, what });
    }

    /// Notes that a borrowed statement has run, and its error if it raised.
    pub fn borrowed(&mut self, loan: &Loan, block: usize, error: Option<ReportedError>) {
        let names = if error.is_some() { &mut self.failed_to_bind } else { &mut self.touching };
        for name in &loan.names {
            // A statement is borrowed late, so the changes that follow it may be known already.
            let is_changed_below = names
                .get(name)
                .and_then(|&index| self.events.get(index))
                .is_some_and(|event| matches!(event.what, What::NotRun) && event.line > loan.line);
            if !is_changed_below {
                names.insert(name.clone(), self.events.len());
            }
        }
        self.events.push(Event {
            line: loan.line,
            block,
            what: error.map_or(What::Borrowed, What::SetUpFailed),
        });
    }

    /// Forgets what happened to the variables that some code, which has run, gave wholly new values.
    pub fn ran(&mut self, language: &Language, code: &str) {
        if self.touching.is_empty() {
            return;
        }
        for (targets, value) in code.lines().filter_map(|line| line.split_once(" = ")) {
            let is_variable =
                !targets.starts_with(char::is_whitespace) && !targets.contains(['.', '[', '(']);
            let is_new = || !language.names(value).any(|name| self.is_in_doubt(name));
            if is_variable && is_new() {
                language.names(targets).for_each(|name| _ = self.touching.remove(name));
            }
        }
    }

    fn is_in_doubt(&self, name: &str) -> bool {
        self.touching
            .get(name)
            .is_some_and(|&index| !matches!(self.events[index].what, What::Borrowed))
    }

    /// Notes that a statement which may change some variables was not run.
    pub fn not_run(&mut self, change: &Loan, block: usize) {
        self.touching.extend(change.names.iter().map(|name| (name.clone(), self.events.len())));
        self.events.push(Event { line: change.line, block, what: What::NotRun });
    }

    /// Explains the failure of some code in a block, given its error if it raised.
    pub fn explain(
        &self,
        language: &Language,
        code: &str,
        block: usize,
        error: Option<ReportedError>,
    ) -> FailureContext {
        let unbound = error.as_ref().filter(|error| error.class == Some(ErrorClass::Unbound));
        let binder = unbound.and_then(|error| match &error.name {
            Some(name) => self.failed_to_bind.get(name),
            None => language
                .names(code)
                .filter(|name| error.message.contains(name))
                .find_map(|name| self.failed_to_bind.get(name)),
        });
        if let Some(
            event @ Event { what: What::SetUpFailed(root) | What::ExampleFailed(root), .. },
        ) = binder.map(|&index| &self.events[index])
        {
            return FailureContext {
                notes: vec![event.note()],
                root_error: Some(root.clone()),
                cause: Some(root.clone()),
                ..FailureContext::default()
            };
        }
        let mut context = FailureContext { root_error: error.clone(), ..FailureContext::default() };
        if unbound.is_none() && !self.touching.is_empty() {
            let related: BTreeSet<usize> =
                language.names(code).filter_map(|name| self.touching.get(name).copied()).collect();
            let related: Vec<&Event> = related
                .into_iter()
                .map(|index| &self.events[index])
                .filter(|event| !self.has_sketches || event.bears_on(block))
                .collect();
            context.notes = related[related.len().saturating_sub(MOST_NOTES)..]
                .iter()
                .map(|event| event.note())
                .collect();
            let line = |wanted: &dyn Fn(&Event) -> bool| {
                related.iter().find(|event| wanted(event)).map(|event| event.line)
            };
            context.not_run = line(&|event| matches!(event.what, What::NotRun));
            context.not_runnable = line(&|event| {
                event.block == block
                    && matches!(&event.what, What::SetUpFailed(error) if why_not_runnable(error).is_some())
            });
        }
        // Other errors differ by example, even where their words are the same.
        let is_shared =
            |error: &ReportedError| error.name.is_some() || error.class == Some(ErrorClass::Load);
        FailureContext { cause: error.filter(is_shared), ..context }
    }
}

impl Event {
    /// Code that could not be run at all leaves other blocks without its names, and no more.
    fn bears_on(&self, block: usize) -> bool {
        self.block == block
            || !matches!(&self.what, What::SetUpFailed(error) if why_not_runnable(error).is_some())
    }

    fn note(&self) -> String {
        let first_line = |error: &ReportedError| {
            error.line_of_text().lines().next().unwrap_or_default().to_owned()
        };
        let line = self.line;
        match &self.what {
            What::SetUpFailed(error) => {
                format!("earlier, at line {line}, set-up failed: {}", first_line(error))
            }
            What::ExampleFailed(error) => {
                format!("earlier, at line {line}, an example failed: {}", first_line(error))
            }
            What::Borrowed => format!("it uses set-up that was borrowed from line {line}"),
            What::NotRun => format!(
                "it uses a variable that line {line} may change, in a block that is not run"
            ),
        }
    }
}

/// The statement that starts on a line of some code, from 1: as far as its brackets are open.
pub(super) fn statement_at<'a>(code: &'a str, line: Option<usize>, language: &Language) -> &'a str {
    /// A longer statement is cut, since it is read anew at each line.
    const MOST_LINES: usize = 100;
    let mut below = lines(code, 0).skip(line.unwrap_or(1).saturating_sub(1)).peekable();
    let Some(first) = below.peek().cloned() else { return "" };
    let last =
        below.take(MOST_LINES).find(|line| !language.lexer.is_open(&code[first.start..line.end]));
    &code[first.start..last.unwrap_or(first.clone()).end]
}
