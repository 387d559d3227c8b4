//! Tables: making, listing and counting into them.

use super::super::truth;
use super::lists::{car, cdr};
use super::sequences::visited;
use super::{integer, or_nil, store};
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Native};
use crate::engine::kernel::{fold, list, number, set};
use crate::engine::limits::tick;
use crate::engine::value::{Entries, Table, Value};

pub static NATIVES: &[Native] = &[
    Native::new("table", 0..=1, |machine, args| {
        let table = new_table();
        if let Some(initialise) = args.first() {
            machine.call(initialise, &mut [table.clone()])?;
        }
        Ok(table)
    }),
    Native::new("keys", 1..=1, |_, args| list::of(fold::map(&*visited(&args[0])?, car)?)),
    Native::new("vals", 1..=1, |_, args| list::of(fold::map(&*visited(&args[0])?, value_of)?)),
    Native::new("tablist", 1..=1, |_, args| entries(args[0].table()?)),
    Native::new("listtab", 1..=1, |_, args| from_entries(&args[0])),
    Native::new("memtable", 1..=1, |_, args| {
        let table = new_table();
        for key in visited(&args[0])?.iter() {
            tick()?;
            store(&table, key, truth(true))?;
        }
        Ok(table)
    }),
    Native::new("fill-table", 2..=2, |_, args| {
        for entry in list::items(&args[1])?.chunks(2) {
            tick()?;
            store(&args[0], &entry[0], or_nil(entry, 1).clone())?;
        }
        Ok(args[0].take())
    }),
    Native::new("maptable", 2..=2, |machine, args| {
        let snapshot = args[1].table()?.entries().clone();
        for (key, value) in snapshot.iter() {
            machine.call(&args[0], &mut [key.clone(), value.clone()])?;
        }
        Ok(args[1].take())
    }),
    Native::new("counts", 1..=ANY, |_, args| {
        let counts = args.get(1).cloned().unwrap_or_else(new_table);
        for (element, times) in set::tally(list::items(&args[0])?)? {
            let table = counts.table()?;
            let before = table.get(&element).unwrap_or(Value::Int(0));
            table.insert(element, number::add(&before, &integer(times))?);
        }
        Ok(counts)
    }),
    Native::new("commonest", 1..=1, |_, args| {
        let tally = set::tally(list::items(&args[0])?)?;
        let (element, times) =
            fold::best(tally, |next, leader| Ok(next.1 > leader.1))?.unwrap_or_default();
        list::of([element, integer(times)])
    }),
];

/// An empty table. It equals only itself, even under `iso`.
pub fn new_table() -> Value {
    Value::Table(Table::with_identity(Entries::default()))
}

/// A table from a list of `(key value)` lists.
pub fn from_entries(entries: &Value) -> Result {
    let table = new_table();
    for entry in list::items(entries)? {
        tick()?;
        store(&table, &car(&entry)?, value_of(&entry)?)?;
    }
    Ok(table)
}

/// A `(key value)` list for each entry.
pub fn entries(table: &Table) -> Result {
    list::of(fold::map(table.entries().iter(), |(key, value)| {
        list::of([key.clone(), value.clone()])
    })?)
}

fn value_of(entry: &Value) -> Result {
    car(&cdr(entry)?)
}
