//! Transcripts of a read-eval-print loop: what was printed, and then the value or an error.
//!
//! ```text
//! arc> (= xs '(2 1))
//! arc> (do (prn "sorting") (sort < xs))
//! sorting
//! (1 2)
//! ```

use super::reading::{Exchange, Reading};
use crate::model::{Check, Span, line_start, lines, trim};

/// A prompt with nothing below it is set-up.
pub(super) fn read(reading: &mut Reading<'_>, exchange: Exchange) {
    let Exchange { code, typed, shown, indent } = exchange;
    match without_closing_comments(reading, shown) {
        Some(shown) => {
            let check = Check::Transcript(reading.unindented(shown.clone(), indent));
            reading.step(code, typed.start..shown.end, check, None);
        }
        None => reading.step(code, typed, Check::Setup, None),
    }
}

/// The shown lines without the blank ones around them, and without the comments at their end,
/// which introduce the next entry. `None` if that leaves nothing.
fn without_closing_comments(reading: &Reading<'_>, shown: Span) -> Option<Span> {
    let text = &reading.text[..shown.end];
    let is_shown = |line: &Span| {
        let words = text[line.clone()].trim();
        let comment = reading.language.after_comment_token(words);
        !words.is_empty() && !comment.is_some_and(|words| words.starts_with(' '))
    };
    let end = trim(text, lines(text, shown.start).filter(is_shown).last()?).end;
    Some(line_start(text, trim(text, shown).start)..end)
}
