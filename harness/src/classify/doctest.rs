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
use super::reading::{Exchange, Reading};
use crate::model::{Check, Span, lines, trim};

/// What stands for a blank line of output.
pub(crate) const BLANK_LINE: &str = "<BLANKLINE>";
/// What starts the display of an error.
pub(crate) const TRACEBACK: &str = "Traceback (";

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
    let options = DoctestOptions::new(&[], &code, language);
    for warning in options.warnings() {
        reading.warn(warning, typed.clone());
    }
    if options.has("SKIP") {
        reading.skip_next("it says `doctest: +SKIP`");
    }
    match last {
        Some(last) => {
            let shown = reading.unindented(below.start..last.end, indent);
            reading.step(code, typed.start..last.end, Check::Transcript(shown), None);
        }
        None => reading.step(code, typed, Check::Silent, None),
    }
}
