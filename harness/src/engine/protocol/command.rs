//! How an engine's process is started.

use std::fmt::Debug;
use std::io;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;
use std::{env, fs};

use serde_json::value::RawValue;
use tempfile::TempDir;

use super::client::{ProcessEngine, Starting};
use super::connection::ProcessError;
use crate::engine::sandbox::{Policy, View};
use crate::engine::{Conditions, Request};
use crate::model::{Cause, Error, Statement};

/// How long an engine may take to start or to reset.
const START_TIMEOUT: Duration = Duration::from_secs(10);
/// The same for a shipped one. Waiting longer hides no mistake in it, and spares a busy machine.
const SHIPPED_START_TIMEOUT: Duration = Duration::from_secs(120);
/// How the names of semeq's temporary folders begin.
pub(in crate::engine) const FOLDER_PREFIX: &str = "semeq-";

/// How to start an engine that speaks the protocol.
///
/// Parsing a string splits it into words as a shell would, but no shell runs and nothing expands.
/// On Windows a backslash is an ordinary character.
#[derive(Clone, Debug)]
pub struct EngineCommand {
    /// The program and its arguments, or nothing for the script's usual interpreter.
    words: Vec<String>,
    script: Option<&'static Script>,
    pub(super) timeout: Duration,
    /// Whether the run infers claims, which the engine is told in `hello`.
    pub(super) infer: bool,
    /// The script's compiler for this run.
    pub(in crate::engine) compiler: Option<Arc<dyn Compiler>>,
    pub(in crate::engine) sandbox: Policy,
    /// For a rerun, its clock and time zone.
    pub(super) conditions: Option<Conditions>,
}

/// An adapter, and how its interpreter is found.
#[derive(Debug)]
pub(crate) struct Script {
    /// The interpreter's usual names. The first that is on the `PATH` is used.
    pub programs: &'static [&'static str],
    /// The project's own interpreter, which comes first under inference.
    pub project_program: fn() -> Option<PathBuf>,
    /// Makes the compiler for a run, given `infer`, if the adapter leaves parsing to semeq.
    pub compiler: Option<fn(bool) -> Arc<dyn Compiler>>,
    /// Whether the adapter moves to the folder in `SEMEQ_SANDBOX_COPY` itself. In a `folder` sandbox
    /// it then starts in the real project, as a launcher such as `uv run` must.
    pub changes_folder: bool,
    /// What stands between the interpreter and the path of the first file.
    pub arguments: &'static [&'static str],
    /// Each file's name and text. They are written to a private folder, since a command line can be
    /// too short for them. The adapter may use that folder too; it is removed when the engine ends.
    pub files: &'static [(&'static str, &'static str)],
}

/// Compiles a language in this process, on behalf of a shipped adapter. All of a run's workers
/// share one.
pub(crate) trait Compiler: Debug + Send + Sync + RefUnwindSafe {
    /// The parser for one engine's requests.
    fn parser(self: Arc<Self>) -> Box<dyn Parser>;

    /// The answer to a question that the adapter asks while it runs code, if the question is valid.
    fn answer(&self, question: &str) -> Option<Arc<str>>;

    /// What the user should know of its work, once the run is over.
    fn notes(&self) -> Vec<String>;
}

/// Parses the code of one engine's requests.
pub(crate) trait Parser: Send {
    /// The top-level statements of some code that parse.
    fn statements(&mut self, code: &str) -> Vec<Statement>;

    /// What the adapter is sent in the `parsed` field of a request. Requests come in order.
    fn prepare(&mut self, request: &Request<'_>) -> Box<RawValue>;
}

impl Script {
    /// The name of a file that `sh` runs when the engine ends in any way, if the script has one.
    pub const CLEANUP: &str = "cleanup.sh";
    /// The name of a file that takes what examples print, for an adapter that cannot watch its size.
    pub const SPOOL: &str = "spool";
}

impl EngineCommand {
    /// Runs `program` with `arguments`.
    pub fn new(
        program: impl Into<String>,
        arguments: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let words = [program.into()].into_iter().chain(arguments.into_iter().map(Into::into));
        Self {
            words: words.collect(),
            script: None,
            timeout: START_TIMEOUT,
            infer: false,
            compiler: None,
            sandbox: Policy::default(),
            conditions: None,
        }
    }

    /// Runs an adapter on `interpreter`, or else on its usual one.
    pub(crate) fn of_script(script: &'static Script, interpreter: Option<Self>) -> Self {
        let words = interpreter.map(|command| command.words).unwrap_or_default();
        Self {
            words,
            script: Some(script),
            timeout: SHIPPED_START_TIMEOUT,
            infer: false,
            compiler: script.compiler.map(|make| make(false)),
            sandbox: Policy::default(),
            conditions: None,
        }
    }

    /// Says how its processes are started in a new run.
    pub(in crate::engine) fn begin_run(&mut self, infer: bool, sandbox: &Policy) {
        (self.infer, self.sandbox) = (infer, sandbox.clone());
        self.compiler = self.script.and_then(|script| Some(script.compiler?(infer)));
    }

    #[cfg(all(test, unix))]
    pub(super) fn start_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Starts the process and greets it.
    pub(crate) fn start(&self) -> Result<ProcessEngine, ProcessError> {
        self.spawn()()
    }

    /// Starts the process, and does not wait for it.
    pub(crate) fn spawn(&self) -> Starting {
        ProcessEngine::spawn(self.clone(), self.sandbox.for_engine(self.is_shipped(), self.infer))
    }

    /// The process to spawn, and the folder of its script.
    pub(super) fn process(&self, view: Option<&View>) -> io::Result<(Command, Option<TempDir>)> {
        let (program, changes_folder) =
            (self.program(), self.script.is_some_and(|script| script.changes_folder));
        let mut process = match view {
            Some(view) => view.command(&program, changes_folder)?,
            None => Command::new(program),
        };
        process.args(self.words.iter().skip(1));
        self.conditions.iter().for_each(|conditions| conditions.apply(&mut process));
        let Some(script) = self.script else { return Ok((process, None)) };
        let folder = private_folder(&view.map_or_else(env::temp_dir, View::temp_dir))?;
        for (name, text) in script.files {
            fs::write(folder.path().join(name), text)?;
        }
        process.args(script.arguments).arg(folder.path().join(script.files[0].0));
        Ok((process, Some(folder)))
    }

    pub(super) fn program(&self) -> PathBuf {
        match (self.words.first(), self.script) {
            (Some(program), _) => program.into(),
            (None, Some(script))
                if self.infer
                    && let Some(own) = (script.project_program)() =>
            {
                own
            }
            (None, script) => {
                let usual = script.map_or(&[][..], |script| script.programs);
                let found = usual.iter().find(|name| is_on_path(name));
                found.or(usual.first()).map(PathBuf::from).unwrap_or_default()
            }
        }
    }

    pub(super) fn parser(&self) -> Option<Box<dyn Parser>> {
        self.compiler.clone().map(Compiler::parser)
    }

    pub(in crate::engine) fn is_shipped(&self) -> bool {
        self.script.is_some()
    }
}

/// A new folder that only this user can open.
pub(in crate::engine) fn private_folder(parent: &Path) -> io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix(FOLDER_PREFIX).tempdir_in(parent)
}

fn is_on_path(program: &str) -> bool {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(&file).is_file())
}

impl FromStr for EngineCommand {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        match super::words::split(line).as_deref() {
            Some([program, arguments @ ..]) => Ok(Self::new(program, arguments)),
            _ => Err(Cause::Command(line.to_owned()).into()),
        }
    }
}
