//! What doctest makes of the lines below a prompt.

use std::sync::LazyLock;

use regex::Regex;

use super::{Reading, marker, transcript, trim};
use crate::document::{Check, Span};
use crate::lexer::Kind;
use crate::text::lines;

static SKIP: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"doctest:.*\+SKIP\b").expect("the pattern is valid"));

/// Makes a step of the code at `typed`, and of the lines `below` it up to the first blank one.
pub(super) fn step(
    reading: &mut Reading<'_>,
    code: String,
    typed: Span,
    below: Span,
    indent: usize,
) {
    let Reading { text, language, .. } = *reading;
    let is_blank = |line: &Span| text[line.clone()].trim().is_empty();
    let mut lines = lines(&text[..below.end], below.start);
    let last = lines.by_ref().take_while(|line| !is_blank(line)).last();
    let is_comment = |line: &Span| {
        marker::after_comment_token(text[line.clone()].trim_start(), &language.syntax).is_some()
    };
    if let Some(line) = lines.find(|line| !is_blank(line) && !is_comment(line)) {
        let message = "this is not checked, since a blank line ends what a prompt shows\n\
                       write <BLANKLINE> for a blank line that is printed";
        reading.warn(message, trim(text, line));
    }
    let mut comments = language.lexer.tokens(&code).filter(|it| it.kind == Kind::LineComment);
    if code.contains("+SKIP") && comments.any(|comment| SKIP.is_match(&code[comment.span])) {
        reading.skip_next("it says `doctest: +SKIP`");
    }
    drop(comments);
    match last {
        Some(last) => {
            let shown = transcript::unindented(reading, below.start..last.end, indent);
            reading.step(code, typed.start..last.end, Check::Transcript(shown), None);
        }
        None => reading.step(code, typed, Check::Silent, None),
    }
}
