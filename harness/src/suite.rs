//! The way in: which documents, which engines, and how to run the one on the other.

use std::num::NonZero;
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use crate::discover::{self, Source};
use crate::document::{Document, Step};
use crate::error::Cause;
use crate::extract::json;
use crate::launcher::Started;
use crate::run::{self, workers};
use crate::verdict::Place;
use crate::{Baseline, Error, Language, Launcher, Progress, Report, Request, Shard, scan};

/// Documents, and the engines to test against their examples.
///
/// This is all of a test target that has `harness = false`:
///
/// ```no_run
/// # use semeq_harness::{Engine, Language, Launcher, Outcome, Request, Suite, Syntax};
/// # #[derive(Default)]
/// # struct Interpreter;
/// # impl Engine for Interpreter {
/// #     fn eval(&mut self, request: &Request<'_>) -> Outcome { Outcome::value(request.code) }
/// #     fn reset(&mut self) {}
/// # }
/// fn main() -> std::process::ExitCode {
///     let lisp = Language::new("lisp", Syntax::default().line_comment(";").bracket("(", ")"));
///     Suite::new(["docs"]).engine(Launcher::new("mine", [lisp], Interpreter::default)).test()
/// }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Suite {
    pub(crate) paths: Vec<PathBuf>,
    excludes: Vec<String>,
    size_limit: u64,
    pub(crate) languages: Vec<Language>,
    lang: Option<String>,
    pub(crate) engines: Vec<Launcher>,
    filters: Vec<String>,
    /// Each prelude, after the language that it is for, if it is not for all.
    preludes: Vec<(Option<String>, String)>,
    jobs: Option<NonZero<usize>>,
    pub(crate) literate: bool,
    pub(crate) timeout: Duration,
    pub(crate) shard: Option<Shard>,
    pub(crate) fail_fast: bool,
    pub(crate) baseline: Baseline,
    /// Whether engines are asked which names the code uses.
    pub(crate) trace: bool,
}

/// The documents that could be read, and why the others could not.
pub(crate) struct Loaded {
    pub documents: Vec<Document>,
    pub errors: Vec<Error>,
}

impl Loaded {
    /// The documents, for work that is worthless if any is missing.
    pub fn whole(self) -> Result<Vec<Document>, Error> {
        self.errors.into_iter().next().map_or(Ok(self.documents), Err)
    }
}

impl Suite {
    /// The documents at these paths: files, folders, or `-` for standard input.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self {
            paths: paths.into_iter().map(Into::into).collect(),
            excludes: Vec::new(),
            size_limit: scan::DEFAULT_SIZE_LIMIT,
            languages: Vec::new(),
            lang: None,
            engines: Vec::new(),
            filters: Vec::new(),
            preludes: Vec::new(),
            jobs: None,
            literate: false,
            timeout: Request::new("", "").timeout,
            shard: None,
            fail_fast: false,
            baseline: Baseline::default(),
            trace: false,
        }
    }

    /// Adds an engine, and the languages that it brings. Each example runs on every engine that
    /// runs its language.
    pub fn engine(mut self, launcher: Launcher) -> Self {
        for language in &launcher.languages {
            if !self.languages.iter().any(|known| known.name == language.name) {
                self.languages.push(language.clone());
            }
        }
        self.engines.push(launcher);
        self
    }

    /// Describes a language, in place of any other of its name, whether or not an engine runs it.
    pub fn language(mut self, language: Language) -> Self {
        self.languages.retain(|known| known.name != language.name);
        self.languages.push(language);
        self
    }

    /// Sets the language of untagged blocks in documents that name none.
    pub fn lang(self, name: impl Into<String>) -> Self {
        Self { lang: Some(name.into()), ..self }
    }

    /// Leaves out what a glob matches inside folders.
    pub fn exclude(mut self, glob: impl Into<String>) -> Self {
        self.excludes.push(glob.into());
        self
    }

    /// Sets the size of the largest document that is read. The default is 64 MiB.
    pub fn size_limit(self, bytes: u64) -> Self {
        Self { size_limit: bytes, ..self }
    }

    /// Judges only the examples whose names contain this text, or that of another filter.
    pub fn filter(mut self, text: impl Into<String>) -> Self {
        self.filters.push(text.into());
        self
    }

    /// Adds code to run at the start of every fresh state, in one language or else in each.
    pub fn prelude(mut self, lang: Option<&str>, code: impl Into<String>) -> Self {
        self.preludes.push((lang.map(str::to_owned), code.into()));
        self
    }

    /// Puts a literate document's definitions before the engine's own.
    pub fn literate(self, literate: bool) -> Self {
        Self { literate, ..self }
    }

    /// Sets how long one example may run. The default is five seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Sets how many documents run at once. The default is one for each processor.
    pub fn jobs(self, jobs: NonZero<usize>) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// Judges only one part of the examples.
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard: Some(shard), ..self }
    }

    /// Skips all that follows the first failure.
    pub fn fail_fast(self, fail_fast: bool) -> Self {
        Self { fail_fast, ..self }
    }

    /// Excuses known failures.
    pub fn baseline(self, baseline: Baseline) -> Self {
        Self { baseline, ..self }
    }

    /// The files that a run would read now.
    pub fn files(&self) -> Vec<PathBuf> {
        self.sources().0.into_iter().map(|source| source.path).collect()
    }

    /// Runs the examples. A document that cannot be read is an error in the report, and the others
    /// still run.
    pub fn run(&self) -> Result<Report, Error> {
        self.run_with_progress(|_| {})
    }

    /// Like [`Self::run`], and ten times a second says how far it has come.
    pub fn run_with_progress(&self, progress: impl FnMut(Progress<'_>)) -> Result<Report, Error> {
        self.judge(self.load()?, |step| self.wants(step), progress)
    }

    pub(crate) fn sources(&self) -> (Vec<Source>, Vec<Error>) {
        let (sources, errors) = discover::discover(&self.paths, &self.excludes);
        (sources, errors.into_iter().map(|error| Cause::from(error).into()).collect())
    }

    /// Reads and scans all the documents.
    pub(crate) fn load(&self) -> Result<Loaded, Error> {
        let (sources, errors) = self.sources();
        self.load_from(&sources, errors)
    }

    pub(crate) fn load_from(
        &self,
        sources: &[Source],
        mut errors: Vec<Error>,
    ) -> Result<Loaded, Error> {
        let load = |(): &mut (), index: usize| Ok(self.load_one(&sources[index]));
        let mut documents = Vec::new();
        for result in
            workers::map(sources.len(), self.workers(sources.len()), || Ok(()), load, || {})?
        {
            match result {
                Ok(found) => documents.extend(found),
                Err(cause) => errors.push(cause.into()),
            }
        }
        Ok(Loaded { documents, errors })
    }

    fn load_one(&self, source: &Source) -> Result<Vec<Document>, Cause> {
        let bytes = scan::read(source, self.size_limit)?;
        match json::recognize(source, &bytes) {
            Some(spec) => json::read(source, &spec),
            None => Ok(vec![scan::scan(source, bytes, &self.scan_options())?]),
        }
    }

    pub(crate) fn scan_options(&self) -> scan::Options<'_> {
        scan::Options { languages: &self.languages, lang: self.lang.as_deref() }
    }

    /// Whether the filters select a step.
    pub(crate) fn wants(&self, step: &Step) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| run::matches(filter, &step.id))
    }

    /// Gives verdicts on the wanted steps of documents that are already loaded.
    pub(crate) fn judge(
        &self,
        Loaded { documents, errors }: Loaded,
        wanted: impl Fn(&Step) -> bool,
        progress: impl FnMut(Progress<'_>),
    ) -> Result<Report, Error> {
        let engines = self.engine_names()?;
        let known = self.baseline.among(documents.iter());
        let documents = run::run(self, &known, documents, wanted, progress)?;
        let mut report = Report {
            engines,
            update_flags: self.engines.iter().map(|engine| engine.update_flags.clone()).collect(),
            languages: self.languages.clone(),
            documents,
            errors,
            stale: Vec::new(),
        };
        report.stale = known.stale(&report);
        if report.errors.is_empty() && report.summary().run() == 0 {
            report.errors.push(Cause::NothingRun(self.why_nothing_ran(&report)).into());
        }
        Ok(report)
    }

    /// Starts one of each engine, which may call the languages that it runs by any of their names.
    pub(crate) fn start_engines(&self) -> Result<Vec<Started>, Error> {
        let mut engines =
            self.engines.iter().map(Launcher::start).collect::<Result<Vec<_>, _>>()?;
        for name in engines.iter_mut().flat_map(|engine| &mut engine.languages) {
            *name = self.name_of(name);
        }
        Ok(engines)
    }

    /// What the blocks of a language are said to be in.
    fn name_of(&self, tag: &str) -> String {
        let named = self.languages.iter().find(|language| language.name == tag);
        let known = named.or_else(|| self.languages.iter().find(|it| it.is_called(tag)));
        known.map_or_else(|| tag.to_lowercase(), |language| language.name.clone())
    }

    fn engine_names(&self) -> Result<Vec<String>, Cause> {
        let mut names = Vec::new();
        for Launcher { name, .. } in &self.engines {
            if names.contains(name) {
                return Err(Cause::Namesakes(name.clone()));
            }
            names.push(name.clone());
        }
        if names.is_empty() { Err(Cause::NoEngine) } else { Ok(names) }
    }

    fn why_nothing_ran(&self, report: &Report) -> String {
        let steps = report.documents.iter().flat_map(|tested| Place::all(&tested.document));
        let examples: Vec<&Step> =
            steps.map(|(.., step)| step).filter(|step| step.check.is_example()).collect();
        if report.summary().skipped > 0 {
            "every one was skipped".to_owned()
        } else if report.documents.is_empty() {
            format!("there are no documents in {}", self.shown_paths())
        } else if examples.is_empty() {
            let how = "an example is code in a block, followed by `;= VALUE`";
            format!("there are none in {}; {how}", self.shown_paths())
        } else if examples.iter().any(|step| self.wants(step)) {
            "this shard holds none".to_owned()
        } else {
            let meant = self.filters.iter().find_map(|filter| run::meant_by(filter, &examples));
            let advice = meant.map(|part| format!("; did you mean `{part}`?")).unwrap_or_default();
            format!("no name matches the filter `{}`{advice}", self.filters.join("` or `"))
        }
    }

    pub(crate) fn shown_paths(&self) -> String {
        self.paths.iter().map(|path| path.to_string_lossy()).collect::<Vec<_>>().join(", ")
    }

    /// How many threads to start for so many pieces of work.
    pub(crate) fn workers(&self, pieces: usize) -> usize {
        if pieces <= 1 {
            return 1;
        }
        self.jobs
            .or_else(|| thread::available_parallelism().ok())
            .map_or(1, NonZero::get)
            .min(pieces)
    }

    pub(crate) fn preludes_in(&self, lang: &str) -> impl Iterator<Item = &str> {
        let applies = move |only: &str| self.name_of(only) == lang;
        let preludes =
            self.preludes.iter().filter(move |(only, _)| only.as_deref().is_none_or(applies));
        preludes.map(|(_, code)| code.as_str())
    }
}
