//! Helps a language rewrite a block from its own notations into the shared ones.

use crate::language::Language;
use crate::model::{Listing, Span, line_end, lines, trim};

/// The changes to a listing, which are made in the order of its text.
pub(super) struct Rewrite<'a, 'b> {
    source: &'b Listing<'a>,
    result: Listing<'a>,
    /// How much of the source has been copied or replaced, once anything has changed.
    done: Option<usize>,
}

impl<'a, 'b> Rewrite<'a, 'b> {
    pub fn new(source: &'b Listing<'a>) -> Self {
        Self { source, result: source.blank(), done: None }
    }

    /// Puts some text in the place of a part, which may be empty.
    pub fn replace(&mut self, part: Span, text: &str) {
        self.result.append(self.source, self.done.unwrap_or(0)..part.start);
        let mut origin = self.source.locate(part.clone());
        if part.is_empty() && part.start < self.source.text().len() {
            let next = self.source.locate(part.start..part.start + 1).start;
            origin = next..next;
        }
        if !text.is_empty() {
            self.result.replace(origin, text);
        }
        self.done = Some(part.end);
    }

    /// Repeats an earlier part at a byte.
    pub fn repeat(&mut self, part: Span, at: usize) {
        self.replace(at..at, "");
        self.result.append(self.source, part);
    }

    /// Turns the bare `=>` at an offset into a marker, and the later lines of its value into
    /// comments. Returns the end of the last line.
    pub fn mark(&mut self, arrow: usize, language: &Language) -> usize {
        /// Bounds the time, since the whole value is scanned again after each line.
        const MAX_LINES: usize = 200;
        let (text, comment) = (self.source.text(), &language.lexical.line_comments[0]);
        self.replace(arrow..arrow, comment);
        let value = trim(text, arrow + "=>".len()..text.len()).start;
        let first_end = line_end(text, arrow);
        let mut ends = lines(text, value).take(MAX_LINES).map(|line| line.end);
        let end = ends.find(|&end| !language.lexer.is_open(&text[value..end])).unwrap_or(first_end);
        for line in lines(&text[..end], first_end + 1) {
            self.replace(line.start..line.start, &format!("{comment} "));
        }
        end.max(first_end)
    }

    /// The new listing, if anything has changed.
    pub fn finish(mut self) -> Option<Listing<'a>> {
        self.result.append(self.source, self.done?..self.source.text().len());
        Some(self.result)
    }
}
