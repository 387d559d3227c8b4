//! The way in: which documents, which engines, and how to run the one on the other.

use std::num::NonZero;
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use crate::document::Step;
use crate::{Baseline, Language, Launcher, Request, Shard, scan, select};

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
    pub(crate) excludes: Vec<String>,
    pub(crate) size_limit: u64,
    pub(crate) languages: Vec<Language>,
    pub(crate) lang: Option<String>,
    pub(crate) engines: Vec<Launcher>,
    pub(crate) filters: Vec<String>,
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

    /// Judges only one part of the examples. [`Self::test`] leaves that to its test runner.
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

    /// Whether the filters select a step.
    pub(crate) fn wants(&self, step: &Step) -> bool {
        self.filters.is_empty()
            || self.filters.iter().any(|filter| select::matches(filter, &step.id))
    }

    /// What the blocks of a language are said to be in.
    pub(crate) fn name_of(&self, tag: &str) -> String {
        let named = self.languages.iter().find(|language| language.name == tag);
        let known = named.or_else(|| self.languages.iter().find(|it| it.is_called(tag)));
        known.map_or_else(|| tag.to_lowercase(), |language| language.name.clone())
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
