//! The form that a baseline and a lock file share: a header with a version, and then one row on
//! each line.

use std::path::Path;

use crate::model::{Cause, Error};
use crate::read::text;

/// Such a file, in whatever encoding and with whatever line ends an editor has saved it.
pub(super) struct TableFile<'a> {
    path: &'a Path,
    text: String,
}

impl<'a> TableFile<'a> {
    pub fn decode(path: &'a Path, bytes: Vec<u8>) -> Result<Self, Error> {
        let (text, _) = text::decode(bytes).ok_or_else(|| Cause::Binary(path.to_owned()))?;
        let mut text = text::tidy(text);
        // An old Windows editor ends a file with this character.
        if text.contains('\x1a') {
            text = text.replace('\x1a', "");
        }
        Ok(Self { path, text })
    }

    /// The lines that are not blank, each after its number.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.text.lines()).filter(|(_, line)| !line.trim_start().is_empty())
    }

    pub fn error(&self, line: usize, problem: impl Into<String>) -> Error {
        Cause::Row { path: self.path.to_owned(), line, problem: problem.into() }.into()
    }
}
