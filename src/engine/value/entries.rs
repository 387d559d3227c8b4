//! The storage of a table: a hash map in order of insertion, from which a key is removed in
//! amortised O(1).

use std::hash::{Hash, Hasher};

use foldhash::fast::FixedState;
use indexmap::{Equivalent, IndexMap};

use super::{Value, release};
use crate::engine::limits::{charge, refund};

/// The memory that an entry is taken to need.
const ENTRY: usize = 64;

/// Owned entries, counted against the memory limit.
#[derive(Default)]
pub struct Entries {
    map: IndexMap<Key, Value, FixedState>,
    /// How many keys are tombstones. They never outnumber the others.
    tombstones: usize,
}

#[derive(Clone, PartialEq, Eq)]
enum Key {
    Live(Value),
    /// Keeps the place of a removed entry, so that those after it need not move. Each has its own
    /// number.
    Tombstone(usize),
}

impl Hash for Key {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Live(key) => key.hash(state),
            Self::Tombstone(number) => number.hash(state),
        }
    }
}

impl Equivalent<Key> for Value {
    #[inline(always)]
    fn equivalent(&self, key: &Key) -> bool {
        matches!(key, Key::Live(key) if key == self)
    }
}

impl Entries {
    pub fn len(&self) -> usize {
        self.map.len() - self.tombstones
    }

    #[inline]
    pub fn get(&self, key: &Value) -> Option<&Value> {
        self.map.get(key)
    }

    #[inline]
    pub(super) fn get_mut(&mut self, key: &Value) -> Option<&mut Value> {
        self.map.get_mut(key)
    }

    pub fn contains_key(&self, key: &Value) -> bool {
        self.get(key).is_some()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &Value)> + Clone {
        self.map.iter().filter_map(|(key, value)| match key {
            Key::Live(key) => Some((key, value)),
            Key::Tombstone(_) => None,
        })
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &Value> + Clone {
        self.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Value> + Clone {
        self.iter().map(|(_, value)| value)
    }

    pub fn insert(&mut self, key: Value, value: Value) {
        if self.map.insert(Key::Live(key), value).is_none() {
            charge(ENTRY);
        }
    }

    pub fn remove(&mut self, key: &Value) -> Option<Value> {
        let index = self.map.get_index_of(key)?;
        self.map.insert(Key::Tombstone(self.tombstones), Value::Nil);
        self.tombstones += 1;
        let (_, value) = self.map.swap_remove_index(index)?;
        if self.tombstones > self.len() {
            self.map.retain(|key, _| matches!(key, Key::Live(_)));
            // Else emptying a table that was once large would cost its old size each time.
            self.map.shrink_to(2 * self.map.len() + 8);
            refund(ENTRY * std::mem::take(&mut self.tombstones));
        }
        Some(value)
    }
}

impl Clone for Entries {
    fn clone(&self) -> Self {
        charge(ENTRY * self.map.len());
        Self { map: self.map.clone(), tombstones: self.tombstones }
    }
}

impl Drop for Entries {
    fn drop(&mut self) {
        refund(ENTRY * self.map.len());
        release(std::mem::take(&mut self.map));
    }
}

impl FromIterator<(Value, Value)> for Entries {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(entries: I) -> Self {
        let map =
            IndexMap::from_iter(entries.into_iter().map(|(key, value)| (Key::Live(key), value)));
        charge(ENTRY * map.len());
        Self { map, tombstones: 0 }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engine::limits::live_bytes;

    proptest! {
        #[test]
        fn entries_behave_as_a_list_of_pairs(steps: Vec<(bool, u8)>) {
            let before = live_bytes();
            let (mut entries, mut model) = (Entries::default(), Vec::<(Value, Value)>::new());
            for ((is_insertion, key), time) in steps.into_iter().zip(0_i64..) {
                let key = Value::Int(i64::from(key % 8));
                match (is_insertion, model.iter().position(|(old, _)| *old == key)) {
                    (true, Some(index)) => model[index].1 = time.into(),
                    (true, None) => model.push((key.clone(), time.into())),
                    (false, index) => {
                        prop_assert_eq!(entries.remove(&key), index.map(|at| model.remove(at).1));
                    }
                }
                if is_insertion {
                    entries.insert(key, time.into());
                }
                prop_assert_eq!(entries.len(), model.len());
                prop_assert!(entries.clone().iter().eq(model.iter().map(|(key, value)| (key, value))));
            }
            drop(entries);
            prop_assert_eq!(live_bytes(), before);
        }
    }
}
