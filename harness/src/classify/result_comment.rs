//! Results with no marker: a comment that is a literal, and an error or plain text below the code.
//!
//! ```text
//! xs.sort()    # [1, 2, 3]
//! xs.chunk(0)  # argument must be a positive integer
//! xs.pick(9)
//! ERROR: out of range
//! rows.join(",")
//! a,b
//! ```

use super::parser::{BlockParser, Comment, Expectation, Meaning};
use super::value;
use crate::language::{Kind, Language};
use crate::model::{Check, Span, lines, trim};

/// A longer expression is taken to be whole. It is parsed at each comment on one of its lines, so
/// without a bound the time would be quadratic.
const LONGEST_PARSED: usize = 4096;

pub(super) fn read(parser: &mut BlockParser<'_>, comment: &Comment) -> Option<Meaning> {
    let is_read = parser.language.profile.result_comments && !comment.is_block;
    let expression = comment.expression.clone().filter(|_| is_read)?;
    expectation(parser, expression, comment.span.clone(), comment.depth).map(Meaning::Unmarked)
}

/// What a comment expects of the expression before it, inside `depth` brackets.
fn expectation(
    parser: &mut BlockParser<'_>,
    expression: Span,
    comment: Span,
    depth: usize,
) -> Option<Expectation> {
    let BlockParser { text, language, .. } = *parser;
    let lines_between = text[expression.end..comment.start].rmatches('\n').take(2).count();
    if lines_between > 1 {
        return None;
    }
    let from = comment.end - language.after_comment_token(&text[comment.clone()])?.len();
    let words = trim(text, from..comment.end);
    let (written, end) = value::value(parser, from);
    if is_result(&written.text, language) {
        return Some(Expectation { check: Check::Value(written), end });
    }
    if let Some(message) = error_message(parser, words.clone()) {
        return Some(Expectation { check: Check::Error(parser.written(message)), end: words.end });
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
        parser.warn(
            "this comment looks like a value but does not read as one, so it is not checked",
            words.clone(),
        );
    }
    Some(Expectation { check: Check::Remark(parser.written(words.clone())), end: words.end })
}

/// The error that a line shows of the expression above it.
pub(super) fn error_below(parser: &BlockParser<'_>, code: Span, line: Span) -> Option<Expectation> {
    let text = parser.text;
    let message = error_message(parser, line.clone())?;
    // An interpreter may go on to quote the line at fault, after its number.
    let quotes_code = |next: &Span| {
        let (next, code) = (text[next.clone()].trim(), &text[code.clone()]);
        next.ends_with(code) && next != code
    };
    let quoted = lines(text, line.end + 1).next().filter(quotes_code);
    let end = quoted.map_or(message.end, |next| next.end);
    Some(Expectation { check: Check::Error(parser.written(message)), end })
}

/// The plain text that starts on a line, if it is the result of the call above it.
pub(super) fn text_below(parser: &BlockParser<'_>, code: Span, line: Span) -> Option<Expectation> {
    let BlockParser { text, language, .. } = *parser;
    let is_call = |(_, close): &(String, String)| text[code.clone()].ends_with(close);
    if !language.profile.result_comments || !language.lexical.brackets.iter().any(is_call) {
        return None;
    }
    let plain = lines(text, line.start).take_while(|line| is_plain(&text[line.clone()], language));
    let shown = trim(text, line.start..plain.last()?.end);
    // Columns of names can happen to parse.
    let has_columns = text[shown.clone()].lines().all(|line| line.trim().contains('\t'));
    (has_columns || !language.parses(&text[shown.clone()]))
        .then(|| Expectation { end: shown.end, check: Check::Transcript(parser.written(shown)) })
}

/// Whether a comment is a literal. Words after one must be set off, since `4 is added` is prose.
fn is_result(comment: &str, language: &Language) -> bool {
    language.spells_literal(comment) || {
        let (value, remark) = comment.split_at(language.without_remark(comment).len());
        remark.starts_with(' ')
            && !remark.trim_start().starts_with(char::is_alphabetic)
            && language.spells_literal(value)
    }
}

fn error_message(parser: &BlockParser<'_>, line: Span) -> Option<Span> {
    let mut prefixes = parser.language.profile.error_prefixes.iter();
    let message = prefixes
        .find_map(|prefix| parser.text[line.clone()].trim_start().strip_prefix(prefix.as_str()))?;
    Some(trim(parser.text, line.end - message.len()..line.end))
}

/// Whether a line is words and punctuation, with none of the signs of code.
fn is_plain(line: &str, language: &Language) -> bool {
    line.trim_start().starts_with(char::is_alphanumeric)
        && !line.contains(['=', ';'])
        && language
            .lexer
            .tokens(line)
            .all(|token| matches!(token.kind, Kind::Word | Kind::Symbol | Kind::Space))
}
