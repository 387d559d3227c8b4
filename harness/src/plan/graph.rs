//! The dependency graph of one state: links each statement to the earlier ones that may affect it.
//!
//! ```text
//! bag = [1]
//! bag.append(2)     depends on line 1, and may change `bag`
//! size = len(bag)   depends on lines 1 and 2
//! 1 + 1             depends on nothing
//! ```

use std::collections::{BTreeSet, HashMap, HashSet};

use super::missed::MissedEffects;
use super::tokens::Effects;
use crate::language::Language;
use crate::model::{LogEntry, Omission, Purpose, StatementKind};

/// How many variables are followed from one statement. Beyond that, it depends on everything.
const MOST_FOLLOWED: usize = 200;
/// The name under which a prompt keeps the previous value.
const LAST_VALUE: &str = "_";

/// Statements in the order in which they ran, or would have. Each is known by its index.
#[derive(Default)]
pub(crate) struct Graph {
    pub entries: Vec<LogEntry>,
    effects: Vec<Effects>,
    variables: HashMap<String, Variable>,
    missed_effects: MissedEffects,
    /// For each statement, the earlier one whose effect it has missed.
    missed: Vec<Option<usize>>,
    /// The last statement whose effect no name shows, such as `os.environ['TZ'] = 'UTC'`.
    last_global: Option<usize>,
    /// The last statement that depends on all before it.
    last_barrier: usize,
}

#[derive(Default)]
struct Variable {
    /// The statement that last bound it. The language's own names have none.
    definition: Option<usize>,
    /// The statement that gave it its value, the latest that may have changed that, and any between
    /// them that raised or were not run.
    writers: Vec<usize>,
    /// The variables that may have been put into it, as by `bag.append(item)`.
    contents: BTreeSet<String>,
}

impl Graph {
    /// Adds a statement after all the others, and fills in its dependencies.
    pub fn add(&mut self, mut entry: LogEntry, language: &Language) {
        let (index, effects) = (self.entries.len(), Effects::of(&entry, language));
        let read = self.reach(&entry.uses, |definition| &self.entries[definition].uses);
        let mut dependencies: BTreeSet<usize> =
            self.sources(&read).chain(self.last_global).collect();
        if read.len() > MOST_FOLLOWED {
            dependencies.extend(std::mem::replace(&mut self.last_barrier, index)..index);
        }
        let reads_last_value = entry.uses.iter().any(|name| name == LAST_VALUE)
            && self.definition(LAST_VALUE).is_none();
        let continues = reads_last_value || entry.code.starts_with('.');
        if continues {
            dependencies.extend(self.entries.iter().rposition(LogEntry::is_in_step));
        }

        let receiver = effects.receiver.as_deref();
        if let Some(receiver) = receiver.filter(|name| self.is_own(name)) {
            let contents = effects.changes.iter().filter(|name| self.definition(name).is_some());
            let contents: Vec<String> = contents.cloned().collect();
            self.variables.entry(receiver.to_owned()).or_default().contents.extend(contents);
        } else if receiver.is_some() && effects.assigns {
            self.last_global = Some(index);
        }
        let is_run = !matches!(entry.purpose, Purpose::NotRun(_));
        if language.profile.hidden_state || entry.kind == StatementKind::Wildcard && is_run {
            self.last_global = Some(index);
        }

        let mut written = self.changed_by(&entry, &effects);
        let bound = entry.binds.iter().filter(|name| is_run || !self.repeats_import(&entry, name));
        for name in bound.collect::<Vec<_>>() {
            self.bind(name, &entry, &effects);
            written.insert(name.clone());
        }
        for name in written {
            let Variable { writers, definition, .. } =
                self.variables.entry(name.clone()).or_default();
            dependencies.extend(writers.last().filter(|_| definition.is_some()));
            writers.pop_if(|last| {
                self.entries[*last].has_effect() && !self.entries[*last].binds.contains(&name)
            });
            writers.push(index);
        }
        entry.dependencies = Vec::from_iter(dependencies);
        self.entries.push(entry);
        self.missed.push(self.missed_effects.add(&self.entries, &effects, continues));
        self.effects.push(effects);
    }

    /// Forgets all variables, as at the start of a docstring.
    pub fn start_scope(&mut self) {
        self.variables.clear();
        self.missed_effects = MissedEffects::default();
        self.last_global = None;
    }

    /// The earlier statement that raised or was not run, and whose effect a statement has missed.
    pub fn missed(&self, index: usize) -> Option<usize> {
        self.missed[index]
    }

    /// Whether a statement holds a call that prints.
    pub fn prints(&self, index: usize) -> bool {
        self.effects[index].prints
    }

    /// The statement whose error kept a statement from having its effect: itself, or one above it.
    pub fn raiser(&self, index: usize) -> Option<usize> {
        let is_reached = |entry: &LogEntry| entry.purpose != Purpose::NotRun(Omission::NotReached);
        let reached = self.entries[..=index].iter().rposition(is_reached)?;
        self.entries[reached].error.as_ref().map(|_| reached)
    }

    /// Notes that the statement being added binds a name, and forgets the writers that it overrides.
    fn bind(&mut self, name: &str, entry: &LogEntry, effects: &Effects) {
        let mut variable = self.variables.remove(name).unwrap_or_default();
        if entry.kind != StatementKind::Other || variable.definition.is_none() {
            variable.definition = Some(self.entries.len());
        }
        // A wildcard import is only tried for the name, and may not have bound it.
        let is_new_value = matches!(entry.kind, StatementKind::Declaration | StatementKind::Import)
            && entry.has_effect()
            && !entry.uses.iter().any(|used| used == name);
        if is_new_value {
            variable.contents.clear();
            variable.writers.retain(|&index| {
                let earlier = &self.entries[index];
                match entry.purpose {
                    // It runs late, so the changes that the document shows below it are known already.
                    Purpose::Borrowed(_) => {
                        earlier.purpose == Purpose::NotRun(Omission::NoClaim)
                            && earlier.line > entry.line
                            && self.effects[index].receiver.as_deref() == Some(name)
                    }
                    // A second `import os` gives the module as earlier code has left it.
                    _ => entry.is_import() && !effects.assigns && !earlier.is_import(),
                }
            });
        }
        self.variables.insert(name.to_owned(), variable);
    }

    /// Whether an import only says again, perhaps among more names, how a name was imported.
    fn repeats_import(&self, entry: &LogEntry, name: &str) -> bool {
        let is_separator = |c: char| c.is_whitespace() || ",;{}".contains(c);
        let words: HashSet<&str> = entry.code.split(is_separator).chain([""]).collect();
        let earlier = self.definition(name).map(|index| &self.entries[index]);
        entry.is_import()
            && earlier.is_some_and(|earlier| {
                earlier.has_effect()
                    && earlier.code.split(is_separator).all(|word| words.contains(word))
            })
    }

    /// The names that a statement may change: itself, or through an alias or a function of the document.
    fn changed_by(&self, entry: &LogEntry, effects: &Effects) -> BTreeSet<String> {
        let called = entry.uses.iter().filter_map(|name| self.definition(name));
        let by_calls = called.flat_map(|definition| &self.effects[definition].changes);
        let direct = || effects.changes.iter().chain(&effects.receiver);
        let reached =
            self.reach(direct().chain(by_calls), |definition| &self.effects[definition].changes);
        reached.into_iter().chain(direct()).cloned().collect()
    }

    /// The variables among some names, and those that their definitions and contents lead to.
    fn reach<'a>(
        &'a self,
        names: impl IntoIterator<Item = &'a String>,
        onward: impl Fn(usize) -> &'a Vec<String>,
    ) -> Vec<&'a String> {
        let mut seen = HashSet::new();
        let mut is_new = |name: &&'a String| self.definition(name).is_some() && seen.insert(*name);
        let mut reached: Vec<&String> = names.into_iter().filter(&mut is_new).collect();
        let mut next = 0;
        while next < reached.len() && reached.len() <= MOST_FOLLOWED {
            let Variable { definition, contents, .. } = &self.variables[reached[next]];
            let linked = definition.iter().flat_map(|&index| onward(index)).chain(contents);
            reached.extend(linked.filter(&mut is_new).take(MOST_FOLLOWED));
            next += 1;
        }
        reached
    }

    /// The definition and the last writer of each of some variables.
    fn sources(&self, names: &[&String]) -> impl Iterator<Item = usize> {
        let variables = names.iter().map(|&name| &self.variables[name]);
        variables.flat_map(|variable| {
            variable.definition.into_iter().chain(variable.writers.last().copied())
        })
    }

    /// Whether the document has made a name's value, and not imported it.
    fn is_own(&self, name: &str) -> bool {
        self.definition(name)
            .map(|index| &self.entries[index])
            .is_some_and(|entry| !entry.is_import())
    }

    fn definition(&self, name: &str) -> Option<usize> {
        self.variables.get(name)?.definition
    }
}
