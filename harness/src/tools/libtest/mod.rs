//! The front end for `cargo test` and cargo-nextest: one named test for each example.

mod command_line;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::env;
use std::io::{self, Write};
use std::num::NonZero;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use libtest_mimic::{Arguments, Completion, Failed, Trial};

use self::command_line::CommandLine;
use crate::engine::Started;
use crate::model::{Block, Check, Document, Error, ExampleId, Mode, Step, Verdict};
use crate::read::Loaded;
use crate::report::{Medium, visible};
use crate::run;
use crate::run::{Progress, Results, Settings};

/// How long past the timeout an example may run before it is named as the one that hangs.
const GRACE: Duration = Duration::from_secs(10);
/// See [`Suite::test`](crate::Suite::test).
pub(crate) fn main(settings: Settings) -> ExitCode {
    let call = CommandLine::new(env::args());
    test_as(settings, &call, &mut io::stderr()).unwrap_or_else(|error| {
        complain(&error.to_string(), &mut io::stderr());
        ExitCode::from(2)
    })
}

fn test_as(
    mut settings: Settings,
    call: &CommandLine,
    stderr: &mut dyn Write,
) -> Result<ExitCode, Error> {
    // The tests of other shards would be listed, and pass for want of a verdict.
    settings.shard = None;
    let threads = env::var("RUST_TEST_THREADS").ok().and_then(|threads| threads.parse().ok());
    if let Some(jobs) = call.arguments.test_threads.or(threads).and_then(NonZero::new) {
        settings.read.jobs = Some(jobs);
    }
    let (mut sources, errors) = settings.read.sources();
    if let Some(documents) = call
        .documents()
        .filter(|names| names.iter().all(|name| sources.iter().any(|source| source.name == *name)))
    {
        sources.retain(|source| documents.contains(&source.name));
    }
    let loaded = settings.read.load_from(&sources, errors)?;
    let mut tests = list(&settings, &loaded, call)?;
    let problems = if call.arguments.list {
        loaded.errors.iter().map(ToString::to_string).collect()
    } else {
        let mut watchdog = Watchdog::new(settings.timeout.saturating_add(GRACE));
        let wanted = |step: &Step| settings.wants(step) && call.runs(&step.id);
        let report =
            run::run(&settings, loaded, wanted, |progress| watchdog.look(&progress, stderr))?;
        conclude(report, call, &mut tests, stderr)
    };
    // The verdicts are in, so more threads would only shuffle the lines.
    let arguments = Arguments { test_threads: Some(1), ..call.arguments.clone() };
    let trials = tests.into_iter().map(Test::into_trial).collect();
    let conclusion = libtest_mimic::run(&arguments, trials);
    problems.iter().for_each(|problem| complain(problem, stderr));
    Ok(if problems.is_empty() { conclusion.exit_code() } else { ExitCode::from(101) })
}

fn list(settings: &Settings, loaded: &Loaded, call: &CommandLine) -> Result<Vec<Test>, Error> {
    // cargo-nextest counts a test as passed unless the list says that it is ignored.
    let engines = call.arguments.list.then(|| settings.start_engines()).transpose()?;
    let lacks_engine = |block: &Block| {
        let runs = |engine: &Started| engine.runs(&block.lang);
        engines.as_ref().is_some_and(|engines| !engines.iter().any(runs))
    };
    let test = |(_, block, step): (_, &Block, &Step)| {
        let ignored = matches!(block.mode, Mode::Skipped(_)) || lacks_engine(block);
        // Set-up that can fail is a test too, which passes if it runs.
        let counts =
            step.check.is_example() || !ignored && !matches!(step.check, Check::OptionalSetup);
        (counts && settings.wants(step) && call.lists(&step.id)).then(|| Test {
            name: step.id.clone(),
            ignored: ignored && call.arguments.list,
            skipped: None,
            failures: String::new(),
        })
    };
    Ok(loaded.documents.iter().flat_map(Document::steps).filter_map(test).collect())
}

/// Gives the tests their verdicts, and returns what else fails the run.
fn conclude(
    mut report: Results,
    call: &CommandLine,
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
    let indexes: HashMap<ExampleId, usize> =
        tests.iter().map(|test| test.name.clone()).zip(0..).collect();
    for example in report.examples() {
        let Some(test) = indexes.get(&example.step.id).map(|&at| &mut tests[at]) else { continue };
        match example.verdict {
            Verdict::Passed(_) => {}
            Verdict::Skipped(_) => test.skipped = example.skip_reason(),
            Verdict::Known(_) => test.skipped = Some("known failure".to_owned()),
            Verdict::Failed(_) => {
                test.failures.extend(
                    example.explain().map(|diagnostic| diagnostic.text(Medium::terminal(color))),
                );
            }
        }
    }
    problems
}

/// Names an example that outlasts its timeout, as nothing can stop an engine in this process.
struct Watchdog {
    timeout: Duration,
    /// When each running example was first seen, until it has been named.
    seen: HashMap<String, Option<Instant>>,
}

impl Watchdog {
    fn new(timeout: Duration) -> Self {
        Self { timeout, seen: HashMap::new() }
    }

    fn look(&mut self, progress: &Progress<'_>, stderr: &mut dyn Write) {
        for &name in &progress.running {
            let since = self.seen.entry(name.to_owned()).or_insert_with(|| Some(Instant::now()));
            if since.take_if(|since| since.elapsed() >= self.timeout).is_some() {
                let (name, seconds) = (visible(name), self.timeout.as_secs());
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
    name: ExampleId,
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
        Trial::ignorable_test(name.to_string(), verdict).with_ignored_flag(ignored)
    }
}
