//! Calls of values that are no functions, and the functions that combine functions.

use super::super::form;
use super::super::lower::{Lowering, Origin};
use super::objects::{self, CODE, SCOPE_KEY};
use super::values::is_closure_with;
use super::{bad_args, integer, paths, signals};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Depth, Intrinsic, Machine, Native, check_arity};
use crate::engine::value::{Entries, Value};

/// A function that only passes its arguments on, and so waits for none of them.
const fn passing(
    names: &'static str,
    arity: std::ops::RangeInclusive<usize>,
    run: fn(&mut Machine, &mut [Value]) -> Result,
) -> Native {
    Native::new(names, arity, run).lazy(0..=ANY)
}

pub static NATIVES: &[Native] = &[
    Native::new("apply", 2..=2, |machine, args| {
        let arguments = args[1].take_items()?;
        machine.tail_call(args[0].take(), arguments)
    }),
    passing("id", 1..=1, first),
    passing("const", 1..=1, |_, args| Ok(CONSTANT.bind(args))),
    passing("comp ∘", 0..=ANY, |_, args| Ok(COMPOSED.bind([args.to_vec().into()]))),
    passing("partial", 1..=ANY, partial),
    passing("curry", 1..=1, |_, args| Ok(CURRIED.bind(args))),
    passing("uncurry", 1..=1, |_, args| Ok(UNCURRIED.bind(args))),
];

static CONSTANT: Native = passing("const", 1..=ANY, first);
static CURRIED: Native = passing("curry", 1..=ANY, partial);

static APPLIED: Native = passing("partial", 1..=ANY, |machine, args| {
    machine.tail_call(args[0].take(), args[1..].iter_mut().map(Value::take))
});

static COMPOSED: Native = passing("comp", 1..=ANY, |machine, args| {
    let (functions, args) = args.split_at_mut(1);
    let mut functions = functions[0].array()?.iter().rev();
    let Some(innermost) = functions.next() else {
        return check_arity(&(1..=1), args).and_then(|()| first(machine, args));
    };
    let value = machine.call(&innermost, args)?;
    functions.try_fold(value, |value, function| machine.call(&function, &mut [value]))
});

static UNCURRIED: Native = passing("uncurry", 2..=ANY, |machine, args| {
    let last = args.len() - 1;
    let unary = machine.call(&args[0].take(), &mut args[1..last])?;
    machine.tail_call(unary, [args[last].take()])
});

/// Takes an array or an object, and then an index or a key.
pub static INDEX: Native =
    Native::new("index", 2..=2, |_, args| index(&args[0], &args[1])).intrinsic(Intrinsic::Index);

/// Takes an array of keys, and then a value for each.
pub static OBJECT: Native = Native::new("{}", 1..=ANY, |_, args| {
    let (keys, values) = args.split_at_mut(1);
    let entries = keys[0]
        .array()?
        .iter()
        .zip(values)
        .map(|(key, value)| Ok((objects::key(&key)?, value.take())));
    Ok(entries.collect::<Result<Entries>>()?.into())
})
.needs(Depth::Elements)
.lazy(1..=ANY);

fn first(_: &mut Machine, args: &mut [Value]) -> Result {
    Ok(args[0].take())
}

fn partial(_: &mut Machine, args: &mut [Value]) -> Result {
    Ok(APPLIED.bind(args))
}

/// A number indexes an array, and a string an object; `[]` and `{}` construct one.
pub fn call_data(machine: &mut Machine, callee: &Value, args: &mut [Value]) -> Result {
    match callee {
        Value::Float(_) | Value::Str(_) => {
            check_arity(&(1..=1), args)?;
            match paths::element(&args[0], callee) {
                Some(element) => Ok(element),
                None => machine.tail_call((&INDEX).into(), [args[0].take(), callee.clone()]),
            }
        }
        Value::Array(array) if array.is_empty() => Ok(args.iter_mut().map(Value::take).collect()),
        Value::Table(table) if table.len() == 0 => {
            let (pairs, []) = args.as_chunks_mut::<2>() else {
                return Err(bad_args("expected a value for each key"));
            };
            let keys = pairs.iter().map(|[key, _]| key.clone()).collect();
            let values = pairs.iter_mut().map(|[_, value]| value.take());
            machine.tail_call((&OBJECT).into(), [keys].into_iter().chain(values))
        }
        Value::Table(_) if is_closure_with(callee, CODE) => {
            let function = from_plain_closure(machine, callee)?;
            machine.tail_call(function, args.iter_mut().map(Value::take))
        }
        _ => {
            let fields = [("callee", callee.clone()), ("args", args.to_vec().into())];
            Err(Error::raised(signals::object("NotCallable", "not callable", fields)))
        }
    }
}

pub fn index(container: &Value, key: &Value) -> Result {
    match key {
        Value::Str(_) => objects::table(container).map(drop),
        _ => container.array().and_then(|_| integer(key).map(drop)),
    }?;
    paths::element(container, key).ok_or_else(|| {
        let fields = [("key", key.clone()), ("in", container.clone())];
        Error::raised(signals::object("NoKey", "no such index or key", fields))
    })
}

/// The function that an object with a scope and code stands for. Its scope's `value` holds its names.
fn from_plain_closure(machine: &mut Machine, closure: &Value) -> Result {
    let closure = machine.wait(closure.clone(), Depth::Everything)?;
    let names = paths::element(&index(&closure, &SCOPE_KEY.into())?, &"value".into());
    let names = objects::take_entries(&mut names.unwrap_or_else(|| Entries::default().into()))?;
    let bindings = Entries::from_iter(
        names.iter().map(|(name, value)| (name.clone(), form!["", value.clone()])),
    );
    let source = form!["p.closure", bindings, index(&closure, &CODE.into())?];
    let code = Lowering::new(machine, Origin::Eval).sequence(&[source])?;
    machine.evaluate(&code)
}
