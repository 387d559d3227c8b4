//! `semeq coverage`

use std::process::ExitCode;

use clap::{Args, ValueEnum};
use semeq_harness::Topic;

use super::config::Config;
use super::options::{Documents, Running};
use super::{Result, terminal};

const EXAMPLES: &str = "\
Examples:
  semeq coverage guide.md                            what the guide says and never shows
  semeq coverage --only functions --fail-under 100   fail if a library function has no example";

/// List the names, errors and library functions that no example shows
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Coverage {
    #[command(flatten)]
    documents: Documents,
    /// Measure only this; may be repeated
    #[arg(long, value_enum, value_name = "WHAT")]
    only: Vec<Measure>,
    /// Exit with 1 if less than this share is covered
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    fail_under: Option<f64>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "human")]
    format: CoverageFormat,
    #[command(flatten)]
    running: Running,
}

#[derive(Clone, Copy, ValueEnum)]
enum Measure {
    /// Names in headings and literate definitions
    Names,
    /// Errors that prose promises
    Errors,
    /// The engine's library functions
    Functions,
}

#[derive(Clone, Copy, ValueEnum)]
enum CoverageFormat {
    Human,
    Json,
}

impl Coverage {
    pub fn run(self) -> Result<ExitCode> {
        let measures = if self.only.is_empty() { Measure::value_variants() } else { &self.only };
        let topics = measures.iter().map(|measure| match measure {
            Measure::Names => Topic::Names,
            Measure::Errors => Topic::Errors,
            Measure::Functions => Topic::Functions,
        });
        let coverage = self.documents.suite(&self.running, &Config::load()?)?.coverage(topics)?;
        terminal::remark(|out| coverage.write_messages(terminal::color_on_stderr(), out));
        terminal::print(|out| match self.format {
            CoverageFormat::Human => coverage.write(terminal::color_on_stdout(), out),
            CoverageFormat::Json => coverage.write_json(out),
        })?;
        let Some(least) = self.fail_under else { return Ok(ExitCode::SUCCESS) };
        match coverage.percent() {
            Some(percent) if percent >= least => Ok(ExitCode::SUCCESS),
            Some(percent) => {
                terminal::error(&format!("coverage is {percent}%, which is under {least}%"));
                Ok(ExitCode::FAILURE)
            }
            None => Err("--fail-under has nothing to measure in these documents".into()),
        }
    }
}

fn percentage(text: &str) -> std::result::Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number
        .filter(|percent| (0.0..=100.0).contains(percent))
        .ok_or("expected a number from 0 to 100")
}
