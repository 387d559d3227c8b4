//! A shared hash table that keeps its keys in the order they were added.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use super::{Entries, Value, cycles};
use crate::engine::limits::{charge, refund};

const OVERHEAD: usize = size_of::<TableData>() + 16;

/// A reference to a table.
#[derive(Clone)]
pub struct Table(pub(super) Rc<TableData>);

pub(super) struct TableData {
    pub entries: RefCell<Entries>,
    pub by_identity: bool,
}

impl Table {
    fn new(entries: Entries, by_identity: bool) -> Self {
        charge(OVERHEAD);
        Self(Rc::new(TableData { entries: RefCell::new(entries), by_identity }))
    }

    /// A table that equals only itself. Only such a table may be, or be inside, one of its own keys.
    pub fn with_identity(entries: Entries) -> Self {
        Self::new(entries, true)
    }

    /// The entries. A program that can change tables must not run while they are borrowed.
    pub fn entries(&self) -> Ref<'_, Entries> {
        self.0.entries.borrow()
    }

    pub fn len(&self) -> usize {
        self.entries().len()
    }

    pub fn get(&self, key: &Value) -> Option<Value> {
        self.entries().get(key).cloned()
    }

    pub fn insert(&self, key: Value, value: Value) {
        cycles::note_store(&self.0, &key);
        cycles::note_store(&self.0, &value);
        self.0.entries.borrow_mut().insert(key, value);
    }

    /// Replaces the value under `key`, if there is one, by what `change` makes of it, and gives that.
    /// `change` must not run a program.
    #[inline]
    pub fn update(&self, key: &Value, change: impl FnOnce(Value) -> Value) -> Option<Value> {
        let mut entries = self.0.entries.borrow_mut();
        let value = entries.get_mut(key)?;
        *value = change(value.take());
        cycles::note_store(&self.0, value);
        Some(value.clone())
    }

    pub fn remove(&self, key: &Value) -> Option<Value> {
        self.0.entries.borrow_mut().remove(key)
    }

    /// The entries to build a new table from: moved if nothing else holds this one, else copied.
    pub fn into_entries(self) -> Entries {
        if Rc::strong_count(&self.0) > 1 { self.entries().clone() } else { self.0.entries.take() }
    }
}

/// A table that equals any other with the same entries.
impl From<Entries> for Table {
    fn from(entries: Entries) -> Self {
        Self::new(entries, false)
    }
}

impl Drop for TableData {
    fn drop(&mut self) {
        refund(OVERHEAD);
    }
}
