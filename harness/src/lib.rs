//! Documents in, verdicts out: runs the examples in Markdown against any [`Engine`].

mod discover;
mod document;
mod engine;
mod language;
mod lexer;
mod scan;
mod syntax;

pub use engine::{Answer, Definitions, Engine, Outcome, Request};
pub use language::{Language, Reader};
pub use syntax::{Quote, Syntax};
