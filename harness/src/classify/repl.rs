//! Transcripts of a read-eval-print loop: what was printed, and then the value or an error.
//!
//! ```text
//! arc> (= xs '(2 1))
//! arc> (do (prn "sorting") (sort < xs))
//! sorting
//! (1 2)
//! ```

use super::parser::{BlockParser, Exchange};
use crate::model::{Check, Rule, Span, line_start, lines, trim};

/// A prompt with nothing below it is set-up.
pub(super) fn read(parser: &mut BlockParser<'_>, exchange: &Exchange, rule: &'static Rule) -> bool {
    let Exchange { code, typed, shown, indent } = exchange;
    let shown = without_closing_comments(parser, shown.clone());
    let end = shown.as_ref().unwrap_or(typed).end;
    let check =
        shown.map_or(Check::Setup, |shown| Check::Transcript(parser.unindented(shown, *indent)));
    parser.step(code.clone(), typed.start..end, check, rule);
    true
}

/// The shown lines without the blank ones around them, and without the comments at their end,
/// which introduce the next entry. `None` if that leaves nothing.
fn without_closing_comments(parser: &BlockParser<'_>, shown: Span) -> Option<Span> {
    let text = &parser.text[..shown.end];
    let is_shown = |line: &Span| {
        let words = text[line.clone()].trim();
        let comment = parser.language.after_comment_token(words);
        !words.is_empty() && !comment.is_some_and(|words| words.starts_with(' '))
    };
    let end = trim(text, lines(text, shown.start).filter(is_shown).last()?).end;
    Some(line_start(text, trim(text, shown).start)..end)
}
