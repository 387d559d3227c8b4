//! Idio's functions, and those that its special forms lower to.

mod arrays;
mod numbers;
mod values;

pub use self::arrays::{COPY, FOR_EACH, INDEX, SET_INDEX, TO_LIST};
use super::UNSPEC;
use crate::engine::error::Result;
use crate::engine::eval::Library;
use crate::engine::value::Value;

pub static LIBRARY: Library = Library::new(&[arrays::NATIVES, numbers::NATIVES, values::NATIVES]);

/// The result of a function that is called only for its `effect`.
fn unspecified(effect: Result<()>) -> Result {
    effect.map(|()| Value::Token(&UNSPEC))
}
