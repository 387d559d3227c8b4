//! The builtins that take a number, or a string that spells one.

use crate::engine::error::{Error, Result};
use crate::engine::eval::Native;
use crate::engine::kernel::text;
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("is_number", 1..=1, |_, args| Ok(spelled(&args[0])?.is_some().into())),
    Native::new("number", 1..=1, |_, args| Ok(numeric(&args[0])?.into())),
    Native::new("int", 1..=1, |_, args| Ok(numeric(&args[0])?.trunc().into())),
    Native::new("floor", 1..=1, |_, args| Ok(numeric(&args[0])?.floor().into())),
    Native::new("ceil", 1..=1, |_, args| Ok(numeric(&args[0])?.ceil().into())),
    Native::new("round", 1..=2, |_, args| {
        let scale = 10_f64.powf(args.get(1).map_or(Ok(0.0), Value::float)?);
        Ok(((numeric(&args[0])? * scale).round() / scale).into())
    }),
];

fn spelled(value: &Value) -> Result<Option<f64>> {
    match value {
        Value::Float(number) => Ok(Some(number.get())),
        Value::Str(_) => Ok(text::read(value)?.parse().ok()),
        other => Err(Error::not("a number or a string", other)),
    }
}

fn numeric(value: &Value) -> Result<f64> {
    spelled(value)?.ok_or_else(|| Error::not("a number", value))
}
