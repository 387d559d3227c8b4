//! Finds the function that `receiver.name(…)` calls.
//!
//! A function that a hash holds comes before the builtin of the same name. So that a call on an
//! array or a string pays nothing for this, most builtins are tried first: they refuse any hash.

use super::{LIBRARY, error, type_name, unknown};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::value::Value;

/// The builtins that accept a hash as their first argument, and so are called through [`SEND`].
pub const ACCEPTING_HASHES: [&str; 7] = ["echo", "items", "keys", "pop", "str", "type", "values"];

/// Takes a builtin, the receiver and the arguments.
pub static SEND: Native = Native::new(".()", 2..=ANY, |machine, args| {
    let (builtin, args) = args.split_at_mut(1);
    match &builtin[0] {
        Value::Native(builtin) if let Some(own) = own_function(&args[0], builtin.name()) => {
            machine.call(&own, &mut args[1..])
        }
        builtin => machine.call(builtin, args),
    }
});

/// The function to call when the name is no builtin's, given `[receiver, name, what a variable of
/// that name holds, whether the call is written with ?.]`.
pub static LOOKUP: Native = Native::new(".()", 4..=4, |_, args| {
    let name = args[1].str()?;
    if let Some(stored) = args[0].table().ok().and_then(|hash| hash.get(&args[1])) {
        return Ok(if args[3].bool()? && !stored.is_function() {
            (&NOTHING).into()
        } else {
            stored
        });
    }
    let complaint = format!("{} does not have method", type_name(&args[0]));
    let missing = match args[2] {
        Value::Unset => unknown(name, &complaint),
        _ => error(format!("{complaint}: {name} (only builtins are methods)")),
    };
    if args[3].bool()? && missing.is_catchable() { Ok((&NOTHING).into()) } else { Err(missing) }
});

static NOTHING: Native = Native::new("?.()", 0..=ANY, |_, _| Ok(Value::Nil));

/// If `error` is a builtin's refusal of a hash that holds a function of that name, calls that.
pub fn retry(machine: &mut Machine, mut error: Error) -> Result {
    if let (Kind::Type | Kind::Arity, Some((name, args))) = (error.kind, &mut error.call)
        && name.starts_with(char::is_alphabetic)
        && LIBRARY.get(name).is_some()
        && let [receiver, args @ ..] = &mut args[..]
        && let Some(own) = own_function(receiver, name)
    {
        return machine.call(&own, args);
    }
    Err(error)
}

fn own_function(receiver: &Value, name: &str) -> Option<Value> {
    let Value::Table(hash) = receiver else { return None };
    hash.get(&name.into()).filter(|stored| matches!(stored, Value::Function(_)))
}
