//! Finds the first place, inside nested values, where an actual value is not the expected one.

use std::collections::HashMap;
use std::fmt::Write;

use crate::compare::Comparer;
use crate::language::Kind;
use crate::model::{Span, count};
use crate::report::styled::head;
use crate::value::Group;

/// Each level reads its part of both texts again, so the levels are bounded.
const LEVELS: usize = 24;
/// The bytes of a part that a label quotes.
const QUOTED: usize = 32;

/// Where two values first differ.
pub(super) struct Difference {
    /// The indexes and keys that lead there, such as `[1].name`.
    path: String,
    pub expected: Span,
    pub actual: Span,
    gap: Gap,
    /// A sentence on the outermost two groups on the way that differ in length.
    pub lengths: Option<String>,
}

/// Whether one side has nothing at the place, in which case its span is its closing bracket.
#[derive(Clone, Copy)]
enum Gap {
    Neither,
    InExpected,
    InActual,
}

/// A value in brackets, cut into its elements.
struct Collection<'a> {
    text: &'a str,
    /// All up to and including the opening bracket, such as `#hash(`.
    opening: &'a str,
    elements: Vec<Span>,
    closing: Span,
}

/// Two elements that stand at one place.
struct Pair {
    step: String,
    expected: Option<Span>,
    actual: Option<Span>,
}

impl Difference {
    /// `same` says whether two parts are equal enough.
    pub fn find(
        comparer: Comparer<'_>,
        expected: &str,
        actual: &str,
        same: impl Fn(&str, &str) -> bool,
    ) -> Self {
        let mut found = Self {
            path: String::new(),
            expected: 0..expected.len(),
            actual: 0..actual.len(),
            gap: Gap::Neither,
            lengths: None,
        };
        for _ in 0..LEVELS {
            let old = Collection::read(comparer, expected, found.expected.clone());
            let new = Collection::read(comparer, actual, found.actual.clone());
            let Some((old, new)) = old.zip(new).filter(|(old, new)| old.opening == new.opening)
            else {
                break;
            };
            let differs = |old: &Option<Span>, new: &Option<Span>| match (old, new) {
                (Some(old), Some(new)) => !same(&expected[old.clone()], &actual[new.clone()]),
                _ => true,
            };
            let Some(pair) = old.first_pair(&new, comparer, differs) else { break };
            let (wanted, given) = (old.elements.len(), new.elements.len());
            if wanted != given && found.lengths.is_none() {
                let at = if found.path.is_empty() {
                    String::new()
                } else {
                    format!(" at {}", found.path)
                };
                found.lengths =
                    Some(format!("expected {}{at}, got {given}", count(wanted, "element")));
            }
            found.path += &pair.step;
            found.gap = match (&pair.expected, &pair.actual) {
                (None, _) => Gap::InExpected,
                (_, None) => Gap::InActual,
                _ => Gap::Neither,
            };
            found.expected = pair.expected.unwrap_or(old.closing);
            found.actual = pair.actual.unwrap_or(new.closing);
            if !matches!(found.gap, Gap::Neither) {
                break;
            }
        }
        found
    }

    /// Such as `at [1][1]: expected 5, got 4`.
    pub fn label(&self, expected: &str, actual: &str) -> String {
        let quote = |text: &str, span: &Span| head(&text[span.clone()], QUOTED).into_owned();
        let (old, new) = (quote(expected, &self.expected), quote(actual, &self.actual));
        let mut label =
            if self.path.is_empty() { String::new() } else { format!("at {}: ", self.path) };
        // Writing to a `String` cannot fail.
        let _ = match self.gap {
            Gap::InExpected => write!(label, "expected nothing, got {new}"),
            Gap::InActual => write!(label, "expected {old}, got nothing"),
            Gap::Neither if old == new => write!(label, "differs further on"),
            Gap::Neither if new.is_empty() => write!(label, "expected {old}, got nothing"),
            Gap::Neither => write!(label, "expected {old}, got {new}"),
        };
        label
    }
}

impl<'a> Collection<'a> {
    /// Commas part the elements if there are any, and otherwise spaces do.
    fn read(comparer: Comparer<'_>, text: &'a str, span: Span) -> Option<Self> {
        let group = Group::last_in(text, span.clone(), comparer.language)?;
        let mut label =
            comparer.language.lexer.tokens_from(&text[..group.opening.start], span.start);
        let is_whole = label.all(|token| matches!(token.kind, Kind::Word | Kind::Symbol))
            && !group.closing.is_empty()
            && group.closing.end == span.end;
        let (opening, elements) =
            (&text[span.start..group.opening.end], group.items(group.has_commas).to_vec());
        is_whole.then_some(Self { text, opening, elements, closing: group.closing })
    }

    /// The first two elements that differ: under one key if both groups have keys, else at one index.
    fn first_pair(
        &self,
        actual: &Self,
        comparer: Comparer<'_>,
        differs: impl Fn(&Option<Span>, &Option<Span>) -> bool,
    ) -> Option<Pair> {
        if let (Some(old), Some(new)) = (self.entries(comparer), actual.entries(comparer)) {
            let [old_values, new_values] =
                [&old, &new].map(|entries| entries.iter().cloned().collect::<HashMap<_, _>>());
            return old.iter().chain(&new).find_map(|(key, _)| {
                let (expected, actual) =
                    (old_values.get(key).cloned(), new_values.get(key).cloned());
                differs(&expected, &actual).then(|| Pair {
                    step: format!(".{}", head(key, QUOTED)),
                    expected,
                    actual,
                })
            });
        }
        (0..self.elements.len().max(actual.elements.len())).find_map(|index| {
            let (expected, actual) =
                (self.elements.get(index).cloned(), actual.elements.get(index).cloned());
            differs(&expected, &actual).then(|| Pair {
                step: format!("[{index}]"),
                expected,
                actual,
            })
        })
    }

    /// The keys and values, if this is a group of `key: value` in braces.
    fn entries(&self, comparer: Comparer<'_>) -> Option<Vec<(&'a str, Span)>> {
        let entry = |element: &Span| {
            let mut tokens =
                comparer.language.lexer.tokens_from(&self.text[..element.end], element.start);
            let colon = tokens.find(|token| &self.text[token.span.clone()] == ":")?;
            let value = tokens.find(|token| token.kind != Kind::Space)?;
            let key = self.text[element.start..colon.span.start]
                .trim()
                .trim_matches(['"', '\'', '“', '”']);
            Some((key, value.span.start..element.end))
        };
        if self.opening.ends_with('{') { self.elements.iter().map(entry).collect() } else { None }
    }
}
