//! `semeq lock`, and how the other commands obey the lock file.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use semeq_harness::Suite;

use super::config::Config;
use super::options::{Documents, Running};
use super::test::Test;
use super::{Result, check};

pub const FILE: &str = "semeq.lock";

const EXAMPLES: &str = "\
Examples:
  semeq lock             record every example; commit semeq.lock, and `check` and `test` obey it
  semeq lock README.md   record one document, and keep the other entries
  semeq lock --check     fail if the file is out of date

Each example is run twice, and counts as passing only if it passes both times.";

/// The flags of `check` that make no sense for a run that is recorded.
const REFUSED: [&str; 4] = ["watch", "fail_fast", "write_baseline", "no_lock"];

/// Record which examples pass in semeq.lock, so that none of them can slip
#[derive(Args)]
#[command(
    after_help = EXAMPLES,
    mut_arg("paths", |paths| paths.help(check::PATHS)),
    mut_args(|flag| {
        let is_hidden = flag.get_id() == "infer" || REFUSED.contains(&flag.get_id().as_str());
        flag.hide(is_hidden)
    }),
)]
pub struct Lock {
    /// Write nothing, and fail if semeq.lock is out of date
    #[arg(long)]
    check: bool,
    /// Read and run the documents as `semeq test` does, with its engines and no inference
    #[arg(long)]
    as_test: bool,
    #[command(flatten)]
    test: Test,
}

impl Lock {
    pub fn run(self) -> Result<ExitCode> {
        let test = if self.as_test { self.test } else { self.test.checking()? };
        test.lock(self.check)
    }
}

#[derive(Args)]
pub struct LockFlag {
    /// Ignore semeq.lock
    #[arg(long, help_heading = "Gate")]
    pub no_lock: bool,
}

impl LockFlag {
    pub fn apply(&self, suite: Suite) -> Suite {
        if self.no_lock { suite } else { suite.lock_file(FILE) }
    }
}

/// Tells a suite how much of the lock file it answers for. Flags narrow that, and settings do not:
/// a document or an engine that the settings no longer give is missed.
///
/// `semeq test` may have fewer of both than `semeq lock`, unless the settings name them.
pub fn scope(
    suite: Suite,
    given: &Documents,
    running: &Running,
    config: &Config,
    is_check: bool,
) -> Suite {
    let folders = match &given.paths[..] {
        [] if is_check || !config.documents.is_empty() => Some(vec![PathBuf::from(".")]),
        paths => is_check.then(|| paths.to_vec()),
    };
    suite.lock_scope(folders, !running.has_engines() && (is_check || !config.engines.is_empty()))
}
