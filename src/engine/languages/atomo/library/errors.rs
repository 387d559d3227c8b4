//! Errors, which Atomo raises as particles.

use super::messages::{self, HOLE, MESSAGE, PARTICLE, PATTERN};
use crate::engine::error::{Error, Kind};
use crate::engine::eval::{ANY, Native};
use crate::engine::value::Value;

const NOT_UNDERSTOOD: &str = "did-not-understand";

/// Stands in for a method that does not exist. It takes the selector before the receiver.
pub static UNKNOWN_SELECTOR: Native =
    Native::new("send", 2..=ANY, |_, args| Err(unknown_selector(args[0].str()?, &args[1..])));

/// Raises for a pattern and the value that does not fit it.
pub static MISMATCH: Native = Native::new("match", 2..=2, |_, args| {
    let pattern = Value::record(&PATTERN, [args[0].take()]);
    Err(raise("pattern:did-not-match:", [pattern, args[1].take()]))
});

/// Raises the particle that has this selector and these arguments.
#[cold]
pub fn raise<const N: usize>(selector: &str, arguments: [Value; N]) -> Error {
    Error::raised(section(selector, arguments))
}

/// The particle with these arguments, whose receiver is a hole.
pub fn section<const N: usize>(selector: &str, arguments: [Value; N]) -> Value {
    messages::particle(selector, std::iter::once(HOLE).chain(arguments))
}

pub fn empty_list() -> Error {
    raise("empty-list", [])
}

pub fn could_not_find(type_name: &str, value: &Value) -> Error {
    raise("could-not-find:in:", [type_name.into(), value.clone()])
}

pub fn too_few(selector: &str, needed: usize, given: usize) -> Error {
    raise(selector, [needed, given].map(|count| Value::Int(count as i64)))
}

/// The error for a message that its method refuses. `parts` are the receiver and the arguments.
#[cold]
pub fn not_understood(selector: &str, parts: &[Value]) -> Error {
    let message = Value::record(&MESSAGE, [&messages::heading(selector), parts].concat());
    raise("did-not-understand:", [message])
}

/// The same particle, but marked as a mistake in the example, which a bare `;!` does not accept.
pub fn unknown_selector(selector: &str, parts: &[Value]) -> Error {
    let mut error = not_understood(selector, parts);
    error.kind = Kind::Unbound;
    error
}

pub fn not_callable(callee: &Value, args: &[Value]) -> Error {
    match args {
        [] => not_understood("call", std::slice::from_ref(callee)),
        [only] => not_understood("call:", &[callee.clone(), only.clone()]),
        _ => not_understood("call:", &[callee.clone(), messages::tuple(args)]),
    }
}

pub fn not_a_condition(value: &Value) -> Error {
    let mut error = Error::new(Kind::Named(NOT_UNDERSTOOD), "the condition is not a Boolean");
    // A method further out, whose block holds the condition, must not be named as its source.
    error.signalled = true;
    error.about(value.clone())
}

/// The particle that stands for `error`, if Atomo has one.
pub fn particle(error: &Error) -> Option<Value> {
    match (error.kind, &error.call, &error.culprit) {
        (Kind::Raised | Kind::Unbound, _, particle) => particle.clone(),
        (Kind::Type, Some((selector, parts)), _) => particle(&not_understood(selector, parts)),
        (Kind::Arity, _, Some(Value::Array(given))) => {
            particle(&too_few("block-expected:given:", error.required, given.len()))
        }
        _ => None,
    }
}

/// The first word of the error's particle.
pub fn name(error: &Error) -> String {
    let particle = particle(error).unwrap_or_default();
    match (particle.fields(&PARTICLE), error.kind) {
        (Some([Value::Symbol(selector), ..]), _) => selector.split(':').take(1).collect(),
        (_, Kind::Arithmetic) => "arithmetic".to_owned(),
        _ => NOT_UNDERSTOOD.to_owned(),
    }
}
