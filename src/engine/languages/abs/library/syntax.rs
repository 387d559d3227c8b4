//! The run-time steps of literals, destructuring, `...` and `for … in`.

use super::{access, arrays, callbacks, elements, error, join, shown, type_name};
use crate::engine::eval::{ANY, Intrinsic, Native};
use crate::engine::kernel::{build, number};
use crate::engine::value::{Entries, Items, Value};

/// Runs before the last statement of a program.
pub static LAST_STATEMENT: Native = Native::new(";", 0..=0, |machine, _| {
    machine.begin_last_statement();
    Ok(Value::Nil)
});

/// A string from its pieces.
pub static TEMPLATE: Native = Native::new("\"\"", 0..=ANY, |_, pieces| join(pieces, ""));

/// What `$name` stands for, given what the name holds. The builtin of that name is no variable.
pub static MENTION: Native = Native::new("$", 2..=2, |_, args| {
    Ok(match &args[0] {
        Value::Unset => "".into(),
        Value::Native(builtin) if builtin.name() == args[1].str()?.as_str() => "".into(),
        value => value.clone(),
    })
});

/// A hash from keys and values in turn.
pub static HASH: Native = Native::new("{}", 0..=ANY, |_, args| {
    let pairs = args.as_chunks_mut().0.iter_mut().map(|[key, value]| match key {
        Value::Str(_) => Ok((key.take(), value.take())),
        _ => Err(error(format!("unusable as hash key: {}", type_name(key)))),
    });
    pairs.collect::<Result<Entries, _>>().map(Value::from)
});

/// The part of `[whole, position, name]` that a destructuring assignment gives to that name.
pub static PART: Native = Native::new("=", 3..=3, |_, args| match &args[0] {
    Value::Array(_) => access::index(&args[0], &args[1]),
    Value::Table(_) => access::index(&args[0], &args[2]),
    other => {
        Err(error(format!("only an array or a hash can be destructured, got {}", shown(other))))
    }
});

/// `...`, given the parameters and then an array of the surplus arguments.
pub static ARGUMENTS: Native = Native::new("...", 1..=ANY, |_, args| {
    let (params, surplus) = args.split_at(args.len() - 1);
    let given = params.iter().filter(|param| !matches!(param, Value::Unset));
    let mut all: Items = given.cloned().collect();
    all.extend_from_slice(&elements(&surplus[0])?)?;
    Ok(all.into())
});

/// Joins the arrays that stand for a list with `...` in it.
pub static SPREAD: Native =
    Native::new("...", 0..=ANY, |_, arrays| Ok(build::concat(arrays)?.into()));

/// Calls a function with such a list.
pub static APPLY: Native = Native::new("()", 2..=2, callbacks::apply);

/// The keys of a hash in the order of a loop, or `false` for an array.
pub static KEYS_IN_ORDER: Native = Native::new("for", 1..=1, |_, args| match &args[0] {
    Value::Array(_) => Ok(false.into()),
    Value::Table(hash) => {
        arrays::sorted(hash.entries().keys().cloned().collect::<Items>()).map(Value::from)
    }
    other => Err(error(format!("{} is a {}, not an iterable", shown(other), type_name(other)))),
});

pub static HAS_INDEX: Native = Native::new("for", 2..=2, |_, args| {
    Ok(((args[1].float()? as usize) < elements(&args[0])?.len()).into())
})
.intrinsic(Intrinsic::HasIndex);

pub static NEXT_INDEX: Native =
    Native::new("for", 2..=2, |_, args| number::add(&args[0], &args[1])).intrinsic(Intrinsic::Add);
