//! What must hold in every language. Each language's own behaviour is tested by `spec/`.

mod agreement;
mod memory;
mod mutants;
mod printed;
mod round_trip;

use proptest::test_runner::{Config, RngSeed};
use semeq_harness::{Answer, Engine, Request};

use crate::Builtin;

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

/// The printed value of code that must have one.
fn value_of(engine: &mut Builtin, lang: &str, code: &str) -> String {
    let mut request = Request::new(lang, code);
    request.timeout = std::time::Duration::MAX;
    match engine.eval(&request).answer {
        Answer::Value(value) => value,
        answer => panic!("{lang}: `{code}` gave {answer:?}"),
    }
}
