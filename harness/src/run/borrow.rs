//! Set-up by need: finds the one statement that binds a name which an example lacks.
//!
//! A block with no claim is never run whole, since such blocks delete files and call servers. Its
//! imports and declarations are lent one at a time, each with what it needs in turn.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::plan::Job;
use crate::engine::ProcessEngine;
use crate::language::Language;
use crate::model::{
    Block, Check, Document, Mode, Origin, Statement, StatementKind, Step, StepIndex,
};

/// How deep one borrowed statement may lead to another.
const MOST_NESTED: usize = 64;

/// A statement from a block that is not run.
pub(crate) struct Loan {
    pub code: String,
    pub dialect: Option<String>,
    /// Its line in the document.
    pub line: usize,
    /// The names that it binds, or may.
    pub names: Vec<String>,
    /// The name that it is borrowed to bind.
    pub needed: String,
    /// A name that makes it needless, if the engine finds that bound.
    pub unless_bound: Option<String>,
}

/// What the parser of an engine has said of a document's code.
#[derive(Default)]
pub(super) struct Parsed<'a> {
    statements: HashMap<&'a str, Vec<Statement>>,
    /// The imports and declarations that can be lent, in order.
    offers: Vec<(StepIndex, Statement)>,
    /// The indexes of the offers that bind each name, and of those that bind names untold.
    binders: HashMap<String, Vec<usize>>,
    wildcards: Vec<usize>,
    /// The names that the steps of each block bind.
    bound_in_block: BTreeMap<usize, HashSet<String>>,
}

impl<'a> Parsed<'a> {
    /// Has an engine parse the code of a document that is in its language, or in none.
    pub fn new(
        engine: &mut ProcessEngine,
        language: &'a Language,
        document: &'a Document,
        preludes: impl Iterator<Item = &'a str>,
    ) -> Result<Self, String> {
        let is_own = |block: &Block| {
            !matches!(block.mode, Mode::Skipped(..))
                && (block.lang == language.name || block.lang.is_empty())
        };
        let steps = || document.steps().filter(|(_, block, _)| is_own(block));
        let conditions = document.blocks.iter().filter_map(|block| block.skip_if.as_deref());
        let mut codes: Vec<&str> = preludes.chain(conditions).collect();
        // Parsing a step costs as much as running it. One that has only the words of the step
        // before it, and assigns nothing, needs nothing that that one did not.
        let mut known: Vec<&str> = Vec::new();
        for (_, _, step) in steps() {
            let names: Vec<&str> = language.words(&step.code).collect();
            let is_optional = matches!(step.check, Check::OptionalSetup);
            let is_plain = !step.code.contains(['=', '\n', '`', '{']);
            if is_optional || !is_plain || names != known {
                codes.push(&step.code);
            }
            known = if is_optional { Vec::new() } else { names };
        }
        let statements = engine.statements(&codes).map_err(|error| error.to_string())?;
        let mut parsed =
            Self { statements: codes.into_iter().zip(statements).collect(), ..Self::default() };
        for (at, _, step) in steps() {
            parsed.take_offers(at, step);
        }
        Ok(parsed)
    }

    /// Any block lends its imports. Only one that is not run lends declarations, and no code span.
    fn take_offers(&mut self, at: StepIndex, step: &Step) {
        let is_run = !matches!(step.check, Check::OptionalSetup);
        for statement in self.statements.get(&*step.code).into_iter().flatten() {
            if is_run {
                self.bound_in_block
                    .entry(at.block)
                    .or_default()
                    .extend(statement.binds.iter().cloned());
            }
            match statement.kind {
                StatementKind::Wildcard => self.wildcards.push(self.offers.len()),
                StatementKind::Import => {}
                StatementKind::Declaration if !is_run && step.origin == Origin::Stated => {}
                _ => continue,
            }
            for name in &statement.binds {
                self.binders.entry(name.clone()).or_default().push(self.offers.len());
            }
            self.offers.push((at, statement.clone()));
        }
    }

    fn of(&self, code: &str) -> &[Statement] {
        self.statements.get(code).map_or(&[], Vec::as_slice)
    }
}

/// What has bound a name in the present state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binder {
    /// A statement of this kind in the document's own run.
    Run(StatementKind),
    /// The offer at this index.
    Offer(usize),
    /// Whatever could be found, when no earlier statement bound it.
    Searched,
}

/// Follows which names one state has, and lends it the statements for those that it lacks.
pub(super) struct Lender<'a> {
    parsed: &'a Parsed<'a>,
    document: &'a Document,
    bound: HashMap<&'a str, Binder>,
    /// The offers that the state has been given whatever it had.
    lent: HashSet<usize>,
}

impl<'a> Lender<'a> {
    pub fn new(parsed: &'a Parsed<'a>, document: &'a Document) -> Self {
        Self { parsed, document, bound: HashMap::new(), lent: HashSet::new() }
    }

    /// Starts a state that has no names.
    pub fn forget(&mut self) {
        self.bound.clear();
        self.lent.clear();
    }

    /// Notes what some code that is run binds.
    pub fn take_in(&mut self, code: &str) {
        self.parsed
            .of(code)
            .iter()
            .for_each(|statement| self.bind(statement, Binder::Run(statement.kind)));
    }

    /// What must run before some code at a step. The code is then taken as run.
    pub fn set_up(&mut self, code: &str, at: StepIndex) -> Vec<Job<'static>> {
        let mut jobs = Vec::new();
        let position = self.parsed.offers.partition_point(|(offered, _)| *offered < at);
        let in_block = self.parsed.bound_in_block.get(&at.block);
        for statement in self.parsed.of(code) {
            for name in &statement.uses {
                // A function may use itself, or a name that its block binds further down.
                let is_bound_below = in_block.is_some_and(|names| names.contains(name))
                    && statement.kind == StatementKind::Declaration
                    && self.earlier_binder(name, position).is_none();
                if !is_bound_below {
                    self.provide(name, position, 0, &mut jobs);
                }
            }
            self.bind(statement, Binder::Run(statement.kind));
        }
        jobs
    }

    /// The statements of a step that is not run which assign to a variable or call its methods.
    pub fn changes_in(&self, at: StepIndex) -> Vec<Loan> {
        let change = |statement: &Statement| {
            let is_subject = |name: &&String| {
                let rest = statement.code.strip_prefix(name.as_str());
                rest.is_some_and(|rest| rest.starts_with(['.', '[', ' ']))
                    && (rest.is_some_and(|rest| rest.contains(" = ")) || self.is_variable(name))
            };
            let is_run = |name: &&String| {
                self.bound.get(name.as_str()) == Some(&Binder::Run(StatementKind::Declaration))
            };
            let names: Vec<String> = match statement.kind {
                StatementKind::Other => statement.uses.iter().filter(is_subject).cloned().collect(),
                _ => statement.binds.iter().filter(is_run).cloned().collect(),
            };
            (!names.is_empty()).then(|| Loan { names, ..self.loan(at, statement) })
        };
        self.parsed.of(&self.document.step(at).1.code).iter().filter_map(change).collect()
    }

    /// Whether the document declares a name, rather than importing it.
    fn is_variable(&self, name: &str) -> bool {
        let mut binders = self.parsed.binders.get(name).into_iter().flatten();
        self.bound.get(name) == Some(&Binder::Run(StatementKind::Declaration))
            || binders.next().is_some_and(|&offer| {
                self.parsed.offers[offer].1.kind == StatementKind::Declaration
            })
    }

    /// Adds the jobs that bind a name for code that stands before the offer at `position`.
    fn provide(
        &mut self,
        name: &'a str,
        position: usize,
        depth: usize,
        jobs: &mut Vec<Job<'static>>,
    ) {
        match (self.bound.get(name), self.earlier_binder(name, position)) {
            _ if depth > MOST_NESTED => {}
            (Some(Binder::Run(_)), _) | (Some(_), None) => {}
            (Some(&Binder::Offer(lent)), Some(nearest)) if lent == nearest => {}
            (_, Some(nearest)) => self.lend(nearest, name, None, depth, jobs),
            (None, None) => self.search(name, position, depth, jobs),
        }
    }

    /// Tries all else that may bind a name, each only if the engine still lacks it: the imports of
    /// names untold, nearest first; a later statement; and the project's own package.
    fn search(
        &mut self,
        name: &'a str,
        position: usize,
        depth: usize,
        jobs: &mut Vec<Job<'static>>,
    ) {
        let Parsed { wildcards, binders, .. } = self.parsed;
        self.bound.insert(name, Binder::Searched);
        let (above, below) =
            wildcards.split_at(wildcards.partition_point(|&offer| offer < position));
        let later = binders.get(name).and_then(|offers| offers.first());
        for &offer in above.iter().rev().chain(later).chain(below) {
            if !self.lent.contains(&offer) {
                self.lend(offer, name, Some(name), depth, jobs);
            }
        }
        jobs.push(Job::Bind(name.into()));
    }

    fn lend(
        &mut self,
        offer: usize,
        needed: &str,
        unless_bound: Option<&str>,
        depth: usize,
        jobs: &mut Vec<Job<'static>>,
    ) {
        let (at, statement) = &self.parsed.offers[offer];
        for name in &statement.uses {
            let is_recursion =
                statement.binds.contains(name) && self.earlier_binder(name, offer).is_none();
            if !is_recursion {
                self.provide(name, offer, depth + 1, jobs);
            }
        }
        if unless_bound.is_none() {
            self.lent.insert(offer);
            self.bind(statement, Binder::Offer(offer));
        }
        let mut loan = self.loan(*at, statement);
        loan.needed = needed.to_owned();
        loan.names.extend(unless_bound.map(str::to_owned));
        loan.unless_bound = unless_bound.map(str::to_owned);
        jobs.push(Job::Borrowed(Box::new(loan)));
    }

    fn earlier_binder(&self, name: &str, position: usize) -> Option<usize> {
        let offers = self.parsed.binders.get(name)?;
        offers[..offers.partition_point(|&offer| offer < position)].last().copied()
    }

    fn bind(&mut self, statement: &'a Statement, binder: Binder) {
        self.bound.extend(statement.binds.iter().map(|name| (name.as_str(), binder)));
    }

    fn loan(&self, at: StepIndex, statement: &Statement) -> Loan {
        let (block, step) = self.document.step(at);
        let line = self.document.code_line(step, statement.line);
        Loan {
            code: statement.code.clone(),
            dialect: block.dialect.clone(),
            line,
            names: statement.binds.clone(),
            needed: String::new(),
            unless_bound: None,
        }
    }
}
