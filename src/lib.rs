//! The built-in engine of semeq: the array libraries of Jaspr, ABS, Arc, Atomo and Idio on one core.

mod builtin;

pub use builtin::{Builtin, Limits, languages};
