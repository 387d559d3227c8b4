//! Remembers what went wrong or was left out in one state, in order to explain a later failure, and
//! to tell a claim that is wrong from one that cannot be checked.

use std::collections::{BTreeSet, HashMap};

use super::borrow::Loan;
use crate::language::Language;
use crate::model::{ErrorClass, Outcome, ReportedError, SkipReason};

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

/// What the history has to say of a failure.
#[derive(Default)]
pub(super) struct Hindsight {
    pub notes: Vec<String>,
    /// The error at the root of it.
    pub cause: Option<ReportedError>,
    /// Why the claim cannot be checked, if it cannot.
    pub obstacle: Option<SkipReason>,
}

/// The error of an outcome, whether or not its engine reports facts.
pub(super) fn error_of(outcome: &Outcome) -> Option<ReportedError> {
    let class = Some(outcome.class()?);
    let plain = || ReportedError {
        message: outcome.answer.shown().into_owned(),
        ..ReportedError::default()
    };
    Some(ReportedError { class, ..outcome.thrown().cloned().unwrap_or_else(plain) })
}

/// Why an error keeps a claim from being checked, if it does.
pub(super) fn obstacle(error: &ReportedError) -> Option<SkipReason> {
    let name = error.name.as_ref().map(|name| format!("`{name}`")).unwrap_or_default();
    Some(match error.class? {
        ErrorClass::Syntax => SkipReason::new("its code does not parse", ""),
        ErrorClass::Unbound => {
            SkipReason::new("it uses a placeholder, a name that nothing binds", name)
        }
        ErrorClass::Module => SkipReason::new("it needs a module that is not installed", name),
        ErrorClass::File => {
            SkipReason::new("it needs a file, a host or some input that is absent", "")
        }
        ErrorClass::Unsupported => SkipReason::new("its engine cannot run it", &error.message),
        _ => return None,
    })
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
    ) -> Hindsight {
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
            return Hindsight {
                notes: vec![event.note()],
                obstacle: obstacle(root),
                cause: Some(root.clone()),
            };
        }
        let mut hindsight =
            Hindsight { obstacle: error.as_ref().and_then(obstacle), ..Hindsight::default() };
        if unbound.is_none() && !self.touching.is_empty() {
            let related: BTreeSet<usize> =
                language.names(code).filter_map(|name| self.touching.get(name).copied()).collect();
            let related: Vec<&Event> = related
                .into_iter()
                .map(|index| &self.events[index])
                .filter(|event| !self.has_sketches || event.bears_on(block))
                .collect();
            hindsight.notes = related[related.len().saturating_sub(MOST_NOTES)..]
                .iter()
                .map(|event| event.note())
                .collect();
            hindsight.obstacle = hindsight
                .obstacle
                .or_else(|| related.iter().find_map(|event| event.obstacle(block)));
        }
        // Other errors differ by example, even where their words are the same.
        let is_shared =
            |error: &ReportedError| error.name.is_some() || error.class == Some(ErrorClass::Load);
        Hindsight { cause: error.filter(is_shared), ..hindsight }
    }
}

impl Event {
    /// Code that could not be run at all leaves other blocks without its names, and no more.
    fn bears_on(&self, block: usize) -> bool {
        self.block == block
            || !matches!(&self.what, What::SetUpFailed(error) if obstacle(error).is_some())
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

    /// Why a failure in a block proves nothing after this event, if it does not.
    fn obstacle(&self, block: usize) -> Option<SkipReason> {
        let reason = match &self.what {
            What::NotRun => "it depends on a statement in a block that is not run",
            What::SetUpFailed(error) if self.block == block && obstacle(error).is_some() => {
                "it depends on a statement that cannot be run"
            }
            _ => return None,
        };
        Some(SkipReason::new(reason, format!("line {}", self.line)))
    }
}
