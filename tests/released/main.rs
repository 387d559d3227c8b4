//! What the releases promised: the command line, the files that it wrote, and the Rust interface.
//!
//! The other files in this folder were written against the first release, and those in `second/`
//! against the second. Never edit them to fit later code: a failure here is a break for someone's
//! script, stored file or program.

#[rustfmt::skip]
#[allow(clippy::all, clippy::restriction, unused_qualifications, reason = "it is frozen")]
mod client;
#[path = "../support/interpreters.rs"]
mod interpreters;
#[rustfmt::skip]
#[allow(clippy::all, clippy::restriction, unused_qualifications, reason = "it is frozen")]
#[path = "second/client.rs"]
mod second_client;

use std::env;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Failed, Trial};

/// Set in the process that is the first client, which starts itself again as an engine and a test.
const IS_CLIENT: &str = "SEMEQ_RELEASED_CLIENT";

fn main() -> ExitCode {
    if env::var_os(IS_CLIENT).is_some() {
        return client::main();
    }
    let engines = ["ruby", "clojure", "shell"];
    let trials = vec![
        interpreters::trial("the_command_line_and_stored_files_still_work", &engines, || {
            let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/check.py");
            succeeds(Command::new("python3").args([script, env!("CARGO_BIN_EXE_semeq")]))
        }),
        Trial::test("the_first_rust_interface_still_works", || {
            succeeds(Command::new(env::current_exe()?).env(IS_CLIENT, "1"))
        }),
        Trial::test("the_second_rust_interface_still_works", || Ok(second_client::main()?)),
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn succeeds(command: &mut Command) -> Result<(), Failed> {
    let output = command.output()?;
    if output.status.success() {
        return Ok(());
    }
    Err(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
}
