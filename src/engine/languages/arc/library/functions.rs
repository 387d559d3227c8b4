//! Calling functions, making them from others, and failing.

use super::super::{printer, truth};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::list;
use crate::engine::limits::check_output;
use crate::engine::print::to_text;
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
    Native::new("err", 1..=ANY, raise),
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

static ANDF: Native = Native::new("andf", 1..=ANY, |machine, args| {
    let mut result = truth(true);
    for predicate in list::items(&args[0])? {
        result = machine.call(&predicate, &mut args[1..].to_vec())?;
        if result.is_nil() {
            break;
        }
    }
    Ok(result)
});

fn raise(_: &mut Machine, args: &mut [Value]) -> Result {
    let mut message = to_text(&args[0], printer::display)?;
    for detail in &args[1..] {
        message.extend([" ", &to_text(detail, printer::write)?]);
        check_output(message.len())?;
    }
    Err(Error::new(Kind::Raised, message))
}
