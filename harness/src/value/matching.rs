//! Matches a pattern against a value.
//!
//! No part of a pattern is tried twice against one part of a value, so the time is polynomial.

use std::collections::{HashMap, VecDeque};

use super::parse::NAMED;
use super::scalar::Scalar;
use super::{Collection, Shape, Value};
use crate::language::CollectionKind::{Call, Map, Object, Sequence, Set};
use crate::language::Language;

/// How freely a pattern matches.
#[derive(Clone, Copy)]
pub(crate) struct Matcher<'l> {
    pub language: &'l Language,
    /// Whether dots stand for what they leave out. Under doctest's rules they do not.
    pub allows_dots: bool,
    /// Whether a scalar also matches an object whose own `toString` gives it, and a word a string.
    pub allows_own_text: bool,
}

impl Matcher<'_> {
    pub fn matches(self, pattern: &Value<'_>, value: &Value<'_>) -> bool {
        let has_shape = match (&pattern.shape, &value.shape) {
            (Shape::Omitted(_) | Shape::Digits { .. }, _) if !self.allows_dots => return false,
            (Shape::Omitted(_), _) => true,
            (Shape::Scalar(wanted), Shape::Scalar(actual)) => wanted == actual,
            (Shape::Opaque, Shape::Scalar(_)) => {
                self.allows_own_text
                    && pattern.source.starts_with(char::is_alphabetic)
                    && value.is_string(pattern.source)
            }
            (Shape::Digits { .. }, Shape::Scalar(Scalar::Float(bits))) => {
                starts_number(pattern, f64::from_bits(*bits))
            }
            (Shape::Digits { .. }, Shape::Scalar(Scalar::OtherNumber(number))) => {
                number.trim_end_matches('M').parse().is_ok_and(|it| starts_number(pattern, it))
            }
            // An argument may be written without its name.
            (_, Shape::Collection(named)) if is_named(value) && !is_named(pattern) => {
                named.items.last().is_some_and(|argument| self.matches(pattern, argument))
            }
            _ if let (Some(quoted), None) = (quoted(pattern), quoted(value)) => {
                self.matches(quoted, value)
            }
            (Shape::Collection(wanted), Shape::Collection(actual)) => {
                self.collection(wanted, actual)
            }
            _ => false,
        };
        let is_own_text = |text: &str| {
            pattern.is_string(text)
                || matches!(pattern.shape, Shape::Scalar(_)) && pattern.source == text
                || text.parse().is_ok_and(|number| starts_number(pattern, number))
        };
        has_shape
            || value.shown.iter().any(|shown| self.is_shown_as(pattern.source, shown))
            || self.allows_own_text && value.text.is_some_and(is_own_text)
            || value.alternatives.iter().any(|other| self.matches(pattern, other))
    }

    fn collection(self, wanted: &Collection<'_>, actual: &Collection<'_>) -> bool {
        let has_class = wanted.classes != [""];
        if !wanted.classes.iter().all(|class| actual.classes.contains(class))
            || wanted.size.is_some_and(|size| count(&actual.items) != Some(size))
        {
            return false;
        }
        let has_fields =
            |fields| actual.fields.as_ref().is_some_and(|it| self.in_any_order(fields, it));
        match (wanted.kind, actual.kind) {
            (Sequence, Sequence) | (Call, Call) => {
                self.in_order(&wanted.items, &actual.items)
                    && wanted.fields.as_deref().is_none_or(has_fields)
            }
            (Set, Set) | (Map, Map) => self.in_any_order(&wanted.items, &actual.items),
            // `{...}` and `Set {}` have no item that tells a set from a map.
            (Map, Set) => {
                let may_be_set = self.language.profile.literals.braces == Some(Set);
                wanted.items.iter().all(Value::is_omitted)
                    && (has_class || may_be_set && !wanted.items.is_empty())
                    && self.in_any_order(&wanted.items, &actual.items)
            }
            (Map, Object) => has_fields(&wanted.items),
            // A library's own collection is written with its fields, or with the entries that it yields.
            (Map, Sequence) if has_class => {
                has_fields(&wanted.items) || self.in_any_order(&wanted.items, &actual.items)
            }
            _ => false,
        }
    }

    /// Dots take the fewest items that let the patterns after them match.
    fn in_order(self, patterns: &[Value<'_>], values: &[Value<'_>]) -> bool {
        let is_dots = |pattern: &Value<'_>| self.allows_dots && pattern.is_omitted();
        let (mut next, mut at, mut retry) = (0, 0, None);
        while let Some(value) = values.get(at) {
            match patterns.get(next) {
                Some(pattern) if is_dots(pattern) => {
                    (next, retry) = (next + 1, Some((next + 1, at)));
                }
                // In `[1.5, 2.5...]` the dots may stand for items, if not for digits.
                Some(last)
                    if self.allows_dots && next + 1 == patterns.len() && is_all_of(last, value) =>
                {
                    return true;
                }
                Some(pattern) if self.matches(pattern, value) => (next, at) = (next + 1, at + 1),
                _ => {
                    let Some((after_dots, start)) = retry else { return false };
                    (next, at, retry) = (after_dots, start + 1, Some((after_dots, start + 1)));
                }
            }
        }
        patterns[next..].iter().all(is_dots) && is_as_long(patterns, values)
    }

    /// Each pattern needs a value of its own: `#{[1 ...] [... 2]}` does not match `#{[1 2] [9 9]}`.
    fn in_any_order(self, patterns: &[Value<'_>], values: &[Value<'_>]) -> bool {
        if !is_as_long(patterns, values) {
            return false;
        }
        let mut by_key = HashMap::<_, Vec<usize>>::new();
        for (index, value) in values.iter().enumerate() {
            by_key.entry(first_scalar(value)).or_default().push(index);
        }
        let candidates = |pattern: &Value<'_>| {
            let mut indexes: Vec<usize> = match first_scalar(pattern) {
                None => (0..values.len()).collect(),
                key => [key, None]
                    .iter()
                    .filter_map(|key| by_key.get(key))
                    .flatten()
                    .copied()
                    .collect(),
            };
            indexes.retain(|&index| self.matches(pattern, &values[index]));
            indexes
        };
        let listed = patterns.iter().filter(|pattern| !(self.allows_dots && pattern.is_omitted()));
        can_be_assigned(listed.map(candidates), values.len())
    }

    /// Compares texts such as `#<Crate size=2>` apart from spacing, and from what varies by run.
    fn is_shown_as(self, written: &str, shown: &str) -> bool {
        let normalize = self.language.profile.literals.normalize;
        let [written, shown] = [written, shown].map(|text| unspaced(&normalize(text)));
        let has_dots = self.allows_dots && written.starts_with('#');
        let with_gaps =
            || written.replace('…', "...").replace(",...", "...").replace("...,", "...");
        !written.is_empty() && written == shown
            || has_dots && matches_with_gaps(&with_gaps(), "...", &shown)
    }
}

/// The number of items, unless dots leave it open.
fn count(items: &[Value<'_>]) -> Option<usize> {
    items.iter().try_fold(0, |sum: usize, item| match item.shape {
        Shape::Omitted(count) => sum.checked_add(count?),
        _ => Some(sum + 1),
    })
}

fn is_as_long(patterns: &[Value<'_>], values: &[Value<'_>]) -> bool {
    count(patterns).is_none_or(|wanted| count(values) == Some(wanted))
}

fn is_named(value: &Value<'_>) -> bool {
    value.collection().is_some_and(|pair| pair.classes == [NAMED])
}

/// The `x` of `'x` or `(quote x)`.
fn quoted<'v, 'a>(value: &'v Value<'a>) -> Option<&'v Value<'a>> {
    match &value.collection()?.items[..] {
        [quote, quoted] if quote.source == "quote" && quote.is_literal => Some(quoted),
        _ => None,
    }
}

/// The scalar that a value is or starts with, if it can match nothing that has another.
fn first_scalar<'v>(value: &'v Value<'_>) -> Option<&'v Scalar> {
    match &value.shape {
        _ if value.text.is_some() || !value.alternatives.is_empty() || !value.shown.is_empty() => {
            None
        }
        Shape::Scalar(scalar) => Some(scalar),
        Shape::Collection(it) if it.kind == Sequence => first_scalar(it.items.first()?),
        _ => None,
    }
}

/// Whether each pattern can be given one of its candidates, and no two the same: a bipartite
/// matching, which is extended along a shortest path for each pattern.
fn can_be_assigned(mut candidates: impl Iterator<Item = Vec<usize>>, values: usize) -> bool {
    let (mut edges, mut holders) = (Vec::new(), vec![None; values]);
    candidates.all(|own| {
        // Each pattern that may have to move, with the value that it would give up.
        let mut waiting = VecDeque::from([(edges.len(), None)]);
        let mut reached_from = HashMap::new();
        edges.push(own);
        while let Some((pattern, given_up)) = waiting.pop_front() {
            if let Some(&free) = edges[pattern].iter().find(|&&value| holders[value].is_none()) {
                holders[free] = Some(pattern);
                let mut vacant = given_up;
                while let Some(value) = vacant {
                    (holders[value], vacant) = reached_from[&value];
                }
                return true;
            }
            for &value in &edges[pattern] {
                reached_from.entry(value).or_insert_with(|| {
                    waiting.extend(holders[value].map(|holder| (holder, Some(value))));
                    (Some(pattern), given_up)
                });
            }
        }
        false
    })
}

/// Whether a pattern such as `3.14...` has the first digits of a number, cut off or rounded.
fn starts_number(pattern: &Value<'_>, number: f64) -> bool {
    let Shape::Digits { digits, exponent } = pattern.shape else { return false };
    let places = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len()).min(1100);
    let (spellings, end) = match exponent {
        Some(exponent) => {
            ([format!("{number:e}"), format!("{number:.places$e}")], format!("e{exponent}"))
        }
        None => ([number.to_string(), format!("{number:.places$}")], String::new()),
    };
    spellings.iter().any(|it| it.starts_with(digits) && it.ends_with(&end))
}

/// Whether a pattern such as `2.5...` has all the digits of a value.
fn is_all_of(pattern: &Value<'_>, value: &Value<'_>) -> bool {
    matches!(pattern.shape, Shape::Digits { digits, exponent: None } if digits == value.source)
}

/// Whether a text is the pattern, in which each `gap` stands for any text.
pub(crate) fn matches_with_gaps(pattern: &str, gap: &str, text: &str) -> bool {
    let mut parts = pattern.split(gap).collect::<Vec<_>>().into_iter();
    let Some(rest) = parts.next().and_then(|first| text.strip_prefix(first)) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    let middle = rest.strip_suffix(last);
    middle
        .and_then(|middle| parts.try_fold(middle, |rest, part| Some(rest.split_once(part)?.1)))
        .is_some()
}

/// A text without the spaces that part no two words, outside its strings, and without parentheses
/// around all of it.
fn unspaced(text: &str) -> String {
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let (mut kept, mut quote, mut after_space) = (String::new(), None, false);
    for character in inside.filter(|it| !it.contains([',', '('])).unwrap_or(text).chars() {
        let is_space = quote.is_none() && character.is_whitespace();
        if after_space && character.is_alphanumeric() && kept.ends_with(char::is_alphanumeric) {
            kept.push(' ');
        }
        if matches!(character, '"' | '\'') && !kept.ends_with('\\') {
            quote = quote.map_or(Some(character), |open| (open != character).then_some(open));
        }
        kept.extend((!is_space).then_some(character));
        after_space = is_space;
    }
    kept
}
