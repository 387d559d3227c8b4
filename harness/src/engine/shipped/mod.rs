//! The engines that ship inside this crate. Each is a folder with its language and its adapter: a
//! script that makes the language's own interpreter speak the protocol.

/// The name and the text of each of these files in `adapter/`.
macro_rules! files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("adapter/", $name)))),*] };
}

mod clojure;
mod node;
mod python;
mod rewrite;
mod ruby;
mod shell;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use super::protocol::Script;
use super::{EngineCommand, Launcher};
use crate::language::{Language, Quote, Syntax};
use crate::read::walk;

const SHIPPED: &[Shipped] =
    &[python::ENGINE, node::ENGINE, ruby::ENGINE, clojure::ENGINE, shell::ENGINE];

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
    script: &'static Script,
    /// Globs for the files in a project's root that show it to be in the engine's language.
    manifests: &'static [&'static str],
    /// The files and folders that hold the source of the project's own package, given its root. An
    /// error names a manifest that cannot be read, and why.
    sources: fn(&Path) -> Result<Vec<PathBuf>, String>,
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
        self.launcher_of(None)
    }

    /// Like [`Self::launcher`], with the command that starts the language's interpreter.
    pub fn launcher_on(&self, interpreter: EngineCommand) -> Launcher {
        self.launcher_of(Some(interpreter))
    }

    fn launcher_of(&self, interpreter: Option<EngineCommand>) -> Launcher {
        let command = EngineCommand::of_script(self.script, interpreter);
        Launcher::command(self.name, command).running([self.language()])
    }

    /// The manifest in a folder that calls for this engine, if there is one.
    pub(crate) fn manifest_in(&self, root: &Path) -> Option<PathBuf> {
        self.manifests.iter().flat_map(|name| walk::expand(root, name)).next()
    }

    /// The files and folders that hold the source of a project's own package. A folder with no
    /// manifest has no package.
    pub(crate) fn sources_in(&self, root: &Path) -> Result<Vec<PathBuf>, String> {
        self.manifest_in(root).map_or(Ok(Vec::new()), |_| (self.sources)(root))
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
