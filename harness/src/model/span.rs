//! Ranges of bytes, and the lines of a text as such ranges.

use std::ops::Range;

use memchr::{memchr, memrchr};

/// A range of bytes in a text, which is that of a document unless something else is said.
pub(crate) type Span = Range<usize>;

/// Where the line that holds a byte starts.
pub(crate) fn line_start(text: &str, at: usize) -> usize {
    memrchr(b'\n', &text.as_bytes()[..at]).map_or(0, |before| before + 1)
}

/// Where the line that holds a byte ends, before its line break.
pub(crate) fn line_end(text: &str, at: usize) -> usize {
    memchr(b'\n', &text.as_bytes()[at..]).map_or(text.len(), |length| at + length)
}

/// The lines from a byte on, without their line breaks.
pub(crate) fn lines(text: &str, mut at: usize) -> impl Iterator<Item = Span> {
    std::iter::from_fn(move || {
        let line = (at < text.len()).then(|| at..line_end(text, at))?;
        at = line.end + 1;
        Some(line)
    })
}

/// A part of a text without the white space around it.
pub(crate) fn trim(text: &str, part: Span) -> Span {
    let start = part.end - text[part.clone()].trim_start().len();
    start..start + text[start..part.end].trim_end().len()
}
