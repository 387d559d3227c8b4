//! Reads the expectation after a marker: where it ends, and whether it goes on over later lines.

use super::marker::{self, Marker, Sign};
use super::{Reading, trim};
use crate::document::{Check, Span, Written};
use crate::lexer::Kind;
use crate::text::line_end;

/// What stands for any value.
const ANY: [&str; 2] = ["...", "…"];

/// A check, and where in the listing its text ends.
pub(super) struct Expectation {
    pub check: Check,
    pub end: usize,
}

/// What a marker for a value or an error expects.
pub(super) fn after_marker(reading: &Reading<'_>, marker: &Marker) -> Expectation {
    let (written, end) = match marker.sign {
        Sign::Error => message(reading, marker.span.end),
        _ => value(reading, below_arrow(reading, marker).unwrap_or(marker.span.end)),
    };
    let check = match marker.sign {
        Sign::Error => Check::Error(written),
        _ if written.text.is_empty() => Check::Blank(written),
        _ if is_any(&written.text) => Check::AnyValue,
        Sign::Approximate => Check::Approximate(written),
        _ => Check::Value(written),
    };
    Expectation { check, end }
}

/// Where the comment starts under an arrow that ends its line, if it opens with a bracket.
fn below_arrow(reading: &Reading<'_>, marker: &Marker) -> Option<usize> {
    let Reading { text, language, .. } = *reading;
    let (before, after) = text.split_at(marker.span.end);
    if !before.ends_with("=>") || !after.trim_start_matches([' ', '\t']).starts_with('\n') {
        return None;
    }
    let from = continuation(reading, marker.span.end)?;
    let line = text[from..line_end(text, from)].trim_start();
    (language.lexer.tokens(line).next()?.kind == Kind::Open).then_some(from)
}

/// The line that a `;>` expects. One space belongs to the marker, and any more to the line.
pub(super) fn printed_line(text: &str, marker: &Marker) -> Span {
    let start = after_space(text, marker.span.end);
    start..start + text[start..line_end(text, start)].trim_end().len()
}

/// The value that starts after `from`, with the comment lines that it continues on, and its end.
pub(super) fn value(reading: &Reading<'_>, from: usize) -> (Written, usize) {
    let text = reading.text;
    let mut line = Line::read(reading, from, 0, true);
    if line.span.is_empty()
        && let Some(from) = continuation(reading, line.span.end)
        && text[from..line_end(text, from)].trim_start().starts_with(['[', '{'])
    {
        line = Line::read(reading, from, 0, true);
    }
    let mut lines = String::new();
    let start = line.span.start;
    while (line.depth > 0 || is_another_printed_line(reading, line.span.end))
        && let Some(from) = continuation(reading, line.span.end)
    {
        lines.extend([&text[line.span], "\n"]);
        line = Line::read(reading, from, line.depth, true);
    }
    let (text, end) = (lines + &text[line.span.clone()], line.span.end);
    (Written { text, span: reading.listing.locate(start..end) }, end)
}

fn message(reading: &Reading<'_>, from: usize) -> (Written, usize) {
    let span = Line::read(reading, from, 0, false).span;
    (reading.written(span.clone()), span.end)
}

/// One line's share of an expectation.
struct Line {
    span: Span,
    /// How many brackets are open after it.
    depth: usize,
}

impl Line {
    /// Reads up to a comment. A `;` that touches a message is part of it, but ends a value.
    fn read(reading: &Reading<'_>, from: usize, mut depth: usize, is_value: bool) -> Self {
        let text = &reading.text[..line_end(reading.text, from)];
        let lexer = &reading.language.lexer;
        let start = trim(text, from..text.len()).start;
        let (mut end, mut after_gap) = (start, true);
        let mut tokens = lexer.tokens_from(text, start);
        while let Some(token) = tokens.next() {
            let is_semicolon = text.as_bytes()[token.span.start] == b';';
            let is_comment = matches!(token.kind, Kind::LineComment | Kind::BlockComment);
            if is_comment || is_semicolon && depth == 0 {
                // `#<name>` is how several languages with `#` comments print an object.
                let is_object = text[token.span.start..].starts_with("#<");
                let ends_value =
                    || is_comment || closes_statement(reading, &text[token.span.end..]);
                if (after_gap || is_semicolon && is_value && ends_value())
                    && !is_object
                    && (depth == 0 || token.kind != Kind::BlockComment)
                {
                    break;
                }
            }
            after_gap = token.kind == Kind::Space;
            depth = token.kind.depth_after(depth);
            if token.kind == Kind::LineComment {
                end = text.ceil_char_boundary(token.span.start + 1);
                tokens = lexer.tokens_from(text, end);
            } else if !after_gap {
                end = token.span.end;
            }
        }
        let empty = after_space(text, from);
        Self { span: if end == start { empty..empty } else { start..end }, depth }
    }
}

/// Whether a `;` with this after it is no part of the value. Without a reader, a value may be any text.
fn closes_statement(reading: &Reading<'_>, rest: &str) -> bool {
    let (rest, language) = (rest.trim_start(), reading.language);
    language.reader.is_some()
        || rest.is_empty()
        || marker::after_comment_token(rest, &language.syntax).is_some()
}

/// Where the text starts on the line after `at`, if that is a comment which can carry on a value.
fn continuation(reading: &Reading<'_>, at: usize) -> Option<usize> {
    let Reading { text, language, .. } = *reading;
    let rest = text.get(line_end(text, at) + 1..)?.trim_start_matches([' ', '\t']);
    match marker::at(text, text.len() - rest.len(), &language.syntax) {
        Some(marker) => (marker.sign == Sign::Value).then_some(marker.span.end),
        None => Some(text.len() - marker::after_comment_token(rest, &language.syntax)?.len()),
    }
}

/// Whether the line after `at` is only a marker for a value. Where results are text, as they are
/// without a reader, that is how a document shows several printed lines.
fn is_another_printed_line(reading: &Reading<'_>, at: usize) -> bool {
    let Reading { text, language, .. } = *reading;
    let rest = || Some(text.get(line_end(text, at) + 1..)?.trim_start_matches([' ', '\t']));
    let marker = || marker::at(text, text.len() - rest()?.len(), &language.syntax);
    language.reader.is_none() && marker().is_some_and(|marker| marker.sign == Sign::Value)
}

/// Whether the text is dots, with at most a remark in parentheses.
fn is_any(text: &str) -> bool {
    let mut rests = ANY.iter().filter_map(|dots| text.strip_prefix(dots));
    rests.any(|rest| rest.is_empty() || rest.starts_with(" (") && rest.ends_with(')'))
}

fn after_space(text: &str, at: usize) -> usize {
    at + usize::from(text[at..].starts_with([' ', '\t']))
}
