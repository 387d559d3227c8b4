//! Runs the examples in documents as tests, on any implementation of any language.
//!
//! Describe a [`Language`] by its [`Syntax`], implement [`Engine`], and give a [`Launcher`] of it to a
//! [`Suite`]. This engine adds up the numbers in its code:
//!
//! ````
//! use semeq_harness::{Engine, Language, Launcher, Outcome, Request, Status, Suite, Syntax};
//!
//! struct Adder;
//!
//! impl Engine for Adder {
//!     fn eval(&mut self, request: &Request<'_>) -> Outcome {
//!         match request.code.split_whitespace().map(str::parse::<i64>).sum::<Result<i64, _>>() {
//!             Ok(sum) => Outcome::value(sum.to_string()),
//!             Err(error) => Outcome::error("BadNumber", error.to_string()),
//!         }
//!     }
//!
//!     fn reset(&mut self) {}
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let manual = folder.path().join("manual.md");
//! std::fs::write(&manual, "# Sums\n```sum\n1 2 ;= 3\n1 x ;! BadNumber\n2 2 ;= 5\n```")?;
//!
//! let language = Language::new("sum", Syntax::default());
//! let report = Suite::new([manual]).engine(Launcher::new("mine", [language], || Adder)).run()?;
//!
//! assert!(!report.is_success());
//! let failed: Vec<_> = report.examples().filter(|example| example.status() == Status::Failed).collect();
//! assert_eq!(failed[0].id(), "manual::Sums::3");
//! assert_eq!((failed[0].expected(), failed[0].actual().as_deref()), ("5", Some("4")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ````
//!
//! | To | Use |
//! |---|---|
//! | make each example a test of `cargo test` | [`Suite::test`] |
//! | get the verdicts, as data or as a report | [`Suite::run`] and [`Report`] |
//! | run Python, JavaScript, Ruby, Clojure or a shell | [`Shipped`], and [`Suite::infer`] for results that have no marker |
//! | keep examples from changing files | [`Suite::sandbox`] and [`Sandbox`] |
//! | run an engine in another process | [`EngineCommand`]; [`serve`] is the other end |
//! | keep what passes today from ever slipping | [`Suite::write_lock`] and [`Suite::lock_file`] |
//! | learn why a line passed, failed or was not checked | [`Suite::line`] and [`Suite::explain`] |
//! | rewrite wrong results, make a spec, measure coverage | [`Suite::update`], [`Suite::extract`], [`Suite::coverage`] |

// The stages, in order. Each imports only those above it.
mod model;

mod support;

mod language;

mod value;

mod classify;

mod read;

mod engine;

mod plan;

mod compare;

mod excuse;

mod run;

mod report;

mod tools;

mod suite;

#[cfg(test)]
mod testing;

pub use engine::{Definitions, Engine, EngineCommand, Launcher, Request, Sandbox, Shipped, serve};
pub use language::{Language, Quote, Reader, Syntax};
pub use model::{Answer, Error, ErrorKind, Outcome, Severity};
pub use report::{ExampleResult, Format, Message, Report, Status, harmless};
pub use run::{Baseline, Progress, Shard, Summary};
pub use suite::Suite;
pub use tools::coverage::{Coverage, Topic};
pub use tools::explain::Explanation;
pub use tools::extract::{Spec, SpecFormat};
pub use tools::list::List;
#[doc(hidden)]
pub use tools::project::{DocumentChoice, Project};
pub use tools::update::Update;
