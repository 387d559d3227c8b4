//! The settings of the working folder: `semeq.toml`, or a part of a manifest.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Once;
use std::{fs, io};

use semeq_harness::{Language, Syntax};
use serde::Deserialize;

use super::values::{EngineChoice, Interpreter, Seconds, ShippedName, Size};
use super::{Result, sandbox, suggestion, terminal};

pub const FILE: &str = "semeq.toml";
const PYPROJECT: &str = "pyproject.toml";
const PACKAGE: &str = "package.json";
/// The files that may hold settings, in their order of precedence.
pub const FILES: [&str; 3] = [FILE, PYPROJECT, PACKAGE];

#[derive(Deserialize)]
struct Pyproject {
    tool: Embedded,
}

/// `package.json`, or `[tool]` of `pyproject.toml`.
#[derive(Deserialize)]
struct Embedded {
    semeq: Config,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Config {
    pub documents: Vec<PathBuf>,
    pub excludes: Vec<String>,
    pub lang: Option<String>,
    pub infer: bool,
    pub strict: bool,
    pub sandbox: Option<sandbox::Setting>,
    pub engines: Vec<EngineChoice>,
    pub prelude: Option<Prelude>,
    pub timeout: Option<Seconds>,
    pub all_blocks: bool,
    pub aliases: BTreeMap<String, String>,
    /// The command for the interpreter of a shipped engine, by the engine's name.
    pub interpreters: BTreeMap<ShippedName, Interpreter>,
    pub python: Python,
    pub limits: Limits,
    languages: BTreeMap<String, Syntax>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Python {
    /// doctest's options for the whole project.
    pub options: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected code, or a table of code by language")]
pub enum Prelude {
    ForAll(String),
    ByLanguage(BTreeMap<String, String>),
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    memory: Option<Size>,
    depth: Option<usize>,
    nesting: Option<usize>,
    output: Option<Size>,
    pub document: Option<Size>,
}

impl Config {
    /// The settings in the working folder, or the default ones if it has none.
    pub fn load() -> Result<Self> {
        static NOTED: Once = Once::new();
        let found = Self::files()?;
        let Some(((file, text), ignored)) = found.split_first() else { return Ok(Self::default()) };
        NOTED.call_once(|| {
            for (other, _) in ignored {
                terminal::note(&[format!(
                    "the settings in {other} are ignored, since {file} has some"
                )]);
            }
        });
        let in_toml = |error| explain(file, toml_position(&error, text), error.message());
        Ok(match *file {
            PYPROJECT => toml::from_str::<Pyproject>(text).map_err(in_toml)?.tool.semeq,
            PACKAGE => from_json(text)?,
            _ => toml::from_str(text).map_err(in_toml)?,
        })
    }

    /// The files in the working folder that hold settings, with their texts. The first one wins.
    pub fn files() -> Result<Vec<(&'static str, String)>> {
        let mut found = Vec::new();
        for file in FILES {
            match fs::read_to_string(file)
                .map(|text| text.trim_start_matches('\u{feff}').to_owned())
            {
                Ok(text) if has_settings(file, &text) => found.push((file, text)),
                Err(error) if file == FILE && error.kind() != io::ErrorKind::NotFound => {
                    return Err(format!("cannot read {FILE}: {error}").into());
                }
                _ => {}
            }
        }
        Ok(found)
    }

    /// The languages that the file describes.
    pub fn languages(&self) -> impl Iterator<Item = Language> {
        self.languages.iter().map(|(name, syntax)| Language::new(name, syntax.clone()))
    }
}

impl Prelude {
    /// The names of the languages that have a prelude of their own.
    pub fn languages(&self) -> Vec<&String> {
        match self {
            Self::ForAll(_) => Vec::new(),
            Self::ByLanguage(table) => table.keys().collect(),
        }
    }
}

impl Limits {
    /// The built-in engine's limits, with those that are set in place of the default ones.
    pub fn of_engine(&self) -> semeq::Limits {
        let mut limits = semeq::Limits::default();
        limits.memory = self.memory.map_or(limits.memory, |size| size.0);
        limits.depth = self.depth.unwrap_or(limits.depth);
        limits.nesting = self.nesting.unwrap_or(limits.nesting);
        limits.output = self.output.map_or(limits.output, |size| size.0);
        limits
    }
}

/// A manifest that does not parse has settings if it seems to, so that they are never lost silently.
fn has_settings(file: &str, text: &str) -> bool {
    let seems_to = |sign: &str| text.split_whitespace().collect::<String>().contains(sign);
    match file {
        FILE => true,
        _ if !text.contains("semeq") => false,
        PYPROJECT => text.parse::<toml::Table>().map_or_else(
            |_| seems_to("[tool.semeq"),
            |table| table.get("tool").is_some_and(|tool| tool.get("semeq").is_some()),
        ),
        _ => serde_json::from_str::<serde_json::Value>(text)
            .map_or_else(|_| seems_to("\"semeq\":{"), |fields| fields["semeq"].is_object()),
    }
}

fn from_json(text: &str) -> Result<Config> {
    let embedded = serde_json::from_str::<Embedded>(text).map_err(|error| {
        let message = error.to_string();
        let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
        explain(PACKAGE, (error.line(), error.column()), message)
    });
    Ok(embedded?.semeq)
}

fn toml_position(error: &toml::de::Error, text: &str) -> (usize, usize) {
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    (before.matches('\n').count() + 1, column)
}

fn explain(file: &str, (line, column): (usize, usize), message: &str) -> String {
    let message = &message.trim_end().replace("expected usize", "expected a whole number");
    format!("{file}:{line}:{column}: {}", unknown_key(message).as_deref().unwrap_or(message))
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`".
fn unknown_key(message: &str) -> Option<String> {
    let (key, expected) = message.strip_prefix("unknown field `")?.split_once("`, ")?;
    let advice = suggestion(key, expected.split('`').skip(1).step_by(2));
    Some(format!("unknown key `{key}`; {}", advice.as_deref().unwrap_or(expected)))
}
