//! Transcripts: a prompt, the code, and then what was printed and the value.

use super::{Reading, annotated, doctest, marker, trim};
use crate::document::{Check, Span, Written};
use crate::language::Language;
use crate::lexer::Kind;
use crate::markdown::Listing;
use crate::text::{line_end, line_start, lines};

/// One exchange with an interpreter.
pub(super) struct Entry<'a> {
    /// Where the code is, from after its first prompt.
    pub typed: Span,
    /// The code without its prompts.
    pub code: Listing<'a>,
    /// All the lines between the code and the next prompt.
    pub shown: Span,
    /// How far the prompt is indented, and so the lines after it.
    pub indent: usize,
}

/// Reads the entries from a prompt on, and returns where annotated code takes over, or the end.
pub(super) fn read(reading: &mut Reading<'_>, mut at: usize) -> usize {
    while let Some(entry) = entry(reading, at) {
        at = step(reading, entry);
    }
    at
}

/// What follows the prompt that a line starts with, if it does.
pub(super) fn after_prompt<'a>(line: &'a str, language: &Language) -> Option<&'a str> {
    after_any(&language.syntax.prompts, line, language)
}

fn after_any<'a>(prompts: &[String], line: &'a str, language: &Language) -> Option<&'a str> {
    let line = line.trim_start();
    prompts.iter().map(|prompt| prompt.trim_end()).filter(|it| !it.is_empty()).find_map(|prompt| {
        let rest = line.strip_prefix(prompt)?;
        match language.lexer.tokens(rest).next().map(|token| token.kind) {
            None | Some(Kind::Open | Kind::String) => Some(rest),
            Some(Kind::Space) => Some(&rest[rest.ceil_char_boundary(1)..]),
            Some(_) => None,
        }
    })
}

/// The entry whose prompt is on the line that starts at `start`, if there is one.
pub(super) fn entry<'a>(reading: &Reading<'a>, start: usize) -> Option<Entry<'a>> {
    let Reading { text, language, listing, .. } = *reading;
    let first = lines(text, start).next()?;
    let mut typed = first.end - after_prompt(&text[first.clone()], language)?.len()..first.end;
    let indent = trim(text, first.clone()).start - first.start;
    let mut later = lines(text, first.end + 1);
    let end = later.find(|line| after_prompt(&text[line.clone()], language).is_some());
    let text = &text[..end.map_or(text.len(), |line| line.start)];

    let mut code = listing.blank();
    code.append(listing, typed.clone());
    for line in lines(text, first.end + 1) {
        let Some(rest) =
            after_any(&language.syntax.continuation_prompts, &text[line.clone()], language)
        else {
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
fn step<'a>(reading: &mut Reading<'a>, mut entry: Entry<'a>) -> usize {
    let Reading { text, language, .. } = *reading;
    let next = annotated_code_start(reading, entry.shown.clone());
    let code = entry.code.text().trim().to_owned();
    let is_comment = |line: &Span| {
        marker::after_comment_token(text[line.clone()].trim_start(), &language.syntax).is_some()
    };
    let comments_end =
        lines(&text[..next], entry.shown.start).take_while(is_comment).last().map(|line| line.end);
    entry.code.append(reading.listing, entry.typed.end..comments_end.unwrap_or(entry.typed.end));
    if read_markers(reading, &entry.code) {
        let unread = trim(text, comments_end.unwrap_or(entry.shown.start)..next);
        if !unread.is_empty() {
            reading.warn("this is not checked, since the code above it has a marker", unread);
        }
    } else if language.lexer.tokens(&code).any(|token| token.kind.is_code()) {
        let start = trim(text, entry.typed.clone()).start;
        if language.syntax.doctest {
            doctest::step(
                reading,
                code,
                trim(text, entry.typed),
                entry.shown.start..next,
                entry.indent,
            );
            return next;
        }
        match without_closing_comments(reading, entry.shown.start..next) {
            Some(shown) => reading.step(
                code,
                start..shown.end,
                Check::Transcript(unindented(reading, shown, entry.indent)),
                None,
            ),
            None => reading.step(code, trim(text, entry.typed), Check::MustRun, None),
        }
    }
    next
}

/// Whole lines of the listing, each without its first `indent` spaces.
pub(super) fn unindented(reading: &Reading<'_>, part: Span, indent: usize) -> Written {
    let text = &reading.text[part.clone()];
    let margin =
        |line: &str| line.bytes().take(indent).take_while(|it| matches!(it, b' ' | b'\t')).count();
    Written {
        text: text.split_inclusive('\n').map(|line| &line[margin(line)..]).collect(),
        span: reading.listing.locate(part.start + margin(text)..part.end),
    }
}

/// Takes the examples that markers make of prompted code, and says whether there were any.
fn read_markers(reading: &mut Reading<'_>, code: &Listing<'_>) -> bool {
    let (found, language) = (&mut *reading.found, reading.language);
    let before = found.steps.len();
    annotated::read(&mut Reading { listing: code, text: code.text(), language, found }, 0);
    let has_example = found.steps[before..].iter().any(|step| step.check.is_example());
    if !has_example {
        found.steps.truncate(before);
    }
    has_example
}

/// Where the shown lines give way, after a blank one, to code with markers.
fn annotated_code_start(reading: &Reading<'_>, shown: Span) -> usize {
    let text = &reading.text[..shown.end];
    let mut blank_lines =
        lines(text, shown.start).filter(|line| text[line.clone()].trim().is_empty());
    let has_marker =
        |line: &Span| marker::search(text, line.start, &reading.language.syntax).next().is_some();
    blank_lines.next().filter(has_marker).map_or(shown.end, |line| line.start)
}

/// The shown lines without the blank ones around them, and without the comments at their end,
/// which introduce the next entry. `None` if that leaves nothing.
fn without_closing_comments(reading: &Reading<'_>, shown: Span) -> Option<Span> {
    let text = &reading.text[..shown.end];
    let is_shown = |line: &Span| {
        let words = text[line.clone()].trim();
        let comment = marker::after_comment_token(words, &reading.language.syntax);
        !words.is_empty() && !comment.is_some_and(|it| it.starts_with(' '))
    };
    let end = trim(text, lines(text, shown.start).filter(is_shown).last()?).end;
    Some(line_start(text, trim(text, shown).start)..end)
}
