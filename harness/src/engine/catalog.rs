//! Looks up the shipped engines, and makes launchers of them.

use std::path::{Path, PathBuf};

use super::protocol::Script;
use super::workspace::{Manifest, Workspace};
use super::{EngineCommand, Launcher};
use crate::language::Language;
use crate::read::walk;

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
    pub(super) name: &'static str,
    pub(super) language: fn() -> Language,
    pub(super) script: &'static Script,
    /// Globs for the files in a project's root that show it to be in the engine's language.
    pub(super) manifests: &'static [&'static str],
    /// Reads those files in a package's folder.
    pub(super) read_manifest: fn(&Path) -> Manifest,
}

impl Shipped {
    /// Every shipped engine. There is none without the `shipped` feature, which is on by default.
    pub fn all() -> &'static [Self] {
        cfg_select! {
            feature = "shipped" => { super::shipped::ALL }
            _ => { &[] }
        }
    }

    /// The engine with this [name](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::all().iter().find(|engine| engine.name == name).copied()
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

    /// The packages of the project in the working folder. A folder with no manifest has none.
    pub(crate) fn workspace(&self) -> Option<Workspace> {
        let has_manifest = |folder: &Path| self.manifest_in(folder).is_some();
        has_manifest(Path::new(".")).then(|| Workspace::read(self.read_manifest, has_manifest))
    }
}
