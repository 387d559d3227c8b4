//! Tuples, associations and particles, and the methods that call, choose and compare.

use super::{LIBRARY, errors};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Intrinsic, Machine, Native};
use crate::engine::value::{Tag, Value};

pub static TUPLE: Tag = Tag::new("tuple");
/// `from -> to`.
pub static ASSOCIATION: Tag = Tag::new("association");
/// Its fields are a [`heading`], the receiver and the arguments, any of which may be a [`HOLE`].
pub static PARTICLE: Tag = Tag::new("particle");
/// A message inside an error. It has the fields of a particle.
pub static MESSAGE: Tag = Tag::new("message");
/// A pattern inside an error.
pub static PATTERN: Tag = Tag::new("pattern");

static HOLE_TAG: Tag = Tag::new("_");
static SCOPE_TAG: Tag = Tag::new("<object>");

/// A part of a particle that a call fills.
pub const HOLE: Value = Value::Token(&HOLE_TAG);
/// The receiver of a message that is written without one.
pub const SCOPE: Value = Value::Token(&SCOPE_TAG);

pub static NATIVES: &[Native] = &[
    Native::new("id", 1..=1, |_, args| Ok(args[0].take())),
    Native::new("not", 1..=1, |_, args| Ok((!args[0].bool()?).into())),
    Native::new("==", 2..=2, |_, args| Ok(args[0].equals_by_value(&args[1]).into()))
        .intrinsic(Intrinsic::Equal),
    Native::new("/=", 2..=2, |_, args| Ok((!args[0].equals_by_value(&args[1])).into()))
        .intrinsic(Intrinsic::Unequal),
    Native::new("->", 2..=2, |_, args| Ok(Value::record(&ASSOCIATION, args))),
    Native::new("from", 1..=1, |_, args| side(&args[0], 0)),
    Native::new("to", 1..=1, |_, args| side(&args[0], 1)),
    Native::new("call", 1..=1, |machine, args| machine.tail_call(args[0].take(), [])),
    Native::new("call:", 2..=2, |machine, args| {
        let (callee, argument) = (args[0].take(), args[1].take());
        match argument.fields(&TUPLE) {
            Some(elements) => machine.tail_call(callee, elements.iter().cloned()),
            None => machine.tail_call(callee, [argument]),
        }
    }),
    Native::new("if:then:else:", 4..=4, |machine, args| {
        if let Some(other) = args[2..].iter().find(|branch| !branch.is_function()) {
            return Err(Error::not("a block", other));
        }
        let branch = if args[1].bool()? { 2 } else { 3 };
        machine.tail_call(args[branch].take(), [])
    }),
];

/// Makes a record from the token of its tag and its fields.
pub static RECORD: Native = Native::new("record", 1..=ANY, |_, args| match args {
    [Value::Token(tag), fields @ ..] => {
        Ok(Value::record(tag, Box::from_iter(fields.iter_mut().map(Value::take))))
    }
    _ => Err(Error::not("a tag", &args[0])),
});

fn side(association: &Value, index: usize) -> Result {
    let sides = association.fields(&ASSOCIATION);
    Ok(sides.ok_or_else(|| Error::not("an association", association))?[index].clone())
}

pub fn tuple(elements: impl Into<Box<[Value]>>) -> Value {
    Value::record(&TUPLE, elements)
}

pub fn particle(selector: &str, parts: impl IntoIterator<Item = Value>) -> Value {
    Value::record(&PARTICLE, Box::from_iter(heading(selector).into_iter().chain(parts)))
}

/// A selector and its method, or `Nil` if it has none.
pub fn heading(selector: &str) -> [Value; 2] {
    [Value::symbol(selector), LIBRARY.get(selector).map_or(Value::Nil, Value::Native)]
}

pub fn is_hole(part: &Value) -> bool {
    matches!(part, Value::Token(tag) if **tag == HOLE_TAG)
}

/// Sends `call:` to `callee`, which spreads a tuple into several arguments.
#[inline]
pub fn call_with(machine: &mut Machine, callee: &Value, argument: Value) -> Result {
    match argument.fields(&TUPLE) {
        Some(elements) => machine.call(callee, &mut elements.to_vec()),
        None => machine.call(callee, &mut [argument]),
    }
}

/// Fills a particle's holes from the left, and sends it.
pub fn call_particle(machine: &mut Machine, callee: &Value, args: &mut [Value]) -> Result {
    let Some([Value::Symbol(selector), method, parts @ ..]) = callee.fields(&PARTICLE) else {
        return Err(errors::not_callable(callee, args));
    };
    let holes = parts.iter().filter(|part| is_hole(part)).count();
    if args.len() < holes {
        return Err(errors::too_few("particle-needed:given:", holes, args.len()));
    }
    let mut args = args.iter_mut();
    let filled = parts.iter().filter_map(|part| {
        if is_hole(part) { args.next().map(Value::take) } else { Some(part.clone()) }
    });
    if method.is_nil() {
        return Err(errors::unknown_selector(selector, &Vec::from_iter(filled)));
    }
    machine.tail_call(method.clone(), filled)
}
