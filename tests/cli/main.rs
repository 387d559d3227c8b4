//! Tests of the `semeq` command, as a user runs it.

mod completions;
mod config;
mod eval;
mod inputs;
mod project;
mod test;
mod update;
