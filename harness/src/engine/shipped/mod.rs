//! The engines that ship inside this crate. Each is a folder with its language and its adapter: a
//! script that makes the language's own interpreter speak the protocol.

mod node;
mod python;
#[cfg(test)]
mod tests;

use super::{EngineCommand, Launcher};
use crate::language::{Language, Quote, Syntax};

const SHIPPED: &[Shipped] = &[python::ENGINE, node::ENGINE];

/// An engine that ships with this crate, and needs only its language's interpreter.
///
/// ```no_run
/// use semeq_harness::{Shipped, Suite};
///
/// let python = Shipped::named("python").expect("it is shipped");
/// let report = Suite::new(["README.md"]).engine(python.launcher()).run();
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Shipped {
    name: &'static str,
    language: fn() -> Language,
    command: fn() -> EngineCommand,
}

impl Shipped {
    /// Every shipped engine.
    pub fn all() -> &'static [Self] {
        SHIPPED
    }

    /// The engine with this [name](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        SHIPPED.iter().find(|engine| engine.name == name).copied()
    }

    /// What reports and `--engine` call it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The language that it runs.
    pub fn language(&self) -> Language {
        (self.language)().with_usual_engine(self.name)
    }

    /// The engine and its language, for [`Suite::engine`](crate::Suite::engine).
    pub fn launcher(&self) -> Launcher {
        let mut launcher = Launcher::command(self.name, (self.command)());
        launcher.languages.push(self.language());
        launcher
    }
}

/// A syntax with these aliases, the three usual brackets, and one-line strings in either quote.
fn usual_syntax(aliases: &[&str]) -> Syntax {
    aliases
        .iter()
        .fold(Syntax::default(), |syntax, alias| syntax.alias(alias))
        .bracket("(", ")")
        .bracket("[", "]")
        .bracket("{", "}")
        .quote(Quote::new("'", "'").single_line())
        .quote(Quote::new("\"", "\"").single_line())
}
