//! The arguments that `cargo test` and cargo-nextest give a test binary.

use std::env;
use std::io::{self, IsTerminal};

use libtest_mimic::{Arguments, ColorSetting, FormatSetting};

use crate::model::ExampleId;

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

/// The name of each test that is filtered out. libtest-mimic takes only one filter, so it is told
/// to skip this name instead, and still counts them.
pub(super) const FILTERED_OUT: &str = "\0";

/// The command line of a test binary.
pub(super) struct CommandLine {
    /// Without the filters.
    pub arguments: Arguments,
    filters: Vec<String>,
}

impl CommandLine {
    pub fn new(mut words: impl Iterator<Item = String>) -> Self {
        let (mut options, mut filters) = (Vec::from_iter(words.next()), Vec::new());
        let mut quiet = false;
        while let Some(word) = words.next() {
            match word.as_str() {
                "--" => filters.extend(words.by_ref()),
                "-q" | "--quiet" => quiet = true,
                option if WITH_VALUE.contains(&option) => {
                    options.push(word);
                    options.extend(words.next());
                }
                option if WITHOUT_EFFECT.contains(&option) => {}
                option if option.starts_with('-') => options.push(word),
                _ => filters.push(word),
            }
        }
        let mut arguments = Arguments::from_iter(options);
        if quiet {
            arguments.format.get_or_insert(FormatSetting::Terse);
        }
        Self { arguments, filters }
    }

    fn matches(&self, pattern: &str, name: &str) -> bool {
        if self.arguments.exact { name == pattern } else { name.contains(pattern) }
    }

    /// Whether a test is not filtered out.
    pub fn selects(&self, name: &str, is_ignored: bool) -> bool {
        let any = |patterns: &[String]| patterns.iter().any(|pattern| self.matches(pattern, name));
        (self.filters.is_empty() || any(&self.filters))
            && !any(&self.arguments.skip)
            && (is_ignored || !self.arguments.ignored)
    }

    pub fn runs_ignored(&self) -> bool {
        self.arguments.ignored || self.arguments.include_ignored
    }

    pub fn is_filtered(&self) -> bool {
        let Arguments { skip, bench, ignored, .. } = &self.arguments;
        !self.filters.is_empty() || !skip.is_empty() || *bench || *ignored
    }

    /// The arguments with which libtest-mimic prints the finished verdicts, in order on one thread.
    pub fn for_printing(&self) -> Arguments {
        let skip = vec![FILTERED_OUT.to_owned()];
        Arguments { test_threads: Some(1), skip, ignored: false, ..self.arguments.clone() }
    }

    /// The only documents that can hold the tests, if those are named exactly, as nextest does.
    pub fn documents(&self) -> Option<Vec<String>> {
        let documents =
            self.filters.iter().map(|name| ExampleId::from(name.as_str()).document().to_owned());
        (self.arguments.exact && !self.filters.is_empty()).then(|| documents.collect())
    }

    pub fn wants_color(&self) -> bool {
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
