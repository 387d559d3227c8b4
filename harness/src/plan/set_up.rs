//! Set-up by need: finds the one statement that binds a name which an example lacks.
//!
//! A block with no claim is never run whole, since such blocks delete files and call servers. Its
//! imports and declarations are borrowed one at a time, each with what it needs in turn.

use std::collections::{HashMap, HashSet};

use super::{Action, Parsed};
use crate::model::{Check, Origin, Statement, StatementKind, Step, StepIndex};

/// How deep one borrowed statement may lead to another.
const MOST_NESTED: usize = 64;

/// The imports and declarations of a document that can be borrowed. Each is known by its index.
#[derive(Default)]
pub(super) struct Definitions {
    /// In the order of the document, each after its step.
    all: Vec<(StepIndex, Statement)>,
    by_name: HashMap<String, Vec<usize>>,
    wildcards: Vec<usize>,
    /// The names that each block which is run binds, each after that block's index.
    bound_in_block: HashSet<(usize, String)>,
}

impl Definitions {
    /// Takes the imports of any step, and the declarations of a block that is not run.
    pub fn add(&mut self, at: StepIndex, step: &Step, statement: &Statement) {
        let is_run = !matches!(step.check, Check::OptionalSetup);
        if is_run {
            self.bound_in_block.extend(statement.binds.iter().map(|name| (at.block, name.clone())));
        }
        match statement.kind {
            StatementKind::Wildcard => self.wildcards.push(self.all.len()),
            StatementKind::Import => {}
            // A code span in prose has another origin, and gives only imports.
            StatementKind::Declaration if !is_run && step.origin == Origin::Stated => {}
            _ => return,
        }
        for name in &statement.binds {
            self.by_name.entry(name.clone()).or_default().push(self.all.len());
        }
        self.all.push((at, statement.clone()));
    }

    /// The nearest definition of a name before the one at `position`.
    fn before(&self, name: &str, position: usize) -> Option<usize> {
        let indexes = self.by_name.get(name)?;
        indexes[..indexes.partition_point(|&index| index < position)].last().copied()
    }
}

/// What has bound a name in the present state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binder {
    /// Code that runs in its own place.
    Run,
    /// The definition at this index.
    Borrowed(usize),
    /// Whatever [`Resolver::search`] found.
    Searched,
}

/// Tracks which names one state has, and plans the statements that bind those which it lacks.
pub(super) struct Resolver<'a> {
    parsed: &'a Parsed<'a>,
    bound: HashMap<&'a str, Binder>,
    /// The definitions that are sure to have run, and so need not be tried in a search.
    borrowed: HashSet<usize>,
    /// Code that has run may have bound names which no statement lists: a wildcard import, or the
    /// module of a doc comment. This is the index of the first definition after that code.
    unlisted_until: Option<usize>,
    /// The item whose docstring is the present scope.
    docstring: Option<&'a str>,
    /// The set-up that has been found for the present code.
    actions: Vec<Action<'a>>,
}

impl<'a> Resolver<'a> {
    pub fn new(parsed: &'a Parsed<'a>) -> Self {
        let (bound, borrowed) = (HashMap::new(), HashSet::new());
        Self { parsed, bound, borrowed, unlisted_until: None, docstring: None, actions: Vec::new() }
    }

    /// Starts a scope that has only the names of a module, and may be that of a docstring.
    pub fn reset(&mut self, docstring: Option<&'a str>) {
        *self = Self { unlisted_until: Some(usize::MAX), docstring, ..Self::new(self.parsed) };
    }

    /// A docstring borrows imports from any other, and declarations only from its own blocks.
    fn may_borrow(&self, index: usize) -> bool {
        let (at, statement) = &self.parsed.definitions.all[index];
        statement.kind != StatementKind::Declaration
            || self
                .docstring
                .is_none_or(|item| self.parsed.document.step(*at).1.id.heading() == item)
    }

    /// Notes the names that some code binds, without looking for those that it uses.
    pub fn mark_as_run(&mut self, code: &str) {
        self.parsed.of(code).iter().for_each(|statement| self.bind(statement, Binder::Run));
    }

    /// What must run before some code at a step. The code is then taken as run.
    pub fn set_up(&mut self, code: &str, at: StepIndex) -> Vec<Action<'a>> {
        let definitions = &self.parsed.definitions;
        let position = definitions.all.partition_point(|(step, _)| *step < at);
        for statement in self.parsed.of(code) {
            for name in &statement.uses {
                // A function may use itself, or a name that its block binds further down.
                let is_bound_below = statement.kind == StatementKind::Declaration
                    && definitions.bound_in_block.contains(&(at.block, name.clone()))
                    && definitions.before(name, position).is_none();
                if !is_bound_below {
                    self.provide(name, statement, position, 0);
                }
            }
            self.bind(statement, Binder::Run);
            if statement.kind == StatementKind::Wildcard {
                self.unlisted_until = self.unlisted_until.max(Some(position));
            }
        }
        std::mem::take(&mut self.actions)
    }

    /// Binds a name for a statement that stands before the definition at `position`.
    fn provide(&mut self, name: &'a str, user: &'a Statement, position: usize, depth: usize) {
        let nearest = self.parsed.definitions.before(name, position);
        match (self.bound.get(name), nearest.filter(|&index| self.may_borrow(index))) {
            _ if depth > MOST_NESTED => {}
            (Some(Binder::Run), _) | (Some(_), None) => {}
            (Some(&Binder::Borrowed(index)), Some(nearest)) if index == nearest => {}
            (None, Some(nearest)) if self.may_be_bound_over(nearest) => {
                self.borrow(nearest, name, true, depth);
                self.bound.insert(name, Binder::Borrowed(nearest));
            }
            (_, Some(nearest)) => self.borrow(nearest, name, false, depth),
            (None, None) => self.search(name, user, position, depth),
        }
    }

    /// Whether the name of a definition may be bound at run time, in which case it is not borrowed.
    fn may_be_bound_over(&self, index: usize) -> bool {
        let is_import = self.parsed.definitions.all[index].1.kind == StatementKind::Import;
        self.unlisted_until.is_some_and(|end| is_import || index < end)
    }

    /// Tries all else that may bind a name, each only if the engine still lacks it: the wildcard
    /// imports above, nearest first; a later definition or wildcard; and the project's own package.
    fn search(&mut self, name: &'a str, user: &'a Statement, position: usize, depth: usize) {
        let Definitions { wildcards, by_name, .. } = &self.parsed.definitions;
        self.bound.insert(name, Binder::Searched);
        let (above, below) =
            wildcards.split_at(wildcards.partition_point(|&index| index < position));
        let later = by_name.get(name).and_then(|all| all.iter().find(|&&it| self.may_borrow(it)));
        for &index in above.iter().rev().chain(later).chain(below) {
            if !self.borrowed.contains(&index) {
                self.borrow(index, name, true, depth);
            }
        }
        self.actions.push(Action::Bind(name, &user.code));
    }

    fn borrow(&mut self, index: usize, name: &'a str, unless_bound: bool, depth: usize) {
        let definitions = &self.parsed.definitions;
        let (from, statement) = &definitions.all[index];
        for used in &statement.uses {
            let is_recursion =
                statement.binds.contains(used) && definitions.before(used, index).is_none();
            if !is_recursion {
                self.provide(used, statement, index, depth + 1);
            }
        }
        if !unless_bound {
            self.borrowed.insert(index);
            self.bind(statement, Binder::Borrowed(index));
        }
        self.actions.push(Action::Borrow { from: *from, statement, name, unless_bound });
    }

    fn bind(&mut self, statement: &'a Statement, binder: Binder) {
        self.bound.extend(statement.binds.iter().map(|name| (name.as_str(), binder)));
    }
}
