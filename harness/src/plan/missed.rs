//! Follows the effects that statements did not have, because they raised or were not run.
//!
//! ```text
//! names = read("absent.txt")    raises, so `names` keeps an older value
//! first = min(names)            misses line 1, and so does `first`
//! len(["a"])                    misses nothing
//! ```
//!
//! A missed effect excuses a mismatch, so only plain effects count, and not all that may happen.

use std::collections::{HashMap, HashSet};

use super::tokens::Effects;
use crate::model::{ErrorClass, LogEntry, Omission, Purpose, StatementKind};

/// For each variable, the statement whose effect it lacks.
#[derive(Default)]
pub(super) struct MissedEffects {
    by_name: HashMap<String, Missed>,
    /// The names that hold a value which the document has made, as an imported name does not.
    own: HashSet<String>,
    /// The names whose last binding is a declaration that is not run, each with the names that it uses.
    declared: HashMap<String, Vec<String>>,
    /// The block that ran last, and how many have run.
    block: Option<usize>,
    blocks_run: usize,
    /// What the last statement of a step missed, or else that statement if it raised.
    previous: Option<usize>,
}

#[derive(Clone, Copy)]
struct Missed {
    /// An index into the log.
    statement: usize,
    /// How many blocks may have run while this excuses a use of the name. It always explains why the
    /// name is unbound.
    until: usize,
}

const FOREVER: usize = usize::MAX;
const IF_UNBOUND: usize = 0;

impl MissedEffects {
    /// Takes in the last entry of a log. Returns the earlier statement whose effect it has missed.
    pub fn add(&mut self, log: &[LogEntry], effects: &Effects, continues: bool) -> Option<usize> {
        let index = log.len() - 1;
        let entry = &log[index];
        let omission =
            if let Purpose::NotRun(omission) = entry.purpose { Some(omission) } else { None };
        if omission.is_none() && self.block.replace(entry.step.block) != Some(entry.step.block) {
            self.blocks_run += 1;
        }
        let inherited = match omission {
            Some(Omission::NotNeeded) => return None,
            Some(Omission::NoClaim | Omission::Skipped) => {
                self.leave_out(index, entry, effects);
                return None;
            }
            Some(Omission::NotReached) => self.previous,
            None => self.inherited(entry).or(self.previous.filter(|_| continues)),
        };
        let missed = inherited.or(entry.error.as_ref().map(|_| index));
        if entry.is_in_step() {
            self.previous = missed;
        }
        self.bind(log, missed);
        if let Some(statement) = missed.filter(|_| !entry.has_claim) {
            self.change(statement, entry, effects);
        }
        inherited
    }

    fn inherited(&self, entry: &LogEntry) -> Option<usize> {
        let unbound = entry.error.as_ref().filter(|error| error.class == Some(ErrorClass::Unbound));
        let is_unbound = |name: &String| match unbound {
            Some(error) if error.name.is_none() => error.message.contains(name.as_str()),
            _ => unbound.is_some_and(|error| error.name.as_ref() == Some(name)),
        };
        let names = unbound.and_then(|error| error.name.as_ref()).into_iter().chain(&entry.uses);
        names.into_iter().find_map(|name| {
            let missed = self.by_name.get(name)?;
            (is_unbound(name) || self.blocks_run <= missed.until).then_some(missed.statement)
        })
    }

    fn bind(&mut self, log: &[LogEntry], missed: Option<usize>) {
        let entry = &log[log.len() - 1];
        for name in &entry.binds {
            // A failed import leaves any earlier one, of which a document may show several forms.
            let until = if entry.is_import() { IF_UNBOUND } else { FOREVER };
            // Borrowed set-up runs late, after the changes that the document shows below it.
            let is_changed_below = |old: &Missed| {
                let old = &log[old.statement];
                matches!(entry.purpose, Purpose::Borrowed(_))
                    && old.line > entry.line
                    && old.error.is_none()
                    && !old.binds.contains(name)
            };
            // Importing a library again does not make up for set-up that it has missed.
            let is_set_up =
                |old: &Missed| old.until != FOREVER && log[old.statement].error.is_none();
            match missed {
                Some(statement) => self.mark(name, statement, until),
                None if entry.kind == StatementKind::Wildcard => continue,
                None if self.by_name.get(name).is_some_and(is_changed_below) => {}
                None if entry.is_import() && self.by_name.get(name).is_some_and(is_set_up) => {}
                None => _ = self.by_name.remove(name),
            }
            self.declared.remove(name);
            match entry.is_import() {
                true => self.own.remove(name),
                false => self.own.insert(name.clone()),
            };
        }
    }

    /// Marks what set-up would have changed. What it does to a library is taken to concern only its
    /// own block, as is what a declaration does to anything but its own name.
    fn change(&mut self, statement: usize, entry: &LogEntry, effects: &Effects) {
        let is_action = entry.kind == StatementKind::Other;
        for name in effects.changes.iter().chain(&effects.receiver) {
            match self.own.contains(name) {
                _ if self.by_name.get(name).is_some_and(|old| old.until == FOREVER) => {}
                true if is_action => self.mark(name, statement, FOREVER),
                false if effects.receiver.as_ref() != Some(name) => {}
                _ => self.mark(name, statement, self.blocks_run),
            }
        }
    }

    /// Marks what a statement that is not run plainly changes: it assigns to a name or to a part of
    /// it, calls a method of the document's own value, or sets a library up. `print(bag)` and
    /// `os.remove(path)` do not.
    fn leave_out(&mut self, index: usize, entry: &LogEntry, effects: &Effects) {
        for name in entry.binds.iter().filter(|_| !entry.is_import()) {
            self.mark(name, index, if self.own.contains(name) { FOREVER } else { IF_UNBOUND });
            self.declared.insert(name.clone(), entry.uses.clone());
        }
        let next_block = self.blocks_run + usize::from(self.block != Some(entry.step.block));
        for name in effects.receiver.iter().chain(&effects.inner_receivers) {
            if self.own.contains(name) || self.declared.contains_key(name) {
                self.mark(name, index, FOREVER);
            } else if effects.assigns || effects.configures {
                self.mark(name, index, next_block);
            }
            // A value that has come from a library, as a logger does, may be a part of its state.
            let sources = self.declared.get(name).filter(|_| effects.configures).cloned();
            for source in sources.iter().flatten() {
                if !self.own.contains(source) && !self.declared.contains_key(source) {
                    self.mark(source, index, next_block);
                }
            }
        }
    }

    fn mark(&mut self, name: &str, statement: usize, until: usize) {
        self.by_name.insert(name.to_owned(), Missed { statement, until });
    }
}
