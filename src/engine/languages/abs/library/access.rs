//! Reads and writes the parts of arrays, strings and hashes: `a[i]`, `a[s:e]` and `h.k`.

use std::ops::Range;

use super::{error, shown, type_name};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{Intrinsic, Native};
use crate::engine::kernel::slice;
use crate::engine::value::{Table, Value};

pub static INDEX: Native =
    Native::new("[]", 2..=2, |_, args| index(&args[0], &args[1])).intrinsic(Intrinsic::Index);

pub static SET_INDEX: Native = Native::new("[]=", 3..=3, |_, args| {
    let value = args[2].take();
    match (&args[0], &args[1]) {
        (Value::Array(array), Value::Float(index)) => {
            let at = usize::try_from(index.get() as i64)
                .map_err(|_| error(format!("index out of range: {}", shown(&args[1]))))?;
            array.store(value, |items, value| {
                items.pad(at + 1, Value::Nil).map(|()| items[at] = value)
            })?;
        }
        (Value::Table(hash), key @ Value::Str(_)) => hash.insert(key.clone(), value),
        // A string cannot change, and ABS lets the attempt pass.
        (subject, at) => drop(index(subject, at)?),
    }
    Ok(Value::Nil)
});

pub static SLICE: Native = Native::new("[:]", 3..=3, |_, args| match (&args[0], &args[1]) {
    (Value::Array(array), &Value::Float(start)) => {
        let range = range(start.get(), &args[2], array.len())?;
        slice::cut(&mut args[0], range)
    }
    (Value::Str(text), &Value::Float(start)) => {
        Ok(bytes(text, range(start.get(), &args[2], text.len())?))
    }
    (subject, start) => Err(unsupported(subject, start)),
});

pub static PROPERTY: Native =
    Native::new(".", 2..=2, |_, args| Ok(owner(args)?.get(&args[1]).unwrap_or_default()));

pub static OPTIONAL_PROPERTY: Native = Native::new("?.", 2..=2, |_, args| match &args[0] {
    Value::Table(hash) => Ok(hash.get(&args[1]).unwrap_or_default()),
    _ => Ok(Value::Nil),
});

pub static SET_PROPERTY: Native = Native::new(".=", 3..=3, |_, args| {
    owner(args)?.insert(args[1].clone(), args[2].clone());
    Ok(Value::Nil)
});

pub fn index(subject: &Value, at: &Value) -> Result {
    Ok(match (subject, at) {
        (Value::Array(array), Value::Float(index)) => {
            slice::position(index.get() as i64, array.len())
                .and_then(|at| array.get(at))
                .unwrap_or_default()
        }
        (Value::Str(text), Value::Float(index)) => bytes(
            text,
            slice::position(index.get() as i64, text.len()).map_or(0..0, |at| at..at + 1),
        ),
        (Value::Table(hash), Value::Str(_)) => hash.get(at).unwrap_or_default(),
        _ => return Err(unsupported(subject, at)),
    })
}

/// Only the end of a slice counts backwards when it is negative.
fn range(start: f64, end: &Value, length: usize) -> Result<Range<usize>> {
    let end = match end {
        Value::Nil => length,
        Value::Float(end) => slice::boundary(end.get() as i64, length),
        _ => return Err(error(format!("index ranges can only be numerical: got {}", shown(end)))),
    };
    Ok(slice::count(start as i64).min(end)..end)
}

/// A character that `range` cuts through becomes U+FFFD.
fn bytes(text: &str, range: Range<usize>) -> Value {
    String::from_utf8_lossy(&text.as_bytes()[range]).as_ref().into()
}

/// The hash in `[subject, name, ..]`.
fn owner(args: &[Value]) -> Result<&Table> {
    match &args[0] {
        Value::Table(hash) => Ok(hash),
        other => Err(error(format!(
            "invalid property '{}' on type {}",
            args[1].str()?,
            type_name(other)
        ))),
    }
}

fn unsupported(subject: &Value, at: &Value) -> Error {
    error(format!("index operator not supported: {} on {}", shown(at), type_name(subject)))
}
