//! The builtins on hashes. `keys` and `pop` also take arrays, and are listed with those.

use crate::engine::error::{Error, Result};
use crate::engine::eval::Native;
use crate::engine::value::{Entries, Table, Value};

pub static NATIVES: &[Native] = &[
    Native::new("values", 1..=1, |_, args| {
        Ok(hash(&args[0])?.entries().values().cloned().collect())
    }),
    Native::new("items", 1..=1, |_, args| {
        let pair = |(key, value): (&Value, &Value)| Value::from(vec![key.clone(), value.clone()]);
        Ok(hash(&args[0])?.entries().iter().map(pair).collect())
    }),
];

/// Removes a key, and gives a hash of that one pair, or null.
pub fn pop(subject: &Value, key: &Value) -> Result {
    let hash = hash(subject)?;
    key.str()?;
    Ok(hash
        .remove(key)
        .map_or(Value::Nil, |value| Entries::from_iter([(key.clone(), value)]).into()))
}

fn hash(value: &Value) -> Result<&Table> {
    value.table().map_err(|_| Error::not("a hash", value))
}
