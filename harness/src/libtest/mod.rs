//! The front end for `cargo test` and cargo-nextest: one named test for each example.

#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::env;
use std::io::{self, IsTerminal, Write};
use std::num::NonZero;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use libtest_mimic::{Arguments, ColorSetting, Completion, Failed, Trial};

use crate::document::{Block, Check, Mode, Step};
use crate::launcher::Started;
use crate::load::Loaded;
use crate::report::{Ink, visible};
use crate::verdict::{Place, Verdict};
use crate::{Error, Progress, Report, Suite};

/// How long past the timeout an example may run before it is named as the one that hangs.
const GRACE: Duration = Duration::from_secs(10);
/// The options of Rust's test runner that take a value as the next argument.
const WITH_VALUE: [&str; 6] =
    ["--test-threads", "--logfile", "--skip", "--color", "--format", "-Z"];
/// Its options that libtest-mimic refuses, and that change nothing here.
const WITHOUT_EFFECT: [&str; 5] = [
    "--no-capture",
    "--report-time",
    "--ensure-time",
    "--exclude-should-panic",
    "--force-run-in-process",
];

impl Suite {
    /// Runs the suite as the `main` of a test target that has `harness = false`, with the arguments
    /// that `cargo test` or cargo-nextest gave the process.
    pub fn test(self) -> ExitCode {
        let call = Call::new(env::args());
        self.test_as(&call, &mut io::stderr()).unwrap_or_else(|error| {
            complain(&error.to_string(), &mut io::stderr());
            ExitCode::from(2)
        })
    }

    fn test_as(mut self, call: &Call, stderr: &mut dyn Write) -> Result<ExitCode, Error> {
        // The tests of other shards would be listed, and pass for want of a verdict.
        self.shard = None;
        let threads = env::var("RUST_TEST_THREADS").ok().and_then(|threads| threads.parse().ok());
        if let Some(jobs) = call.arguments.test_threads.or(threads).and_then(NonZero::new) {
            self = self.jobs(jobs);
        }
        let (mut sources, errors) = self.sources();
        if let Some(documents) = call.documents().filter(|names| {
            names.iter().all(|name| sources.iter().any(|source| source.name == *name))
        }) {
            sources.retain(|source| documents.contains(&source.name.as_str()));
        }
        let loaded = self.load_from(&sources, errors)?;
        let mut tests = self.list(&loaded, call)?;
        let problems = if call.arguments.list {
            loaded.errors.iter().map(ToString::to_string).collect()
        } else {
            let mut watchdog = Watchdog::new(self.timeout.saturating_add(GRACE));
            let wanted = |step: &Step| self.wants(step) && call.runs(&step.id);
            let report = self.judge(loaded, wanted, |progress| watchdog.look(&progress, stderr))?;
            conclude(report, call, &mut tests, stderr)
        };
        // The verdicts are in, so more threads would only shuffle the lines.
        let arguments = Arguments { test_threads: Some(1), ..call.arguments.clone() };
        let trials = tests.into_iter().map(Test::into_trial).collect();
        let conclusion = libtest_mimic::run(&arguments, trials);
        problems.iter().for_each(|problem| complain(problem, stderr));
        Ok(if problems.is_empty() { conclusion.exit_code() } else { ExitCode::from(101) })
    }

    fn list(&self, loaded: &Loaded, call: &Call) -> Result<Vec<Test>, Error> {
        // cargo-nextest counts a test as passed unless the list says that it is ignored.
        let engines = call.arguments.list.then(|| self.start_engines()).transpose()?;
        let lacks_engine = |block: &Block| {
            let runs = |engine: &Started| engine.runs(&block.lang);
            engines.as_ref().is_some_and(|engines| !engines.iter().any(runs))
        };
        let test = |(_, block, step): (_, &Block, &Step)| {
            let ignored = matches!(block.mode, Mode::Skipped(_)) || lacks_engine(block);
            // Set-up that can fail is a test too, which passes if it runs.
            let counts =
                step.check.is_example() || !ignored && !matches!(step.check, Check::MayRun);
            (counts && self.wants(step) && call.lists(&step.id)).then(|| Test {
                name: step.id.clone(),
                ignored: ignored && call.arguments.list,
                skipped: None,
                failures: String::new(),
            })
        };
        Ok(loaded.documents.iter().flat_map(Place::all).filter_map(test).collect())
    }
}

/// Gives the tests their verdicts, and returns what else fails the run.
fn conclude(
    mut report: Report,
    call: &Call,
    tests: &mut [Test],
    stderr: &mut dyn Write,
) -> Vec<String> {
    // A filter may well be meant for another test target of the same `cargo test`.
    if call.is_filtered() {
        report.errors.retain(|error| !error.is_nothing_run());
    }
    let problems = report.problems().collect();
    report.errors.clear();
    let color = call.wants_color();
    report.write_messages(color, stderr).ok();
    let indexes: HashMap<String, usize> =
        tests.iter().map(|test| test.name.clone()).zip(0..).collect();
    for example in report.examples() {
        let Some(test) = indexes.get(&example.step.id).map(|&at| &mut tests[at]) else { continue };
        match example.verdict {
            Verdict::Passed(_) => {}
            Verdict::Skipped(_) => test.skipped = example.skip_reason(),
            Verdict::Known(_) => test.skipped = Some("known failure".to_owned()),
            Verdict::Failed(_) => {
                test.failures.extend(example.explain().map(|it| it.text(Ink::terminal(color))));
            }
        }
    }
    problems
}

/// Names an example that outlasts its timeout, as nothing can stop an engine in this process.
struct Watchdog {
    patience: Duration,
    /// When each running example was first seen, until it has been named.
    seen: HashMap<String, Option<Instant>>,
}

impl Watchdog {
    fn new(patience: Duration) -> Self {
        Self { patience, seen: HashMap::new() }
    }

    fn look(&mut self, progress: &Progress<'_>, stderr: &mut dyn Write) {
        for &name in &progress.running {
            let since = self.seen.entry(name.to_owned()).or_insert_with(|| Some(Instant::now()));
            if since.take_if(|since| since.elapsed() >= self.patience).is_some() {
                let (name, seconds) = (visible(name), self.patience.as_secs());
                let advice = "an engine must itself keep to `Request::timeout`";
                writeln!(stderr, "test {name} has run for {seconds} seconds; {advice}").ok();
            }
        }
    }
}

fn complain(problem: &str, stderr: &mut dyn Write) {
    // An engine that did not start has its standard error on further lines.
    let lines: Vec<_> = problem.lines().map(visible).collect();
    writeln!(stderr, "error: {}", lines.join("\n")).ok();
}

/// One example, on all the engines.
struct Test {
    name: String,
    /// Whether a list shows it as ignored. In a run its verdict does, and gives the reason.
    ignored: bool,
    /// Why it turned out not to count.
    skipped: Option<String>,
    failures: String,
}

impl Test {
    fn into_trial(self) -> Trial {
        let Self { name, ignored, skipped, failures } = self;
        let verdict = move || match skipped {
            _ if !failures.is_empty() => Err(Failed::from(failures)),
            Some(reason) => Ok(Completion::ignored_with(reason)),
            None => Ok(Completion::Completed),
        };
        Trial::ignorable_test(name, verdict).with_ignored_flag(ignored)
    }
}

/// The command line of a test binary.
struct Call {
    /// With a filter only if there is just one, as libtest-mimic takes no more.
    arguments: Arguments,
    filters: Vec<String>,
}

impl Call {
    fn new(mut words: impl Iterator<Item = String>) -> Self {
        let (mut options, mut filters) = (Vec::from_iter(words.next()), Vec::new());
        while let Some(word) = words.next() {
            if WITH_VALUE.contains(&word.as_str()) {
                options.push(word);
                options.extend(words.next());
            } else if !word.starts_with('-') {
                filters.push(word);
            } else if !WITHOUT_EFFECT.contains(&word.as_str()) {
                options.push(word);
            }
        }
        let filter = if let [only] = &filters[..] { Some(only.clone()) } else { None };
        Self { arguments: Arguments { filter, ..Arguments::from_iter(options) }, filters }
    }

    fn matches(&self, pattern: &str, name: &str) -> bool {
        if self.arguments.exact { name == pattern } else { name.contains(pattern) }
    }

    fn names(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| self.matches(filter, name))
    }

    /// Whether libtest-mimic is given the test, if only to count it as filtered out.
    fn lists(&self, name: &str) -> bool {
        self.arguments.filter.is_some() || self.names(name)
    }

    fn runs(&self, name: &str) -> bool {
        let Arguments { skip, bench, ignored, .. } = &self.arguments;
        !bench
            && !ignored
            && self.names(name)
            && !skip.iter().any(|pattern| self.matches(pattern, name))
    }

    fn is_filtered(&self) -> bool {
        let Arguments { skip, bench, ignored, .. } = &self.arguments;
        !self.filters.is_empty() || !skip.is_empty() || *bench || *ignored
    }

    /// The only documents that can hold the tests, if those are named exactly, as nextest does.
    fn documents(&self) -> Option<Vec<&str>> {
        let documents = self.filters.iter().map(|name| Some(name.split_once("::")?.0));
        if self.arguments.exact && !self.filters.is_empty() { documents.collect() } else { None }
    }

    fn wants_color(&self) -> bool {
        match self.arguments.color {
            Some(ColorSetting::Always) => true,
            Some(ColorSetting::Never) => false,
            _ => {
                io::stdout().is_terminal()
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            }
        }
    }
}
