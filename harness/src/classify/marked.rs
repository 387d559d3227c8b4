//! Results after a marker, in any language.
//!
//! ```text
//! (take 2 '[1 2 3])  ;= [1, 2]
//! (sqrt 2)           ;~ 1.414
//! (hd [])            ;! NoKey
//! (prn "hi")
//! ;> hi
//! [1, 2].length      //=> 2
//! total              # the sum so far # => 7
//! ```

use super::marker::{self, Marker, Sign};
use super::reading::{Comment, Expectation, Meaning, Reading};
use super::value::{after_space, continuation, message, value};
use crate::language::Kind;
use crate::model::{Check, Span, line_end};

/// What stands for any value.
const ANY: [&str; 2] = ["...", "…"];

pub(super) fn read(reading: &mut Reading<'_>, comment: &Comment) -> Option<Meaning> {
    let Reading { text, language, .. } = *reading;
    let (line, start) = (&text[..comment.span.end], comment.span.start);
    let marker = marker::at(line, start, language)
        .or_else(|| marker::search(line, start, language).next())?;
    let words_before = language.after_comment_token(&text[start..marker.span.start]);
    let opens_comment =
        marker.span.start == start || words_before.is_some_and(|words| words.trim().is_empty());
    if !opens_comment && !comment.trails_code {
        let message = "this marker is in the middle of a comment, so nothing is checked here";
        reading.warn(message, marker.span);
        return Some(Meaning::Slip);
    }
    Some(match marker.sign {
        Sign::Printed => Meaning::Printed(marker.span.start, printed_line(text, &marker)),
        _ => Meaning::Marked(marker.span.start, after_marker(reading, &marker)),
    })
}

/// What a marker for a value or an error expects.
fn after_marker(reading: &Reading<'_>, marker: &Marker) -> Expectation {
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
fn printed_line(text: &str, marker: &Marker) -> Span {
    let start = after_space(text, marker.span.end);
    start..start + text[start..line_end(text, start)].trim_end().len()
}

/// Whether the text is dots, with at most a remark in parentheses.
fn is_any(text: &str) -> bool {
    let mut rests = ANY.iter().filter_map(|dots| text.strip_prefix(dots));
    rests.any(|rest| rest.is_empty() || rest.starts_with(" (") && rest.ends_with(')'))
}
