//! The front end for `cargo test` and cargo-nextest: one named test for each example.

mod action;
mod command_line;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};
use std::env;
use std::fs::File;
use std::io::{self, Write};
use std::num::NonZero;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use libtest_mimic::{Completion, Failed, FormatSetting, Trial};

use self::action::Action;
use self::command_line::{CommandLine, FILTERED_OUT};
use crate::model::{
    Block, Check, Document, Error, ErrorKind, ExampleId, Mode, Step, Verdict, count,
};
use crate::read::{Loaded, Source};
use crate::report::{Medium, visible};
use crate::run;
use crate::run::lock::{self, Lock};
use crate::run::{Progress, Results, Settings};

/// How long past the timeout an example may run before it is named as the one that hangs.
const GRACE: Duration = Duration::from_secs(10);

/// See [`Suite::test`](crate::Suite::test).
pub(crate) fn main(settings: Settings) -> ExitCode {
    let call = CommandLine::new(env::args());
    let action = env::var("SEMEQ").unwrap_or_default();
    let action = Action::named(&action, env::var_os("NEXTEST").is_some());
    action.and_then(|action| test_as(settings, &call, action, &mut io::stderr())).unwrap_or_else(
        |error| {
            print_error(&error.to_string(), &mut io::stderr());
            ExitCode::from(2)
        },
    )
}

fn test_as(
    mut settings: Settings,
    call: &CommandLine,
    action: Option<Action>,
    stderr: &mut dyn Write,
) -> Result<ExitCode, Error> {
    // The tests of other shards would be listed, and would pass without being run.
    settings.shard = None;
    settings = settings.introduced()?;
    let threads = env::var("RUST_TEST_THREADS").ok().and_then(|threads| threads.parse().ok());
    if let Some(jobs) = call.arguments.test_threads.or(threads).and_then(NonZero::new) {
        settings.read.jobs = Some(jobs);
    }
    settings.lock.path.get_or_insert_with(|| lock::FILE.into());
    if let Some(action) = action.filter(|_| !call.arguments.list) {
        return action.run(settings, call, stderr);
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
    if settings.lock.path.as_ref().is_some_and(|path| path.exists()) {
        // This test fails for what the lock file misses, and for what no other test would run.
        let is_selected = call.selects(lock::FILE, false);
        settings.lock.is_partial = !is_selected;
        tests.push(Test { name: lock::FILE.into(), is_selected, ..Test::default() });
    }
    let (problems, status) = if call.arguments.list {
        write_list(&tests, call).ok();
        (loaded.errors.iter().map(ToString::to_string).collect(), ExitCode::SUCCESS)
    } else {
        let problems = run_tests(&settings, &sources, loaded, call, &mut tests, stderr)?;
        let trials = tests.into_iter().map(|test| test.into_trial(call)).collect();
        (problems, libtest_mimic::run(&call.for_printing(), trials).exit_code())
    };
    problems.iter().for_each(|problem| print_error(problem, stderr));
    Ok(if problems.is_empty() { status } else { ExitCode::from(101) })
}

fn list(settings: &Settings, loaded: &Loaded, call: &CommandLine) -> Result<Vec<Test>, Error> {
    // cargo-nextest counts a test as passed unless the list says that it is ignored.
    let test = |document: &Document, block: &Block, step: &Step| {
        let lacks_engine =
            (call.arguments.list || call.arguments.ignored) && !has_engine(settings, block);
        let is_ignored = is_skipped(block) || lacks_engine;
        // Set-up that can fail is a test too, which passes if it runs.
        let counts =
            step.check.is_example() || !is_ignored && !matches!(step.check, Check::OptionalSetup);
        (counts && settings.wants(document, step)).then(|| Test {
            name: step.id.clone(),
            is_selected: call.selects(&step.id, is_ignored),
            is_ignored,
            ..Test::default()
        })
    };
    let tests = loaded.documents.iter().flat_map(|document| {
        document.steps().filter_map(move |(_, block, step)| test(document, block, step))
    });
    Ok(tests.collect())
}

fn is_skipped(block: &Block) -> bool {
    matches!(block.mode, Mode::Skipped(..))
}

fn has_engine(settings: &Settings, block: &Block) -> bool {
    settings.engines.iter().any(|engine| engine.can_run(&block.lang))
}

fn write_list(tests: &[Test], call: &CommandLine) -> io::Result<()> {
    let names = tests.iter().filter(|test| test.is_selected).map(|test| &test.name);
    let mut list: String = names.clone().flat_map(|name| [name, ": test\n"]).collect();
    if call.arguments.format != Some(FormatSetting::Terse) {
        let gap = if list.is_empty() { "" } else { "\n" };
        list += &format!("{gap}{}, 0 benchmarks\n", count(names.count(), "test"));
    }
    match &call.arguments.logfile {
        Some(path) => File::create(path)?.write_all(list.as_bytes()),
        None => io::stdout().write_all(list.as_bytes()),
    }
}

/// Runs the selected tests, and returns what else fails the run. Ignored tests that are asked for
/// get a run of their own, so that they cannot change the verdicts of the others.
fn run_tests(
    settings: &Settings,
    sources: &[Source],
    loaded: Loaded,
    call: &CommandLine,
    tests: &mut [Test],
    stderr: &mut dyn Write,
) -> Result<Vec<String>, Error> {
    let selected = tests.iter().filter(|test| test.is_selected && !call.arguments.bench);
    let (ignored, ordinary): (Vec<_>, Vec<_>) =
        selected.partition(|test| test.is_ignored && call.runs_ignored());
    let [ignored, mut ordinary] = [ignored, ordinary]
        .map(|tests| tests.iter().map(|test| test.name.clone()).collect::<HashSet<_>>());
    let lock = Lock::read(settings)?;
    if ordinary.contains(&lock::FILE.into()) {
        let steps = loaded.documents.iter().flat_map(Document::steps);
        let unrun = steps.filter(|(_, block, _)| is_skipped(block) || !has_engine(settings, block));
        ordinary.extend(unrun.map(|(.., step)| step.id.clone()));
    }
    let unskipped = unskipped(settings, sources, &loaded.documents, &ignored)?;
    let blocks = loaded.documents.iter().flat_map(|document| &document.blocks);
    let longest = blocks.filter_map(|block| block.timeout).fold(settings.timeout, Duration::max);
    let mut watchdog = Watchdog::new(longest.saturating_add(GRACE));
    let mut run = |lock, loaded: Loaded, names: &HashSet<ExampleId>| {
        // A block with no expectation is no test, but a whole run still warns if it raises.
        let wanted = |_: &Document, step: &Step| {
            names.contains(&step.id)
                || matches!(step.check, Check::OptionalSetup) && !call.is_filtered()
        };
        let mut report = run::run_under(lock, settings, loaded, wanted, |progress| {
            watchdog.look(&progress, stderr);
        })?;
        // A filter may well be meant for another test target of the same `cargo test`.
        if call.is_filtered() || !ignored.is_empty() {
            report.errors.retain(|error| error.kind() != ErrorKind::NoExamples);
        }
        Ok::<_, Error>(report)
    };
    let mut report = run(lock.as_ref(), loaded, &ordinary)?;
    let of_ignored = unskipped.map(|loaded| run(None, loaded, &ignored)).transpose()?;
    let problems = report.problems().collect();
    report.errors.clear();
    report.write_messages(call.wants_color(), stderr).ok();
    of_ignored.iter().chain([&report]).for_each(|report| record_verdicts(report, call, tests));
    Ok(problems)
}

/// The documents as they would be if the blocks that hold these tests were not marked `skip`.
fn unskipped(
    settings: &Settings,
    sources: &[Source],
    documents: &[Document],
    names: &HashSet<ExampleId>,
) -> Result<Option<Loaded>, Error> {
    if names.is_empty() {
        return Ok(None);
    }
    let mut options = settings.read.clone();
    options.overrides_skip = true;
    let mut loaded = options.load_from(sources, Vec::new())?;
    for (new, old) in loaded.documents.iter_mut().zip(documents) {
        let run = old.blocks.iter().filter(|block| !is_skipped(block));
        let run: HashSet<usize> = run.map(|block| block.span.start).collect();
        let is_named = |block: &Block| block.steps.iter().any(|step| names.contains(&step.id));
        new.blocks.retain(|block| run.contains(&block.span.start) || is_named(block));
    }
    Ok(Some(loaded))
}

/// Gives the tests their verdicts.
fn record_verdicts(report: &Results, call: &CommandLine, tests: &mut [Test]) {
    let color = call.wants_color();
    let indexes: HashMap<ExampleId, usize> =
        tests.iter().map(|test| test.name.clone()).zip(0..).collect();
    for example in report.examples() {
        let own = indexes.get(&example.step.id).filter(|&&at| tests[at].is_selected);
        let of_lock =
            indexes.get(&lock::FILE.into()).filter(|_| example.verdict.failure().is_some());
        let Some(test) = own.or(of_lock).map(|&at| &mut tests[at]) else { continue };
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

fn print_error(problem: &str, stderr: &mut dyn Write) {
    // An engine that did not start has its standard error on further lines.
    let lines: Vec<_> = problem.lines().map(visible).collect();
    writeln!(stderr, "error: {}", lines.join("\n")).ok();
}

/// One example, on all the engines.
#[derive(Default)]
struct Test {
    name: ExampleId,
    is_selected: bool,
    /// Whether it is known before a run that it will be skipped.
    is_ignored: bool,
    /// Why the run skipped it.
    skipped: Option<String>,
    failures: String,
}

impl Test {
    fn into_trial(self, call: &CommandLine) -> Trial {
        let Self { name, is_selected, skipped, failures, .. } = self;
        // cargo-nextest asks for an ignored test in this way, and would count a skip as a pass.
        let must_run = call.arguments.exact && call.arguments.ignored;
        let verdict = move || match skipped {
            _ if !failures.is_empty() => Err(Failed::from(failures)),
            Some(reason) if must_run => Err(Failed::from(format!("it cannot be run: {reason}"))),
            Some(reason) => Ok(Completion::ignored_with(reason)),
            None => Ok(Completion::Completed),
        };
        Trial::ignorable_test(if is_selected { &name } else { FILTERED_OUT }, verdict)
    }
}
