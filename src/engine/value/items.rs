//! The storage of an array: a slice that grows and shrinks at both ends in amortised O(1).

use std::ops::{Deref, DerefMut, Range};

use super::{Value, release};
use crate::engine::error::Result;
use crate::engine::limits::{charge, refund, reserve};

/// Owned elements, counted against the memory limit.
#[derive(Default)]
pub struct Items {
    buffer: Vec<Value>,
    /// The number of spare places, all `Nil`, before the first element.
    head: usize,
}

impl Items {
    /// No elements, and room for `count`.
    pub fn with_capacity(count: usize) -> Result<Self> {
        reserve::<Value>(count)?;
        Ok(Vec::with_capacity(count).into())
    }

    /// A copy of `elements`.
    pub fn copy_of(elements: &[Value]) -> Result<Self> {
        reserve::<Value>(elements.len())?;
        Ok(elements.to_vec().into())
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) -> Result<()> {
        self.make_room(1)?;
        self.buffer.push(value);
        Ok(())
    }

    pub fn push_front(&mut self, value: Value) -> Result<()> {
        if self.head == 0 {
            let spare = self.buffer.len() / 2 + 1;
            self.make_room(spare)?;
            self.buffer.splice(..0, std::iter::repeat_n(Value::Nil, spare));
            self.head = spare;
        }
        self.head -= 1;
        self.buffer[self.head] = value;
        Ok(())
    }

    pub fn extend_from_slice(&mut self, elements: &[Value]) -> Result<()> {
        self.make_room(elements.len())?;
        self.buffer.extend_from_slice(elements);
        Ok(())
    }

    /// Pads with `filler` to at least `length` elements.
    pub fn pad(&mut self, length: usize, filler: Value) -> Result<()> {
        let missing = length.saturating_sub(self.len());
        self.make_room(missing)?;
        self.buffer.resize(self.buffer.len() + missing, filler);
        Ok(())
    }

    pub fn pop(&mut self) -> Option<Value> {
        if self.is_empty() { None } else { self.buffer.pop() }
    }

    pub fn pop_front(&mut self) -> Option<Value> {
        let first = self.first_mut()?.take();
        self.keep(1..self.len());
        Some(first)
    }

    /// Drops the elements outside `range`, in time proportional to their number.
    pub fn keep(&mut self, range: Range<usize>) {
        self.buffer.truncate(self.head + range.end);
        self[..range.start].fill(Value::Nil);
        self.head += range.start;
        if self.head > 2 * self.len() {
            self.buffer.drain(..self.head);
            self.head = 0;
        }
    }

    #[inline]
    fn make_room(&mut self, count: usize) -> Result<()> {
        if self.buffer.capacity() - self.buffer.len() < count { self.grow(count) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, count: usize) -> Result<()> {
        reserve::<Value>(count.max(self.buffer.capacity()))?;
        refund(self.bytes());
        self.buffer.reserve(count);
        charge(self.bytes());
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.buffer.capacity() * size_of::<Value>()
    }

    fn take_buffer(&mut self) -> Vec<Value> {
        refund(self.bytes());
        std::mem::take(&mut self.buffer)
    }
}

impl Drop for Items {
    fn drop(&mut self) {
        let mut buffer = self.take_buffer();
        // Dropping a value is a call, which an array of numbers has no need of.
        while let Some(last) = buffer.pop_if(|last| !last.is_on_heap()) {
            last.discard();
        }
        release(buffer);
    }
}

impl From<Vec<Value>> for Items {
    fn from(buffer: Vec<Value>) -> Self {
        let items = Self { buffer, head: 0 };
        charge(items.bytes());
        items
    }
}

impl FromIterator<Value> for Items {
    fn from_iter<I: IntoIterator<Item = Value>>(elements: I) -> Self {
        Vec::from_iter(elements).into()
    }
}

impl IntoIterator for Items {
    type Item = Value;
    type IntoIter = std::vec::IntoIter<Value>;

    fn into_iter(mut self) -> Self::IntoIter {
        let mut buffer = self.take_buffer();
        buffer.drain(..self.head);
        buffer.into_iter()
    }
}

impl Deref for Items {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.buffer[self.head..]
    }
}

impl DerefMut for Items {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Value] {
        &mut self.buffer[self.head..]
    }
}
