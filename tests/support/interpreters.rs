//! Tests that need an interpreter which a machine may lack.

use std::env;

use libtest_mimic::{Completion, Failed, Trial};

/// The engines whose interpreter is optional, each with that program. Python and Node are required.
const OPTIONAL: [(&str, &str); 3] = [("ruby", "ruby"), ("clojure", "clojure"), ("shell", "bash")];

/// A test that is ignored if one of `engines` has no interpreter here, unless `CI` is set.
pub fn trial(
    name: impl Into<String>,
    engines: &[impl AsRef<str>],
    test: impl FnOnce() -> Result<(), Failed> + Send + 'static,
) -> Trial {
    let missing = OPTIONAL.into_iter().find(|(engine, program)| {
        engines.iter().any(|needed| needed.as_ref() == *engine) && !is_installed(program)
    });
    Trial::ignorable_test(name, move || match missing {
        Some((_, program)) if env::var_os("CI").is_none() => {
            Ok(Completion::ignored_with(format!("`{program}` is not installed")))
        }
        _ => test().map(|()| Completion::Completed),
    })
}

fn is_installed(program: &str) -> bool {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|bin| bin.join(&file).exists())
}
