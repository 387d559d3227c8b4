//! Documents in, verdicts out: runs the examples in Markdown against any [`Engine`].

mod adapters;
mod discover;
mod document;
mod engine;
mod language;
mod lexer;
mod protocol;
mod scan;
mod syntax;

pub use engine::{Answer, Definitions, Engine, Outcome, Request};
pub use language::{Language, Reader};
pub use protocol::{EngineCommand, ProcessEngine, ProcessError, serve};
pub use syntax::{Quote, Syntax};
