//! Finds the parts of a value that do not match a pattern, and what each was in other runs.
//!
//! ```text
//! pattern   {'id': 17, 'total': 3}
//! value     {'id': 52, 'total': 4}    two parts mismatch
//! again     {'id': 96, 'total': 4}    and only the first has changed
//! ```

use regex::regex;

use super::{Collection, Matcher, Value};
use crate::language::CollectionKind::{Call, Map, Sequence, Set};

/// How many wrong members of a set are looked for in other runs. Each search is linear.
const MOST_STRAYS: usize = 100;

/// A leaf of a value, a line of output, or a collection whose length or keys are wrong.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Part {
    /// What the document has in its place.
    pub written: String,
    pub actual: String,
    /// What another run gave in its place, if that was something else.
    pub changed_to: Option<String>,
}

impl Part {
    pub fn new(written: &str, actual: &str, changed_to: Option<&str>) -> Self {
        let changed_to = changed_to.map(str::to_owned);
        Self { written: written.into(), actual: actual.into(), changed_to }
    }
}

type Values<'v, 'a> = [&'v Value<'a>];

impl Matcher<'_> {
    /// The parts of `value` that `pattern` does not match. `others` are its values in other runs.
    pub fn mismatches(
        self,
        pattern: &Value<'_>,
        value: &Value<'_>,
        others: &Values<'_, '_>,
    ) -> Vec<Part> {
        if self.matches(pattern, value) {
            return Vec::new();
        }
        let collections = pattern.collection().zip(value.collection());
        let whole = |differs: &dyn Fn(&Value<'_>) -> bool| {
            let other = others.iter().find(|other| differs(other));
            vec![Part::new(pattern.source, value.source, other.map(|other| other.source))]
        };
        let inner = match collections.filter(|(wanted, actual)| wanted.kind == actual.kind) {
            Some((wanted, actual)) if !self.has_outline(wanted, actual) => {
                let differs = |other: &Collection<'_>| !self.has_outline(actual, other);
                return whole(&|other| other.collection().is_none_or(differs));
            }
            Some((wanted, actual)) => self.mismatching_items(wanted, actual, others),
            None => Vec::new(),
        };
        let has_changed = |other: &Value<'_>| {
            !self.is_same(value, other)
                && !keeps_wrong_number(pattern.source, value.source, other.source)
        };
        if inner.is_empty() { whole(&has_changed) } else { inner }
    }

    /// Whether a collection has the class and the length or the keys of a pattern. A call may leave
    /// out arguments that have their default.
    fn has_outline(self, wanted: &Collection<'_>, actual: &Collection<'_>) -> bool {
        let has_dots = wanted.items.iter().any(Value::is_omitted);
        let (class, own) = (wanted.classes[0], actual.classes[0]);
        let has_key = |(key, _)| self.entry(actual, key).is_some();
        let has_same_order = || {
            !has_dots && entries(wanted).zip(entries(actual)).all(|(a, b)| self.matches(a.0, b.0))
        };
        (class.ends_with(own) || own.ends_with(class))
            && (has_dots || wanted.kind == Call || wanted.items.len() == actual.items.len())
            && (wanted.kind != Map || has_same_order() || entries(wanted).all(has_key))
    }

    fn mismatching_items(
        self,
        wanted: &Collection<'_>,
        actual: &Collection<'_>,
        others: &Values<'_, '_>,
    ) -> Vec<Part> {
        let others: Vec<&Collection<'_>> = others.iter().filter_map(|it| it.collection()).collect();
        match wanted.kind {
            Map => (entries(wanted).filter_map(|(key, pattern)| {
                let others = Vec::from_iter(others.iter().filter_map(|it| self.entry(it, key)));
                Some(self.mismatches(pattern, self.entry(actual, key)?, &others))
            }))
            .flatten()
            .collect(),
            Set => {
                let is_shown = |item| wanted.items.iter().any(|it| self.matches(it, item));
                let strays = actual.items.iter().filter(|item| !is_shown(item));
                let part = |item: &Value<'_>| {
                    let lacks =
                        |it: &&Collection<'_>| !it.items.iter().any(|it| self.is_same(item, it));
                    Part::new("", item.source, others.iter().any(lacks).then_some(""))
                };
                strays.take(MOST_STRAYS).map(part).collect()
            }
            Call if wanted.items.len() != actual.items.len() => Vec::new(),
            _ => {
                // The items before the first dots are counted from the start, and those after the last from the end.
                let (patterns, count) = (&wanted.items, actual.items.len());
                let head = patterns.iter().take_while(|it| !it.is_omitted()).zip(0..count);
                let tail = patterns[head.clone().count()..].iter().rev();
                let tail = tail.take_while(|it| !it.is_omitted()).zip((0..count).rev());
                let item = |(pattern, index): (_, usize)| {
                    let others = Vec::from_iter(others.iter().filter_map(|it| it.items.get(index)));
                    self.mismatches(pattern, &actual.items[index], &others)
                };
                head.chain(tail).flat_map(item).collect()
            }
        }
    }

    fn entry<'v, 'a>(self, map: &'v Collection<'a>, key: &Value<'_>) -> Option<&'v Value<'a>> {
        entries(map).find(|(own, _)| self.matches(key, own)).map(|(_, value)| value)
    }

    fn is_same(self, one: &Value<'_>, other: &Value<'_>) -> bool {
        !one.source.is_empty() && one.source == other.source || self.matches(one, other)
    }
}

/// Whether a text first goes wrong at a number that another run has left as it was, as the year of a
/// date whose hour follows the time zone. A difference of one may be the zone's doing.
fn keeps_wrong_number(written: &str, actual: &str, other: &str) -> bool {
    let pieces = |text| {
        let unquoted = str::trim_matches(text, ['\'', '"']);
        regex!(r"[0-9]+(?:\.[0-9]+)?|[^0-9]").find_iter(unquoted).map(|piece| piece.as_str())
    };
    let steady =
        pieces(actual).zip(pieces(other)).map_while(|(it, again)| (it == again).then_some(it));
    pieces(written).zip(steady).find(|(wanted, got)| wanted != got).is_some_and(|(wanted, got)| {
        wanted.parse::<u32>().ok().zip(got.parse().ok()).is_some_and(|(a, b)| a.abs_diff(b) > 1)
    })
}

fn entries<'v, 'a>(
    map: &'v Collection<'a>,
) -> impl Iterator<Item = (&'v Value<'a>, &'v Value<'a>)> {
    let pairs = map.items.iter().filter_map(Value::collection).filter(|it| it.kind == Sequence);
    pairs.filter_map(|pair| Some((pair.items.first()?, pair.items.get(1)?)))
}
