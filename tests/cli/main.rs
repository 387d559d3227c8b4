//! Tests of the `semeq` command, as a user runs it.

mod check;
mod ci;
mod completions;
mod config;
mod coverage;
mod engines;
mod eval;
mod explain;
mod extract;
mod finding;
mod formats;
mod inputs;
mod kinds;
mod lock;
mod manual;
mod marks;
mod node;
mod project;
mod python;
mod rules;
mod serve;
#[cfg(unix)]
mod shell;
mod test;
mod update;
mod watch;
