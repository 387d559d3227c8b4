//! Leaving a computation early: errors, their handlers, and continuations.

use super::super::{Arc, printer, string};
use super::or_nil;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::language::Language;
use crate::engine::limits::check_output;
use crate::engine::print::to_text;
use crate::engine::value::{Slot, Tag, Value};

/// What a handler receives. Its one field is the error's message.
static EXCEPTION: Tag = Tag::with_identity("exception");

pub static NATIVES: &[Native] = &[
    Native::new("err", 1..=ANY, raise),
    Native::new("on-err", 2..=2, |machine, args| match machine.call(&args[1], &mut []) {
        Err(error) if error.is_catchable() => {
            let exception = Value::record(&EXCEPTION, [Arc.error_message(&error).into()]);
            machine.tail_call(args[0].take(), [exception])
        }
        result => result,
    }),
    Native::new("details", 1..=1, |_, args| match args[0].fields(&EXCEPTION) {
        Some([Value::Str(message)]) => Ok(string(message)),
        _ => Err(Error::not("an exception", &args[0])),
    }),
    Native::new("protect", 2..=2, |machine, args| match machine.call(&args[0], &mut []) {
        Err(error) if error.kind == Kind::Stopped => Err(error),
        result => machine.call(&args[1], &mut []).and(result),
    }),
    Native::new("ccc", 1..=1, with_continuation),
];

/// Takes a slot that says whether its `ccc` is still running, and the value for that to give.
static CONTINUE: Native = Native::new("continuation", 1..=ANY, |_, args| {
    if args[0].slot()?.get().is_nil() {
        return Err(Error::unsupported("calling a continuation after its `ccc` has ended"));
    }
    Err(Error::new(Kind::Escape, "").about(Value::cons(args[0].clone(), or_nil(args, 1).clone())))
});

fn with_continuation(machine: &mut Machine, args: &mut [Value]) -> Result {
    let is_running = Value::Slot(Slot::new(true.into()));
    let result = machine.call(&args[0], &mut [CONTINUE.bind([is_running.clone()])]);
    is_running.slot()?.replace(Value::Nil);
    result.or_else(|error| match (error.kind, &error.culprit) {
        (Kind::Escape, Some(Value::Pair(jump))) if jump.head().is(&is_running) => Ok(jump.tail()),
        _ => Err(error),
    })
}

fn raise(_: &mut Machine, args: &mut [Value]) -> Result {
    let mut message = to_text(&args[0], printer::display)?;
    for detail in &args[1..] {
        message.extend([" ", &to_text(detail, printer::write)?]);
        check_output(message.len())?;
    }
    Err(Error::new(Kind::Raised, message))
}
