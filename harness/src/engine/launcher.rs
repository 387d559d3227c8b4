//! How each worker gets an engine of its own.

use std::sync::Arc;

use super::{Engine, EngineCommand};
use crate::language::Language;
use crate::model::{Cause, Error};
use crate::support::caught;

/// A named way to start an [`Engine`]. It is called once on each worker thread.
#[derive(Clone)]
pub struct Launcher {
    pub(crate) name: String,
    /// The languages that documents may use because this engine is present.
    pub(crate) languages: Vec<Language>,
    /// Whether it is another process. That runs code with the user's rights, so it is not given
    /// blocks without an expectation, which may delete files or call servers.
    pub(crate) outside: bool,
    pub(crate) update_flags: Option<Vec<String>>,
    start: Arc<dyn Fn() -> Result<Started, String> + Send + Sync>,
}

/// A running engine.
pub(crate) struct Started {
    pub engine: Box<dyn Engine>,
    /// The names of the languages that it runs.
    pub languages: Vec<String>,
}

impl Launcher {
    /// An engine in this process that runs `languages`.
    pub fn new<E: Engine + 'static>(
        name: impl Into<String>,
        languages: impl IntoIterator<Item = Language>,
        start: impl Fn() -> E + Send + Sync + 'static,
    ) -> Self {
        let languages: Vec<Language> = languages.into_iter().collect();
        let names: Vec<String> = languages.iter().map(|language| language.name.clone()).collect();
        let start = move || Ok(Started { engine: Box::new(start()), languages: names.clone() });
        Self {
            name: name.into(),
            languages,
            outside: false,
            update_flags: None,
            start: Arc::new(start),
        }
    }

    /// An engine in another process, which says what it runs once it has started.
    pub fn command(name: impl Into<String>, command: EngineCommand) -> Self {
        let start = move || {
            let engine = command.start().map_err(|error| error.to_string())?;
            Ok(Started { languages: engine.languages().to_vec(), engine: Box::new(engine) })
        };
        Self {
            name: name.into(),
            languages: Vec::new(),
            outside: true,
            update_flags: None,
            start: Arc::new(start),
        }
    }

    /// Says that `semeq update`, given these flags, runs examples as this engine does. Reports then
    /// offer that command beside each failure that it would mend.
    #[must_use]
    pub fn update_flags(self, flags: Vec<String>) -> Self {
        Self { update_flags: Some(flags), ..self }
    }

    pub(crate) fn start(&self) -> Result<Started, Error> {
        caught(&*self.start)
            .flatten()
            .map_err(|reason| Error::from(Cause::Engine { name: self.name.clone(), reason }))
    }
}

impl Started {
    pub fn runs(&self, lang: &str) -> bool {
        self.languages.iter().any(|name| name == lang)
    }
}
