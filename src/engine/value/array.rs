//! A shared, growable array.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use super::{Items, Value, cycles, release};
use crate::engine::error::Result;
use crate::engine::limits::{charge, refund};

/// A reference to an array.
#[derive(Clone)]
pub struct Array(pub(super) Rc<ArrayData>);

pub(super) struct ArrayData {
    pub items: RefCell<Items>,
    pub default: Value,
}

const OVERHEAD: usize = size_of::<ArrayData>() + 16;

impl Array {
    /// An array that remembers a default element.
    pub fn with_default(items: Items, default: Value) -> Self {
        charge(OVERHEAD);
        Self(Rc::new(ArrayData { items: RefCell::new(items), default }))
    }

    /// The default element, or `Unset` if the array was given none.
    pub fn default(&self) -> &Value {
        &self.0.default
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.items().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.items().get(index).cloned()
    }

    /// The elements. A program that can change arrays must not run while they are borrowed.
    #[inline]
    pub fn items(&self) -> Ref<'_, Items> {
        self.0.items.borrow()
    }

    /// The elements at the indexes that the array has now, each read when it is reached, so a
    /// callback may change the array meanwhile. It ends early if the array shrinks.
    pub fn iter(&self) -> Iter<'_> {
        Iter { array: self, indexes: 0..self.len() }
    }

    /// The elements, to remove or reorder some. To add one, use [`Self::store`].
    #[inline]
    pub fn items_mut(&self) -> RefMut<'_, Items> {
        self.0.items.borrow_mut()
    }

    /// Lets `change` put `value` among the elements, noting that this may close a cycle.
    #[inline(always)]
    pub fn store<T>(&self, value: Value, change: impl FnOnce(&mut Items, Value) -> T) -> T {
        cycles::note_store(&self.0, &value);
        change(&mut self.items_mut(), value)
    }

    /// Whether anything else holds this array.
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// The elements to build a new array from: moved if nothing else holds this one, else copied.
    pub fn into_items(self) -> Result<Items> {
        if self.is_shared() { Items::copy_of(&self.items()) } else { Ok(self.0.items.take()) }
    }
}

impl From<Items> for Array {
    fn from(items: Items) -> Self {
        Self::with_default(items, Value::Unset)
    }
}

impl Drop for ArrayData {
    fn drop(&mut self) {
        refund(OVERHEAD);
        if self.default.sharing().is_some() {
            release(self.default.take());
        }
    }
}

/// See [`Array::iter`].
pub struct Iter<'a> {
    array: &'a Array,
    indexes: std::ops::Range<usize>,
}

impl Iterator for Iter<'_> {
    type Item = Value;

    #[inline(always)]
    fn next(&mut self) -> Option<Value> {
        self.array.get(self.indexes.next()?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indexes.size_hint()
    }
}

impl DoubleEndedIterator for Iter<'_> {
    fn next_back(&mut self) -> Option<Value> {
        self.array.get(self.indexes.next_back()?)
    }
}
