//! Documents in, verdicts out: runs the examples in Markdown against any [`Engine`].

mod document;
mod engine;
mod language;

pub use engine::{Answer, Definitions, Engine, Outcome, Request};
pub use language::{Language, Quote, Reader, Syntax};
