//! Runs each example of the specification, and each recorded answer, as a test of its own.

use std::process::ExitCode;

use semeq_harness::{Launcher, Suite};

fn main() -> ExitCode {
    let engine = Launcher::new("builtin", semeq::languages(), semeq::Builtin::default)
        .update_flags(Vec::new());
    Suite::new(["spec", "tests/recorded", "README.md", "docs/writing-examples.md"])
        .engine(engine)
        .test()
}
