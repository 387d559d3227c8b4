//! The builtins that take a number, or a string that spells one.

use super::{bare, error, shown};
use crate::engine::error::{Error, Result};
use crate::engine::eval::Native;
use crate::engine::kernel::text;
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("is_number", 1..=1, |_, args| Ok(spelled(&args[0])?.is_some().into())),
    Native::new("number", 1..=1, |_, args| Ok(numeric("number", &args[0])?.into())),
    Native::new("int", 1..=1, |_, args| Ok(numeric("int", &args[0])?.trunc().into())),
    Native::new("floor", 1..=1, |_, args| Ok(numeric("floor", &args[0])?.floor().into())),
    Native::new("ceil", 1..=1, |_, args| Ok(numeric("ceil", &args[0])?.ceil().into())),
    Native::new("round", 1..=2, |_, args| {
        let scale = 10_f64.powf(args.get(1).map_or(Ok(0.0), Value::float)?);
        Ok(((numeric("round", &args[0])? * scale).round() / scale).into())
    }),
    Native::new("between", 3..=3, |_, args| {
        let (number, (least, most)) = (args[0].float()?, bounds("between", args)?);
        Ok((least..=most).contains(&number).into())
    }),
    Native::new("clamp", 3..=3, |_, args| {
        let (number, (least, most)) = (args[0].float()?, bounds("clamp", args)?);
        Ok(number.clamp(least, most).into())
    }),
];

fn spelled(value: &Value) -> Result<Option<f64>> {
    match value {
        Value::Float(number) => Ok(Some(number.get())),
        Value::Str(_) => Ok(text::read(value)?.parse().ok()),
        other => Err(Error::not("a number or a string", other)),
    }
}

fn numeric(builtin: &str, value: &Value) -> Result<f64> {
    let Some(number) = spelled(value)? else {
        let rule = "can only be called on strings which represent numbers";
        return Err(error(format!("{builtin}(...) {rule}, '{}' given", bare(value))));
    };
    Ok(number)
}

/// The second and third arguments, which must ascend.
fn bounds(builtin: &str, args: &[Value]) -> Result<(f64, f64)> {
    let (least, most) = (args[1].float()?, args[2].float()?);
    if least < most {
        return Ok((least, most));
    }
    let given = format!("{} < {} given", shown(&args[1]), shown(&args[2]));
    Err(error(format!("arguments to {builtin}(min, max) must satisfy min < max ({given})")))
}
