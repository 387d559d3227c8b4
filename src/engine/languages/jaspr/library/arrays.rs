//! Makes arrays and takes them apart.

use std::num::NonZero;

use super::calls::index;
use super::{bad_args, integer, natural, number, whole};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Depth, Machine, Native};
use crate::engine::kernel::{build, search, slice};
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("len p.arrayLength", 1..=1, |_, args| Ok(number(args[0].array()?.len()))),
    Native::new("nil?", 1..=1, |_, args| {
        Ok(matches!(&args[0], Value::Array(xs) if xs.is_empty()).into())
    }),
    Native::new("cons", 2..=2, |_, args| {
        let head = args[0].take();
        build::try_edit(&mut args[1], |items| items.push_front(head))
    })
    .lazy(0..=0),
    Native::new("snoc conj append", 1..=ANY, |_, args| {
        let (array, more) = args.split_at_mut(1);
        build::try_edit(&mut array[0], |items| {
            more.iter_mut().try_for_each(|value| items.push(value.take()))
        })
    })
    .lazy(1..=ANY),
    Native::new("cat concat ⊔ p.arrayConcat", 0..=ANY, concat),
    Native::new("flat flatten ⨆", 1..=1, |_, args| {
        Ok(build::join(&args[0].array()?.items(), &[])?.into())
    })
    .needs(Depth::Elements),
    Native::new("intercalate", 2..=2, |_, args| {
        Ok(build::join(&args[1].array()?.items(), &args[..1])?.into())
    })
    .needs(Depth::Elements)
    .lazy(0..=0),
    Native::new("split", 2..=2, |_, args| {
        Ok(search::split(&args[1].array()?.items(), &args[..1])?.into())
    })
    .needs(Depth::Everything),
    Native::new("range", 1..=3, range),
    Native::new("indexes indices", 1..=1, |_, args| {
        Ok(build::progression(0.0, 1.0, args[0].array()?.len())?.into())
    }),
    Native::new("transpose unzip ⧅", 1..=1, |_, args| {
        Ok(build::transpose(&args[0].array()?.items())?.into())
    })
    .needs(Depth::Elements),
    Native::new("zip", 0..=ANY, |_, args| Ok(build::transpose(args)?.into())),
    Native::new("reverse ⇄ ⇆", 1..=1, |_, args| {
        build::edit(&mut args[0], |items| items.reverse())
    }),
    Native::new("repeat 🔂", 2..=2, |_, args| {
        Ok(build::repeat(&args[..1], natural(&args[1])?)?.into())
    })
    .lazy(0..=0),
    Native::new("cycle 🔁", 2..=2, |_, args| {
        Ok(build::repeat(&args[0].array()?.items(), natural(&args[1])?)?.into())
    }),
    Native::new("hd first car", 1..=1, |_, args| {
        args[0].array().and_then(|_| index(&args[0], &number(0)))
    }),
    Native::new("last", 1..=1, |_, args| {
        nonempty(&args[0]).and_then(|last| index(&args[0], &number(last)))
    }),
    Native::new("tl rest cdr", 1..=1, |_, args| {
        nonempty(&args[0]).and_then(|_| slice::cut(&mut args[0], 1..usize::MAX))
    }),
    Native::new("init", 1..=1, |_, args| {
        nonempty(&args[0]).and_then(|last| slice::cut(&mut args[0], 0..last))
    }),
    Native::new("take", 2..=2, |_, args| take(integer(&args[0])?, &mut args[1])),
    Native::new("drop", 2..=2, |_, args| drop(integer(&args[0])?, &mut args[1])),
    Native::new("takeRight", 2..=2, |_, args| {
        take(integer(&args[0])?.saturating_neg(), &mut args[1])
    }),
    Native::new("dropRight", 2..=2, |_, args| {
        drop(integer(&args[0])?.saturating_neg(), &mut args[1])
    }),
    Native::new("slice", 2..=3, |_, args| match args {
        [start, end, array] => between(integer(start)?, integer(end)?, array),
        _ => between(integer(&args[0])?, i64::MAX, &mut args[1]),
    }),
    Native::new("p.arraySlice", 3..=3, |_, args| {
        between(args[0].float()? as i64, args[1].float()? as i64, &mut args[2])
    }),
    Native::new("chunk", 2..=2, |_, args| {
        let size = whole(&args[0]).and_then(|size| NonZero::new(slice::count(size)));
        let size = size.ok_or_else(|| Error::not("a positive integer", &args[0]))?;
        Ok(slice::chunks(&args[1].array()?.items(), size, |chunk| Ok(chunk.into()))?.into())
    }),
];

/// Joins the parts of a syntax-quoted array.
pub static SPLICED: Native = Native::new("$unquoteSplicing", 0..=ANY, concat);

fn concat(_: &mut Machine, arrays: &mut [Value]) -> Result {
    Ok(build::concat(arrays)?.into())
}

/// The index of the last element.
fn nonempty(array: &Value) -> Result<usize> {
    let last = array.array().ok().and_then(|array| array.len().checked_sub(1));
    last.ok_or_else(|| Error::not("a nonempty array", array))
}

fn between(start: i64, end: i64, array: &mut Value) -> Result {
    let length = array.array()?.len();
    slice::cut(array, slice::boundary(start, length)..slice::boundary(end, length))
}

fn take(count: i64, array: &mut Value) -> Result {
    if count < 0 { between(count, i64::MAX, array) } else { between(0, count, array) }
}

fn drop(count: i64, array: &mut Value) -> Result {
    if count < 0 { between(0, count, array) } else { between(count, i64::MAX, array) }
}

fn range(_: &mut Machine, args: &mut [Value]) -> Result {
    let (start, end) = match args {
        [count] => (0.0, integer(count)? as f64),
        _ => (args[0].float()?, args[1].float()?),
    };
    let step = args.get(2).map_or(Ok(if start > end { -1.0 } else { 1.0 }), Value::float)?;
    if step == 0.0 || step.is_nan() {
        return Err(bad_args("step must be a nonzero number"));
    }
    let steps = (end - start) / step;
    if steps < 0.0 || steps.is_nan() {
        return Err(bad_args("wrong sign for step"));
    }
    Ok(build::progression(start, step, steps.ceil() as usize)?.into())
}
