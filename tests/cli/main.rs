//! Tests of the `semeq` command, as a user runs it.

mod completions;
mod project;
mod update;
