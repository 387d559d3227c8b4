//! A shared hash table that keeps its keys in the order they were added.

use std::cell::{Ref, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::{Value, cycles, release};
use crate::engine::limits::{charge, refund};

type Map = IndexMap<Value, Value, FixedState>;

const OVERHEAD: usize = size_of::<TableData>() + 16;
const ENTRY: usize = 64;

/// Owned entries, counted against the memory limit.
#[derive(Default)]
pub struct Entries(Map);

impl Entries {
    pub fn insert(&mut self, key: Value, value: Value) {
        if self.0.insert(key, value).is_none() {
            charge(ENTRY);
        }
    }

    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        self.0.shift_remove(key).inspect(|_| refund(ENTRY))
    }
}

impl Clone for Entries {
    fn clone(&self) -> Self {
        charge(ENTRY * self.len());
        Self(self.0.clone())
    }
}

impl Drop for Entries {
    fn drop(&mut self) {
        refund(ENTRY * self.len());
        release(std::mem::take(&mut self.0));
    }
}

impl Deref for Entries {
    type Target = Map;

    fn deref(&self) -> &Map {
        &self.0
    }
}

impl FromIterator<(Value, Value)> for Entries {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(entries: I) -> Self {
        let map = Map::from_iter(entries);
        charge(ENTRY * map.len());
        Self(map)
    }
}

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
