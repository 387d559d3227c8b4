//! What release 0.1.0 promised: its command line, the files that it wrote, and its Rust interface.
//!
//! The other files in this folder were written against that release. Never edit them to fit later
//! code: a failure here is a break for someone's script, stored file or program.

#[rustfmt::skip]
#[allow(clippy::all, clippy::restriction, unused_qualifications, reason = "it is frozen")]
mod client;

use std::env;
use std::process::{Command, ExitCode};

use libtest_mimic::{Arguments, Failed, Trial};

/// Set in the process that is the client, which starts itself again as an engine and as a test.
const IS_CLIENT: &str = "SEMEQ_RELEASED_CLIENT";

fn main() -> ExitCode {
    if env::var_os(IS_CLIENT).is_some() {
        return client::main();
    }
    let calls = Trial::test("the_command_line_and_stored_files_still_work", || {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/check.py");
        succeeds(Command::new("python3").args([script, env!("CARGO_BIN_EXE_semeq")]))
    });
    let client = Trial::test("the_rust_interface_still_works", || {
        succeeds(Command::new(env::current_exe()?).env(IS_CLIENT, "1"))
    });
    libtest_mimic::run(&Arguments::from_args(), vec![calls, client]).exit_code()
}

fn succeeds(command: &mut Command) -> Result<(), Failed> {
    let output = command.output()?;
    if output.status.success() {
        return Ok(());
    }
    Err(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
}
