//! Transcripts by doctest's rules: a blank line ends what is shown, and nothing shown is a claim too.
//!
//! ```text
//! >>> total = 2 + 3
//! >>> print(total, "\n")
//! 5
//! <BLANKLINE>
//! >>> download()  # doctest: +SKIP
//! ```

use std::sync::LazyLock;

use regex::Regex;

use super::reading::{Exchange, Reading};
use crate::language::Kind;
use crate::model::{Check, Span, lines, trim};

/// What stands for a blank line of output.
pub(crate) const BLANK_LINE: &str = "<BLANKLINE>";
/// What starts the display of an error.
pub(crate) const TRACEBACK: &str = "Traceback (";

static SKIP: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"doctest:.*\+SKIP\b").expect("the pattern is valid"));

pub(super) fn read(reading: &mut Reading<'_>, exchange: Exchange) {
    let Exchange { code, typed, shown: below, indent } = exchange;
    let Reading { text, language, .. } = *reading;
    let is_blank = |line: &Span| text[line.clone()].trim().is_empty();
    let mut lines = lines(&text[..below.end], below.start);
    let last = lines.by_ref().take_while(|line| !is_blank(line)).last();
    if let Some(line) = lines.find(|line| !is_blank(line) && !reading.is_comment_line(line)) {
        let message = "this is not checked, since a blank line ends what a prompt shows\n\
                       write <BLANKLINE> for a blank line that is printed";
        reading.warn(message, trim(text, line));
    }
    let mut comments = language.lexer.tokens(&code).filter(|token| token.kind == Kind::LineComment);
    if code.contains("+SKIP") && comments.any(|comment| SKIP.is_match(&code[comment.span])) {
        reading.skip_next("it says `doctest: +SKIP`");
    }
    drop(comments);
    match last {
        Some(last) => {
            let shown = reading.unindented(below.start..last.end, indent);
            reading.step(code, typed.start..last.end, Check::Transcript(shown), None);
        }
        None => reading.step(code, typed, Check::Silent, None),
    }
}
