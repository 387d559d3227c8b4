//! Rewrites statements that have the first prompt on every line, as xdoctest allows.
//!
//! ```text
//! >>> sizes = [        >>> sizes = [
//! >>>     1,           ...     1,
//! >>> ]                ... ]
//! ```

use crate::language::{Kind, Language};
use crate::model::{Listing, Span, lines};

const PROMPT: &str = ">>>";
const CLAUSES: [&str; 4] = ["else", "elif", "except", "finally"];
/// Open brackets are followed this far, so that the time stays linear.
const MOST_LINES: usize = 200;

/// A line that starts with either prompt.
struct Line<'t> {
    prompt: Span,
    code: &'t str,
}

/// See [`Profile::normalize`](crate::language::Profile::normalize).
pub(super) fn normalize<'a>(listing: &Listing<'a>, language: &Language) -> Option<Listing<'a>> {
    let text = listing.text();
    let prompted = |line: Span| {
        let typed = text[line.clone()].trim_start();
        let rest = typed.strip_prefix(PROMPT).or_else(|| typed.strip_prefix("..."))?;
        let start = line.end - typed.len();
        let code = rest.strip_prefix(' ').or(rest.is_empty().then_some(rest))?;
        Some(Line { prompt: start..start + PROMPT.len(), code })
    };
    let lines: Vec<_> = lines(text, 0).map(prompted).collect();
    let is_first = |line: &&Line<'_>| &text[line.prompt.clone()] == PROMPT;
    let mut edits = Vec::new();
    for run in lines.split(Option::is_none) {
        let run: Vec<&Line<'_>> = run.iter().flatten().collect();
        let mut rest = &run[..];
        while rest.iter().skip(1).any(is_first) {
            let statement;
            (statement, rest) = rest.split_at(statement_length(rest, language));
            let later = statement[1..].iter().copied().filter(is_first);
            edits.extend(later.map(|line| (line.prompt.clone(), "...")));
        }
    }
    (!edits.is_empty()).then(|| listing.edited(edits))
}

/// How many of some lines make up the first statement.
fn statement_length(lines: &[&Line<'_>], language: &Language) -> usize {
    let (mut end, mut is_compound) = (0, false);
    loop {
        let start = end;
        let (length, last) = logical_line(&lines[start..], language);
        end += length;
        let first_word = |line: &Line<'_>| line.code.split([' ', ':']).next().map(str::to_owned);
        is_compound |= last == Some(':');
        // A body may go on after an empty line.
        let Some(next) = lines[end..].iter().find(|line| !line.code.trim().is_empty()) else {
            return end;
        };
        let is_clause = first_word(next).is_some_and(|word| CLAUSES.contains(&&*word));
        let is_decorated = lines[start].code.starts_with('@');
        if !(is_decorated || is_clause || is_compound && next.code.starts_with([' ', '\t'])) {
            return end;
        }
    }
}

/// How many lines it takes to close what the first opens, and the last character of their code.
/// If none does, the first stands alone.
fn logical_line(lines: &[&Line<'_>], language: &Language) -> (usize, Option<char>) {
    let mut code = String::new();
    for (index, line) in lines.iter().take(MOST_LINES).enumerate() {
        code.extend([line.code, "\n"]);
        let (mut depth, mut last) = (0, None);
        for token in language.lexer.tokens(&code).filter(|token| token.kind.is_code()) {
            depth = token.kind.depth_after(depth) + usize::from(token.kind == Kind::Unclosed);
            last = code[token.span].chars().next_back();
        }
        if depth == 0 && last != Some('\\') {
            return (index + 1, last);
        }
    }
    (1, None)
}
