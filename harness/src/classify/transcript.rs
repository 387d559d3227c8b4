//! Splits a transcript at its prompts. What stands below each is read by a rule, unless the code
//! has a marker.
//!
//! ```text
//! > (+ 1
//!      2)
//! 3
//! > (* 2 3)  ;= 6
//! ```

use super::parser::{BlockParser, Exchange};
use super::{annotated, marker, rules};
use crate::language::{Kind, Language};
use crate::model::{
    Check, Leniency, Listing, Origin, Span, Step, line_end, line_start, lines, trim,
};

/// A prompt, and all up to the next one.
struct Entry<'a> {
    /// Where the code is, from after its first prompt.
    typed: Span,
    /// The code without its prompts.
    code: Listing<'a>,
    /// All the lines between the code and the next prompt.
    shown: Span,
    /// How far the prompt is indented, and so the lines after it.
    indent: usize,
}

/// Reads the entries from a prompt on, and returns where annotated code takes over, or the end.
pub(super) fn read(parser: &mut BlockParser<'_>, mut at: usize) -> usize {
    while let Some(entry) = entry(parser, at) {
        parser.found.is_prompted = true;
        at = step(parser, entry);
    }
    at
}

/// The entry whose prompt is on the line that starts at `start`, if there is one.
fn entry<'a>(parser: &BlockParser<'a>, start: usize) -> Option<Entry<'a>> {
    let BlockParser { text, language, listing, .. } = *parser;
    let first = lines(text, start).next()?;
    let mut typed = first.end - language.after_prompt(&text[first.clone()])?.len()..first.end;
    let indent = trim(text, first.clone()).start - first.start;
    let body = if parser.leniency == Leniency::Inferred {
        body_lines(text, typed.clone(), indent, language)
    } else {
        Vec::new()
    };
    let mut later = lines(text, body.last().unwrap_or(&first).end + 1);
    let end = later.find(|line| language.after_prompt(&text[line.clone()]).is_some());
    let text = &text[..end.map_or(text.len(), |line| line.start)];

    let mut code = listing.blank();
    code.append(listing, typed.clone());
    for line in body {
        code.append(listing, typed.end..typed.end + 1);
        typed.end = line.end;
        code.append(listing, line);
    }
    for line in lines(text, typed.end + 1) {
        let Some(rest) = language.after_continuation_prompt(&text[line.clone()]) else {
            break;
        };
        code.append(listing, line.start - 1..line.start);
        code.append(listing, line.end - rest.len()..line.end);
        typed.end = line.end;
    }
    if typed.end == first.end
        && let Some(end) = balanced_line_end(text, typed.start, language)
    {
        code.append(listing, typed.end..end);
        typed.end = end;
    }
    Some(Entry { shown: text.len().min(typed.end + 1)..text.len(), typed, code, indent })
}

/// The code of a body that the typed line opens, if its lines have the first prompt or none.
fn body_lines(text: &str, typed: Span, indent: usize, language: &Language) -> Vec<Span> {
    let bodies = language.profile.indented_bodies.filter(|_| language.profile.doctest);
    let code = &text[typed.clone()];
    let last = || language.lexer.tokens(code).filter(|token| token.kind.is_code()).last();
    let opens = |opener| last().is_some_and(|token| code[token.span].starts_with(opener));
    if !bodies.is_some_and(|bodies| code.contains(bodies.opener) && opens(bodies.opener)) {
        return Vec::new();
    }
    let indented_code = |line: Span| {
        let source = &text[line.clone()];
        let unindented = || source.get(indent..).filter(|_| source[..indent].trim().is_empty());
        let code = language.after_prompt(source).or_else(unindented)?;
        let is_body =
            code.starts_with([' ', '\t']) && language.after_continuation_prompt(source).is_none();
        is_body.then(|| line.end - code.len()..line.end)
    };
    lines(text, typed.end + 1).map_while(indented_code).collect()
}

/// The end of the first line after which nothing that opens from `start` on is still open.
fn balanced_line_end(text: &str, start: usize, language: &Language) -> Option<usize> {
    let mut depth = 0;
    for token in language.lexer.tokens_from(text, start) {
        match token.kind {
            Kind::Unclosed => return None,
            Kind::Space if depth == 0 && text[token.span.clone()].contains('\n') => {
                return Some(line_end(text, token.span.start));
            }
            kind => depth = kind.depth_after(depth),
        }
    }
    (depth == 0).then_some(text.len())
}

/// Makes a step of an entry, and returns where the next thing to read starts.
fn step<'a>(parser: &mut BlockParser<'a>, mut entry: Entry<'a>) -> usize {
    let BlockParser { text, language, .. } = *parser;
    let next = annotated_code_start(parser, entry.shown.clone());
    let code = entry.code.text().trim().to_owned();
    let below = lines(&text[..next], entry.shown.start);
    let comments = below.take_while(|line| parser.is_comment_line(line));
    let comments_end = comments.last().map(|line| line.end);
    entry.code.append(parser.listing, entry.typed.end..comments_end.unwrap_or(entry.typed.end));
    let unread = trim(text, comments_end.unwrap_or(entry.shown.start)..next);
    // Where a prompt would echo a value and nothing is shown, a comment may stand for that.
    let may_infer = language.profile.doctest && trim(text, entry.shown.start..next).is_empty();
    let leniency = if may_infer { parser.leniency } else { Leniency::Exact };
    if read_markers(parser, &entry.code, leniency) {
        let is_remark = |line: Span| {
            parser.is_comment_line(&line) && marker::search(&text[line], 0, language).count() == 0
        };
        if !lines(&text[..unread.end], unread.start).all(is_remark) {
            parser.warn("this is not checked, since the code above it has a marker", unread);
        }
    } else if language.lexer.tokens(&code).any(|token| token.kind.is_code()) {
        let typed = trim(text, entry.typed);
        let shown = entry.shown.start..next;
        let last_line = trim(text, line_start(text, unread.end)..unread.end);
        // doctest's rules compare such a line as text, unless a literal stands above it.
        let is_passed_over = || {
            !language.profile.doctest
                || language.spells_literal(text[unread.start..last_line.start].trim())
        };
        if last_line.start > unread.start
            && marker::at(text, last_line.start, language).is_some()
            && is_passed_over()
        {
            parser.warn("this marker is not checked, since a result stands above it", last_line);
        }
        rules::below_prompt(parser, &Exchange { code, typed, shown, indent: entry.indent });
    }
    next
}

/// Takes the examples that markers make of prompted code, and says whether there were any.
fn read_markers(parser: &mut BlockParser<'_>, code: &Listing<'_>, leniency: Leniency) -> bool {
    let (found, language) = (&mut *parser.found, parser.language);
    let (before, comments) = (found.steps.len(), found.comments.len());
    annotated::read(
        &mut BlockParser { listing: code, text: code.text(), language, leniency, found },
        0,
    );
    let is_claim = |step: &Step| match step.origin {
        Origin::Inferred => matches!(step.check, Check::Value(_)),
        Origin::PrintedText | Origin::Nested | Origin::Word | Origin::WholeBlock => false,
        Origin::Stated => step.check.is_example(),
    };
    let has_example = found.steps[before..].iter().any(is_claim);
    if !has_example {
        // The comments below the code are then what it shows.
        found.comments.truncate(if leniency == Leniency::Exact { comments } else { usize::MAX });
        found.demote(before, &rules::BESIDE_PROMPT);
    }
    has_example
}

/// Where the shown lines give way, after a blank one, to code with markers.
fn annotated_code_start(parser: &BlockParser<'_>, shown: Span) -> usize {
    let text = &parser.text[..shown.end];
    let mut blank_lines =
        lines(text, shown.start).filter(|line| text[line.clone()].trim().is_empty());
    let has_marker =
        |line: &Span| marker::search(text, line.start, parser.language).next().is_some();
    blank_lines.next().filter(has_marker).map_or(shown.end, |line| line.start)
}
