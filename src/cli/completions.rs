//! `semeq completions`

use std::process::ExitCode;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Arguments, Result, terminal};

/// Print a script that completes semeq's commands and flags in a shell
#[derive(Args)]
#[command(
    after_help = "Example: semeq completions bash > ~/.local/share/bash-completion/completions/semeq"
)]
pub struct Completions {
    /// The shell to write it for
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<ExitCode> {
        // The generator panics if it cannot write, as to a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "semeq", &mut script);
        terminal::print(|out| out.write_all(&script))?;
        Ok(ExitCode::SUCCESS)
    }
}
