//! `semeq serve`

use std::io;
use std::process::ExitCode;

use clap::Args;
use semeq::Builtin;
use semeq_harness::Language;

use super::Result;
use super::config::Config;
use super::options::find_language;

/// Put the built-in engine behind the engine protocol, on standard input and output
#[derive(Args)]
#[command(after_help = "Example: semeq test --engine 'served=semeq serve --lang jaspr'")]
pub struct Serve {
    /// A language to serve; may be repeated [default: all the built-in ones]
    #[arg(long = "lang", value_name = "LANG")]
    langs: Vec<String>,
}

impl Serve {
    pub fn run(self) -> Result<ExitCode> {
        let languages = semeq::languages();
        let chosen = self.langs.iter().map(|name| find_language(&languages, name));
        let mut served: Vec<&Language> = chosen.collect::<Result<_>>()?;
        if served.is_empty() {
            served.extend(&languages);
        }
        let names: Vec<&str> = served.into_iter().map(Language::name).collect();
        let mut engine = Builtin::with_limits(Config::load()?.limits.of_engine());
        let identity = ("semeq", env!("CARGO_PKG_VERSION"));
        let (input, output) = (io::stdin().lock(), io::stdout().lock());
        match semeq_harness::serve(&mut engine, identity, &names, input, output) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("cannot serve: {error}").into())
            }
            _ => Ok(ExitCode::SUCCESS),
        }
    }
}
