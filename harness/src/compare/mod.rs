//! Decides whether an outcome is what a document says it should be.

mod approximate;
mod commands;
mod doctest;
mod errors;
mod informal;
mod result;
mod transcript;

use std::sync::LazyLock;

use regex::Regex;

pub(crate) use doctest::end_of_traceback;
pub(crate) use result::printed_text;
pub(crate) use transcript::after_output;

use crate::classify::doctest_options::DoctestOptions;
use crate::language::{Kind, Language, Quote, Syntax, unquoted};
use crate::model::{Answer, Block, Check, Mismatch, Mode, Outcome, Step};

/// What is assumed of a language that nobody has described.
static UNDESCRIBED: LazyLock<Language> = LazyLock::new(|| {
    let syntax = Syntax::default().string("\"", "\"").quote(Quote::new("'", "'").single_line());
    Language::new("", syntax.bracket("(", ")").bracket("[", "]").bracket("{", "}"))
});

/// The judge for one language.
#[derive(Clone, Copy)]
pub(crate) struct Comparer<'a> {
    pub language: &'a Language,
    /// doctest's options for the block.
    options: &'a [String],
    infer: bool,
    /// Whether a transcript may take [liberties](informal) with doctest's rules.
    is_informal: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Pass,
    Fail(Mismatch),
    /// The step ran as set-up should, and there was nothing to check.
    NoExample,
    /// The marker is about a statement that has no value and printed nothing.
    NoResult,
}

impl<'a> Comparer<'a> {
    pub fn new(languages: &'a [Language], lang: &str) -> Self {
        let described = languages.iter().find(|language| language.name == lang);
        Self::of(described.unwrap_or_else(|| &UNDESCRIBED))
    }

    pub fn of(language: &'a Language) -> Self {
        Self { language, options: &[], infer: false, is_informal: false }
    }

    /// The judge for the steps of a block.
    pub fn in_block(languages: &'a [Language], block: &'a Block, infer: bool) -> Self {
        let is_informal = infer && block.mode != Mode::Scoped;
        Self { options: &block.options, infer, is_informal, ..Self::new(languages, &block.lang) }
    }

    pub fn rule(self, step: &Step, outcome: &Outcome) -> Comparison {
        let is_doctest = self.language.profile.doctest && outcome.facts.is_some();
        if let (Some(lines), Check::AnyValue, true) = (&step.output, &step.check, is_doctest)
            && let Some(comparison) = self.rule_on_traceback(step, &lines.text, outcome)
        {
            return comparison;
        }
        let comparison = match (&outcome.answer, &step.check) {
            (Answer::Stopped(_) | Answer::Crashed(_), _) => Comparison::Fail(Mismatch::Stopped),
            (_, Check::Transcript(_) | Check::Silent)
                if self.language.profile.commands.is_some() =>
            {
                self.rule_on_command(step.check.expected().unwrap_or_default(), outcome)
            }
            (_, Check::Transcript(shown)) if is_doctest => {
                match self.rule_as_doctest(step, &shown.text, outcome) {
                    Comparison::Fail(_) if self.shows_informally(step, &shown.text, outcome) => {
                        Comparison::Pass
                    }
                    comparison => comparison,
                }
            }
            (_, Check::Silent) if is_doctest => match self.rule_as_doctest(step, "", outcome) {
                Comparison::Pass => Comparison::NoExample,
                comparison => comparison,
            },
            (Answer::Value(value), _) => self.rule_on_value(step, value, outcome),
            (Answer::Error { kind, message }, _) => {
                self.rule_on_error(step, kind, message, outcome)
            }
        };
        match (&step.output, comparison) {
            (Some(lines), Comparison::Pass | Comparison::NoExample)
                if !self.prints(&lines.text, &outcome.output) =>
            {
                Comparison::Fail(Mismatch::Output)
            }
            _ => comparison,
        }
    }

    /// Whether the output is the expected lines, to which a block's doctest options apply.
    pub fn prints(self, lines: &str, output: &str) -> bool {
        let options = || DoctestOptions::from(self.options);
        same_lines(lines, output)
            || !self.options.is_empty() && doctest::shows(lines, output, &options())
    }

    fn rule_on_value(self, step: &Step, value: &str, outcome: &Outcome) -> Comparison {
        match &step.check {
            Check::Value(written) if let Some(facts) = &outcome.facts => {
                self.rule_on_result(step, &written.text, value, outcome, facts)
            }
            Check::Value(written) => {
                let holds = match outcome.matches {
                    Some(true) => true,
                    // The engine took any remark for a part of the value.
                    Some(false) => self.same_before_remark(&written.text, value),
                    None => self.same_value(&written.text, value),
                };
                pass_if(holds, Mismatch::Value)
            }
            Check::Approximate(written) => pass_if(
                self.close(self.language.without_remark(&written.text), value),
                Mismatch::Value,
            ),
            Check::Transcript(written) => {
                let holds = || {
                    outcome.output.is_empty() && self.is_same_data(&written.text, outcome)
                        || self.shows_value(&written.text, &outcome.output, value)
                };
                pass_if(outcome.matches.unwrap_or_else(holds), Mismatch::Transcript)
            }
            Check::AnyValue => Comparison::Pass,
            Check::Error(_) => Comparison::Fail(Mismatch::NoError),
            Check::Blank(_) => Comparison::Fail(Mismatch::Blank),
            Check::Malformed(_) => Comparison::Fail(Mismatch::Malformed),
            Check::Silent if outcome.matches == Some(false) => {
                Comparison::Fail(Mismatch::Transcript)
            }
            Check::Remark(_) | Check::Silent | Check::Setup | Check::OptionalSetup => {
                Comparison::NoExample
            }
        }
    }

    /// Whether an expectation, which may end in a remark, is this value.
    fn same_value(self, written: &str, value: &str) -> bool {
        self.same(written, value) || self.same_before_remark(written, value)
    }

    fn same_before_remark(self, written: &str, value: &str) -> bool {
        let bare = self.language.without_remark(written);
        bare.len() < written.len() && self.same(bare, value)
    }

    /// Whether two texts are one value: as data if the language can read them, else token by token.
    pub fn same(self, expected: &str, actual: &str) -> bool {
        if expected == actual {
            return true;
        }
        match (self.canonical(expected), self.canonical(actual)) {
            (None, None) => {
                self.tokens(expected).eq(self.tokens(actual))
                    && numbers(expected).eq(numbers(actual))
            }
            (expected, actual) => expected == actual,
        }
    }

    /// Whether two texts that no reader can compare differ only in their quotes, the order of the
    /// entries in their braces, and closing commas. This places a difference; it decides no verdict.
    pub fn differ_in_spelling(self, expected: &str, actual: &str) -> bool {
        let gist = |text| {
            let tokens: Vec<&str> = self.tokens(text).collect();
            let is_key = |index: usize| tokens.get(index + 1) == Some(&":");
            let respelled = tokens.iter().enumerate().filter(|(_, token)| **token != ",").map(
                |(index, token)| (unquoted(token), !is_key(index) && unquoted(token) != *token),
            );
            let mut gist: Vec<_> = respelled.collect();
            if text.starts_with('{') {
                let mut entries: Vec<_> = tokens[1..tokens.len().max(2) - 1]
                    .split(|token| *token == ",")
                    .map(|entry| entry.iter().map(|token| unquoted(token)).collect::<Vec<_>>())
                    .filter(|entry| !entry.is_empty())
                    .collect();
                entries.sort_unstable();
                gist.sort_unstable();
                return (gist, entries);
            }
            (gist, Vec::new())
        };
        !self.language.can_be_read() && gist(expected) == gist(actual)
    }

    fn canonical(self, text: &str) -> Option<String> {
        self.language.reader.as_ref()?.canonical(text)
    }

    /// The tokens of a text, without the spaces between them.
    pub fn tokens<'t>(self, text: &'t str) -> impl Iterator<Item = &'t str>
    where
        'a: 't,
    {
        let tokens = self.language.lexer.tokens(text);
        tokens.filter(|token| token.kind != Kind::Space).map(|token| &text[token.span])
    }
}

/// The numbers in a text, in which a space matters: `1.2` is not `1 . 2`, nor `1 -2` `1 - 2`.
fn numbers(text: &str) -> impl Iterator<Item = &str> {
    static NUMBER: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"[^\s0-9(\[{,:;=<>*/+-]-|-?[0-9]+(\.[0-9]+)?-?").expect("the pattern is valid")
    });
    let found = NUMBER.find_iter(text).map(|found| found.as_str().trim_end_matches('-'));
    found.filter(|found| found.ends_with(|c: char| c.is_ascii_digit()))
}

fn pass_if(holds: bool, otherwise: Mismatch) -> Comparison {
    if holds { Comparison::Pass } else { Comparison::Fail(otherwise) }
}

/// Compares printed text, but for the white space at the ends of lines, which editors remove, and
/// for blank lines at the end that are printed and not shown.
pub(crate) fn same_lines(expected: &str, actual: &str) -> bool {
    let mut printed = actual.lines().map(str::trim_end);
    expected.split('\n').all(|line| printed.next() == Some(line.trim_end()))
        && printed.all(str::is_empty)
}

#[cfg(test)]
mod tests;
