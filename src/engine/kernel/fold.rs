//! Passes over elements with a callback: mapping, filtering and folding.

use crate::engine::error::Result;
use crate::engine::value::{Items, Value};

#[inline]
pub fn map<T>(
    elements: impl IntoIterator<Item = T>,
    mut change: impl FnMut(T) -> Result,
) -> Result<Items> {
    let elements = elements.into_iter();
    let mut mapped = Items::with_capacity(elements.size_hint().0)?;
    for element in elements {
        mapped.push(change(element)?)?;
    }
    Ok(mapped)
}

#[inline]
pub fn filter(
    elements: impl IntoIterator<Item = Value>,
    mut keep: impl FnMut(&Value) -> Result<bool>,
) -> Result<Items> {
    let mut kept = Items::default();
    for element in elements {
        if keep(&element)? {
            kept.push(element)?;
        }
    }
    Ok(kept)
}

/// Folds from the left, calling `combine` with `[accumulator, element]`. The accumulator is moved,
/// so a callback can extend it in place.
#[inline]
pub fn left(
    elements: impl IntoIterator<Item = Value>,
    seed: Value,
    mut combine: impl FnMut(&mut [Value]) -> Result,
) -> Result {
    elements.into_iter().try_fold(seed, |accumulator, element| combine(&mut [accumulator, element]))
}

/// Folds from the right, calling `combine` with `[element, accumulator]`.
#[inline]
pub fn right(
    elements: impl DoubleEndedIterator<Item = Value>,
    seed: Value,
    mut combine: impl FnMut(&mut [Value]) -> Result,
) -> Result {
    elements.rev().try_fold(seed, |accumulator, element| combine(&mut [element, accumulator]))
}

/// The leader after each element in turn has been asked whether it `beats` the leader so far.
pub fn best<T>(
    elements: impl IntoIterator<Item = T>,
    mut beats: impl FnMut(&T, &T) -> Result<bool>,
) -> Result<Option<T>> {
    let mut elements = elements.into_iter();
    let Some(first) = elements.next() else { return Ok(None) };
    elements
        .try_fold(first, |leader, next| Ok(if beats(&next, &leader)? { next } else { leader }))
        .map(Some)
}
