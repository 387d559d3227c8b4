//! The methods, each named by its selector. The receiver is the first argument.
//!
//! A type error in any of them is reported as the message that was not understood.

pub mod errors;
mod lists;
pub mod messages;
mod numbers;
mod traversals;

use crate::engine::eval::Library;

pub static LIBRARY: Library =
    Library::new(&[lists::NATIVES, traversals::NATIVES, numbers::NATIVES, messages::NATIVES]);
