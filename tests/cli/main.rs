//! Tests of the `semeq` command, as a user runs it.

mod completions;
mod config;
mod eval;
mod inputs;
mod coverage;
mod engines;
mod extract;
mod project;
mod test;
mod update;
mod serve;
