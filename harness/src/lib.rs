//! Documents in, verdicts out: runs the examples in Markdown against any [`Engine`].
//!
//! Describe a [`Language`] by its [`Syntax`], implement [`Engine`], and give a [`Launcher`] of it to a
//! [`Suite`]. [`Suite::test`] then makes each example a test of `cargo test`, and [`Suite::run`] gives
//! a [`Report`]. An engine in another process is an [`EngineCommand`].

mod adapters;
mod atomic;
mod baseline;
mod coverage;
mod discover;
mod document;
mod engine;
mod error;
mod extract;
mod judge;
mod language;
mod launcher;
mod lexer;
mod libtest;
mod load;
mod markdown;
mod notation;
mod panics;
mod protocol;
mod report;
mod run;
mod scan;
mod select;
mod spec_json;
mod suite;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod update;
mod verdict;
mod workers;

pub use baseline::Baseline;
pub use coverage::{Coverage, Topic};
pub use engine::{Answer, Definitions, Engine, Outcome, Request};
pub use error::Error;
pub use extract::{Spec, SpecFormat};
pub use language::{Language, Reader};
pub use launcher::Launcher;
pub use protocol::{EngineCommand, serve};
pub use report::{Format, Report, Summary};
pub use run::Progress;
pub use select::Shard;
pub use suite::Suite;
pub use syntax::{Quote, Syntax};
pub use update::Update;
