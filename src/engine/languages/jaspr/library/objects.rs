//! Objects, including the plain faces of the magic ones.

use super::super::{form, object};
use super::{bad_args, channels, dynamics, number};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Depth, Native};
use crate::engine::kernel::{fold, set};
use crate::engine::value::{Entries, Table, Value};

/// The key under which a closure holds its scope. It is the value of `scopeKey`.
pub const SCOPE_KEY: &str = "$scope";
/// The key under which a function holds its code.
pub const CODE: &str = "$code";

pub static NATIVES: &[Native] = &[
    Native::new("keys", 1..=1, |_, args| Ok(table(&args[0])?.entries().keys().cloned().collect())),
    Native::new("values", 1..=1, |_, args| {
        Ok(table(&args[0])?.entries().values().cloned().collect())
    }),
    Native::new("size", 1..=1, |_, args| Ok(number(table(&args[0])?.len()))),
    Native::new("entries", 1..=1, |_, args| {
        Ok(table(&args[0])?
            .entries()
            .iter()
            .map(|(key, value)| form![key.clone(), value.clone()])
            .collect())
    }),
    Native::new("fromEntries", 1..=1, |_, args| {
        let entry = |entry: &Value| match &**entry.array()?.items() {
            [name, value] => Ok((key(name)?, value.clone())),
            _ => Err(bad_args("not a key and a value").about(entry.clone())),
        };
        Ok(args[0].array()?.items().iter().map(entry).collect::<Result<Entries>>()?.into())
    })
    .needs(Depth::Everything),
    Native::new("hasKey?", 2..=2, |_, args| {
        Ok(table(&args[1])?.get(&key(&args[0])?).is_some().into())
    }),
    Native::new("withKey", 3..=3, |_, args| {
        let (key, mut entries) = (key(&args[0])?, take_entries(&mut args[2])?);
        entries.insert(key, args[1].take());
        Ok(entries.into())
    })
    .lazy(1..=1),
    Native::new("withoutKey", 2..=2, |_, args| {
        let (key, mut entries) = (key(&args[0])?, take_entries(&mut args[1])?);
        entries.remove(&key);
        Ok(entries.into())
    }),
    Native::new("merge", 0..=ANY, |_, args| {
        let mut merged = Entries::default();
        for arg in args {
            table(arg)?
                .entries()
                .iter()
                .for_each(|(key, value)| merged.insert(key.clone(), value.clone()));
        }
        Ok(merged.into())
    }),
    Native::new("pick", 2..=2, |_, args| with_keys(args, set::common)).needs(Depth::Elements),
    Native::new("omit", 2..=2, |_, args| with_keys(args, set::without)).needs(Depth::Elements),
    Native::new("mapValues", 2..=2, |machine, args| {
        let table = table(&args[1])?;
        let entries = table.entries();
        let values =
            fold::map(entries.values(), |value| machine.call(&args[0], &mut [value.clone()]))?;
        Ok(Entries::from_iter(entries.keys().cloned().zip(values)).into())
    }),
];

/// The keys and values of any object.
pub fn table(value: &Value) -> Result<Table> {
    let face = match value {
        Value::Table(table) => return Ok(table.clone()),
        _ if value.is_function() => {
            let code = form!["p.apply", form!["", value.clone()], "$args"];
            object([(SCOPE_KEY, object([])), (CODE, code)])
        }
        _ if let Ok(default) = dynamics::default_of(value) => {
            object([("$dynamic", true.into()), ("$default", default)])
        }
        Value::Record(record) => object([(channels::marker(record.tag()), true.into())]),
        _ => return Err(Error::not("an object", value)),
    };
    face.table().cloned()
}

/// Moves an object's entries out, as [`Table::into_entries`] does. An error leaves the value.
pub fn take_entries(object: &mut Value) -> Result<Entries> {
    let table = table(object)?;
    *object = Value::Nil;
    Ok(table.into_entries())
}

pub fn key(key: &Value) -> Result {
    key.str().map(|_| key.clone())
}

/// The part of the object `args[1]` whose keys `choose` takes from its own and those in `args[0]`.
fn with_keys(
    args: &[Value],
    choose: fn(&[Value], &[Value]) -> Result<crate::engine::value::Items>,
) -> Result {
    let table = table(&args[1])?;
    let keys = choose(&Vec::from_iter(table.entries().keys().cloned()), &args[0].array()?.items())?;
    Ok(Entries::from_iter(
        keys.into_iter().filter_map(|key| table.get(&key).map(|value| (key, value))),
    )
    .into())
}
