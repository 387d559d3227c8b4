//! Claims that do not follow their statement. They are read only under inference.
//!
//! ```text
//! // Returns [0, 1]          a labelled literal above a call
//! range(2)
//!
//! for (const n of [0]) {
//!   console.log(n) //=> 0    a marker on a print that ends a statement's body
//! }
//! ```

use super::inferred::{LEAD, starts_with_call};
use super::reading::{Comment, Expectation, Meaning, Reading};
use crate::language::Kind;
use crate::model::{Check, Span, line_end, line_start, lines, trim};

/// What starts a line that carries on a statement whose brackets have all closed.
const GOES_ON: [&str; 5] = [".", "else", "catch", "finally", "while"];
/// How many lines may close a statement after its marker.
const MOST_CLOSING: usize = 16;

/// A comment that is a label and a literal, right above a call, and not right below other code.
pub(super) fn above(reading: &mut Reading<'_>, comment: &Comment) -> Option<Meaning> {
    let Reading { text, language, infer, .. } = *reading;
    let is_below =
        |code: &Span| line_end(text, code.end) + 1 == line_start(text, comment.span.start);
    if !infer
        || comment.trails_code
        || comment.depth > 0
        || comment.expression.as_ref().is_some_and(is_below)
    {
        return None;
    }
    let words = language.after_comment_token(&text[comment.span.clone()])?.trim_start();
    let label = LEAD.captures(words).filter(|lead| lead.get(1).or(lead.get(2)).is_some())?;
    let literal = trim(text, comment.span.end - words.len() + label[0].len()..comment.span.end);
    let call = text[lines(text, comment.span.end + 1).next()?].trim_start();
    let name = language.lexer.tokens(call).next().filter(|token| token.kind == Kind::Word)?;
    let is_call = call.contains('(') && !language.profile.keywords.contains(&&call[name.span]);
    (is_call && language.spells_literal(&text[literal.clone()])).then(|| {
        let end = literal.end;
        Meaning::Ahead(Expectation { check: Check::Value(reading.written(literal)), end })
    })
}

/// Where a statement ends, if the code so far ends with a print, and the lines after its marker's
/// only close the `depth` brackets that are open.
pub(super) fn end_after_print(
    reading: &Reading<'_>,
    code_end: usize,
    marker_end: usize,
    mut depth: usize,
) -> Option<usize> {
    let Reading { text, language, infer, .. } = *reading;
    let inference = language.profile.inference.filter(|_| infer && depth > 0)?;
    if !starts_with_call(text[line_start(text, code_end)..code_end].trim_start(), inference.prints)
    {
        return None;
    }
    for line in lines(text, line_end(text, marker_end) + 1).take(MOST_CLOSING) {
        let line = trim(text, line);
        for (index, token) in language.lexer.tokens(&text[line.clone()]).enumerate() {
            if index == 0 && token.kind != Kind::Close || token.kind == Kind::LineComment {
                return None;
            }
            depth = token.kind.depth_after(depth);
        }
        if depth == 0 {
            let next = text[line.end..].trim_start();
            let is_over = !GOES_ON.iter().any(|word| next.starts_with(word))
                && super::marker::at(text, text.len() - next.len(), language).is_none();
            return is_over.then_some(line.end);
        }
    }
    None
}
