//! Runs each example in `manual.md` as a test: `cargo test --example rpn`.

mod engine;

use semeq_harness::{Launcher, Suite};

fn main() -> std::process::ExitCode {
    let engine = Launcher::new("rpn", [engine::language()], engine::Rpn::default);
    Suite::new(["examples/rpn/manual.md"]).engine(engine).test()
}
