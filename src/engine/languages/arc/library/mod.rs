//! Arc's functions, by topic, and the conventions for arguments that they share.
//!
//! A function with an optional parameter ignores surplus arguments, so its arity has no end.

mod compare;
mod escapes;
mod functions;
mod input;
mod lists;
mod mapping;
mod numbers;
mod output;
mod queues;
mod search;
mod sequences;
mod sorting;
mod tables;
mod text;
mod trees;
mod types;

pub use self::functions::PASSES;
pub use self::lists::{car, cdr, join};
pub use self::sequences::{as_list, call_data, store};
pub use self::tables::new_table;
pub use self::types::uniq;
use crate::engine::error::Result;
use crate::engine::eval::{Library, Machine};
use crate::engine::kernel::number;
use crate::engine::value::{Tag, Value};

pub static LIBRARY: Library = Library::new(&[
    compare::NATIVES,
    escapes::NATIVES,
    functions::NATIVES,
    input::NATIVES,
    lists::NATIVES,
    mapping::NATIVES,
    numbers::NATIVES,
    output::NATIVES,
    queues::NATIVES,
    search::NATIVES,
    sequences::NATIVES,
    sorting::NATIVES,
    tables::NATIVES,
    text::NATIVES,
    trees::NATIVES,
    types::NATIVES,
]);

/// A function of the library, whatever the program has done to its name.
pub fn builtin(name: &'static str) -> Value {
    LIBRARY.get(name).expect("the library has a function of this name").into()
}

/// The result of a test: a function is called, and anything else is compared by `is`.
#[inline(always)]
fn apply_test(machine: &mut Machine, test: &Value, element: &Value) -> Result {
    if test.is_function() {
        machine.call(test, &mut [element.clone()])
    } else {
        Ok(super::truth(compare::is(test, element)))
    }
}

#[inline]
fn passes(machine: &mut Machine, test: &Value, element: &Value) -> Result<bool> {
    let result = apply_test(machine, test, element)?;
    let is_true = !result.is_nil();
    result.discard();
    Ok(is_true)
}

/// How many steps of 1 take a number to zero or below.
fn count(number: &Value) -> Result<usize> {
    Ok(number::to_float(number)?.ceil() as usize)
}

/// An optional argument, which is `nil` if it is left out.
fn or_nil(args: &[Value], index: usize) -> &Value {
    args.get(index).unwrap_or(&Value::Nil)
}

/// Calls `thunk` with the dynamic `variable` bound to `value`.
fn with_dynamic(
    machine: &mut Machine,
    variable: &'static Tag,
    value: Value,
    thunk: &Value,
) -> Result {
    let context = machine.context().with(Value::Token(variable), value);
    machine.within(context, |machine| machine.call(thunk, &mut [])).map(Option::unwrap_or_default)
}

fn integer(count: usize) -> Value {
    Value::Int(count as i64)
}
