//! Linked lists of pairs, to and from sequences of elements.

use std::mem::{forget, replace};

use crate::engine::error::{Error, Result};
use crate::engine::limits::{reserve, tick};
use crate::engine::value::{Items, ListBuilder, Pair, Spare, Value};

/// A new list of `elements`.
pub fn of(elements: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Result {
    onto(elements, Value::Nil)
}

/// New cells that hold `elements` and lead to `tail`.
pub fn onto(
    elements: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>,
    tail: Value,
) -> Result {
    let elements = elements.into_iter();
    reserve::<[Value; 4]>(elements.size_hint().0)?;
    Ok(elements.rfold(tail, |tail, head| Value::cons(head, tail)))
}

/// The elements of a proper list.
pub fn items(list: &Value) -> Result<Items> {
    iter(list).map_all(Ok)
}

pub fn iter(list: &Value) -> Iter {
    drain(&mut list.clone())
}

/// Like [`iter`], but takes the list. Cells that nothing else holds are freed as they are passed, or
/// used again for a new list.
pub fn drain(list: &mut Value) -> Iter {
    Iter { rest: list.take(), stopped: None }
}

/// The elements of a list. It ends at any tail that is no pair, and also when a limit is passed, as
/// on a cyclic list: so whoever reaches its end must call [`Iter::finish`] or [`Iter::into_rest`].
pub struct Iter {
    rest: Value,
    stopped: Option<Error>,
}

impl Iter {
    /// Steps over one cell, and gives it.
    #[inline(always)]
    pub fn next_cell(&mut self) -> Option<Pair> {
        let cell = self.take_cell()?;
        forget(replace(&mut self.rest, cell.tail()));
        Some(cell)
    }

    /// The next element, and its cell if that is spare.
    #[inline(always)]
    fn next_with_spare(&mut self) -> Option<(Value, Spare)> {
        let (head, tail, spare) = self.take_cell()?.split();
        forget(replace(&mut self.rest, tail));
        Some((head, spare))
    }

    /// Takes the rest of the list if that is a pair, and leaves `Nil`.
    #[inline(always)]
    fn take_cell(&mut self) -> Option<Pair> {
        match self.rest.take() {
            Value::Pair(cell) => match tick() {
                Ok(()) => return Some(cell),
                Err(error) => self.stopped = Some(error),
            },
            end => self.rest = end,
        }
        None
    }

    /// A list of what `change` makes of the elements of a proper list, without the `None`s.
    #[inline]
    pub fn rewrite(mut self, mut change: impl FnMut(Value) -> Result<Option<Value>>) -> Result {
        let mut results = ListBuilder::default();
        while let Some((element, spare)) = self.next_with_spare() {
            if let Some(result) = change(element)? {
                results.push(result, spare);
            }
        }
        self.finish().map(|()| results.finish())
    }

    /// The elements of a proper list, last first.
    pub fn reverse(mut self) -> Result {
        let mut reversed = Value::Nil;
        while let Some((element, spare)) = self.next_with_spare() {
            reversed = Value::Pair(spare.cons(element, reversed));
        }
        self.finish().map(|()| reversed)
    }

    /// The result of `change` on each element of a proper list.
    #[inline]
    pub fn map_all(mut self, change: impl FnMut(Value) -> Result) -> Result<Items> {
        let items = super::fold::map(&mut self, change)?;
        self.finish().map(|()| items)
    }

    /// What follows the elements taken so far.
    pub fn into_rest(self) -> Result {
        self.stopped.map_or(Ok(self.rest), Err)
    }

    /// Fails if what follows the elements taken so far is not a list.
    pub fn finish(self) -> Result<()> {
        match self.into_rest()? {
            Value::Nil | Value::Pair(_) => Ok(()),
            tail => Err(Error::not("a list", &tail)),
        }
    }
}

impl Iterator for Iter {
    type Item = Value;

    #[inline(always)]
    fn next(&mut self) -> Option<Value> {
        self.next_with_spare().map(|(element, _)| element)
    }
}

/// The number of distinct cells in a list whose tail leads back into it (Floyd's algorithm).
pub fn length_before_cycle(list: &Value) -> Option<usize> {
    let step = |cell: &Value| if let Value::Pair(pair) = cell { Some(pair.tail()) } else { None };
    let (mut slow, mut fast) = (step(list)?, step(&step(list)?)?);
    while !slow.is(&fast) {
        (slow, fast) = (step(&slow)?, step(&step(&fast)?)?);
    }
    let (mut entry, mut length) = (list.clone(), 1);
    while !entry.is(&slow) {
        (entry, slow, length) = (step(&entry)?, step(&slow)?, length + 1);
    }
    slow = step(&slow)?;
    while !slow.is(&entry) {
        (slow, length) = (step(&slow)?, length + 1);
    }
    Some(length)
}
