//! A block's code as one text, which remembers where in the document each byte came from.

use std::borrow::Cow;

use super::{Span, line_start};

const WIDEST_MARGIN: usize = 256;

/// Code without the margins of its containers.
#[derive(Clone, Debug)]
pub(crate) struct Listing<'a> {
    document: &'a str,
    text: Cow<'a, str>,
    pieces: Vec<Piece>,
}

/// A stretch of a listing, up to the next one.
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: usize,
    /// Its place in the document.
    origin: usize,
    /// How many bytes of the document it stands for, unless the document has these very bytes.
    replaces: Option<usize>,
}

impl<'a> Listing<'a> {
    /// An empty listing of code from `document`.
    pub fn new(document: &'a str) -> Self {
        Self { document, text: Cow::Borrowed(""), pieces: Vec::new() }
    }

    /// One stretch of a document.
    pub fn of(document: &'a str, span: Span) -> Self {
        let mut listing = Self::new(document);
        listing.copy(span);
        listing
    }

    /// An empty listing of code from the same document.
    pub fn blank(&self) -> Self {
        Self::new(self.document)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// All the text of the document.
    pub fn document(&self) -> &'a str {
        self.document
    }

    /// What the document has for a part of the listing.
    pub fn original(&self, part: Span) -> &'a str {
        &self.document[self.locate(part)]
    }

    /// Adds bytes of the document.
    pub fn copy(&mut self, span: Span) {
        if self.pieces.is_empty() {
            self.pieces = vec![Piece { start: 0, origin: span.start, replaces: None }];
            self.text = Cow::Borrowed(&self.document[span]);
        } else {
            self.pieces.push(Piece { start: self.text.len(), origin: span.start, replaces: None });
            self.text.to_mut().push_str(&self.document[span]);
        }
    }

    /// Adds text that stands for what the document has at `origin`.
    pub fn insert(&mut self, text: &str, origin: usize) {
        self.replace(origin..origin, text);
    }

    /// Adds text that stands for a part of the document, as a character does for its escape.
    pub fn replace(&mut self, span: Span, text: &str) {
        let replaces = Some(span.len());
        self.pieces.push(Piece { start: self.text.len(), origin: span.start, replaces });
        self.text.to_mut().push_str(text);
    }

    /// Adds a part of another listing.
    pub fn append(&mut self, other: &Self, part: Span) {
        let mut at = part.start;
        while at < part.end {
            let index = other.piece_at(at);
            let end = other.pieces.get(index + 1).map_or(part.end, |next| next.start.min(part.end));
            let origin = other.pieces[index].origin_of(at);
            match other.pieces[index].replaces {
                None => self.copy(origin..origin + (end - at)),
                Some(length) => self.replace(origin..origin + length, &other.text[at..end]),
            }
            at = end;
        }
    }

    /// A part of the listing, as a listing of its own.
    pub fn part(&self, part: Span) -> Self {
        let mut listing = self.blank();
        listing.append(self, part);
        listing
    }

    /// The listing with new text for some of its parts, which come in order and may be empty.
    pub fn edited<'t>(&self, edits: impl IntoIterator<Item = (Span, &'t str)>) -> Self {
        let (mut edited, mut copied) = (self.blank(), 0);
        for (part, text) in edits {
            edited.append(self, copied..part.start);
            copied = part.end;
            edited.replace(self.locate(part), text);
        }
        edited.append(self, copied..self.text.len());
        edited
    }

    /// Where a part of the listing is in the document. An empty part clings to the byte before it.
    pub fn locate(&self, part: Span) -> Span {
        if self.pieces.is_empty() {
            return 0..0;
        }
        let last = self.pieces[self.piece_at(part.end.saturating_sub(1))];
        let end = last.origin_of(part.end) + last.replaces.filter(|_| part.end > 0).unwrap_or(0);
        if part.is_empty() {
            return end..end;
        }
        self.pieces[self.piece_at(part.start)].origin_of(part.start)..end
    }

    /// Where all of the listing is in the document.
    pub fn span(&self) -> Span {
        self.locate(0..self.text.trim_end().len())
    }

    /// What a new line needs before it to stay in the same containers as the last one.
    pub fn margin(&self) -> String {
        let end = self.text.trim_end().len();
        let origin = self.locate(line_start(&self.text, end)..end).start;
        // A page may be all on one line, which must not be searched again for each block.
        let near = self.document.ceil_char_boundary(origin.saturating_sub(WIDEST_MARGIN));
        let before = &self.document[near..origin];
        let before = before[line_start(before, before.len())..].trim_end_matches(['`', '~']);
        before.chars().map(|c| if matches!(c, '>' | '\t') { c } else { ' ' }).collect()
    }

    fn piece_at(&self, offset: usize) -> usize {
        self.pieces.partition_point(|piece| piece.start <= offset) - 1
    }
}

impl Piece {
    fn origin_of(self, offset: usize) -> usize {
        if self.replaces.is_none() { self.origin + (offset - self.start) } else { self.origin }
    }
}
