//! Transcripts of a command line: each command, and all that it printed.
//!
//! ```text
//! $ name=plum
//! $ printf '%s\n' "$name" \
//! > pear
//! plum
//! pear
//!
//! # A failure may show its status.
//! $ test -e "$name"
//! [1]
//! ```

use super::parser::BlockParser;
use crate::language::{Commands, Language};
use crate::model::{Check, Listing, Rule, Span, line_end, lines, trim};

/// A command, and the lines between it and the next prompt.
struct Entry {
    code: String,
    /// Where the command is, from after its first prompt.
    typed: Span,
    shown: Span,
}

/// Reads a block if it has a prompt, and says whether it has.
pub(super) fn read(parser: &mut BlockParser<'_>, rule: &'static Rule) -> bool {
    let language = parser.language;
    let Some(commands) = language.profile.commands else { return false };
    let Some((start, indent)) = first_prompt(parser.text, language, commands) else {
        return false;
    };
    let listing = unindented(parser.listing, start, indent);
    let text = listing.text();
    let mut parser = BlockParser { listing: &listing, text, found: &mut *parser.found, ..*parser };

    let mut entries = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let (code, typed) = command(text, at, language, commands);
        let mut below = lines(text, typed.end + 1);
        let next = below.find(|line| is_prompted(&text[line.clone()], language));
        at = next.map_or(text.len(), |line| line.start);
        let start = at.min(typed.end + 1);
        let shown = start..start + text[start..at].trim_end().len();
        entries.push(Entry { code, typed, shown });
    }
    // A comment that no command follows can only be output.
    let shows_output = entries.iter().any(|Entry { shown, .. }| {
        let is_last = text[shown.end..].trim().is_empty();
        let mut lines = text[shown.clone()].lines();
        lines.any(|line| is_last || !may_be_remark(line, language))
    });
    for Entry { code, typed, shown } in entries {
        if shown.is_empty() && may_be_remark(&code, language) {
            continue;
        }
        let (end, check) = match (shows_output, shown.is_empty()) {
            (false, _) => (typed.end, Check::Setup),
            (true, true) => (typed.end, Check::Silent),
            (true, false) => (shown.end, Check::Transcript(parser.written(shown))),
        };
        parser.step(code, typed.start..end, check, rule);
    }
    true
}

/// Whether a line is blank or a comment, and so may be there for the reader.
pub(crate) fn may_be_remark(line: &str, language: &Language) -> bool {
    line.trim().is_empty()
        || language.lexical.line_comments.iter().any(|sign| line.starts_with(sign))
}

/// Where the line of the first prompt starts, and how far that is indented. One inside a string of
/// a script is none.
fn first_prompt(text: &str, language: &Language, commands: Commands) -> Option<(usize, usize)> {
    let mut at = 0;
    while at < text.len() {
        let line = &text[at..line_end(text, at)];
        if is_prompted(line.trim_start(), language) {
            return Some((at, line.len() - line.trim_start().len()));
        }
        at += (commands.length)(&text[at..]).unwrap_or(line.len()) + 1;
    }
    None
}

/// The lines from `start` on, each without its first `indent` spaces.
fn unindented<'a>(listing: &Listing<'a>, start: usize, indent: usize) -> Listing<'a> {
    let (text, mut kept) = (listing.text(), listing.blank());
    let mut from = start;
    for line in lines(text, start).filter(|_| indent > 0) {
        let margin = trim(text, line.clone()).start - line.start;
        kept.append(listing, from..line.start);
        from = text.floor_char_boundary(line.start + margin.min(indent));
    }
    kept.append(listing, from..text.len());
    kept
}

/// What follows one of the prompts at the very start of a line. Further in, it is output or code.
fn after<'a>(prompts: &[String], line: &'a str) -> Option<&'a str> {
    prompts.iter().find_map(|prompt| {
        line.strip_prefix(prompt.as_str()).or((line == prompt.trim_end()).then_some(""))
    })
}

fn is_prompted(line: &str, language: &Language) -> bool {
    after(&language.profile.prompts, line).is_some()
}

/// The command whose prompt is at `start`, and its place. Either all of its later lines have a
/// prompt or none has. One that never ends is its first line, of which the engine will complain.
fn command(text: &str, start: usize, language: &Language, commands: Commands) -> (String, Span) {
    let end = line_end(text, start);
    let first = after(&language.profile.prompts, &text[start..end]).unwrap_or_default();
    let start = end - first.len();
    let (mut code, mut ends) = (first.to_owned(), vec![end]);
    for line in lines(text, end + 1) {
        let Some(rest) = after(&language.profile.continuation_prompts, &text[line.clone()]) else {
            break;
        };
        code.extend(["\n", rest]);
        ends.push(line.end);
    }
    if let Some(length) = (commands.length)(&code) {
        code.truncate(length);
        let end = ends[code.matches('\n').count()];
        return (code, start..end);
    }
    let end = (commands.length)(&text[start..]).map_or(end, |length| start + length);
    (text[start..end].to_owned(), start..end)
}
