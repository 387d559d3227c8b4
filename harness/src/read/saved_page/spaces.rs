//! Turns the no-break spaces of code that was copied from a web page back into spaces.

use crate::language::{Kind, Language};
use crate::model::{Listing, lines};
use crate::read::text::NO_BREAK_SPACE;

/// The listing with ordinary spaces, or `None` if it has no others.
pub(super) fn mend<'a>(listing: &Listing<'a>, language: &Language) -> Option<Listing<'a>> {
    let text = listing.text();
    if text.is_ascii() || !text.contains(NO_BREAK_SPACE) {
        return None;
    }
    let (mut mended, mut copied) = (listing.blank(), 0);
    let mut is_shown = false;
    for line in lines(text, 0) {
        let source = &text[line.clone()];
        let is_prompted = language.after_prompt(source).is_some();
        let is_typed = is_prompted || language.after_continuation_prompt(source).is_some();
        is_shown = is_prompted || is_shown && !source.trim().is_empty();
        // What was printed may have them. The judge lets one stand for a space too.
        if is_shown && !is_typed && language.profile.doctest {
            continue;
        }
        for offset in accidents(&text[line.clone()], language) {
            let space = line.start + offset..line.start + offset + NO_BREAK_SPACE.len_utf8();
            mended.append(listing, copied..space.start);
            copied = space.end;
            mended.insert(" ", listing.locate(space).start);
        }
    }
    mended.append(listing, copied..text.len());
    Some(mended)
}

/// Where a line has no-break spaces that are not data. Those in its strings are data, unless the
/// line has plainly had every space replaced.
fn accidents(line: &str, language: &Language) -> Vec<usize> {
    let all_in = |start: usize, text: &str| -> Vec<usize> {
        text.match_indices(NO_BREAK_SPACE).map(|(offset, _)| start + offset).collect()
    };
    let mut between_tokens = Vec::new();
    let mut tokens = language.lexer.tokens(line);
    let mut in_comment = false;
    while let Some(token) = tokens.next() {
        match token.kind {
            Kind::String | Kind::Character => {}
            // A comment may hold an expected value, and that its own strings.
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
