//! Holds every shipped engine to the same behaviour: a test for each row of [`behaviours`] and each
//! of the [`columns`]. One whose interpreter this machine lacks is ignored, unless `CI` is set.

mod behaviours;
mod columns;
#[path = "../cli/project.rs"]
#[expect(dead_code, reason = "the tests of the command line use the rest")]
mod project;

use std::env;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Completion, Trial};
use semeq_harness::Shipped;

use self::behaviours::BEHAVIOURS;
use self::columns::{COLUMNS, Column};

fn main() -> ExitCode {
    let mut trials = vec![Trial::test("every_shipped_engine_has_a_column", || {
        for engine in Shipped::all().iter().map(Shipped::name) {
            assert!(COLUMNS.iter().any(|column| column.engine == engine), "{engine} has none");
        }
        Ok(())
    })];
    for column in COLUMNS {
        for (name, _, test) in BEHAVIOURS.iter().filter(|(_, applies, _)| applies(column)) {
            trials.push(Trial::ignorable_test(format!("{}::{name}", column.engine), move || {
                if !is_installed(column) && env::var_os("CI").is_none() {
                    let reason = format!("`{}` is not installed", column.program);
                    return Ok(Completion::ignored_with(reason));
                }
                test(column);
                Ok(Completion::Completed)
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn is_installed(column: &Column) -> bool {
    let file = format!("{}{}", column.program, env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).any(|bin| bin.join(&file).exists())
}
