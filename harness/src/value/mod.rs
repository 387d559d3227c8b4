//! Values as data: one comparison of a written result with a value, for every language.
//!
//! An engine sends a value as a [tree](tree). An expectation is [parsed](parse) into the same type,
//! in which it may have dots, and is then [matched](matching) against the tree.

mod group;
mod matching;
mod parse;
mod parts;
mod pieces;
mod scalar;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use group::Group;
pub(crate) use matching::{Matcher, matches_with_gaps};
pub(crate) use parse::Parser;
pub(crate) use parts::Part;
pub(crate) use tree::Extent;

use self::scalar::Scalar;
use crate::language::CollectionKind;

/// A value that an engine has sent, or a pattern for values.
#[derive(Debug, Default)]
pub(crate) struct Value<'a> {
    shape: Shape<'a>,
    /// The text from which it was parsed, if it was.
    source: &'a str,
    /// Whether that text is data throughout. `[1, ...]` is, and `[a, b]` in JavaScript is not.
    pub is_literal: bool,
    /// The texts that stand for it, apart from its shape, such as `[Function: f]`.
    shown: Vec<&'a str>,
    /// What its class's own `toString` gives.
    text: Option<&'a str>,
    /// Other values that it counts as.
    alternatives: Vec<Self>,
}

#[derive(Debug, Default)]
enum Shape<'a> {
    Scalar(Scalar),
    Collection(Box<Collection<'a>>),
    /// A number of which only the first digits are written, as in `3.14...` and `5.55...e-17`.
    Digits {
        digits: &'a str,
        exponent: Option<i32>,
    },
    /// Dots, or a part that an engine has cut off, with the number of its items if that is known.
    Omitted(Option<usize>),
    /// Known only by how it is shown.
    #[default]
    Opaque,
}

#[derive(Debug)]
struct Collection<'a> {
    kind: CollectionKind,
    /// The class names with which it may be written, where `""` is none. A pattern has just one.
    classes: Vec<&'a str>,
    /// The items of a map are sequences of a key and a value.
    items: Vec<Value<'a>>,
    /// The properties of an object, in the same form.
    fields: Option<Vec<Value<'a>>>,
    /// The size that a pattern states, as in `Set(2) {…}`.
    size: Option<usize>,
}

impl<'a> Collection<'a> {
    fn new(kind: CollectionKind, class: &'a str, items: Vec<Value<'a>>) -> Self {
        Self { kind, classes: vec![class], items, fields: None, size: None }
    }
}

impl<'a> From<Shape<'a>> for Value<'a> {
    fn from(shape: Shape<'a>) -> Self {
        let is_literal = match &shape {
            Shape::Collection(it) => {
                it.items.iter().chain(it.fields.iter().flatten()).all(|item| item.is_literal)
            }
            shape => !matches!(shape, Shape::Opaque),
        };
        Self { shape, is_literal, ..Self::default() }
    }
}

impl<'a> From<Collection<'a>> for Value<'a> {
    fn from(collection: Collection<'a>) -> Self {
        Shape::Collection(Box::new(collection)).into()
    }
}

impl From<Scalar> for Value<'_> {
    fn from(scalar: Scalar) -> Self {
        Shape::Scalar(scalar).into()
    }
}

impl<'a> Value<'a> {
    /// A value of which nothing is known but how it is shown.
    pub fn opaque(source: &'a str) -> Self {
        Self { source, shown: vec![source], ..Self::default() }
    }

    /// Whether it is a string with this content.
    pub fn is_string(&self, content: &str) -> bool {
        matches!(&self.shape, Shape::Scalar(Scalar::String(own)) if own == content.as_bytes())
    }

    pub fn is_collection(&self) -> bool {
        self.collection().is_some()
    }

    fn is_omitted(&self) -> bool {
        matches!(self.shape, Shape::Omitted(_))
    }

    fn collection(&self) -> Option<&Collection<'a>> {
        if let Shape::Collection(collection) = &self.shape { Some(collection) } else { None }
    }
}
