//! `semeq.toml`, the settings of the working folder.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{fs, io};

use semeq_harness::{Language, Syntax};
use serde::Deserialize;

use super::values::{EngineChoice, Interpreter, Seconds, ShippedName, Size};
use super::{Result, sandbox, suggestion};

pub const FILE: &str = "semeq.toml";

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
        match fs::read_to_string(FILE) {
            Ok(text) => toml::from_str(&text).map_err(|error| explain(&error, &text).into()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Self::default()),
            Err(error) => Err(format!("cannot read {FILE}: {error}").into()),
        }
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

fn explain(error: &toml::de::Error, text: &str) -> String {
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    let line = before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    let message = &error.message().trim_end().replace("expected usize", "expected a whole number");
    format!("{FILE}:{line}:{column}: {}", unknown_key(message).as_deref().unwrap_or(message))
}

/// Rewords serde's "unknown field `a`, expected one of `b`, `c`".
fn unknown_key(message: &str) -> Option<String> {
    let (key, expected) = message.strip_prefix("unknown field `")?.split_once("`, ")?;
    let advice = suggestion(key, expected.split('`').skip(1).step_by(2));
    Some(format!("unknown key `{key}`; {}", advice.as_deref().unwrap_or(expected)))
}
