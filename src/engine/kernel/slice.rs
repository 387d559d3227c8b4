//! Indexes and parts of arrays.

use std::ops::Range;

use super::fold::map;
use crate::engine::error::Result;
use crate::engine::value::{Items, Value};

/// The position that an `index` from the start names among `length` elements.
#[inline]
pub fn offset(index: i64, length: usize) -> Option<usize> {
    usize::try_from(index).ok().filter(|&position| position < length)
}

/// The position that `index` names among `length` elements; a negative one counts from the end.
#[inline]
pub fn position(index: i64, length: usize) -> Option<usize> {
    offset(if index < 0 { index + length as i64 } else { index }, length)
}

/// The nearest boundary to `index` among `length` elements; a negative one counts from the end.
pub fn boundary(index: i64, length: usize) -> usize {
    let from_start = if index < 0 { index + length as i64 } else { index };
    count(from_start).min(length)
}

/// A number of elements; a negative one is none.
pub fn count(number: i64) -> usize {
    usize::try_from(number).unwrap_or(0)
}

/// A new array of the elements in `range`, which is cut to fit. An array that nothing else holds is
/// taken and trimmed in place, so peeling elements off either end is O(1) each.
pub fn cut(array: &mut Value, range: Range<usize>) -> Result {
    let source = array.array()?;
    let end = range.end.min(source.len());
    let range = range.start.min(end)..end;
    if source.is_shared() {
        return Ok(Items::copy_of(&source.items()[range])?.into());
    }
    source.items_mut().keep(range);
    Ok(array.take())
}

/// The result of `wrap` on each `size` elements in turn; the last chunk may be shorter.
pub fn chunks(
    elements: &[Value],
    size: std::num::NonZero<usize>,
    mut wrap: impl FnMut(Items) -> Result,
) -> Result<Items> {
    map(elements.chunks(size.get()), |chunk| wrap(Items::copy_of(chunk)?))
}
