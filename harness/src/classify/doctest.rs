//! Transcripts by doctest's rules: a blank line ends what is shown, and nothing shown is a claim too.
//!
//! ```text
//! >>> total = 2 + 3
//! >>> print(total, "\n")
//! 5
//! <BLANKLINE>
//! >>> download()  # doctest: +SKIP
//! ```

use super::doctest_options::DoctestOptions;
use super::marks::rules::{DOCTEST_SKIP, DOCTEST_SKIP_REASON};
use super::parser::{BlockParser, Exchange};
use crate::model::{Check, Rule, Span, lines, trim};

/// What stands for a blank line of output.
pub(crate) const BLANK_LINE: &str = "<BLANKLINE>";
/// What starts the display of an error.
pub(crate) const TRACEBACK: &str = "Traceback (";

pub(super) fn read(parser: &mut BlockParser<'_>, exchange: &Exchange, rule: &'static Rule) -> bool {
    let BlockParser { text, language, .. } = *parser;
    if !language.profile.doctest {
        return false;
    }
    let Exchange { code, typed, shown: below, indent } = exchange;
    let is_blank = |line: &Span| text[line.clone()].trim().is_empty();
    let mut lines = lines(&text[..below.end], below.start);
    let last = lines.by_ref().take_while(|line| !is_blank(line)).last();
    if let Some(line) = lines.find(|line| !is_blank(line) && !parser.is_comment_line(line)) {
        let message = "this is not checked, since a blank line ends what a prompt shows\n\
                       write <BLANKLINE> for a blank line that is printed";
        parser.warn(message, trim(text, line));
    }
    let options = DoctestOptions::new(&[], code, language);
    for warning in options.warnings(parser.leniency) {
        parser.warn(warning, typed.clone());
    }
    if options.has("SKIP") {
        parser.skip_next(&DOCTEST_SKIP, DOCTEST_SKIP_REASON);
    }
    let end = last.as_ref().unwrap_or(typed).end;
    let shown = last.map(|last| parser.unindented(below.start..last.end, *indent));
    let check = shown.map_or(Check::Silent, Check::Transcript);
    parser.step(code.clone(), typed.start..end, check, rule);
    true
}
