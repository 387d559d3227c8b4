//! `semeq init`

use std::fs::{self, File};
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    excludes: Vec<String>,
    engines: Vec<String>,
    infer: bool,
}

impl Init {
    pub fn run(self) -> Result<ExitCode> {
        if let Some((file, _)) = Config::files()?.first().filter(|(file, _)| *file != FILE) {
            return Err(format!("{file} has settings already, which {FILE} would replace").into());
        }
        let mut documents = Documents::default();
        let mut config = Config::default();
        let chosen =
            check::choose(&mut documents, &Running::default(), &mut config).unwrap_or_default();
        let (documents, excludes) =
            documents.choice.map(|choice| choice.as_settings()).unwrap_or_default();
        let engines = config.engines.iter().map(ToString::to_string).collect();
        let text = toml::to_string_pretty(&Choices { documents, excludes, engines, infer: true })?;
        match create(&text) {
            Ok(()) => terminal::remark(|out| {
                writeln!(out, "wrote {FILE}: {}", terminal::one_line(&chosen))
            }),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                return Err(format!("{FILE} exists already, and is left as it is").into());
            }
            Err(error) => return Err(format!("cannot write {FILE}: {error}").into()),
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// Makes the file. If it cannot be written whole, as on a full disk, none is left.
fn create(text: &str) -> io::Result<()> {
    let mut file = File::create_new(FILE)?;
    let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
    drop(file);
    written.inspect_err(|_| drop(fs::remove_file(FILE)))
}
