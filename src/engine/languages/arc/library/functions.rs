//! Calling functions, and making them from others.

use super::super::{eval, lower, name_of, truth};
use super::apply_test;
use super::tables::new_table;
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::list;
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("idfn", 1..=1, |_, args| Ok(args[0].take())),
    Native::new("apply", 1..=ANY, |machine, args| {
        let [function, first @ .., last] = args else {
            return machine.tail_call(args[0].take(), []);
        };
        let spread = list::items(last)?;
        machine.tail_call(function.take(), first.iter_mut().map(Value::take).chain(spread))
    }),
    Native::new("get", 1..=1, |_, args| Ok(GET.bind(&*args))),
    Native::new("compare", 2..=2, |_, args| Ok(COMPARE.bind(&*args))),
    Native::new("only", 1..=1, |_, args| Ok(ONLY.bind(&*args))),
    Native::new("andf", 0..=ANY, |_, args| Ok(ANDF.bind([list::of(args.to_vec())?]))),
    Native::new("orf", 0..=ANY, |_, args| Ok(ORF.bind([list::of(args.to_vec())?]))),
    Native::new("testify", 1..=1, |_, args| {
        Ok(if args[0].is_function() { args[0].take() } else { PASSES.bind(&*args) })
    }),
    Native::new("memo", 1..=1, |_, args| Ok(MEMO.bind([args[0].take(), new_table()]))),
    Native::new("eval", 1..=1, |machine, args| eval(machine, &args[0])),
    Native::new("bound", 1..=1, |machine, args| {
        let name = name_of(&args[0]).ok_or_else(|| Error::not("a symbol", &args[0]))?;
        let value = machine.globals.find(name).map_or(Value::Unset, |global| global.get());
        let is_constant = !matches!(args[0], Value::Symbol(_));
        Ok(truth(is_constant || !matches!(value, Value::Unset) || lower::form(name).is_some()))
    }),
];

// Each of these takes the arguments of the function that made it, and then its own.

static GET: Native =
    Native::new("get", 2..=2, |machine, args| machine.tail_call(args[1].take(), [args[0].take()]));

static COMPARE: Native = Native::new("compare", 4..=4, |machine, args| {
    let (functions, values) = args.split_at_mut(2);
    let first = machine.call(&functions[1], &mut values[..1])?;
    let second = machine.call(&functions[1], &mut values[1..])?;
    machine.tail_call(functions[0].take(), [first, second])
});

static ONLY: Native = Native::new("only", 1..=ANY, |machine, args| match args.get(1) {
    None | Some(Value::Nil) => Ok(Value::Nil),
    Some(_) => machine.tail_call(args[0].take(), args[1..].iter_mut().map(Value::take)),
});

static ANDF: Native = Native::new("andf", 1..=ANY, |machine, args| until(false, machine, args));

static ORF: Native = Native::new("orf", 1..=ANY, |machine, args| until(true, machine, args));

/// Applies a test to a value.
pub static PASSES: Native =
    Native::new("testify", 2..=2, |machine, args| apply_test(machine, &args[0], &args[1]));

/// The table holds each result under its list of arguments. No program sees it, so it can hold `nil`.
static MEMO: Native = Native::new("memo", 2..=ANY, |machine, args| {
    let (own, given) = args.split_at_mut(2);
    let (results, key) = (own[1].table()?, list::of(given.iter().cloned())?);
    if let Some(result) = results.get(&key) {
        return Ok(result);
    }
    let result = machine.call(&own[0], given)?;
    results.insert(key, result.clone());
    Ok(result)
});

/// Takes a list of predicates and their arguments, and calls them until one's truth is `decisive`.
fn until(decisive: bool, machine: &mut Machine, args: &[Value]) -> Result {
    let mut result = truth(!decisive);
    for predicate in list::items(&args[0])? {
        result = machine.call(&predicate, &mut args[1..].to_vec())?;
        if result.is_nil() != decisive {
            break;
        }
    }
    Ok(result)
}
