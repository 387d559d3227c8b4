//! Splits code into statements: by the engine's parser, and by its tokens where that has no answer.

use std::collections::HashMap;

use super::set_up::Definitions;
use super::{Planner, tokens};
use crate::engine::ProcessEngine;
use crate::language::Language;
use crate::model::{Block, Check, Document, LogEntry, Mode, Purpose, Statement, StepIndex};

/// The statements that an engine's parser found in each piece of a document's code.
pub(crate) struct Parsed<'a> {
    pub(super) document: &'a Document,
    statements: HashMap<&'a str, Vec<Statement>>,
    pub(super) definitions: Definitions,
}

impl<'a> Parsed<'a> {
    /// Has an engine parse the code that is in its language, or in none.
    pub fn new(
        engine: &mut ProcessEngine,
        planner: &Planner<'a>,
        lang: &str,
    ) -> Result<Self, String> {
        let language = Language::named(&planner.read.languages, lang);
        let blocks = planner.document.blocks.iter();
        let conditions = blocks.filter_map(|block| block.skip_if.as_deref());
        let mut codes: Vec<&str> = planner.preludes_in(lang).chain(conditions).collect();
        let guards = planner.document.steps().flat_map(|(.., step)| &step.guards);
        codes.extend(guards.map(|guard| &*guard.code));
        codes.dedup();
        let mut previous_words: Vec<&str> = Vec::new();
        let is_own = |block: &Block| {
            !matches!(block.mode, Mode::Skipped(..)) && [lang, ""].contains(&&*block.lang)
        };
        let steps = || planner.document.steps().filter(|(_, block, _)| is_own(block));
        for (.., step) in steps() {
            // Parsing a step costs as much as running it. After `f(1)`, `f(2)` needs no new name.
            let words: Vec<&str> = language.words(&step.code).collect();
            let is_run = !matches!(step.check, Check::OptionalSetup);
            if !is_run || step.code.contains(['=', '\n', '`', '{']) || words != previous_words {
                codes.push(&step.code);
            }
            previous_words = if is_run { words } else { Vec::new() };
        }
        let statements = engine.statements(&codes).map_err(|error| error.to_string())?;
        let statements: HashMap<_, _> = codes.into_iter().zip(statements).collect();
        let mut definitions = Definitions::default();
        for (at, _, step) in steps() {
            let own = statements.get(&*step.code).into_iter().flatten();
            own.for_each(|statement| definitions.add(at, step, statement));
        }
        Ok(Self { document: planner.document, statements, definitions })
    }

    pub(super) fn of(&self, code: &str) -> &[Statement] {
        self.statements.get(code).map_or(&[], Vec::as_slice)
    }
}

/// All the statements of some code: those that were parsed, and a guess for the lines between them.
pub(super) fn complete(code: &str, parsed: &[Statement], language: &Language) -> Vec<Statement> {
    let mut statements = tokens::statements(code, language);
    statements.retain(|guessed| {
        let above = parsed[..parsed.partition_point(|known| known.line <= guessed.line)].last();
        above.is_none_or(|known| guessed.line - known.line >= known.code.lines().count())
    });
    statements.extend_from_slice(parsed);
    statements.sort_by_key(|statement| statement.line);
    statements
}

/// A log entry for each statement of a step. `parsed` has those that a parser found, if any did.
pub(crate) fn step_entries(
    document: &Document,
    at: StepIndex,
    parsed: &[Statement],
    language: &Language,
    purpose: &Purpose,
) -> Vec<LogEntry> {
    let step = document.step(at).1;
    let (first, last) = (document.code_line(step, 1), document.lines(&step.span).1);
    let entry = |statement: Statement| {
        let line = first.saturating_add(statement.line.saturating_sub(1)).min(last);
        LogEntry::new(at, Some(line), statement, purpose.clone())
    };
    let mut entries = Vec::from_iter(complete(&step.code, parsed, language).into_iter().map(entry));
    if let Some(last) = entries.last_mut() {
        last.has_claim = step.check.is_example();
    }
    entries
}
