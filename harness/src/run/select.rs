//! Chooses the steps that get a verdict, by name and by shard.

use std::str::FromStr;

use crate::model::{Cause, Check, Document, Error, Step, StepIndex};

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
        let numbers = index.parse().ok().zip(count.parse().ok());
        numbers
            .and_then(|(index, count)| Self::new(index, count))
            .ok_or_else(|| Cause::Shard.into())
    }
}

impl Shard {
    /// The part `index` of `count`, unless `index` is not from 1 to `count`.
    pub fn new(index: u32, count: u32) -> Option<Self> {
        (1..=count).contains(&index).then_some(Self { index, count })
    }

    pub(crate) fn is_first(self) -> bool {
        self.index == 1
    }

    fn holds(self, example: u64, total: u64) -> bool {
        let example = example.min(total.saturating_sub(1));
        example * u64::from(self.count) / total.max(1) + 1 == u64::from(self.index)
    }
}

/// The places that get a verdict, in order, for each document.
pub(crate) fn select<'a>(
    documents: &'a [Document],
    wanted: impl Fn(&Document, &Step) -> bool,
    shard: Option<Shard>,
) -> Vec<Vec<StepIndex>> {
    let steps =
        |document: &'a Document| document.steps().filter(|(.., step)| wanted(document, step));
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
                only_set_up &= matches!(step.check, Check::OptionalSetup);
            }
            examples_before += u64::from(step.check.is_example());
        }
        if only_set_up { Vec::new() } else { places }
    };
    documents.iter().map(choose).collect()
}

/// The document or heading that a mistyped filter probably means.
pub(crate) fn meant_by<'a>(filter: &str, steps: &[&'a Step]) -> Option<&'a str> {
    let filter = filter.to_lowercase();
    let mut parts = steps.iter().flat_map(|step| step.id.parts().take(2));
    parts.find(|part| strsim::osa_distance(&filter, &part.to_lowercase()) <= filter.len() / 4)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shard_is_counted_from_one() {
        assert!("2/2".parse::<Shard>().is_ok());
        for wrong in ["0/2", "3/2", "1/0", "1", "a/b"] {
            assert!(wrong.parse::<Shard>().is_err(), "{wrong}");
        }
    }
}
