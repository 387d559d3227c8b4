//! Splits code that does not parse as a whole, such as code with a `...` line, into the statements
//! that do parse and those that do not. oxc gives no tree for such code.

use std::sync::LazyLock;

use regex::Regex;

use super::JAVASCRIPT;
use super::statement::{Form, Statement};
use crate::language::Kind;
use crate::model::Span;

/// How many [pieces] one statement may span.
const MAX_PIECES: usize = 32;

/// A statement is the fewest pieces that `parse` accepts, or else one piece that is unparsed.
pub(super) fn split(
    code: &str,
    mut parse: impl FnMut(&str) -> Option<Vec<Statement>>,
) -> Vec<Statement> {
    let pieces = pieces(code);
    let mut statements = Vec::new();
    let (mut next, mut lines_above, mut counted) = (0, 0, 0);
    while let Some(first) = pieces.get(next) {
        lines_above += code[counted..first.start].matches('\n').count();
        counted = first.start;
        let (last, found) = (next..pieces.len().min(next + MAX_PIECES))
            .find_map(|last| Some((last, parse(&code[first.start..pieces[last].end])?)))
            .unwrap_or_else(|| (next, vec![unparsed(&code[first.clone()])]));
        let moved_down = |found: Statement| Statement { line: found.line + lines_above, ..found };
        statements.extend(found.into_iter().map(moved_down));
        next = last + 1;
    }
    statements
}

/// Cuts code wherever a statement may start: after a `;` or a line break that is outside brackets.
/// A bracket that is never closed does not count.
fn pieces(code: &str) -> Vec<Span> {
    let mut pieces: Vec<Span> = Vec::new();
    // For each open bracket: the number of pieces so far, and whether a body follows its partner.
    let mut open = Vec::new();
    let (mut previous, mut is_body) = ("", false);
    for token in JAVASCRIPT.lexer.tokens(code).filter(|token| token.kind.is_code()) {
        let closed = if token.kind == Kind::Close { open.pop() } else { None };
        pieces.truncate(closed.map_or(usize::MAX, |(count, _)| count));
        match pieces.last_mut() {
            // The body of `if (...)` must not run without its condition.
            Some(last) if closed.is_some() || is_body || continues(code, last, &token.span) => {
                last.end = token.span.end;
            }
            _ => pieces.push(token.span.clone()),
        }
        if token.kind == Kind::Open {
            open.push((pieces.len(), matches!(previous, "if" | "for" | "while")));
        }
        previous = &code[token.span];
        is_body = previous == "else" || closed.is_some_and(|(_, has_body)| has_body);
    }
    pieces
}

/// Whether a token belongs to the piece before it.
fn continues(code: &str, piece: &Span, token: &Span) -> bool {
    let (before, text, rest) = (&code[piece.clone()], &code[token.clone()], &code[token.start..]);
    let starts_line = code[piece.end..token.start].contains('\n');
    let is_operator = text.len() == 1
        && ".,?:+-*/%&|^=>".contains(text)
        && !["...", "++", "--"].iter().any(|prefix| rest.starts_with(prefix));
    let is_function_body = text == "{" && before.ends_with(')') && before.contains("function");
    matches!(text, "else" | "catch" | "finally")
        || !before.ends_with(';') && (!starts_line || is_operator || is_function_body)
}

/// A statement that does not parse. The names in `const x = ...` are still found, so that the
/// adapter can unbind them and no later example sees an older `x`.
fn unparsed(source: &str) -> Statement {
    static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
        let keywords = r"(?:(?:export|default|async)\s+)*(?:const|let|var|class|function)\b[\s*]*";
        Regex::new(&format!(r"^{keywords}([\w$]+|[\[{{][^\]}}]*)")).expect("a valid pattern")
    });
    let pattern = DECLARATION.captures(source).and_then(|found| found.get(1));
    // Each part is like `a`, `key: a` or `a = 1`.
    let declared = pattern.iter().flat_map(|found| found.as_str().split(',')).filter_map(|part| {
        let words =
            part.split('=').next()?.split(|c: char| !c.is_alphanumeric() && !"_$".contains(c));
        words.rev().find(|word| !word.is_empty()).map(str::to_owned)
    });
    let declared = declared.collect();
    Statement { code: source.into(), declared, ..Statement::new(Form::Unparsed, source) }
}
