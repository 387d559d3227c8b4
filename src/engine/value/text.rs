//! Strings: immutable [`Text`] and mutable [`Chars`].

use std::borrow::Borrow;
use std::cell::Cell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use compact_str::CompactString;

use crate::engine::limits::{charge, refund};

const OVERHEAD: usize = 48;

/// An immutable shared string.
#[derive(Clone)]
pub struct Text(Rc<TextData>);

struct TextData(CompactString);

impl Text {
    fn new(text: CompactString) -> Self {
        charge(OVERHEAD + text.len());
        Self(Rc::new(TextData(text)))
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0.0
    }

    /// Whether both are the same object, not just the same text.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Drop for TextData {
    fn drop(&mut self) {
        refund(OVERHEAD + self.0.len());
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self::new(text.into())
    }
}

/// The decimal digits.
impl From<i64> for Text {
    fn from(number: i64) -> Self {
        itoa::Buffer::new().format(number).into()
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self::new(text.into())
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.is(other) || self.as_str() == other.as_str()
    }
}

impl Eq for Text {}

impl Hash for Text {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self)
    }
}

/// A shared string of fixed length whose characters can be replaced.
#[derive(Clone)]
pub struct Chars(Rc<CharsData>);

struct CharsData(Box<[Cell<char>]>);

impl Chars {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator {
        self.0.0.iter().map(Cell::get)
    }

    /// Whether both are the same object, not just the same text.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// Each write costs the hasher a multiplication, so three characters go into one.
impl Hash for Chars {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for chars in self.chunks(3) {
            state.write_u64(chars.iter().fold(1, |word, char| word << 21 | u64::from(char.get())));
        }
    }
}

impl Drop for CharsData {
    fn drop(&mut self) {
        refund(OVERHEAD + size_of_val(&*self.0));
    }
}

impl FromIterator<char> for Chars {
    fn from_iter<I: IntoIterator<Item = char>>(chars: I) -> Self {
        let cells: Box<[_]> = chars.into_iter().map(Cell::new).collect();
        charge(OVERHEAD + size_of_val(&*cells));
        Self(Rc::new(CharsData(cells)))
    }
}

impl Deref for Chars {
    type Target = [Cell<char>];

    fn deref(&self) -> &Self::Target {
        &self.0.0
    }
}
