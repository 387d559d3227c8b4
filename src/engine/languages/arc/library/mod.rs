//! Arc's functions, by topic, and the conventions for arguments that they share.
//!
//! A function with an optional parameter ignores surplus arguments, so its arity has no end.

mod compare;
mod functions;
mod io;
mod lists;
mod mapping;
mod numbers;
mod search;
mod sequences;
mod sorting;
mod tables;
mod text;
mod types;

pub use self::io::OPEN_STRING;
pub use self::lists::{car, cdr, join};
pub use self::sequences::{as_list, call_data, store};
pub use self::tables::new_table;
pub use self::types::uniq;
use crate::engine::error::Result;
use crate::engine::eval::{Library, Machine};
use crate::engine::kernel::number;
use crate::engine::value::Value;

pub static LIBRARY: Library = Library::new(&[
    compare::NATIVES,
    functions::NATIVES,
    io::NATIVES,
    lists::NATIVES,
    mapping::NATIVES,
    numbers::NATIVES,
    search::NATIVES,
    sequences::NATIVES,
    sorting::NATIVES,
    tables::NATIVES,
    text::NATIVES,
    types::NATIVES,
]);

/// The result of a test: a function is called, and anything else is compared by `is`.
#[inline]
fn apply_test(machine: &mut Machine, test: &Value, element: &Value) -> Result {
    if test.is_function() {
        machine.call(test, &mut [element.clone()])
    } else {
        Ok(super::truth(compare::is(test, element)))
    }
}

#[inline]
fn passes(machine: &mut Machine, test: &Value, element: &Value) -> Result<bool> {
    Ok(!apply_test(machine, test, element)?.is_nil())
}

/// How many steps of 1 take a number to zero or below.
fn count(number: &Value) -> Result<usize> {
    Ok(number::to_float(number)?.ceil() as usize)
}

fn integer(count: usize) -> Value {
    Value::Int(count as i64)
}
