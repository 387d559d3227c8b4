//! Reads the tree in which an engine sends a value, and works out how much of one is needed.
//!
//! ```text
//! ["1", "'a'", 97, {"map": [["'k'", "None"]]}, {"shown": ["<Crate 3>"]}]
//! ```
//!
//! `docs/protocol.md` describes the format.

use std::ops::Not;

use serde::Serialize;
use serde_json::Value as Json;

use super::pieces::{MAX_DEPTH, dots_at};
use super::{Collection, Parser, Shape, Value};
use crate::language::{CollectionKind, Kind, Language};

/// How much of a value an expectation may be about. It is a part of a request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Extent {
    /// How deep its brackets are nested. An engine assumes one level, which keeps requests short.
    #[serde(skip_serializing_if = "is_shallow")]
    depth: usize,
    /// Whether its items may be anywhere in a long collection, and not just at the ends.
    #[serde(skip_serializing_if = "Not::not")]
    whole: bool,
}

fn is_shallow(depth: &usize) -> bool {
    *depth <= 1
}

impl Extent {
    pub fn of(expected: &str, language: &Language) -> Self {
        let mut extent = Self::default();
        if !expected.contains(['[', '(', '{']) {
            return extent;
        }
        // For each open bracket, whether dots in it leave the place of some item open. The first
        // dots of a list do not, unless it is the argument of a call such as `new Set([1, ...])`.
        let mut open = Vec::new();
        for token in language.lexer.tokens(expected) {
            let (before, rest) = expected.split_at(token.span.start);
            match (token.kind, open.last_mut()) {
                (Kind::Open, _) => open.push(rest.starts_with('{') || before.ends_with('(')),
                (Kind::Close, _) => _ = open.pop(),
                (Kind::Symbol, Some(is_unplaced)) if dots_at(rest).is_some() => {
                    extent.whole |= std::mem::replace(is_unplaced, true);
                }
                (Kind::Word, _) => extent.whole |= rest.starts_with("empty item"),
                _ => {}
            }
            extent.depth = extent.depth.max(open.len());
        }
        if extent.depth > MAX_DEPTH { Self::default() } else { extent }
    }
}

impl Parser<'_> {
    /// The value that an engine has sent. A part that has no meaning matches nothing but dots.
    pub fn tree(self, tree: &Json) -> Value<'_> {
        let list = |key| tree.get(key).and_then(Json::as_array);
        let texts = |key| list(key).map(|texts| texts.iter().filter_map(Json::as_str).collect());
        match tree {
            Json::String(written) => return self.parse(written),
            Json::Number(count) => {
                return Shape::Omitted(count.as_u64().and_then(|it| it.try_into().ok())).into();
            }
            Json::Array(items) => {
                return Collection::new(CollectionKind::Sequence, "", self.trees(items)).into();
            }
            _ => {}
        }
        let fields = list("object").map(|fields| self.trees(fields));
        let content = [
            ("sequence", CollectionKind::Sequence),
            ("set", CollectionKind::Set),
            ("map", CollectionKind::Map),
            ("call", CollectionKind::Call),
        ]
        .into_iter()
        .find_map(|(key, kind)| Some((kind, self.trees(list(key)?))))
        .or_else(|| fields.is_some().then(|| (CollectionKind::Object, Vec::new())));
        let classes = texts("class").unwrap_or_else(|| vec![""]);
        let collection =
            content.map(|(kind, items)| Collection { kind, classes, items, fields, size: None });
        Value {
            shown: texts("shown").unwrap_or_default(),
            text: tree.get("text").and_then(Json::as_str),
            alternatives: list("or").map(|others| self.trees(others)).unwrap_or_default(),
            ..collection.map(Value::from).unwrap_or_default()
        }
    }

    fn trees(self, trees: &[Json]) -> Vec<Value<'_>> {
        trees.iter().filter(|tree| **tree != 0).map(|tree| self.tree(tree)).collect()
    }
}
