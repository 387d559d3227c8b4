//! The engine: one core ([`value`], [`eval`]), one array [`kernel`], and five thin [`languages`].

pub mod brackets;
pub mod cursor;
pub mod error;
pub mod eval;
pub mod kernel;
pub mod language;
pub mod languages;
pub mod limits;
pub mod print;
pub mod printed;
pub mod value;
