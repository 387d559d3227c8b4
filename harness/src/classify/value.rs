//! Finds where a value in a comment ends, and whether it goes on over later lines.

use super::marker::{self, Sign};
use super::parser::BlockParser;
use crate::language::{Kind, Language, Token, unquoted};
use crate::model::{Excerpt, Span, line_end, trim};

/// The most lines of one string. It is read anew at each, so without a bound the time is quadratic.
const MOST_STRING_LINES: usize = 200;

/// The value that starts after `from`, with the comment lines that it continues on, and its end.
pub(super) fn value(parser: &BlockParser<'_>, from: usize) -> (Excerpt, usize) {
    let text = parser.text;
    let mut line = Line::read(parser, from, 0, true);
    if line.span.is_empty()
        && let Some(from) = continuation(parser, line.span.end)
        && text[from..line_end(text, from)].trim_start().starts_with(['[', '{'])
    {
        line = Line::read(parser, from, 0, true);
    }
    let mut lines = String::new();
    let start = line.span.start;
    // A string that goes on keeps its lines as they are, but for the comment tokens before them.
    if let Some(whole) = long_string(parser, line.span.clone()) {
        return whole;
    }
    let joins_string = |line: &Line| {
        let source = &text[line.span.clone()];
        source.strip_suffix(" +").is_some_and(|string| unquoted(string) != string)
    };
    while (line.depth > 0 || joins_string(&line) || is_another_printed_line(parser, line.span.end))
        && let Some(from) = continuation(parser, line.span.end)
    {
        lines.extend([&text[line.span], "\n"]);
        line = Line::read(parser, from, line.depth, true);
    }
    let (text, end) = (lines + &text[line.span.clone()], line.span.end);
    (Excerpt { text, span: parser.listing.locate(start..end) }, end)
}

/// A value whose first line ends inside a string that a later comment line closes, and its end.
fn long_string(parser: &BlockParser<'_>, first: Span) -> Option<(Excerpt, usize)> {
    let BlockParser { text, language, .. } = *parser;
    let ends_in_string = |value: &str| {
        language.lexer.tokens(value).last().is_some_and(|token| token.kind == Kind::Unclosed)
    };
    if !language.profile.text_results
        || !text[first.clone()].starts_with(['`', '"', '\''])
        || !ends_in_string(&text[first.clone()])
    {
        return None;
    }
    let mut value = text[first.clone()].to_owned();
    let mut end = first.end;
    for _ in 0..MOST_STRING_LINES {
        let start = after_space(text, continuation(parser, end)?);
        end = line_end(text, start);
        value.extend(["\n", &text[start..end]]);
        if !ends_in_string(&value) {
            let written = Excerpt { text: value, span: parser.listing.locate(first.start..end) };
            return language.literal_length(&written.text).map(|_| (written, end));
        }
    }
    None
}

/// The text of an error that starts after `from`, and its end.
pub(super) fn message(parser: &BlockParser<'_>, from: usize) -> (Excerpt, usize) {
    let span = Line::read(parser, from, 0, false).span;
    (parser.written(span.clone()), span.end)
}

/// One line's share of an expectation.
struct Line {
    span: Span,
    /// How many brackets are open after it.
    depth: usize,
}

impl Line {
    /// Reads from a byte up to the line's end or a remark, inside `depth` brackets.
    fn read(parser: &BlockParser<'_>, from: usize, mut depth: usize, is_value: bool) -> Self {
        let text = &parser.text[..line_end(parser.text, from)];
        let lexer = &parser.language.lexer;
        let start = trim(text, from..text.len()).start;
        let outer_depth = depth;
        let (mut end, mut after_space_token) = (start, true);
        let mut tokens = lexer.tokens_from(text, start);
        while let Some(token) = tokens.next() {
            let may_end = after_space_token || is_value && closes_value(parser, text, &token);
            if may_end && starts_remark(parser.language, text, &token, depth) {
                break;
            }
            after_space_token = token.kind == Kind::Space;
            depth = token.kind.depth_after(depth);
            if token.kind == Kind::LineComment {
                // It touches the value, as in `a#b`, so it is a part of it: go on after its sign.
                end = text.ceil_char_boundary(token.span.start + 1);
                tokens = lexer.tokens_from(text, end);
            } else if !after_space_token {
                end = token.span.end;
            }
        }
        let BlockParser { language, .. } = *parser;
        let is_text = || match &text[start..end] {
            // As in `#00ff00`.
            "" => language
                .after_comment_token(&text[start..])
                .is_some_and(|rest| rest.starts_with(|c: char| !c.is_whitespace())),
            value => !value.starts_with(['.', '…']) && !language.spells_literal(value),
        };
        if language.profile.text_results && is_value && outer_depth == 0 && depth == 0 && is_text()
        {
            end = text.trim_end().len();
        }
        let empty = after_space(text, from);
        Self { span: if end == start { empty..empty } else { start..end }, depth }
    }
}

/// Whether a token is a comment, or a `;` outside brackets, as in `[1, 2]  ; in order`.
#[inline]
fn starts_remark(language: &Language, line: &str, token: &Token, depth: usize) -> bool {
    let rest = &line[token.span.start..];
    let is_sign = match token.kind {
        Kind::LineComment => true,
        Kind::BlockComment => depth == 0,
        _ => depth == 0 && rest.starts_with(';'),
    };
    is_sign && !language.profile.object_prefix.is_some_and(|prefix| rest.starts_with(prefix))
}

/// Whether a token is a `;` that ends the value which it touches, as in `//=> [1, 2];`.
#[inline]
fn closes_value(parser: &BlockParser<'_>, line: &str, token: &Token) -> bool {
    if line.as_bytes()[token.span.start] != b';' {
        return false;
    }
    let rest = line[token.span.end..].trim_start();
    token.kind == Kind::LineComment
        || parser.language.profile.semicolon_ends_value
        || rest.is_empty()
        || parser.language.after_comment_token(rest).is_some()
}

/// Where the text starts on the line after `at`, if that is a comment which can carry on a value.
pub(super) fn continuation(parser: &BlockParser<'_>, at: usize) -> Option<usize> {
    let BlockParser { text, language, .. } = *parser;
    let rest = text.get(line_end(text, at) + 1..)?.trim_start_matches([' ', '\t']);
    match marker::at(text, text.len() - rest.len(), language) {
        Some(marker) => (marker.sign == Sign::Value).then_some(marker.span.end),
        None => Some(text.len() - language.after_comment_token(rest)?.len()),
    }
}

/// Whether the line after `at` starts with an arrow that shows more of the same result.
fn is_another_printed_line(parser: &BlockParser<'_>, at: usize) -> bool {
    let BlockParser { text, language, .. } = *parser;
    let rest = || Some(text.get(line_end(text, at) + 1..)?.trim_start_matches([' ', '\t']));
    let marker = || marker::at(text, text.len() - rest()?.len(), language);
    language.profile.text_results && marker().is_some_and(|marker| marker.sign == Sign::Value)
}

pub(super) fn after_space(text: &str, at: usize) -> usize {
    at + usize::from(text[at..].starts_with([' ', '\t']))
}
