//! The flags that several subcommands share, and how they join `semeq.toml` to make a suite.

use std::fmt;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use clap::Args;
use semeq::Builtin;
use semeq_harness::{EngineCommand, Language, Launcher, Suite};
use serde::Deserialize;

use super::config::{Config, Prelude};
use super::{Result, suggestion};

/// Which documents to read, and as what.
#[derive(Args)]
pub struct Documents {
    /// Files, folders, extracted specs, or `-` [default: `documents` in semeq.toml, else spec/, else .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The language of untagged blocks, in documents that name none
    #[arg(long, value_name = "LANG")]
    lang: Option<String>,
}

/// What to run examples on, and how.
#[derive(Args, Default)]
#[command(next_help_heading = "Running")]
pub struct Running {
    /// `builtin`, `python`, `node` or 'NAME=COMMAND ARG…'; repeat it to run several [default: builtin]
    #[arg(long = "engine", value_name = "ENGINE")]
    engines: Vec<EngineChoice>,
    /// Code to run at the start of each document and each isolated block
    #[arg(long, value_name = "CODE", allow_hyphen_values = true)]
    prelude: Vec<String>,
    /// Test a literate document's own definitions, in place of the engine's
    #[arg(long)]
    literate: bool,
    /// How long one example may run [default: 5]
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<Seconds>,
    /// How many documents to run at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
}

/// A value of `--engine`.
#[derive(Clone, Deserialize)]
#[serde(try_from = "String")]
pub enum EngineChoice {
    Builtin,
    Python,
    Node,
    Command { name: String, line: String, command: EngineCommand },
}

/// A length of time that is more than nothing.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
pub struct Seconds(pub Duration);

impl Documents {
    /// The suite that the flags describe, with `semeq.toml` for what they leave open.
    pub fn suite(&self, running: &Running, config: &Config) -> Result<Suite> {
        let mut languages: Vec<Language> =
            semeq::languages().into_iter().map(|it| it.with_usual_engine("builtin")).collect();
        languages.push(Language::python().with_usual_engine("python"));
        languages.push(Language::javascript().with_usual_engine("node"));
        languages.extend(config.languages());
        let lang = self.lang.as_ref().or(config.lang.as_ref());
        // Only once it has started does a command say which languages it runs.
        if !running.engines(config).iter().any(|it| matches!(it, EngineChoice::Command { .. })) {
            for name in lang.into_iter().chain(config.prelude.iter().flat_map(Prelude::languages)) {
                find_language(&languages, name)?;
            }
        }
        let mut suite = lang.into_iter().fold(Suite::new(self.paths(config)), Suite::lang);
        if let Some(size) = config.limits.document {
            suite = suite.size_limit(size.0 as u64);
        }
        suite = languages.into_iter().fold(suite, Suite::language);
        suite = config.excludes.iter().fold(suite, Suite::exclude);
        for engine in running.engines(config) {
            let flags = self.flags_to_repeat(running, engine, config);
            suite = suite.engine(engine.launcher(config).update_flags(flags));
        }
        Ok(running.apply(suite, config))
    }

    /// The flags that make another command run examples on `engine` as this one does.
    fn flags_to_repeat(
        &self,
        running: &Running,
        engine: &EngineChoice,
        config: &Config,
    ) -> Vec<String> {
        let engine = engine.to_string();
        let is_default =
            matches!(Running::default().engines(config), [only] if only.to_string() == engine);
        let engine = (!is_default).then_some(("--engine", &engine));
        let lang = self.lang.iter().map(|lang| ("--lang", lang));
        let preludes = running.prelude.iter().map(|code| ("--prelude", code));
        let flags = lang.chain(engine).chain(preludes).flat_map(|(flag, value)| [flag, value]);
        flags.chain(running.literate.then_some("--literate")).map(str::to_owned).collect()
    }

    fn paths(&self, config: &Config) -> Vec<PathBuf> {
        let given = [&self.paths, &config.documents].into_iter().find(|paths| !paths.is_empty());
        given
            .cloned()
            .unwrap_or_else(|| vec![if Path::new("spec").is_dir() { "spec" } else { "." }.into()])
    }
}

impl Running {
    fn apply(&self, mut suite: Suite, config: &Config) -> Suite {
        suite = match config.prelude.as_ref().filter(|_| self.prelude.is_empty()) {
            None => self.prelude.iter().fold(suite, |suite, code| suite.prelude(None, code)),
            Some(Prelude::ForAll(code)) => suite.prelude(None, code),
            Some(Prelude::ByLanguage(table)) => {
                table.iter().fold(suite, |suite, (lang, code)| suite.prelude(Some(lang), code))
            }
        };
        if let Some(Seconds(timeout)) = self.timeout.or(config.timeout) {
            suite = suite.timeout(timeout);
        }
        if let Some(jobs) = self.jobs {
            suite = suite.jobs(jobs);
        }
        suite.literate(self.literate)
    }

    fn engines<'a>(&'a self, config: &'a Config) -> &'a [EngineChoice] {
        let given =
            [&self.engines, &config.engines].into_iter().find(|engines| !engines.is_empty());
        given.map_or(&[EngineChoice::Builtin], Vec::as_slice)
    }

    /// The words of the engines' commands, any of which may be the path of a program or a script.
    pub fn command_words<'a>(&'a self, config: &'a Config) -> impl Iterator<Item = &'a str> {
        self.engines(config).iter().flat_map(|engine| match engine {
            EngineChoice::Command { line, .. } => line.split_whitespace(),
            _ => "".split_whitespace(),
        })
    }
}

/// The language that `--lang` names.
pub fn find_language<'a>(languages: &'a [Language], name: &str) -> Result<&'a Language> {
    languages.iter().find(|language| language.is_called(name)).ok_or_else(|| {
        let names: Vec<&str> = languages.iter().map(Language::name).collect();
        let advice = suggestion(name, names.iter().copied());
        let advice = advice.unwrap_or_else(|| format!("expected one of {}", names.join(", ")));
        format!("unknown language `{name}`; {advice}").into()
    })
}

impl EngineChoice {
    fn launcher(&self, config: &Config) -> Launcher {
        match self {
            Self::Builtin => {
                let limits = config.limits.of_engine();
                Launcher::new("builtin", semeq::languages(), move || Builtin::with_limits(limits))
            }
            Self::Python => Launcher::command("python", EngineCommand::python()),
            Self::Node => Launcher::command("node", EngineCommand::node()),
            Self::Command { name, command, .. } => Launcher::command(name, command.clone()),
        }
    }
}

impl fmt::Display for EngineChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Builtin => f.write_str("builtin"),
            Self::Python => f.write_str("python"),
            Self::Node => f.write_str("node"),
            Self::Command { name, line, .. } => write!(f, "{name}={line}"),
        }
    }
}

impl FromStr for EngineChoice {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let is_name = |name: &str| {
            !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || c.is_control())
        };
        match (text, text.split_once('=')) {
            ("builtin", _) => Ok(Self::Builtin),
            ("python", _) => Ok(Self::Python),
            ("node", _) => Ok(Self::Node),
            (_, Some((name, line))) if is_name(name) => {
                let command = line.parse::<EngineCommand>().map_err(|error| error.to_string())?;
                Ok(Self::Command { name: name.to_owned(), line: line.to_owned(), command })
            }
            _ => {
                let advice = suggestion(text, ["builtin", "python", "node"])
                    .map(|advice| format!("; {advice}"));
                Err(format!(
                    "expected builtin, python, node or NAME=COMMAND{}",
                    advice.unwrap_or_default()
                ))
            }
        }
    }
}

impl TryFrom<String> for EngineChoice {
    type Error = String;

    fn try_from(text: String) -> std::result::Result<Self, String> {
        text.parse()
    }
}

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(seconds: f64) -> std::result::Result<Self, Self::Error> {
        /// Long enough to be for ever, and short enough to add to any instant.
        const LONGEST: f64 = 1e9;
        if seconds > 0.0 {
            Ok(Self(Duration::from_secs_f64(seconds.min(LONGEST))))
        } else {
            Err("expected a number of seconds above zero")
        }
    }
}

impl FromStr for Seconds {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        text.parse().unwrap_or(f64::NAN).try_into()
    }
}
