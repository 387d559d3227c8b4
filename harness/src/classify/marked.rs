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
use super::parser::{BlockParser, Comment, Expectation, Meaning};
use super::value::{after_space, continuation, message, value};
use crate::language::Kind;
use crate::model::{Check, Span, line_end};

/// What stands for any value.
const ANY: [&str; 2] = ["...", "…"];

pub(super) fn read(parser: &mut BlockParser<'_>, comment: &Comment) -> Option<Meaning> {
    let BlockParser { text, language, .. } = *parser;
    let marker = first_marker(parser, comment)?;
    let before = language.after_comment_token(&text[comment.span.start..marker.span.start]);
    let opens_comment = before.is_none_or(|words| words.trim().is_empty());
    (opens_comment || comment.trails_code).then(|| match marker.sign {
        Sign::Printed => Meaning::PrintedLine(marker.span.start, printed_line(text, &marker)),
        _ => Meaning::Marker(marker.span.start, after_marker(parser, &marker)),
    })
}

/// Warns of a marker that [`read`] has not taken.
pub(super) fn in_prose(parser: &mut BlockParser<'_>, comment: &Comment) -> Option<Meaning> {
    let message = "this marker is in the middle of a comment, so nothing is checked here";
    parser.warn(message, first_marker(parser, comment)?.span);
    Some(Meaning::Prose)
}

fn first_marker(parser: &BlockParser<'_>, comment: &Comment) -> Option<Marker> {
    let (line, start) = (&parser.text[..comment.span.end], comment.span.start);
    let start = Some(start).filter(|_| !comment.is_block)?;
    marker::at(line, start, parser.language)
        .or_else(|| marker::search(line, start, parser.language).next())
}

/// What a marker for a value or an error expects.
fn after_marker(parser: &BlockParser<'_>, marker: &Marker) -> Expectation {
    let (written, end) = match marker.sign {
        Sign::Error => message(parser, marker.span.end),
        _ => value(parser, below_arrow(parser, marker).unwrap_or(marker.span.end)),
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
fn below_arrow(parser: &BlockParser<'_>, marker: &Marker) -> Option<usize> {
    let BlockParser { text, language, .. } = *parser;
    let (before, after) = text.split_at(marker.span.end);
    if !before.ends_with("=>") || !after.trim_start_matches([' ', '\t']).starts_with('\n') {
        return None;
    }
    let from = continuation(parser, marker.span.end)?;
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
