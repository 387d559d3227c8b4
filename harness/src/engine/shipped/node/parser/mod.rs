//! Parses JavaScript and TypeScript with oxc, so that the adapter only has to run statements.
//!
//! oxc finds where statements end and which names they have. V8 has the last word on whether a
//! statement is valid, and words the error if it is not.

mod recovery;
mod rewrite;
mod statement;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use oxc_allocator::Allocator;
use oxc_span::SourceType;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::modules::Project;
use super::transform::{self, Goal, MAX_LEVELS};
use super::{DECORATORS, JAVASCRIPT};
use crate::engine::Request;
use crate::engine::protocol::Parser;
use crate::model;
pub(super) use statement::Statement;
use statement::{ChainStart, Form};

/// The `parsed` field of an `eval` request. Only our own adapter is sent it.
#[derive(Serialize)]
struct ParsedStep {
    statements: Vec<Statement>,
    /// On a block's first request: the statements that decide its mode and what is hoisted.
    #[serde(skip_serializing_if = "Option::is_none")]
    block: Option<Vec<Statement>>,
    /// Whether the code was read as TypeScript.
    typed: bool,
}

#[derive(Clone, Copy)]
struct Options {
    typed: bool,
    jsx: bool,
    /// Whether to fill in [`Statement::uses`], which may take a pass of scope analysis.
    find_uses: bool,
}

impl Options {
    /// For code whose dialect is not known.
    const ANY: Self = Self { typed: true, jsx: true, find_uses: true };
}

pub(super) struct JsParser {
    project: Arc<Project>,
    splitter: Splitter,
    /// How a chained step continues the last statement that was sent.
    chain: ChainStart,
}

impl Parser for JsParser {
    fn statements(&mut self, code: &str) -> Vec<model::Statement> {
        let statements = self.splitter.split(code, Options::ANY);
        let parsed = statements.into_iter().filter(|statement| statement.form != Form::Unparsed);
        parsed.map(Statement::into_model).collect()
    }

    fn prepare(&mut self, request: &Request<'_>) -> Box<RawValue> {
        let context = request.context;
        let path = Path::new(context.path.unwrap_or_default());
        let extension = path.extension().and_then(|it| it.to_str());
        // Borrowed code may have types even if its block is tagged `js`.
        let typed = context.dialect.is_some_and(|dialect| dialect != "jsx")
            || context.borrowed
            || matches!(extension, Some("ts" | "tsx" | "mts" | "cts"));
        let infer = self.project.infers();
        let jsx = infer || matches!(extension, Some("jsx" | "tsx"));
        let block = context.block.map(|code| {
            let all = self.splitter.split(code, Options { typed, jsx, find_uses: false });
            // The first statement may be `'use strict'`.
            let needed =
                all.into_iter().enumerate().filter(|(at, it)| *at == 0 || it.affects_block());
            needed.map(|(_, statement)| self.lowered(statement, typed, path)).collect()
        });
        let chained = context.chained.then(|| self.chain.continued_by(request.code));
        let code = chained.as_deref().unwrap_or(request.code);
        let statements = self.splitter.split(code, Options { typed, jsx, find_uses: infer });
        let statements: Vec<_> =
            statements.into_iter().map(|statement| self.lowered(statement, typed, path)).collect();
        if !context.discard {
            self.chain = statements.last().map(|last| last.chain.clone()).unwrap_or_default();
        }
        let step = ParsedStep { statements, block, typed };
        to_raw_value(&step).expect("statements are JSON")
    }
}

impl JsParser {
    pub fn new(project: Arc<Project>) -> Self {
        Self { project, splitter: Splitter::default(), chain: ChainStart::default() }
    }

    /// A statement of the document at `path`, with its code as plain JavaScript.
    fn lowered(&mut self, mut statement: Statement, typed: bool, path: &Path) -> Statement {
        if statement.form == Form::Expression {
            // The array keeps an anonymous function from being named `$semeqValue`.
            statement.code = format!("$semeqValue = [({}\n)][0]", statement.code);
        }
        // A modifier such as `private` is no type, and only parsing shows it.
        let plain = Options { typed: false, jsx: false, find_uses: false };
        let is_plain = !statement.needs_transform
            && (!typed || self.splitter.parse(&statement.code, plain).is_some());
        if is_plain || matches!(statement.form, Form::Empty | Form::Import | Form::Unparsed) {
            return statement;
        }
        let config = self.project.compiler_options(path);
        if statement.has_decorators && config.experimental_decorators != Some(true) {
            statement.unsupported = Some(DECORATORS);
        }
        let source_type = SourceType::mjs().with_typescript(typed).with_jsx(statement.has_jsx);
        let holding = statement.pattern.as_mut().map(|pattern| &mut pattern.holding);
        for code in [&mut statement.code].into_iter().chain(holding) {
            let lower = || transform::transform(code, source_type, Goal::Script, &config).ok();
            // V8 reports code that is left as it was.
            if let Some(lowered) = transform::with_stack(code, lower).flatten() {
                *code = lowered.code.replace("babelHelpers.", "$semeq.helpers.");
            }
        }
        statement
    }
}

/// The first import in some code that binds a name from a wanted module, cut down to that name.
pub(super) fn import_of(
    name: &str,
    code: &str,
    is_wanted: impl Fn(&str) -> bool,
) -> Option<Statement> {
    let statements = Splitter::default().split(code, Options::ANY).into_iter();
    let mut imports = statements.filter(|it| it.module.as_deref().is_some_and(&is_wanted));
    imports.find_map(|statement| statement.binding_only(name))
}

/// Splits code into statements.
#[derive(Default)]
struct Splitter {
    allocator: Allocator,
}

impl Splitter {
    /// The top-level statements of any text, including those that do not parse.
    fn split(&mut self, code: &str, options: Options) -> Vec<Statement> {
        // Examples often lack semicolons, so `/a/g.test(b)` at the start of a line is no division.
        let starts_regex = |line: &str| !line.starts_with([' ', '/', '*']);
        let is_ambiguous = code.split("\n/").skip(1).any(starts_regex);
        let whole = if is_ambiguous { None } else { self.parse(code, options) };
        let mut statements =
            whole.unwrap_or_else(|| recovery::split(code, |piece| self.parse(piece, options)));
        // As at Node's prompt, a final `{a: 1}` is an object and not a block.
        if let Some(last) = statements.last_mut()
            && last.source.starts_with('{')
            && let in_parentheses = format!("({}\n)", last.source.trim_end_matches(';'))
            && let Some(Ok([object])) = self.parse(&in_parentheses, options).map(<[_; 1]>::try_from)
        {
            *last = Statement { line: last.line, ..object };
        }
        statements
    }

    /// The statements of some code, if all of it parses.
    fn parse(&mut self, code: &str, options: Options) -> Option<Vec<Statement>> {
        let allocator = &mut self.allocator;
        let mut parse = move |has_jsx| {
            allocator.reset();
            let source_type = SourceType::mjs().with_typescript(options.typed).with_jsx(has_jsx);
            let parsed = oxc_parser::Parser::new(allocator, code, source_type).parse();
            let is_valid = !parsed.panicked && parsed.diagnostics.is_empty();
            is_valid.then(|| statement::read(allocator.alloc(parsed.program), options.find_uses))
        };
        let may_be_jsx = options.jsx && (code.contains("</") || code.contains("/>"));
        let parse = move || parse(false).or_else(|| may_be_jsx.then(|| parse(true))?);
        (transform::levels(code) <= MAX_LEVELS).then(|| transform::with_stack(code, parse))??
    }
}
