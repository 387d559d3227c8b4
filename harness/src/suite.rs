//! The way in: which documents, which engines, and how to run the one on the other.

use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use crate::engine::{Launcher, Sandbox};
use crate::language::Language;
use crate::model::{Caller, Error};
use crate::plan::Prelude;
use crate::report::Report;
use crate::run::lock::{self, Lock, Recording};
use crate::run::{Baseline, Progress, Settings, Shard};
use crate::support::workers;
use crate::tools::coverage::{self, Coverage, Topic};
use crate::tools::explain::{self, Explanation};
use crate::tools::extract::{self, Spec, SpecFormat};
use crate::tools::libtest;
use crate::tools::list::{self, List};
use crate::tools::project::DocumentChoice;
use crate::tools::update::{self, Update};
use crate::{read, run};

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
pub struct Suite(pub(crate) Settings);

impl std::fmt::Debug for Suite {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Suite")
            .field("paths", &self.0.read.paths)
            .field("engines", &self.0.engines)
            .finish_non_exhaustive()
    }
}

impl Suite {
    /// The documents at these paths: files, folders, or `-` for standard input.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        let paths = paths.into_iter().map(Into::into).collect();
        Self(Settings::new(read::Options { paths, ..read::Options::default() }))
    }

    /// Adds an engine, and the languages that it brings. Each example runs on every engine that
    /// runs its language.
    pub fn engine(mut self, launcher: Launcher) -> Self {
        self.0.read.add_languages(&launcher.languages);
        self.0.engines.push(launcher);
        self
    }

    /// Describes a language, in place of any other of its name, whether or not an engine runs it.
    pub fn language(mut self, language: Language) -> Self {
        self.0.read.languages.retain(|known| known.name != language.name);
        self.0.read.languages.push(language);
        self
    }

    /// Sets the language of untagged blocks in documents that name none.
    pub fn lang(mut self, name: impl Into<String>) -> Self {
        self.0.read.lang = Some(name.into());
        self
    }

    /// Leaves out what a glob matches inside folders.
    pub fn exclude(mut self, glob: impl Into<String>) -> Self {
        self.0.read.excludes.push(glob.into());
        self
    }

    /// Sets the size of the largest document that is read. The default is 64 MiB.
    pub fn size_limit(mut self, bytes: u64) -> Self {
        self.0.read.size_limit = bytes;
        self
    }

    /// Checks only the examples whose names contain this text, or that of another filter.
    pub fn filter(mut self, text: impl Into<String>) -> Self {
        self.0.filters.push(text.into());
        self
    }

    /// Judges, of the document at `path`, only the example at this line, counted from 1, or at
    /// another that is selected. The path is spelt as in [`Self::files`].
    pub fn line(mut self, path: impl Into<PathBuf>, line: usize) -> Self {
        self.0.lines.push((path.into(), line));
        self
    }

    /// Adds code to run at the start of every fresh state, in one language or else in each.
    pub fn prelude(mut self, lang: Option<&str>, code: impl Into<String>) -> Self {
        self.0.preludes.push(Prelude { lang: lang.map(str::to_owned), code: code.into() });
        self
    }

    /// Also checks the claims that have no marker, such as `// 42`, and runs the set-up that
    /// examples need from blocks that are not run.
    pub fn infer(mut self, infer: bool) -> Self {
        self.0.read.infer = infer;
        self
    }

    /// Runs the blocks that have no expectation too, on any engine. An error in one is a failure.
    pub fn all_blocks(mut self, all_blocks: bool) -> Self {
        self.0.read.all_blocks = all_blocks;
        self
    }

    /// Reads the blocks that are tagged `tag` as being in the language `lang`.
    pub fn alias(mut self, tag: impl Into<String>, lang: impl Into<String>) -> Self {
        self.0.read.aliases.push((tag.into(), lang.into()));
        self
    }

    /// Turns on options of doctest, such as `ELLIPSIS`, for every transcript that follows its rules.
    pub fn doctest_options(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let switch = |name: &str| {
            if name.starts_with(['+', '-']) { name.to_owned() } else { format!("+{name}") }
        };
        self.0.read.doctest_options =
            Some(names.into_iter().map(|name| switch(name.as_ref())).collect());
        self
    }

    /// Fails the inferred claims that cannot be checked, in place of skipping them.
    pub fn strict(mut self, strict: bool) -> Self {
        self.0.strict = strict;
        self
    }

    /// Puts a literate document's definitions before the engine's own.
    pub fn literate(mut self, literate: bool) -> Self {
        self.0.literate = literate;
        self
    }

    /// Sets how long one example may run. The default is five seconds.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.0.timeout = timeout;
        self
    }

    /// Chooses the sandbox for every engine in another process. A run fails if that level is not
    /// available. By default, shipped engines have [`Sandbox::Best`] under inference, and no other
    /// engine has a sandbox.
    ///
    /// The project that it protects is the working folder.
    pub fn sandbox(mut self, sandbox: Sandbox) -> Self {
        self.0.sandbox.choice = self.0.sandbox.choice.with_level(sandbox);
        self
    }

    /// Cuts every engine in another process off from the network, apart from a loopback interface of
    /// its own. This needs [`Sandbox::Full`], and turns it on.
    pub fn offline(mut self, offline: bool) -> Self {
        self.0.sandbox.choice = self.0.sandbox.choice.with_offline(offline);
        self
    }

    /// The level that a run would use, which is never [`Sandbox::Best`]. It is [`Sandbox::Off`] if no
    /// engine would have a sandbox.
    pub fn sandbox_level(&self) -> Result<Sandbox, Error> {
        let Settings { read, engines, sandbox, .. } = &self.0;
        sandbox.choice.check(read.caller)?;
        let mut levels = engines.iter().map(|engine| engine.sandbox_level(read.infer, sandbox));
        Ok(levels.find(|level| *level != Sandbox::Off).unwrap_or(Sandbox::Off))
    }

    /// Sets how many documents run at once. The default is one for each processor.
    pub fn jobs(mut self, jobs: NonZero<usize>) -> Self {
        self.0.read.jobs = Some(jobs);
        self
    }

    /// Checks only one part of the examples. [`Self::test`] leaves that to its test runner.
    pub fn shard(mut self, shard: Shard) -> Self {
        self.0.shard = Some(shard);
        self
    }

    /// Skips all that follows the first failure.
    pub fn fail_fast(mut self, fail_fast: bool) -> Self {
        self.0.fail_fast = fail_fast;
        self
    }

    /// Excuses known failures.
    pub fn baseline(mut self, baseline: Baseline) -> Self {
        self.0.baseline = baseline;
        self
    }

    /// Obeys the lock file at a path, if it exists, and has [`Self::write_lock`] and [`Self::update`]
    /// write there. The suite's paths, engines, filters and shard narrow what is compared.
    pub fn lock_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.lock.path = Some(path.into());
        self
    }

    /// Has the suite answer for all that the lock file holds in some `folders`, whichever documents
    /// it reads there, and with `all_engines` for engines that it does not have.
    #[doc(hidden)]
    pub fn lock_scope(mut self, folders: Option<Vec<PathBuf>>, all_engines: bool) -> Self {
        (self.0.lock.folders, self.0.lock.has_all_engines) = (folders, all_engines);
        self
    }

    /// Has messages name the flags of the `semeq` command, in place of these methods.
    #[doc(hidden)]
    pub fn command_line(mut self) -> Self {
        self.0.read.caller = Caller::CommandLine;
        self
    }

    /// Reads what `semeq check` has chosen, given that the suite has the choice's paths.
    #[doc(hidden)]
    pub fn choice(mut self, choice: &DocumentChoice) -> Self {
        self.0.read.amendment = choice.amendment.clone();
        self
    }

    /// The lines of a note on the files that a choice leaves out and that seem to hold examples.
    /// It counts them by reason, or names `all` of them.
    #[doc(hidden)]
    pub fn left_out(&self, choice: &DocumentChoice, all: bool) -> Vec<String> {
        choice.note(&self.0.clone().with_outside_languages().read, all)
    }

    /// The files that a run would read now.
    pub fn files(&self) -> Vec<PathBuf> {
        self.0.read.sources().0.into_iter().map(|source| source.path).collect()
    }

    /// Runs the examples. A document that cannot be read is an error in the report, and the others
    /// still run.
    pub fn run(&self) -> Result<Report, Error> {
        self.run_with_progress(|_| {})
    }

    /// Like [`Self::run`], and ten times a second says how far it has come.
    pub fn run_with_progress(&self, progress: impl FnMut(Progress<'_>)) -> Result<Report, Error> {
        let settings = self.0.introduced()?;
        // The lock file is parsed while the documents are.
        let read_lock = settings.lock.path.is_some().then_some(|| Lock::read(&settings));
        let (lock, loaded) = workers::beside(read_lock, || settings.load())?;
        let lock = lock.transpose()?.flatten();
        let wanted = |document: &_, step: &_| settings.wants(document, step);
        let results = run::run_under(lock.as_ref(), &settings, loaded, wanted, progress)?;
        Ok(Report(update::note_refusals(results, settings.read.leniency())))
    }

    /// Runs the examples twice, and records in the [lock file](Self::lock_file), by default
    /// `semeq.lock`, which of them pass. In the report, the failures are then known.
    ///
    /// Entries for what the suite leaves out are kept. If the report has errors, nothing is written.
    pub fn write_lock(&self) -> Result<Report, Error> {
        self.lock_with_progress(false, |_| {})
    }

    /// Like [`Self::write_lock`], but writes nothing. The report fails if the file is out of date.
    pub fn check_lock(&self) -> Result<Report, Error> {
        self.lock_with_progress(true, |_| {})
    }

    /// Either of those two, with the progress of each run.
    #[doc(hidden)]
    pub fn lock_with_progress(
        &self,
        only_checks: bool,
        progress: impl FnMut(Progress<'_>),
    ) -> Result<Report, Error> {
        let settings = self.0.introduced()?;
        let recording = if only_checks { Recording::Check } else { Recording::Write };
        let wanted = |document: &_, step: &_| settings.wants(document, step);
        lock::record(&settings, settings.load()?, wanted, progress, recording).map(Report)
    }

    /// Lists the examples, each with the code that is known to run for it, and runs none of that.
    pub fn list(&self) -> Result<List, Error> {
        list::list(&self.0.introduced()?)
    }

    /// Runs the documents, and says how each [selected line](Self::line) was read, what ran for it,
    /// and which rule decided. In a document with none, it explains each claim and comment.
    pub fn explain(&self) -> Result<Explanation, Error> {
        explain::explain(&self.0.introduced()?)
    }

    /// Runs the suite as the `main` of a test target that has `harness = false`, with the arguments
    /// that `cargo test` or cargo-nextest gave the process.
    ///
    /// It obeys `semeq.lock` in the working folder, unless it has [another file](Self::lock_file). With
    /// `SEMEQ=lock` in the environment it writes that file instead, and with `SEMEQ=update` it
    /// rewrites wrong results.
    pub fn test(self) -> ExitCode {
        libtest::main(self.0)
    }

    /// Runs the examples, and works out what their documents should say instead.
    ///
    /// A document in which something is to be rewritten is run a second time, as a check.
    pub fn update(&self) -> Result<Update, Error> {
        let settings = self.0.introduced()?;
        update::update(&settings, |document, step| settings.wants(document, step))
    }

    /// Makes a spec that gives the verdicts of these documents.
    ///
    /// For Markdown, transcripts are run on the engines in this process, to learn where their
    /// printed lines end. Every expectation is still the document's own.
    pub fn extract(&self, format: SpecFormat) -> Result<Spec, Error> {
        extract::extract(&self.0.clone().with_outside_languages(), format)
    }

    /// Runs the examples, and measures what they cover. A failing example covers what it calls.
    pub fn coverage(&self, topics: impl IntoIterator<Item = Topic>) -> Result<Coverage, Error> {
        coverage::measure(&self.0.introduced()?, topics)
    }
}
