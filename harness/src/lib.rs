//! Documents in, verdicts out: runs the examples in Markdown against any [`Engine`].
//!
//! Describe a [`Language`] by its [`Syntax`], implement [`Engine`], and give a [`Launcher`] of it to a
//! [`Suite`]. [`Suite::test`] then makes each example a test of `cargo test`, and [`Suite::run`] gives
//! a [`Report`]. An engine in another process is an [`EngineCommand`].

// The stages, in order. Each imports only those above it.
mod model;

mod support;

mod language;

mod read;

mod engine;

mod run;

mod report;

mod tools;

mod suite;

#[cfg(test)]
mod testing;

pub use engine::{Definitions, Engine, EngineCommand, Launcher, Request, Shipped, serve};
pub use language::{Language, Quote, Reader, Syntax};
pub use model::{Answer, Error, Outcome};
pub use report::{Format, Report, harmless};
pub use run::{Baseline, Progress, Shard, Summary};
pub use suite::Suite;
pub use tools::coverage::{Coverage, Topic};
pub use tools::extract::{Spec, SpecFormat};
pub use tools::list::List;
#[doc(hidden)]
pub use tools::project::Project;
pub use tools::update::Update;
