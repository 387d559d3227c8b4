//! Finds elements and runs of elements, and splits at them.

use crate::engine::error::Result;
use crate::engine::limits::{scanned, tick};
use crate::engine::value::{Items, Value};

/// The first element that is `wanted`, and how many come before it.
#[inline]
pub fn find<T>(
    elements: impl IntoIterator<Item = T>,
    mut wanted: impl FnMut(&T) -> Result<bool>,
) -> Result<Option<(usize, T)>> {
    find_map(elements.into_iter().enumerate(), |found| Ok(wanted(&found.1)?.then_some(found)))
}

/// The first thing that `examine` makes of an element.
#[inline]
pub fn find_map<T, U>(
    elements: impl IntoIterator<Item = T>,
    mut examine: impl FnMut(T) -> Result<Option<U>>,
) -> Result<Option<U>> {
    for element in elements {
        tick()?;
        if let Some(found) = examine(element)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The index of the first element equal to `needle`.
pub fn index_of(elements: &[Value], needle: &Value) -> Result<Option<usize>> {
    run_of(elements, std::slice::from_ref(needle))
}

/// Where `run` first occurs as consecutive elements.
pub fn run_of(elements: &[Value], run: &[Value]) -> Result<Option<usize>> {
    if run.is_empty() {
        return Ok(Some(0));
    }
    let found = find(elements.windows(run.len()), |window| {
        let same = window.iter().zip(run).take_while(|(a, b)| a == b).count();
        scanned(size_of_val(&run[..same]));
        Ok(same == run.len())
    });
    Ok(found?.map(|(index, _)| index))
}

/// The arrays between occurrences of `delimiter`, empty ones included. An empty one never occurs.
pub fn split(mut elements: &[Value], delimiter: &[Value]) -> Result<Items> {
    let mut pieces = Items::default();
    while !delimiter.is_empty()
        && let Some(end) = run_of(elements, delimiter)?
    {
        pieces.push(Items::copy_of(&elements[..end])?.into())?;
        elements = &elements[end + delimiter.len()..];
    }
    pieces.push(Items::copy_of(elements)?.into())?;
    Ok(pieces)
}
