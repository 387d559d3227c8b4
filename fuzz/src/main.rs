//! One libFuzzer binary for all targets. `fuzz/run` names one in `SEMEQ_FUZZ`, and starts the
//! binary in that target's folder.

#![no_main]

mod documents;
mod formats;
mod language;
mod lock;
mod mutate;
mod seeds;

use std::sync::LazyLock;
use std::time::Duration;

use semeq::{Builtin, Limits};
use semeq_harness::Language;

/// With the limits of [`engine`], short enough that a runaway program costs the search little.
const TIMEOUT: Duration = Duration::from_millis(10);

static LANGUAGES: LazyLock<Vec<Language>> = LazyLock::new(semeq::languages);

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let name = std::env::var("SEMEQ_FUZZ").expect("SEMEQ_FUZZ names a target");
    match LANGUAGES.iter().find(|language| language.name() == name) {
        Some(language) => Target::Language(language),
        None if name == "scanner" => Target::Scanner,
        None if name == "updater" => Target::Updater,
        None if name == "lock" => Target::Lock,
        None => {
            let format = formats::ALL.iter().find(|format| format.name == name);
            Target::Format(format.unwrap_or_else(|| panic!("there is no target named `{name}`")))
        }
    }
});

enum Target {
    Language(&'static Language),
    Scanner,
    Updater,
    Lock,
    Format(&'static formats::Format),
}

fn engine() -> Builtin {
    let mut limits = Limits::default();
    (limits.memory, limits.output) = (2 << 20, 16 << 10);
    (limits.depth, limits.nesting) = (300, 60);
    Builtin::with_limits(limits)
}

libfuzzer_sys::fuzz_target!(init: seeds::write(), |input: &[u8]| match *TARGET {
    Target::Language(language) => language::run(language, input),
    Target::Scanner => documents::scan(input, "md"),
    Target::Updater => documents::update(input, "md"),
    Target::Lock => lock::run(input),
    Target::Format(format) => {
        documents::scan(input, format.extension);
        documents::update(input, format.extension);
    }
});
