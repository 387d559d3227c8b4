//! The front end for `cargo test` and cargo-nextest: one named test for each example.

use std::collections::HashMap;
use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::num::NonZero;
use std::process::ExitCode;

use libtest_mimic::{Arguments, ColorSetting, Completion, Failed, Trial};

use crate::document::{Block, Check, Mode, Step};
use crate::report::{Ink, visible};
use crate::suite::Loaded;
use crate::verdict::{Place, Verdict};
use crate::{Error, Report, Suite};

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
        self.test_as(&call).unwrap_or_else(|error| {
            complain(&error);
            ExitCode::from(2)
        })
    }

    fn test_as(mut self, call: &Call) -> Result<ExitCode, Error> {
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
        let mut tests = self.list(&loaded, call);
        let mut is_whole = loaded.errors.is_empty();
        if call.arguments.list {
            loaded.errors.iter().for_each(complain);
        } else {
            let report =
                self.judge(loaded, |step| self.wants(step) && call.runs(&step.id), |_, _| {})?;
            is_whole &= conclude(report, call, &mut tests);
        }
        // The verdicts are in, so more threads would only shuffle the lines.
        let arguments = Arguments { test_threads: Some(1), ..call.arguments.clone() };
        let conclusion =
            libtest_mimic::run(&arguments, tests.into_iter().map(Test::into_trial).collect());
        Ok(if is_whole { conclusion.exit_code() } else { ExitCode::FAILURE })
    }

    fn list(&self, loaded: &Loaded, call: &Call) -> Vec<Test> {
        let steps = loaded.documents.iter().flat_map(Place::all);
        let tests = steps.filter(|(_, block, step)| {
            is_test(block, step) && self.wants(step) && call.names(&step.id)
        });
        let test = |(_, block, step): (_, &Block, &Step)| Test {
            name: step.id.clone(),
            ignored: matches!(block.mode, Mode::Skipped(_)),
            skipped: None,
            failures: String::new(),
        };
        tests.map(test).collect()
    }
}

/// Set-up that can fail is a test too, which passes if it runs.
fn is_test(block: &Block, step: &Step) -> bool {
    step.check.is_example()
        || !matches!((&step.check, &block.mode), (Check::MayRun, _) | (_, Mode::Skipped(_)))
}

/// Gives the tests their verdicts, and says whether the run as a whole is sound.
fn conclude(mut report: Report, call: &Call, tests: &mut [Test]) -> bool {
    // A filter may well be meant for another test target of the same `cargo test`.
    if call.is_filtered() {
        report.errors.retain(|error| !error.is_nothing_run());
    }
    let color = call.wants_color();
    report.write_messages(color, &mut io::stderr()).ok();
    let indexes: HashMap<String, usize> =
        tests.iter().map(|test| test.name.clone()).zip(0..).collect();
    for example in report.examples() {
        let Some(&index) = indexes.get(&example.step.id) else { continue };
        match example.verdict {
            Verdict::Passed(_) => {}
            Verdict::Skipped(skip) => {
                tests[index].skipped = Some(skip.reason(example.block).to_string())
            }
            Verdict::Known(_) => tests[index].skipped = Some("known failure".to_owned()),
            Verdict::Failed(_) => {
                tests[index].failures.extend(
                    example.explain().map(|diagnostic| diagnostic.text(Ink::terminal(color))),
                );
            }
        }
    }
    for stale in &report.stale {
        complain(stale);
    }
    report.errors.is_empty() && report.stale.is_empty()
}

fn complain(problem: &impl Display) {
    writeln!(io::stderr(), "error: {}", visible(&problem.to_string())).ok();
}

/// One example, on all the engines.
struct Test {
    name: String,
    /// Whether the document says not to run it.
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
    /// All but the filters, of which libtest-mimic takes only one.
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
        Self { arguments: Arguments::from_iter(options), filters }
    }

    fn matches(&self, pattern: &str, name: &str) -> bool {
        if self.arguments.exact { name == pattern } else { name.contains(pattern) }
    }

    fn names(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| self.matches(filter, name))
    }

    fn runs(&self, name: &str) -> bool {
        let Arguments { skip, bench, .. } = &self.arguments;
        !bench && self.names(name) && !skip.iter().any(|pattern| self.matches(pattern, name))
    }

    fn is_filtered(&self) -> bool {
        let Arguments { skip, bench, .. } = &self.arguments;
        !self.filters.is_empty() || !skip.is_empty() || *bench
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
