//! From text to an [`Outline`]: the formats in which documents are written, one module each.

mod markdown;

use std::path::Path;

use crate::language::Language;
use crate::model::{Outline, is_among};

/// The formats. A file with none of their extensions is read as the first.
const FORMATS: &[DocumentFormat] = &[markdown::FORMAT];

/// All that the stages need to know of a format.
pub(crate) struct DocumentFormat {
    /// The endings of its files' names, without the dot. Case is ignored.
    pub extensions: &'static [&'static str],
    /// Finds the headings and the code. The languages are those that the document may use.
    pub outline: for<'a> fn(text: &'a str, languages: &[Language]) -> Outline<'a>,
    /// How to make a code block of an example that is in none.
    pub advice: &'static str,
    /// Whether a line, if it were written into a block, would be taken for the block's end.
    pub ends_block: fn(line: &str, after_block: &str) -> bool,
}

impl DocumentFormat {
    /// The format in which a file is read.
    pub fn of(path: &Path) -> &'static Self {
        Self::by_extension(path).unwrap_or(&FORMATS[0])
    }

    pub fn by_extension(path: &Path) -> Option<&'static Self> {
        let extension = path.extension()?.to_str()?;
        FORMATS.iter().find(|format| is_among(format.extensions, extension))
    }
}
