//! Tests of the sandbox, and of what a run may leave behind.
//!
//! Each test works in scratch folders, with a home and a temporary folder of its own. A test that
//! this machine cannot run, for want of user namespaces or of an interpreter, is ignored.

#[cfg(unix)]
mod choice;
#[cfg(unix)]
mod engines;
#[cfg(unix)]
mod files;
#[cfg(unix)]
mod folder;
#[cfg(unix)]
mod full;
#[cfg(unix)]
mod leftovers;
#[cfg(unix)]
mod machine;

use std::process::ExitCode;

use libtest_mimic::Arguments;

fn main() -> ExitCode {
    semeq_harness::Sandbox::init();
    #[cfg(unix)]
    let trials = {
        let at_both_levels = [files::TESTS, engines::TESTS, leftovers::TESTS];
        let at_one_level = [choice::TESTS, folder::TESTS, full::TESTS];
        at_both_levels
            .into_iter()
            .chain(at_one_level)
            .flatten()
            .flat_map(machine::Test::trials)
            .collect()
    };
    #[cfg(not(unix))]
    let trials = Vec::new();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
