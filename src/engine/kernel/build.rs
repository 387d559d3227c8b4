//! Makes arrays: generating, repeating, joining, editing and zipping.

use crate::engine::error::Result;
use crate::engine::limits::{reserve, tick};
use crate::engine::value::{Items, Value};

/// `count` elements, of which the one at `index` is `make(index)`.
#[inline]
pub fn generate(count: usize, mut make: impl FnMut(usize) -> Result) -> Result<Items> {
    let mut items = Items::with_capacity(count)?;
    for index in 0..count {
        items.push(make(index)?)?;
    }
    Ok(items)
}

/// A type of number that a progression can count in.
pub trait Term: Copy + Into<Value> {
    /// The term that lies `index` steps after this one.
    fn advanced(self, step: Self, index: usize) -> Self;
}

impl Term for i64 {
    #[inline]
    fn advanced(self, step: Self, index: usize) -> Self {
        self + step * index as Self
    }
}

impl Term for f64 {
    #[inline]
    fn advanced(self, step: Self, index: usize) -> Self {
        self + step * index as Self
    }
}

/// `count` numbers from `start`, `step` apart. The last must fit in their type.
pub fn terms<T: Term>(start: T, step: T, count: usize) -> impl DoubleEndedIterator<Item = Value> {
    (0..count).map(move |index| start.advanced(step, index).into())
}

/// An array of [`terms`].
pub fn progression<T: Term>(start: T, step: T, count: usize) -> Result<Items> {
    reserve::<Value>(count)?;
    Ok(terms(start, step, count).collect())
}

/// `elements`, `times` times over.
pub fn repeat(elements: &[Value], times: usize) -> Result<Items> {
    let count = elements.len().saturating_mul(times);
    reserve::<Value>(count)?;
    let mut repeated = Vec::with_capacity(count);
    repeated.extend(elements.iter().cycle().take(count).cloned());
    Ok(repeated.into())
}

/// The elements of all the `arrays`. If nothing else holds the first, it is extended in place; an
/// error leaves them all as they were.
pub fn concat(arrays: &mut [Value]) -> Result<Items> {
    reserve::<Value>(total_length(arrays)?)?;
    let Some((first, others)) = arrays.split_first_mut() else { return Ok(Items::default()) };
    let mut items = first.take_items()?;
    for other in others {
        items.extend_from_slice(&other.array()?.items())?;
    }
    Ok(items)
}

/// The elements of all the `arrays`, with those of `separator` between each two.
pub fn join(arrays: &[Value], separator: &[Value]) -> Result<Items> {
    let separators = separator.len().saturating_mul(arrays.len().saturating_sub(1));
    let mut items = Items::with_capacity(total_length(arrays)?.saturating_add(separators))?;
    for (index, array) in arrays.iter().enumerate() {
        items.extend_from_slice(if index == 0 { &[] } else { separator })?;
        items.extend_from_slice(&array.array()?.items())?;
    }
    Ok(items)
}

fn total_length(arrays: &[Value]) -> Result<usize> {
    arrays.iter().try_fold(0_usize, |total, array| Ok(total.saturating_add(array.array()?.len())))
}

/// The array after `change`, which works in place if nothing else holds the array, else on a copy.
#[inline]
pub fn try_edit(array: &mut Value, change: impl FnOnce(&mut Items) -> Result<()>) -> Result {
    if array.array()?.is_shared() {
        *array = array.take_items()?.into();
    }
    change(&mut array.array()?.items_mut())?;
    Ok(array.take())
}

/// [`try_edit`] with a change that cannot fail.
#[inline]
pub fn edit(array: &mut Value, change: impl FnOnce(&mut Items)) -> Result {
    try_edit(array, |items| {
        change(items);
        Ok(())
    })
}

/// Calls `combine` on the first elements of all `rows`, then on the second, until one row ends.
#[inline]
pub fn zip<Row: Iterator<Item = Value>>(
    rows: &mut [Row],
    mut combine: impl FnMut(&mut [Value]) -> Result,
) -> Result<Items> {
    let shortest = rows.iter().map(|row| row.size_hint().0).min();
    let mut items = Items::with_capacity(shortest.unwrap_or(0))?;
    let mut column = Vec::with_capacity(rows.len());
    loop {
        tick()?;
        column.extend(rows.iter_mut().map_while(Iterator::next));
        if rows.is_empty() || column.len() < rows.len() {
            return Ok(items);
        }
        items.push(combine(&mut column)?)?;
        column.clear();
    }
}

/// [`zip`] over arrays.
pub fn zip_arrays(arrays: &[Value], combine: impl FnMut(&mut [Value]) -> Result) -> Result<Items> {
    let rows = arrays.iter().map(|array| Ok(array.array()?.iter()));
    zip(&mut rows.collect::<Result<Vec<_>>>()?, combine)
}

/// The columns of `arrays`, as far as the shortest goes.
pub fn transpose(arrays: &[Value]) -> Result<Items> {
    zip_arrays(arrays, |column| Ok(column.iter_mut().map(Value::take).collect()))
}
