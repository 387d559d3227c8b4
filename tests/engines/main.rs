//! Holds every shipped engine to the same behaviour: a test for each row of [`behaviours`] and each
//! of the [`columns`], and the generated documents of [`spoiling`].
//!
//! A test whose interpreter this machine lacks is ignored, unless `CI` is set.

mod behaviours;
mod columns;
#[path = "../support/interpreters.rs"]
mod interpreters;
#[path = "../cli/project.rs"]
#[expect(dead_code, reason = "the tests of the command line use the rest")]
mod project;
mod spoiling;
mod values;

use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use semeq_harness::Shipped;

use self::behaviours::BEHAVIOURS;
use self::columns::COLUMNS;

fn main() -> ExitCode {
    let mut trials = vec![Trial::test("every_shipped_engine_has_a_column", || {
        for engine in Shipped::all().iter().map(Shipped::name) {
            assert!(COLUMNS.iter().any(|column| column.engine == engine), "{engine} has none");
        }
        Ok(())
    })];
    for column in COLUMNS {
        for (name, _, test) in BEHAVIOURS.iter().filter(|(_, applies, _)| applies(column)) {
            let name = format!("{}::{name}", column.engine);
            trials.push(interpreters::trial(name, &[column.engine], move || {
                test(column);
                Ok(())
            }));
        }
    }
    trials.extend(spoiling::trials());
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
