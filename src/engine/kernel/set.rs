//! Arrays as sets, by hashing: every operation keeps the order of its elements and takes linear time.

use foldhash::fast::FixedState;
use indexmap::{IndexMap, IndexSet};

use super::fold::filter;
use crate::engine::error::Result;
use crate::engine::limits::{reserve, tick};
use crate::engine::value::{Items, Value};

type Set<'a> = IndexSet<&'a Value, FixedState>;

fn set_of(elements: &[Value]) -> Result<Set<'_>> {
    reserve::<Value>(elements.len())?;
    // Growing a large table costs more than filling it, but the elements may be mostly repeats.
    let mut set = Set::with_capacity_and_hasher(elements.len() / 2, FixedState::default());
    for element in elements {
        tick()?;
        set.insert(element);
    }
    Ok(set)
}

/// The first occurrence of each element.
pub fn unique(elements: &[Value]) -> Result<Items> {
    Ok(set_of(elements)?.into_iter().cloned().collect())
}

/// The elements, repeats included, that are also in `other`.
pub fn common(elements: &[Value], other: &[Value]) -> Result<Items> {
    by_membership(elements, other, true)
}

/// The elements, repeats included, that are not in `other`.
pub fn without(elements: &[Value], other: &[Value]) -> Result<Items> {
    by_membership(elements, other, false)
}

/// The elements that only `left` has, then those that only `right` has.
pub fn symmetric_difference(left: &[Value], right: &[Value]) -> Result<Items> {
    let mut items = without(left, right)?;
    items.extend_from_slice(&without(right, left)?)?;
    Ok(items)
}

fn by_membership(elements: &[Value], other: &[Value], member: bool) -> Result<Items> {
    let other = set_of(other)?;
    filter(elements.iter().cloned(), |element| tick().map(|()| other.contains(element) == member))
}

/// Elements under their keys, with keys in order of first appearance.
#[derive(Default)]
pub struct Groups(IndexMap<Value, Items, FixedState>);

impl Groups {
    #[inline]
    pub fn add(&mut self, key: Value, element: Value) -> Result<()> {
        tick()?;
        self.0.entry(key).or_default().push(element)
    }

    pub fn finish(self) -> impl Iterator<Item = (Value, Items)> {
        self.0.into_iter()
    }
}

/// The [`Groups`] of `elements`.
#[inline]
pub fn group(
    elements: impl IntoIterator<Item = Value>,
    mut key_of: impl FnMut(&Value) -> Result,
) -> Result<impl Iterator<Item = (Value, Items)>> {
    let mut groups = Groups::default();
    for element in elements {
        groups.add(key_of(&element)?, element)?;
    }
    Ok(groups.finish())
}

/// How often each element occurs, in order of first appearance.
pub fn tally(
    elements: impl IntoIterator<Item = Value>,
) -> Result<impl Iterator<Item = (Value, usize)>> {
    let mut counts = IndexMap::<Value, usize, FixedState>::default();
    for element in elements {
        tick()?;
        *counts.entry(element).or_default() += 1;
    }
    Ok(counts.into_iter())
}
