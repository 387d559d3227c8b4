//! The arguments that `cargo test` and cargo-nextest give a test binary.

use std::env;
use std::io::{self, IsTerminal};

use libtest_mimic::{Arguments, ColorSetting};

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

/// The command line of a test binary.
pub(super) struct CommandLine {
    /// With a filter only if there is just one, as libtest-mimic takes no more.
    pub arguments: Arguments,
    filters: Vec<String>,
}

impl CommandLine {
    pub fn new(mut words: impl Iterator<Item = String>) -> Self {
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
    pub fn lists(&self, name: &str) -> bool {
        self.arguments.filter.is_some() || self.names(name)
    }

    pub fn runs(&self, name: &str) -> bool {
        let Arguments { skip, bench, ignored, .. } = &self.arguments;
        !bench
            && !ignored
            && self.names(name)
            && !skip.iter().any(|pattern| self.matches(pattern, name))
    }

    pub fn is_filtered(&self) -> bool {
        let Arguments { skip, bench, ignored, .. } = &self.arguments;
        !self.filters.is_empty() || !skip.is_empty() || *bench || *ignored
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
