//! Signals: errors as objects, and the handlers that catch or resume them.

use super::super::printer;
use super::dynamics::{value_of, with_binding};
use super::paths::element;
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Context, Depth, Machine, Native};
use crate::engine::language::{brief, describe};
use crate::engine::value::{Entries, Tag, Value};

/// The dynamic variable that holds the signal handler.
pub static HANDLER: Tag = Tag::new("signal handler variable");

pub static NATIVES: &[Native] = &[Native::new("raise", 1..=1, raise).needs(Depth::Everything)];

/// Raises a signal on behalf of a special form.
pub static RAISE: Native = Native::new("form", 1..=1, raise);

/// Takes the reason, the function's name and its arguments.
pub static BAD_ARGS: Native = Native::new("assertArgs", 3..=3, |_, args| {
    Err(Error::raised(object(
        "BadArgs",
        args[0].take(),
        [("fn", args[1].take()), ("args", args[2].take())],
    )))
})
.lazy(1..=2);

/// Takes the value and the patterns.
pub static NO_MATCH: Native = Native::new("match", 2..=2, |_, args| {
    let fields = [("value", args[0].take()), ("patterns", args[1].take())];
    Err(Error::raised(object("NoMatch", "no pattern matches the value", fields)))
});

/// The handler outside all others, which ends the example.
pub static UNHANDLED: Native = Native::new("raise", 1..=1, |_, args| {
    let mut error = unhandled(Error::raised(args[0].take()).in_call("raise", &[]));
    error.signalled = true;
    Err(error)
});

/// Takes a handler and a thunk, whose fiber is cancelled by a signal or when its value has arrived.
pub static CATCH: Native = Native::new("catchWith", 2..=2, |machine, args| {
    let (outer, result) = (machine.context().clone(), Machine::promise());
    let fiber = outer.fork();
    let handler =
        CAUGHT.bind([args[0].take(), outer.0, fiber.0.clone(), Value::Slot(result.clone())]);
    let value = machine.within(fiber.with(Value::Token(&HANDLER), handler), |machine| {
        let value = machine.call(&args[1], &mut [])?;
        machine.settle(value, Depth::Everything)
    })?;
    if let Some(value) = value {
        let result = result.clone();
        machine.watch(value, move |machine, value| {
            fiber.cancel();
            machine.fulfil(&result, value)
        })?;
    }
    Ok(machine.observe(&result))
})
.lazy(0..=0);

/// Takes the handler, the contexts around and inside the `catch`, its promise, and then the signal.
static CAUGHT: Native = Native::new("catchWith", 5..=5, |machine, args| {
    Context(args[2].take()).cancel();
    let handler = args[0].take();
    if let Some(value) =
        machine.within(Context(args[1].take()), |machine| machine.call(&handler, &mut args[4..]))?
    {
        machine.fulfil(args[3].slot()?, value)?;
    }
    Err(Error::new(Kind::Cancelled, "the fiber was cancelled"))
})
.lazy(0..=0);

/// Takes a handler and a thunk.
pub static RESUME: Native = Native::new("resumeWith", 2..=2, |machine, args| {
    let handler = RESUMED.bind([args[0].take(), value_of(machine, &Value::Token(&HANDLER))?]);
    with_binding(machine, Value::Token(&HANDLER), handler, &args[1], &mut [])
})
.lazy(0..=0);

/// Takes the handler, the one outside it, and then the signal.
static RESUMED: Native = Native::new("resumeWith", 3..=3, |machine, args| {
    let (handler, outer) = (args[0].take(), args[1].take());
    with_binding(machine, Value::Token(&HANDLER), outer, &handler, &mut args[2..])
})
.lazy(0..=1);

fn raise(_: &mut Machine, args: &mut [Value]) -> Result {
    Err(Error::raised(args[0].clone()))
}

/// An error object.
pub fn object<const N: usize>(
    err: &str,
    why: impl Into<Value>,
    fields: [(&str, Value); N],
) -> Value {
    super::super::object([("err", err.into()), ("why", why.into())].into_iter().chain(fields))
}

/// Offers an error to the signal handler, whose result stands in for the value that failed.
pub fn handle(machine: &mut Machine, error: Error) -> Result {
    match machine.context().lookup(&Value::Token(&HANDLER)) {
        Some(handler) if error.kind != Kind::Syntax => {
            machine.call(&handler, &mut [signal(&error)])
        }
        _ => Err(unhandled(error)),
    }
}

fn signal(error: &Error) -> Value {
    match (error.kind, &error.culprit) {
        (Kind::Raised, Some(signal)) => signal.clone(),
        (Kind::Unbound, Some(Value::Symbol(name))) => {
            object("NoBinding", &*error.message, [("name", Value::Str(name.clone()))])
        }
        _ => {
            let (function, args) =
                error.call.clone().map(|(name, args)| (name.into(), args)).unwrap_or_default();
            object(&name(error), &*error.message, [("fn", function), ("args", args.into())])
        }
    }
}

/// An unknown name stays one when handlers have passed it on, so that a bare `;!` refuses it.
fn unhandled(error: Error) -> Error {
    match (field(&error, "err"), field(&error, "name")) {
        (Some(err), Some(Value::Str(name))) if err == "NoBinding".into() => Error::unbound(&name),
        _ => error,
    }
}

fn field(error: &Error, key: &str) -> Option<Value> {
    element(error.culprit.as_ref().filter(|_| error.kind == Kind::Raised)?, &key.into())
}

/// The `err` of an error.
pub fn name(error: &Error) -> String {
    match (error.kind, field(error, "err")) {
        (_, Some(Value::Str(err))) => err.to_string(),
        (Kind::Raised, _) => "signal".to_owned(),
        (Kind::Named(name), _) => name.to_owned(),
        _ => "BadArgs".to_owned(),
    }
}

pub fn message(error: &Error) -> String {
    match (error.kind, &error.culprit, field(error, "why")) {
        (Kind::Unbound, ..) => format!("NoBinding: {}", describe(error, printer::write)),
        (Kind::Raised, Some(Value::Table(signal)), Some(Value::Str(why)))
            if !is_from_raise(error) =>
        {
            let details = Entries::from_iter(
                signal.entries().iter().skip(2).map(|(k, v)| (k.clone(), v.clone())),
            );
            format!("{why}: {}", brief(&details.into(), printer::write))
        }
        (Kind::Raised, Some(signal), _) => {
            format!("unhandled signal {}", brief(signal, printer::write))
        }
        _ => describe(error, printer::write),
    }
}

fn is_from_raise(error: &Error) -> bool {
    matches!(error.call, Some(("raise", _)))
}
