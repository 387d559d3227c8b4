//! `semeq init`

use std::fs::File;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Args;
use serde::Serialize;

use super::config::{Config, FILE};
use super::options::{Documents, Running};
use super::{Result, check, terminal};

/// Write the choices of `semeq check` to semeq.toml, so that the other commands make them too
#[derive(Args)]
pub struct Init {}

#[derive(Serialize)]
struct Choices {
    documents: Vec<String>,
    engines: Vec<String>,
    infer: bool,
}

impl Init {
    pub fn run(self) -> Result<ExitCode> {
        let mut documents = Documents::default();
        let mut config = Config::default();
        let chosen =
            check::choose(&mut documents, &Running::default(), &mut config).unwrap_or_default();
        let portable = |path: &std::path::PathBuf| {
            path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
        };
        let choices = Choices {
            documents: documents.found.iter().flatten().map(portable).collect(),
            engines: config.engines.iter().map(ToString::to_string).collect(),
            infer: true,
        };
        let text = toml::to_string_pretty(&choices)?;
        match File::create_new(FILE).and_then(|mut file| file.write_all(text.as_bytes())) {
            Ok(()) => terminal::remark(|out| {
                writeln!(out, "wrote {FILE}: {}", terminal::harmless(&chosen))
            }),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                return Err(format!("{FILE} exists already, and is left as it is").into());
            }
            Err(error) => return Err(format!("cannot write {FILE}: {error}").into()),
        }
        Ok(ExitCode::SUCCESS)
    }
}
