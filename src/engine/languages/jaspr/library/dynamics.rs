//! Dynamic variables, whose bindings live in the machine's context.

use super::signals::{HANDLER, UNHANDLED};
use super::values::predicate;
use crate::engine::error::{Error, Result};
use crate::engine::eval::{Machine, Native};
use crate::engine::value::{Tag, Value};

/// Its field is the default value.
static DYNAMIC: Tag = Tag::with_identity("dynamic variable");

pub static NATIVES: &[Native] = &[
    Native::new("dynamic!", 1..=1, |_, args| Ok(Value::record(&DYNAMIC, args))).lazy(0..=0),
    predicate!("dynamic?", |value| default_of(value).is_ok()),
    Native::new("getDynamic", 1..=1, |machine, args| value_of(machine, &args[0])),
];

/// Takes a variable, its value, and a thunk to call with that binding.
pub static BIND: Native = Native::new("letDynamic", 3..=3, |machine, args| {
    default_of(&args[0])?;
    with_binding(machine, args[0].take(), args[1].take(), &args[2], &mut [])
})
.lazy(1..=1);

pub fn default_of(variable: &Value) -> Result {
    match (variable, variable.fields(&DYNAMIC)) {
        (_, Some([default])) => Ok(default.clone()),
        (Value::Token(tag), _) if **tag == HANDLER => Ok((&UNHANDLED).into()),
        _ => Err(Error::not("a dynamic variable", variable)),
    }
}

pub fn value_of(machine: &Machine, variable: &Value) -> Result {
    let default = default_of(variable)?;
    Ok(machine.context().lookup(variable).unwrap_or(default))
}

/// Calls `function` with `variable` bound to `value`.
pub fn with_binding(
    machine: &mut Machine,
    variable: Value,
    value: Value,
    function: &Value,
    args: &mut [Value],
) -> Result {
    let context = machine.context().with(variable, value);
    Ok(machine.within(context, |machine| machine.call(function, args))?.unwrap_or_default())
}
