//! The built-in engine, as the harness sees it.

use semeq_harness::{Answer, Engine, Language, Outcome, Request};

/// The languages that [`Builtin`] runs.
pub fn languages() -> Vec<Language> {
    Vec::new()
}

/// What one example may use.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of live values.
    pub memory: usize,
    /// Calls in progress.
    pub depth: usize,
    /// Levels of code or data inside one another.
    pub nesting: usize,
    /// Bytes printed.
    pub output: usize,
}

/// The built-in engine.
#[derive(Default)]
pub struct Builtin {}

impl Builtin {
    /// An engine with other limits than the default ones.
    pub fn with_limits(_limits: Limits) -> Self {
        Self {}
    }
}

impl Engine for Builtin {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        Answer::Stopped(format!("no language named {}", request.lang)).into()
    }

    fn reset(&mut self) {}
}
