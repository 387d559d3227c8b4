//! `semeq update`

use std::process::ExitCode;

use clap::Args;
use semeq_harness::Suite;

use super::config::Config;
use super::lock::LockFlag;
use super::options::{Documents, Running};
use super::{Result, terminal};

const EXAMPLES: &str = "\
Examples:
  semeq update --dry-run                   see what would change
  semeq update guide.md:41                 accept one result
  semeq update README.md --engine python   record what python3 gives";

const PATHS: &str =
    "Files, FILE:LINE or folders [default: `documents` in semeq.toml, else spec/, else .]";

/// Write actual results over wrong and empty expectations, in place
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("paths", |paths| paths.help(PATHS)))]
pub struct Update {
    #[command(flatten)]
    documents: Documents,
    /// Only the examples whose names, `document::heading::n`, contain TEXT; may be repeated
    #[arg(long = "filter", value_name = "TEXT")]
    filters: Vec<String>,
    /// Print the changes as a unified diff, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    lock: LockFlag,
}

impl Update {
    pub fn run(self) -> Result<ExitCode> {
        let suite = self.documents.selection(&self.running, &Config::load()?)?;
        let mut update =
            self.filters.iter().fold(self.lock.apply(suite), Suite::filter).update()?;
        if self.dry_run {
            terminal::print(|out| update.write_diff(terminal::color_on_stdout(), out))?;
        } else {
            update.save();
        }
        terminal::remark(|out| update.write_summary(terminal::color_on_stderr(), out));
        Ok(update.exit_status().into())
    }
}
