//! `semeq extract`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use semeq_harness::{Spec, SpecFormat};

use super::config::Config;
use super::options::{Documents, Running};
use super::values::EngineChoice;
use super::{Result, terminal};

const EXAMPLES: &str = "\
Examples:
  semeq extract docs --to spec.json           one file that `semeq test` runs
  semeq extract docs --to spec.json --check   fail if that file is out of date
  semeq extract page.txt --format markdown    a saved page as a clean document";

/// Turn documents into a spec that holds only their examples
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Extract {
    #[command(flatten)]
    documents: Documents,
    /// An engine that the spec is for, which may tell the language of untagged blocks
    #[arg(long = "engine", value_name = "ENGINE")]
    engines: Vec<EngineChoice>,
    /// The form of the spec [default: json]
    #[arg(long, value_enum)]
    format: Option<ExtractFormat>,
    /// Write to FILE; for several Markdown documents, to a folder [default: standard output]
    #[arg(long, value_name = "FILE")]
    to: Option<PathBuf>,
    /// Write nothing; show how FILE differs, and exit with 1 if it does
    #[arg(long, requires = "to")]
    check: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ExtractFormat {
    Json,
    Markdown,
}

impl Extract {
    pub fn run(self) -> Result<ExitCode> {
        let is_markdown =
            |path: &PathBuf| path.extension().is_some_and(|extension| extension == "md");
        let format = match self.format {
            None if self.to.as_ref().is_some_and(is_markdown) => {
                return Err("--to names a Markdown file; add --format markdown".into());
            }
            None | Some(ExtractFormat::Json) => SpecFormat::Json,
            Some(ExtractFormat::Markdown) => SpecFormat::Markdown,
        };
        let spec =
            self.documents.suite(&Running::on(self.engines), &Config::load()?)?.extract(format)?;
        terminal::remark(|out| spec.write_messages(terminal::color_on_stderr(), out));
        match self.to.as_deref() {
            Some(path) if self.check => return check(&spec, path),
            Some(path) if path != "-" => {
                spec.save(path)?;
                let path = terminal::harmless(&path.to_string_lossy());
                terminal::remark(|out| writeln!(out, "wrote {spec} to {path}"));
            }
            _ => terminal::print_text(spec.text()?)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn check(spec: &Spec, path: &Path) -> Result<ExitCode> {
    let Some(diff) = spec.drift(path, terminal::color_on_stdout())? else {
        return Ok(ExitCode::SUCCESS);
    };
    terminal::print(|out| out.write_all(diff.as_bytes()))?;
    let path = path.display();
    terminal::error(&format!("{path} is out of date; to write it, run this without --check"));
    Ok(ExitCode::FAILURE)
}
