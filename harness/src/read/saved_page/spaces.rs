//! Turns the no-break spaces of code that was copied from a web page back into spaces.

use crate::language::{Kind, Language};
use crate::model::{Listing, lines};
use crate::read::text::NO_BREAK_SPACE;

/// The listing with ordinary spaces, or `None` if it has no others.
pub(super) fn repair<'a>(listing: &Listing<'a>, language: &Language) -> Option<Listing<'a>> {
    let text = listing.text();
    if text.is_ascii() || !text.contains(NO_BREAK_SPACE) {
        return None;
    }
    let (mut spaces, mut is_shown) = (Vec::new(), false);
    for line in lines(text, 0) {
        let source = &text[line.clone()];
        let is_prompted = language.after_prompt(source).is_some();
        let is_typed = is_prompted || language.after_continuation_prompt(source).is_some();
        is_shown = is_prompted || is_shown && !source.trim().is_empty();
        // Printed text may really have them, and the comparison lets one match a space.
        if !is_shown || is_typed || !language.profile.doctest {
            spaces.extend(stray_spaces(source, language).into_iter().map(|at| line.start + at));
        }
    }
    Some(listing.edited(spaces.into_iter().map(|at| (at..at + NO_BREAK_SPACE.len_utf8(), " "))))
}

/// Where a line has no-break spaces that are not data. Those in its strings are data, unless the
/// line has no ordinary space left, which shows that all were replaced.
fn stray_spaces(line: &str, language: &Language) -> Vec<usize> {
    let all_in = |start: usize, text: &str| -> Vec<usize> {
        text.match_indices(NO_BREAK_SPACE).map(|(offset, _)| start + offset).collect()
    };
    let mut between_tokens = Vec::new();
    let mut tokens = language.lexer.tokens(line);
    let mut in_comment = false;
    while let Some(token) = tokens.next() {
        match token.kind {
            Kind::String | Kind::Character => {}
            // A comment may hold an expected value with strings of its own.
            Kind::LineComment if !in_comment => {
                in_comment = true;
                let words = language.after_comment_token(&line[token.span]);
                tokens = language.lexer.tokens_from(line, line.len() - words.map_or(0, str::len));
            }
            _ => between_tokens.extend(all_in(token.span.start, &line[token.span])),
        }
    }
    if between_tokens.is_empty() || line.trim().contains(' ') {
        between_tokens
    } else {
        all_in(0, line)
    }
}
