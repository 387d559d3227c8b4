//! How each worker gets an engine of its own.

use std::convert::Infallible;
use std::fmt::Display;
use std::sync::{Arc, Mutex};

use super::protocol::Starting;
use super::{Conditions, Engine, EngineCommand, Feature, ProcessEngine, Sandbox, SandboxPolicy};
use crate::language::Language;
use crate::model::{Cause, Error};
use crate::support::caught;

/// A named way to start an [`Engine`]. Each worker thread starts one when a document first needs it.
#[derive(Clone)]
pub struct Launcher {
    pub(crate) name: String,
    /// The languages that documents may use because this engine is present.
    pub(crate) languages: Vec<Language>,
    /// The names of the languages that it runs. A command has none until it has replied to `hello`.
    pub(crate) runs: Vec<String>,
    /// Whether it is another process. That runs code with the user's rights, so it is not given
    /// blocks without an expectation, which may delete files or call servers.
    pub(crate) outside: bool,
    pub(crate) update_flags: Option<Vec<String>>,
    recipe: Recipe,
}

#[derive(Clone)]
enum Recipe {
    Function(Arc<dyn Fn() -> Result<Box<dyn Engine>, String> + Send + Sync>),
    /// A command, and a process that was started early, which the first worker takes.
    Command(EngineCommand, Arc<Mutex<Option<Starting>>>),
}

/// A running engine.
pub(crate) enum Started {
    InProcess(Box<dyn Engine>),
    Process(Box<ProcessEngine>),
}

impl std::fmt::Debug for Launcher {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Launcher")
            .field("name", &self.name)
            .field("runs", &self.runs)
            .finish_non_exhaustive()
    }
}

impl Launcher {
    /// An engine in this process that runs `languages`.
    pub fn new<E: Engine + 'static>(
        name: impl Into<String>,
        languages: impl IntoIterator<Item = Language>,
        start: impl Fn() -> E + Send + Sync + 'static,
    ) -> Self {
        Self::try_new(name, languages, move || Ok::<E, Infallible>(start()))
    }

    /// Like [`Self::new`], for an engine that can fail to start. Its error then ends the run.
    pub fn try_new<E: Engine + 'static, Problem: Display>(
        name: impl Into<String>,
        languages: impl IntoIterator<Item = Language>,
        start: impl Fn() -> Result<E, Problem> + Send + Sync + 'static,
    ) -> Self {
        let start = move || match start() {
            Ok(engine) => Ok(Box::new(engine) as Box<dyn Engine>),
            Err(problem) => Err(problem.to_string()),
        };
        Self::from_recipe(name.into(), Recipe::Function(Arc::new(start))).running(languages)
    }

    /// An engine in another process, which says what it runs once it has started.
    pub fn command(name: impl Into<String>, command: EngineCommand) -> Self {
        Self::from_recipe(name.into(), Recipe::Command(command, Arc::default()))
    }

    /// Says that `semeq update`, given these flags, runs examples as this engine does. Reports then
    /// offer that command beside each failure that it would mend.
    #[doc(hidden)]
    #[must_use]
    pub fn update_flags(self, flags: Vec<String>) -> Self {
        Self { update_flags: Some(flags), ..self }
    }

    fn from_recipe(name: String, recipe: Recipe) -> Self {
        let outside = matches!(recipe, Recipe::Command(..));
        Self { name, languages: Vec::new(), runs: Vec::new(), outside, update_flags: None, recipe }
    }

    /// Says what the engine runs, so that it need not be started to find that out.
    pub(crate) fn running(self, languages: impl IntoIterator<Item = Language>) -> Self {
        let languages: Vec<Language> = languages.into_iter().collect();
        let runs = languages.iter().map(|language| language.name.clone()).collect();
        Self { languages, runs, ..self }
    }

    /// Says how its processes are started from now on.
    pub(crate) fn configure(&mut self, infer: bool, sandbox: &SandboxPolicy) {
        if let Recipe::Command(command, _) = &mut self.recipe {
            command.begin_run(infer, sandbox);
        }
    }

    /// Readies the launcher for one run. An engine that has not said what it runs is started, and asked.
    pub(crate) fn introduce(&mut self) -> Result<(), Error> {
        let mut ready: Option<Starting> = None;
        if self.runs.is_empty()
            && let Started::Process(engine) = self.start()?
        {
            self.runs = engine.languages().to_vec();
            self.languages = engine.described_languages();
            ready = Some(Box::new(|| Ok(*engine)));
        }
        if let Recipe::Command(_, spare) = &mut self.recipe {
            *spare = Arc::new(Mutex::new(ready));
        }
        Ok(())
    }

    /// Starts a process early, for the first worker that needs one.
    pub(crate) fn start_ahead(&self) {
        if let Recipe::Command(command, spare) = &self.recipe
            && let Ok(mut spare) = spare.lock()
        {
            spare.get_or_insert_with(|| command.spawn());
        }
    }

    pub(crate) fn start(&self) -> Result<Started, Error> {
        let started = match &self.recipe {
            Recipe::Function(start) => caught(&**start).flatten().map(Started::InProcess),
            Recipe::Command(command, spare) => {
                let spare = spare.lock().ok().and_then(|mut spare| spare.take());
                let engine = spare.map_or_else(|| command.start(), |greet| greet());
                engine
                    .map(|engine| Started::Process(Box::new(engine)))
                    .map_err(|error| error.to_string())
            }
        };
        started.map_err(|reason| Cause::Engine { name: self.name.clone(), reason }.into())
    }

    /// Gives `started` a fresh process and sandbox, until [`Started::end_rerun`]. A reset may keep what
    /// differs between runs, such as addresses and the seed of hashes.
    pub(crate) fn begin_rerun(
        &self,
        started: &mut Started,
        conditions: Option<Conditions>,
    ) -> Result<(), Error> {
        let Started::Process(engine) = started else { return Ok(()) };
        let begun = engine.begin_rerun(conditions);
        begun.map_err(|it| Cause::Engine { name: self.name.clone(), reason: it.to_string() }.into())
    }

    /// The level of the sandbox that the engine would run in.
    pub(crate) fn sandbox_level(&self, infer: bool, sandbox: &SandboxPolicy) -> Sandbox {
        match &self.recipe {
            Recipe::Function(_) => Sandbox::Off,
            Recipe::Command(command, _) => sandbox.choice.level(command.is_shipped(), infer),
        }
    }

    /// What the user should know of how the engine has run the project's code.
    pub(crate) fn notes(&self) -> Vec<String> {
        match &self.recipe {
            Recipe::Command(EngineCommand { compiler: Some(compiler), .. }, _) => compiler.notes(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn can_run(&self, lang: &str) -> bool {
        self.runs.iter().any(|name| name == lang)
    }
}

impl Started {
    pub fn engine(&mut self) -> &mut dyn Engine {
        match self {
            Self::InProcess(engine) => engine.as_mut(),
            Self::Process(engine) => engine.as_mut(),
        }
    }

    /// Forgets all that earlier code defined. `module` is the one whose examples follow, if any is.
    pub fn reset(&mut self, module: Option<&str>) {
        match self {
            Self::InProcess(engine) => engine.reset(),
            Self::Process(engine) => engine.reset_for(module),
        }
    }

    /// See [`Launcher::begin_rerun`].
    pub fn end_rerun(&mut self) {
        if let Self::Process(engine) = self {
            engine.end_rerun();
        }
    }

    /// Says that all of a document has been run.
    pub fn end_document(&mut self) {
        if let Self::Process(engine) = self {
            engine.end_document();
        }
    }

    /// The engine, if it is a process that has announced a feature.
    pub fn with(&mut self, feature: Feature) -> Option<&mut ProcessEngine> {
        match self {
            Self::Process(engine) if engine.has(feature) => Some(engine),
            _ => None,
        }
    }
}
