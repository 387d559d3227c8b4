//! Printing, and reading from a string.

use super::super::printer;
use super::{as_list, car, cdr};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::print::to_text;
use crate::engine::value::{Slot, Tag, Value};

/// An input port. Its one field is a slot with the list of characters yet to be read.
static INPUT: Tag = Tag::with_identity("input");

pub static OPEN_STRING: Native = Native::new("w/instring", 1..=1, |_, args| {
    args[0].chars()?;
    Ok(Value::record(&INPUT, [Value::Slot(Slot::new(as_list(&args[0])?))]))
});

pub static NATIVES: &[Native] = &[
    Native::new("pr", 0..=ANY, |machine, args| print(machine, args, "")),
    Native::new("prn", 0..=ANY, |machine, args| print(machine, args, "\n")),
    Native::new("readc", 1..=1, |_, args| {
        let Some([Value::Slot(unread)]) = args[0].fields(&INPUT) else {
            return Err(Error::not("an input port", &args[0]));
        };
        car(&unread.replace(cdr(&unread.get())?))
    }),
];

fn print(machine: &mut Machine, values: &[Value], end: &str) -> Result {
    for value in values {
        machine.print(&to_text(value, printer::display)?)?;
    }
    machine.print(end)?;
    Ok(values.first().cloned().unwrap_or_default())
}
