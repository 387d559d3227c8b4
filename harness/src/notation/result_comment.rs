//! Results with no marker: `code # VALUE`, and an error or plain text on the lines below the code.

use super::value::{self, Expectation};
use super::{Reading, marker, trim};
use crate::document::{Check, Span};
use crate::language::Language;
use crate::lexer::Kind;
use crate::text::{line_end, lines};

/// A longer expression is taken to be whole. It is parsed at each comment on one of its lines, so
/// without a bound the time would be quadratic.
const LONGEST_PARSED: usize = 4096;

/// What a comment expects of the expression before it, inside `depth` brackets.
pub(super) fn read(
    reading: &mut Reading<'_>,
    expression: Span,
    comment: Span,
    depth: usize,
) -> Option<Expectation> {
    let Reading { text, language, .. } = *reading;
    if !language.syntax.result_comments {
        return None;
    }
    let lines_between = text[expression.end..comment.start].rmatches('\n').take(2).count();
    if lines_between > 1 {
        return None;
    }
    let from =
        comment.end - marker::after_comment_token(&text[comment.clone()], &language.syntax)?.len();
    let words = trim(text, from..comment.end);
    let (written, end) = value::value(reading, from);
    if is_result(&written.text, language) {
        return Some(Expectation { check: Check::Value(written), end });
    }
    if let Some(message) = error_message(reading, words.clone()) {
        return Some(Expectation { check: Check::Error(reading.written(message)), end: words.end });
    }
    let is_chained = text[comment.end..].trim_start().starts_with('.');
    let is_unfinished =
        || expression.len() <= LONGEST_PARSED && !language.parses(&text[expression]);
    if depth > 0 || lines_between > 0 || is_chained || is_unfinished() {
        return None;
    }
    if words.is_empty() {
        return Some(Expectation { check: Check::Blank(written), end });
    }
    let first = language.lexer.tokens(&written.text).next();
    if first.is_some_and(|token| token.kind == Kind::Open) && !written.text.starts_with('(') {
        reading.warn(
            "this comment looks like a value but does not read as one, so it is not checked",
            words.clone(),
        );
    }
    Some(Expectation { check: Check::Remark(reading.written(words.clone())), end: words.end })
}

/// The result that is shown from `start` on, if that is the line right below an expression.
pub(super) fn shown_below(
    reading: &Reading<'_>,
    expression: Span,
    start: usize,
) -> Option<Expectation> {
    let Reading { text, language, .. } = *reading;
    if !language.syntax.result_comments && language.syntax.error_prefixes.is_empty()
        || line_end(text, expression.end) + 1 != start
    {
        return None;
    }
    let code = &text[expression];
    let mut below = lines(text, start).take_while(|line| !text[line.clone()].trim().is_empty());
    let first = below.next()?;
    if let Some(message) = error_message(reading, first.clone()) {
        // An interpreter may go on to quote the line at fault.
        let quoted = below.next().filter(|line| text[line.clone()].trim_end().ends_with(code));
        let quoted = quoted.filter(|line| text[line.clone()].trim() != code);
        return Some(Expectation {
            end: quoted.map_or(message.end, |line| line.end),
            check: Check::Error(reading.written(message)),
        });
    }
    let is_call = language.syntax.brackets.iter().any(|(_, close)| code.ends_with(close));
    if !language.syntax.result_comments || !is_call || !is_plain(&text[first.clone()], language) {
        return None;
    }
    let last = below.take_while(|line| is_plain(&text[line.clone()], language)).last();
    let shown = trim(text, first.start..last.unwrap_or(first).end);
    // Columns of names can happen to parse.
    let has_columns = text[shown.clone()].lines().all(|line| line.trim().contains('\t'));
    (has_columns || !language.parses(&text[shown.clone()]))
        .then(|| Expectation { end: shown.end, check: Check::Transcript(reading.written(shown)) })
}

/// Whether a comment is a literal. Words after one must be set off, since `4 is added` is prose.
fn is_result(comment: &str, language: &Language) -> bool {
    language.is_literal(comment) || {
        let (value, remark) = comment.split_at(language.without_remark(comment).len());
        remark.starts_with(' ')
            && !remark.trim_start().starts_with(char::is_alphabetic)
            && language.is_literal(value)
    }
}

fn error_message(reading: &Reading<'_>, line: Span) -> Option<Span> {
    let words = reading.text[line.clone()].trim_start();
    let prefixes = &reading.language.syntax.error_prefixes;
    let message = prefixes.iter().find_map(|prefix| words.strip_prefix(prefix.as_str()))?;
    Some(trim(reading.text, line.end - message.len()..line.end))
}

/// Whether a line is words and punctuation, with none of the signs of code.
fn is_plain(line: &str, language: &Language) -> bool {
    line.trim_start().starts_with(char::is_alphanumeric)
        && !line.contains(['=', ';'])
        && language
            .lexer
            .tokens(line)
            .all(|it| matches!(it.kind, Kind::Word | Kind::Symbol | Kind::Space))
}
