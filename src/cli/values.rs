//! The values that flags and `semeq.toml` take, and how they are read.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use semeq_harness::{EngineCommand, Shipped};
use serde::Deserialize;

use super::suggestion;

/// A value of `--engine`.
#[derive(Clone, Deserialize)]
#[serde(try_from = "String")]
pub enum EngineChoice {
    Builtin,
    Shipped(Shipped),
    Command { name: String, line: String, command: EngineCommand },
}

/// A value of `--alias`.
#[derive(Clone)]
pub struct Alias {
    pub tag: String,
    pub lang: String,
}

impl FromStr for Alias {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('=') {
            Some((tag, lang)) if !tag.is_empty() && !lang.is_empty() => {
                Ok(Self { tag: tag.to_owned(), lang: lang.to_owned() })
            }
            _ => Err("expected TAG=LANG, such as bash=abs"),
        }
    }
}

/// The name of a shipped engine.
#[derive(Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(try_from = "String")]
pub struct ShippedName(pub String);

impl TryFrom<String> for ShippedName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Shipped::named(&name).map(|engine| Self(engine.name().to_owned())).ok_or_else(|| {
            let names: Vec<&str> = Shipped::all().iter().map(Shipped::name).collect();
            format!("`{name}` is not a shipped engine; expected one of {}", names.join(", "))
        })
    }
}

/// The command that starts an interpreter.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Interpreter(pub EngineCommand);

impl TryFrom<String> for Interpreter {
    type Error = semeq_harness::Error;

    fn try_from(line: String) -> Result<Self, Self::Error> {
        line.parse().map(Self)
    }
}

/// A length of time that is more than nothing.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
pub struct Seconds(pub Duration);

/// A number of bytes, written as a number or with a unit.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
pub struct Size(pub usize);

impl EngineChoice {
    pub fn shipped(&self) -> Option<Shipped> {
        if let Self::Shipped(engine) = self { Some(*engine) } else { None }
    }

    /// The engines that need no command.
    pub fn names() -> Vec<&'static str> {
        ["builtin"].into_iter().chain(Shipped::all().iter().map(Shipped::name)).collect()
    }
}

impl fmt::Display for EngineChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Builtin => f.write_str("builtin"),
            Self::Shipped(engine) => f.write_str(engine.name()),
            Self::Command { name, line, .. } => write!(f, "{name}={line}"),
        }
    }
}

impl FromStr for EngineChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_name = |name: &str| {
            !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || c.is_control())
        };
        match (text, text.split_once('=')) {
            ("builtin", _) => Ok(Self::Builtin),
            _ if let Some(engine) = Shipped::named(text) => Ok(Self::Shipped(engine)),
            (_, Some((name, line))) if is_name(name) => {
                let command = line.parse::<EngineCommand>().map_err(|error| error.to_string())?;
                Ok(Self::Command { name: name.to_owned(), line: line.to_owned(), command })
            }
            _ => {
                let is_command = text.contains([' ', '/']);
                let advice = match suggestion(text, Self::names()) {
                    Some(advice) if !is_command => advice,
                    _ => format!("to run it as a command, write 'mine={text}'"),
                };
                Err(format!("expected {} or NAME=COMMAND; {advice}", Self::names().join(", ")))
            }
        }
    }
}

impl TryFrom<String> for EngineChoice {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl TryFrom<f64> for Seconds {
    type Error = &'static str;

    fn try_from(seconds: f64) -> Result<Self, Self::Error> {
        /// Long enough to be for ever, and short enough to add to any instant.
        const LONGEST: f64 = 1e9;
        if seconds > 0.0 {
            Ok(Self(Duration::from_secs_f64(seconds.min(LONGEST))))
        } else {
            Err("expected a number of seconds above zero")
        }
    }
}

impl TryFrom<toml::Value> for Seconds {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        match value {
            toml::Value::Integer(seconds) => Self::try_from(seconds as f64),
            toml::Value::Float(seconds) => Self::try_from(seconds),
            _ => Err("expected a number of seconds without quotes or a unit, such as 10"),
        }
    }
}

impl FromStr for Seconds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().unwrap_or(f64::NAN).try_into()
    }
}

impl TryFrom<toml::Value> for Size {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        let with_unit = |text: &str| {
            let units = [("KiB", 10), ("MiB", 20), ("GiB", 30)];
            let (number, shift) =
                units.iter().find_map(|(unit, shift)| Some((text.strip_suffix(unit)?, shift)))?;
            number.trim().parse::<usize>().ok()?.checked_mul(1 << shift)
        };
        let bytes = value.as_integer().and_then(|bytes| bytes.try_into().ok());
        let bytes = bytes.or_else(|| with_unit(value.as_str()?));
        bytes
            .map(Self)
            .ok_or("expected a number of bytes, or a size in KiB, MiB or GiB such as \"64 MiB\"")
    }
}
