//! All that a run is told: what to read, which engines to run it on, and how.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::lock::LockSettings;
use super::{Baseline, Shard};
use crate::engine::{DEFAULT_TIMEOUT, Launcher, SandboxPolicy, Shipped, Workspace};
use crate::model::{Cause, Check, Document, Error, Step};
use crate::plan::Prelude;
use crate::read;

/// What the methods of [`Suite`](crate::Suite) set.
#[derive(Clone)]
pub(crate) struct Settings {
    pub read: read::Options,
    pub engines: Vec<Launcher>,
    /// Under inference, the project's packages for each shipped engine, after its language's name.
    pub workspaces: Arc<[(String, Workspace)]>,
    pub filters: Vec<String>,
    /// Files of which only the examples at these lines are selected.
    pub lines: Vec<(PathBuf, usize)>,
    pub preludes: Vec<Prelude>,
    pub literate: bool,
    pub timeout: Duration,
    pub sandbox: SandboxPolicy,
    pub shard: Option<Shard>,
    pub fail_fast: bool,
    /// Whether a claim that cannot be checked fails.
    pub strict: bool,
    pub baseline: Baseline,
    pub lock: LockSettings,
    /// Whether every state is run as a second run is, in a fresh process and sandbox.
    pub is_second_run: bool,
    /// Whether engines are asked which names the code uses.
    pub trace: bool,
    /// Whether the outcomes of all selected steps are kept, and a log of the code that ran.
    pub keep_outcomes: bool,
}

impl Settings {
    pub fn new(read: read::Options) -> Self {
        Self {
            read,
            engines: Vec::new(),
            workspaces: Arc::default(),
            filters: Vec::new(),
            lines: Vec::new(),
            preludes: Vec::new(),
            literate: false,
            timeout: DEFAULT_TIMEOUT,
            sandbox: SandboxPolicy::default(),
            shard: None,
            fail_fast: false,
            strict: false,
            baseline: Baseline::default(),
            lock: LockSettings::default(),
            is_second_run: false,
            trace: false,
            keep_outcomes: false,
        }
    }

    /// The settings with inference on, if the documents are specs that were extracted with it. They
    /// cannot turn it on for other documents, whose user did not ask for it.
    pub fn for_specs(&self, documents: &[Document]) -> Result<Cow<'_, Self>, Cause> {
        let spec = documents.iter().find(|document| document.extracted.infer);
        let Some(spec) = spec.filter(|_| !self.read.infer) else { return Ok(Cow::Borrowed(self)) };
        if !documents.iter().all(|document| document.extracted.infer) {
            let advice = self.read.caller.pass("infer");
            let problem = format!("it holds inferred claims; run it alone, or {advice}");
            return Err(Cause::Spec { path: spec.path.clone(), problem });
        }
        let mut settings = self.clone();
        settings.read.infer = true;
        settings.engines.iter_mut().for_each(|launcher| launcher.configure(true, &self.sandbox));
        settings.find_workspaces();
        Ok(Cow::Owned(settings))
    }

    /// Reads the documents. If all of their examples are to run, each engine starts as soon as one
    /// is found for it.
    pub fn load(&self) -> Result<read::Loaded, Error> {
        let mut read = self.read.clone();
        if self.filters.is_empty() && self.lines.is_empty() && self.shard.is_none() {
            let engines = self.engines.clone();
            read.on_example = Arc::new(move |lang| {
                let needed = engines.iter().filter(|launcher| launcher.can_run(lang));
                needed.for_each(Launcher::start_ahead);
            });
        }
        let loaded = read.load()?;
        self.check_lines(&loaded)?;
        Ok(loaded)
    }

    /// Whether the filters and the lines select a step.
    pub fn wants(&self, document: &Document, step: &Step) -> bool {
        let mut lines = self.lines_in(document).peekable();
        (self.filters.is_empty() || self.filters.iter().any(|filter| step.id.matches(filter)))
            && (lines.peek().is_none() || lines.any(|line| document.covers(step, line)))
    }

    /// The selected lines of a document.
    pub fn lines_in(&self, document: &Document) -> impl Iterator<Item = usize> {
        let own = self.lines.iter().filter(|(path, _)| *path == document.path);
        own.map(|(_, line)| *line)
    }

    /// Refuses a selected line that has no example, which would otherwise pass in silence.
    pub fn check_lines(&self, loaded: &read::Loaded) -> Result<(), Cause> {
        let has_example = |(path, line): &&(PathBuf, usize)| {
            let mut documents = loaded.documents.iter().filter(|it| *path == it.path);
            documents.any(|document| {
                document.steps().any(|(.., step)| {
                    !matches!(step.check, Check::OptionalSetup) && document.covers(step, *line)
                })
            })
        };
        match self.lines.iter().find(|place| loaded.errors.is_empty() && !has_example(place)) {
            Some((path, line)) => Err(Cause::NoExampleAt { path: path.clone(), line: *line }),
            None => Ok(()),
        }
    }

    /// Adds what each engine's `hello` announces: the languages that it runs, and the syntax of
    /// any that nothing else describes.
    ///
    /// Only an engine that is given as a command must be started for that.
    pub fn introduced(&self) -> Result<Self, Error> {
        let mut settings = self.clone().with_outside_languages();
        let Self { read, engines, sandbox, .. } = &mut settings;
        sandbox.begin_run(read.caller)?;
        for launcher in engines.iter_mut() {
            let is_undescribed = launcher.runs.is_empty();
            launcher.configure(read.infer, sandbox);
            launcher.introduce()?;
            if is_undescribed {
                read.add_languages(&launcher.languages);
            }
            launcher.runs = launcher.runs.iter().map(|name| read.name_of(name)).collect();
        }
        read.runnable = Some(engines.iter().flat_map(|launcher| launcher.runs.clone()).collect());
        settings.find_workspaces();
        Ok(settings.with_outside_languages())
    }

    fn find_workspaces(&mut self) {
        let engines = self.engines.iter().filter(|_| self.read.infer);
        let shipped = engines.filter_map(|launcher| Shipped::named(&launcher.name));
        let found =
            shipped.filter_map(|it| it.workspace().map(|found| (it.language().name, found)));
        self.workspaces = found.collect();
    }

    /// Each manifest that cannot be read, with the reason.
    pub fn manifest_problems(&self) -> impl Iterator<Item = String> {
        self.workspaces.iter().flat_map(|(_, workspace)| workspace.problems())
    }

    /// Notes which languages run on outside engines and, under inference, the project's doctest
    /// options. Drops a language that needs its engine, such as `shell`, if that is not chosen.
    pub fn with_outside_languages(mut self) -> Self {
        let brought = || self.engines.iter().flat_map(|launcher| &launcher.languages);
        self.read.languages.retain(|language| {
            !language.profile.only_with_engine || brought().any(|own| own.name == language.name)
        });
        let outside = self.engines.iter().filter(|launcher| launcher.outside);
        self.read.outside = outside.flat_map(|launcher| launcher.runs.clone()).collect();
        self.read.outside.sort_unstable();
        self.read.outside.dedup();
        if self.read.infer && self.read.doctest_options.is_none() {
            let finders = self
                .read
                .inferred_languages()
                .filter_map(|(language, _)| language.profile.project_options);
            self.read.doctest_options =
                Some(finders.flat_map(|find| find(Path::new("."))).collect());
        }
        self
    }

    /// Whether reports set the engines side by side. Under inference they do only if two engines
    /// share a language: Python beside Node is no comparison.
    pub fn compares_engines(&self) -> bool {
        let langs: Vec<&String> = self.engines.iter().flat_map(|launcher| &launcher.runs).collect();
        let share_a_language =
            langs.iter().enumerate().any(|(index, lang)| langs[..index].contains(lang));
        self.engines.len() > 1 && (share_a_language || !self.read.infer)
    }

    /// The engines' names, if there are any and no two are the same.
    pub fn engine_names(&self) -> Result<Vec<String>, Cause> {
        let mut names = Vec::new();
        for Launcher { name, .. } in &self.engines {
            if names.contains(name) {
                return Err(Cause::DuplicateEngine(name.clone()));
            }
            names.push(name.clone());
        }
        if names.is_empty() { Err(Cause::NoEngine) } else { Ok(names) }
    }
}
