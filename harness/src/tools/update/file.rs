//! A document's file: edited in its own encoding and line ends, and replaced in one step.

use std::fs;
use std::io;
use std::path::Path;

use super::layout::Edit;
use crate::model::{Document, Error};
use crate::read::Source;
use crate::read::text::{self, Encoding, Realigner, first_line_end};
use crate::support::atomic;

const CHANGED: &str = "it was changed while its examples ran; run the update again";

/// A file as it was when its examples ran.
pub(super) struct SavedFile {
    pub source: Source,
    pub bytes: Vec<u8>,
    /// Decoded, and otherwise as saved.
    text: String,
    encoding: Encoding,
}

impl SavedFile {
    /// Reads a document's file, unless it could not be written back byte for byte.
    pub fn read(source: Option<&Source>, document: &Document) -> Result<Self, Error> {
        let refuse = |reason| Error::writing(Path::new(&document.path))(io::Error::other(reason));
        let Some(source) = source.filter(|_| document.in_spec_after.is_none()) else {
            return Err(refuse(
                "it is an extracted spec; update its documents and extract it again",
            ));
        };
        let path = &source.path;
        if source.is_standard_input() || !path.is_file() {
            return Err(refuse("only a file can be updated"));
        }
        let bytes = fs::read(path).map_err(Error::reading(path))?;
        let (text, encoding) = text::decode(bytes.clone())
            .filter(|(text, _)| text::tidy(text.clone()) == document.text)
            .ok_or_else(|| refuse(CHANGED))?;
        if encoding.encode(&text).is_none_or(|again| again != bytes) {
            return Err(refuse("it mixes encodings; save it as UTF-8"));
        }
        Ok(Self { source: source.clone(), bytes, text, encoding })
    }

    pub fn can_hold(&self, text: &str) -> bool {
        text.is_ascii() || self.encoding.encode(text).is_some()
    }

    /// The file's bytes after edits, in ascending order, to its tidied text.
    pub fn edited<'a>(&self, tidied: &str, edits: impl Iterator<Item = &'a Edit>) -> Vec<u8> {
        let mut realigner = Realigner::new(&self.text, tidied);
        let (mut text, mut copied) = (String::with_capacity(self.text.len()), 0);
        for edit in edits {
            let start = realigner.find(edit.span.start);
            text += &self.text[copied..start];
            if edit.text.contains('\n') {
                let line_end = first_line_end(&self.text[start..]).or(first_line_end(&self.text));
                text += &edit.text.replace('\n', line_end.unwrap_or("\n"));
            } else {
                text += &edit.text;
            }
            copied = realigner.find(edit.span.end);
        }
        text += &self.text[copied..];
        self.encoding.encode(&text).expect("the file can hold its own text and each edit")
    }

    /// Replaces the file, or what it links to, unless it has changed.
    pub fn replace(&self, bytes: &[u8]) -> Result<(), Error> {
        let path = &self.source.path;
        let is_unchanged = || match fs::read(path)? == self.bytes {
            true => Ok(()),
            false => Err(io::Error::other(CHANGED)),
        };
        atomic::replace(path, bytes, is_unchanged).map_err(Error::writing(path))
    }
}
