//! What applies to any value: its type, its truth and equality.

use super::super::{is_magic, is_true};
use super::objects::{CODE, SCOPE_KEY};
use super::sets::comparing;
use crate::engine::eval::{ANY, Intrinsic, Native};
use crate::engine::value::Value;

/// A predicate of one value.
macro_rules! predicate {
    ($names:literal, $test:expr) => {
        Native::new($names, 1..=1, |_, args| {
            let test: fn(&Value) -> bool = $test;
            Ok(test(&args[0]).into())
        })
    };
}
pub(super) use predicate;

pub static NATIVES: &[Native] = &[
    Native::new("typeOf", 1..=1, |_, args| Ok(type_of(&args[0]).into())),
    predicate!("null?", Value::is_nil),
    predicate!("boolean?", |value| type_of(value) == "boolean"),
    predicate!("number?", |value| type_of(value) == "number"),
    predicate!("string?", |value| type_of(value) == "string"),
    predicate!("array?", |value| type_of(value) == "array"),
    predicate!("object?", |value| type_of(value) == "object"),
    predicate!("magic?", is_magic),
    predicate!("closure?", |value| is_closure_with(value, SCOPE_KEY)),
    predicate!("function?", |value| is_closure_with(value, CODE)),
    predicate!("true?", is_true),
    predicate!("no ¬ not not? false?", |value| !is_true(value)),
    Native::new("and? ∧", 0..=ANY, |_, args| Ok(args.iter().all(is_true).into())),
    Native::new("or? ∨", 0..=ANY, |_, args| Ok(args.iter().any(is_true).into())),
    Native::new("xor? ⊕", 0..=ANY, |_, args| {
        Ok(args.iter().fold(false, |odd, next| odd != is_true(next)).into())
    }),
    comparing("eq?", 2..=2, |_, args| Ok(all_equal(args).into())).intrinsic(Intrinsic::Equal),
    comparing("= ==", 0..=ANY, |_, args| Ok(all_equal(args).into())).intrinsic(Intrinsic::Equal),
    comparing("/= != ≠", 0..=ANY, |_, args| Ok((!all_equal(args)).into()))
        .intrinsic(Intrinsic::Unequal),
    Native::new("p.is?", 2..=2, |_, args| {
        Ok(if args[0].sharing().is_some() { args[0].is(&args[1]) } else { all_equal(args) }.into())
    }),
];

#[inline]
fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Nil => "null",
        Value::Bool(_) => "boolean",
        Value::Float(_) => "number",
        Value::Str(_) => "string",
        Value::Array(_) => "array",
        _ => "object",
    }
}

/// Whether the value is a function, or an object with a scope and this key.
pub fn is_closure_with(value: &Value, key: &str) -> bool {
    match value {
        Value::Table(table) => [SCOPE_KEY, key].iter().all(|&key| table.get(&key.into()).is_some()),
        _ => value.is_function(),
    }
}

fn all_equal(values: &[Value]) -> bool {
    values.is_sorted_by(|a, b| a == b)
}
