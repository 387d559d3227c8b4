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
use std::sync::LazyLock;
use std::thread;

use oxc_allocator::Allocator;
use oxc_span::SourceType;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use crate::engine::Request;
use crate::engine::protocol::Parser;
use crate::language::Language;
use crate::model;
use statement::{ChainStart, Form, Statement};

/// More stack than oxc uses for one level of nesting, even in a debug build.
const STACK_PER_LEVEL: usize = 8 << 10;
/// Code that may nest deeper than this is parsed on a thread of its own.
const INLINE_LEVELS: usize = 128;
/// Code that may nest deeper than this is parsed in pieces, or else left to V8.
const MAX_LEVELS: usize = 1 << 17;
/// Code with more nested brackets is left to V8, since oxc may take quadratic time on it.
const MAX_BRACKETS: usize = 400;

/// Its lexer accepts any text, which oxc's does not.
static JAVASCRIPT: LazyLock<Language> = LazyLock::new(Language::javascript);

/// The `parsed` field of an `eval` request. Only our own adapter is sent it.
#[derive(Serialize)]
struct ParsedStep {
    statements: Vec<Statement>,
    /// On a block's first request: the statements that decide its mode and what is hoisted.
    #[serde(skip_serializing_if = "Option::is_none")]
    block: Option<Vec<Statement>>,
    /// Whether the code was read as TypeScript.
    typed: bool,
    borrowed: bool,
}

#[derive(Clone, Copy)]
struct Options {
    typed: bool,
    /// Whether to fill in [`Statement::uses`], which may take a pass of scope analysis.
    find_uses: bool,
}

#[derive(Default)]
pub(super) struct JsParser {
    allocator: Allocator,
    infer: bool,
    /// How a chained step continues the last statement that was sent.
    chain: ChainStart,
}

impl Parser for JsParser {
    fn statements(&mut self, code: &str) -> Vec<model::Statement> {
        let statements = self.split(code, Options { typed: true, find_uses: true });
        let parsed = statements.into_iter().filter(|statement| statement.form != Form::Unparsed);
        parsed.map(Statement::into_model).collect()
    }

    fn prepare(&mut self, request: &Request<'_>) -> Box<RawValue> {
        let context = request.context;
        let extension = context.path.and_then(|path| Path::new(path).extension()?.to_str());
        // Borrowed code may have types even if its block is tagged `js`.
        let typed = context.dialect.is_some()
            || context.borrowed
            || matches!(extension, Some("ts" | "mts" | "cts"));
        let block = context.block.map(|code| {
            let all = self.split(code, Options { typed, find_uses: false }).into_iter().enumerate();
            // The first statement may be `'use strict'`.
            let needed = all.filter(|(at, statement)| *at == 0 || statement.affects_block());
            needed.map(|(_, statement)| statement).collect()
        });
        let chained = context.chained.then(|| self.chain.continued_by(request.code));
        let code = chained.as_deref().unwrap_or(request.code);
        let statements = self.split(code, Options { typed, find_uses: self.infer });
        if !context.discard {
            self.chain = statements.last().map(|last| last.chain.clone()).unwrap_or_default();
        }
        let step = ParsedStep { statements, block, typed, borrowed: context.borrowed };
        to_raw_value(&step).expect("statements are JSON")
    }
}

impl JsParser {
    pub fn boxed(infer: bool) -> Box<dyn Parser> {
        Box::new(Self { infer, ..Self::default() })
    }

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
    ///
    /// oxc recurses without a limit, so it is given enough stack for the deepest nesting that the
    /// code could hold: each level takes at least one bracket, operator or space.
    fn parse(&mut self, code: &str, options: Options) -> Option<Vec<Statement>> {
        let levels = code.bytes().filter(|byte| !byte.is_ascii_alphanumeric()).count();
        let allocator = &mut self.allocator;
        let mut parse = move || {
            allocator.reset();
            let source_type = SourceType::mjs().with_typescript(options.typed);
            let parsed = oxc_parser::Parser::new(allocator, code, source_type).parse();
            let is_valid = !parsed.panicked && parsed.diagnostics.is_empty();
            is_valid.then(|| statement::read(allocator.alloc(parsed.program), options.find_uses))
        };
        match levels {
            ..=INLINE_LEVELS => parse(),
            ..=MAX_LEVELS if !nests_too_deep(code) => thread::scope(|scope| {
                let builder = thread::Builder::new().stack_size(levels * STACK_PER_LEVEL);
                builder.spawn_scoped(scope, parse).ok()?.join().ok()?
            }),
            _ => None,
        }
    }
}

fn nests_too_deep(code: &str) -> bool {
    let mut depth = 0;
    JAVASCRIPT.lexer.tokens(code).any(|token| {
        depth = token.kind.depth_after(depth);
        depth > MAX_BRACKETS
    })
}
