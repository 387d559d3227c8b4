//! Chooses the steps that get a verdict, by name and by shard.

use std::str::FromStr;

use crate::Error;
use crate::document::{Check, Document, Step};
use crate::error::Cause;
use crate::verdict::Place;

/// One of several parts of a suite, written `I/N` and counted from 1.
///
/// The parts are runs of neighbouring examples, so that little is replayed twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (index, count) = text.split_once('/').ok_or(Cause::Shard)?;
        match (index.parse(), count.parse()) {
            (Ok(index), Ok(count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err(Cause::Shard.into()),
        }
    }
}

impl Shard {
    fn holds(self, example: u64, total: u64) -> bool {
        let example = example.min(total.saturating_sub(1));
        example * u64::from(self.count) / total.max(1) + 1 == u64::from(self.index)
    }
}

/// The places that get a verdict, in order, for each document.
pub(crate) fn select(
    documents: &[Document],
    wanted: impl Fn(&Step) -> bool,
    shard: Option<Shard>,
) -> Vec<Vec<Place>> {
    let steps = |document| Place::all(document).filter(|(_, _, step)| wanted(step));
    let shard = shard.map(|shard| {
        let examples =
            documents.iter().flat_map(steps).filter(|(.., step)| step.check.is_example());
        (shard, examples.count() as u64)
    });
    let mut examples_before = 0;
    let choose = |document| {
        let mut places = Vec::new();
        let mut only_set_up = true;
        for (place, _, step) in steps(document) {
            if shard.is_none_or(|(shard, total)| shard.holds(examples_before, total)) {
                places.push(place);
                only_set_up &= matches!(step.check, Check::MayRun);
            }
            examples_before += u64::from(step.check.is_example());
        }
        if only_set_up { Vec::new() } else { places }
    };
    documents.iter().map(choose).collect()
}

/// Whether a filter selects a name: as a substring, except that one which ends in an example's
/// number must match whole parts, so that `take::1` is not also `take::12` and `retake::1`.
pub(crate) fn matches(filter: &str, id: &str) -> bool {
    let numbered = filter.rsplit_once("::").is_some_and(|(_, last)| last.parse::<u32>().is_ok());
    if !numbered {
        return id.contains(filter);
    }
    id.strip_suffix(filter).is_some_and(|before| {
        before.is_empty() || before.ends_with([':', '/']) || filter.starts_with(':')
    })
}

/// The document or heading that a filter which selects nothing is a slip for.
pub(crate) fn meant_by<'a>(filter: &str, steps: &[&'a Step]) -> Option<&'a str> {
    let filter = filter.to_lowercase();
    let mut parts = steps.iter().flat_map(|step| step.id.split("::").take(2));
    parts.find(|part| strsim::osa_distance(&filter, &part.to_lowercase()) <= filter.len() / 4)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_numbered_filter_names_one_example() {
        assert!(matches("take::1", "guide::take::1"));
        assert!(matches("guide::take::1", "docs/guide::take::1"));
        assert!(!matches("take::1", "guide::take::12"));
        assert!(!matches("take::1", "guide::retake::1"));
        assert!(matches("ake", "guide::retake::1"));
    }

    #[test]
    fn a_shard_is_counted_from_one() {
        assert!("2/2".parse::<Shard>().is_ok());
        for wrong in ["0/2", "3/2", "1/0", "1", "a/b"] {
            assert!(wrong.parse::<Shard>().is_err(), "{wrong}");
        }
    }
}
