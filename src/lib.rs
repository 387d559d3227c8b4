//! The built-in engine of semeq: the array libraries of Jaspr, ABS, Arc, Atomo and Idio on one core.
//!
//! To test documents against an engine of your own, depend on `semeq-harness` instead.

mod builtin;
mod engine;

pub use builtin::{Builtin, languages};
pub use engine::limits::Limits;
/// The harness whose traits [`Builtin`] implements.
pub use semeq_harness as harness;
