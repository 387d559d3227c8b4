//! From bytes to text: undoes the ways in which editors and the web save a file.

mod encoding;
mod lines;

pub(crate) use encoding::{Encoding, decode};
pub(crate) use lines::{Realigner, first_line_end, margin_length, tidy};

/// What a web page has in place of a space that it does not want collapsed.
pub(crate) const NO_BREAK_SPACE: char = '\u{a0}';
const BYTE_ORDER_MARK: char = '\u{feff}';
