//! The compare phase: decides whether an outcome is what its document expects.
//!
//! [`rules`] has the table. The other modules hold its matchers, by the form of the expectation.

mod approximate;
mod commands;
mod data;
mod doctest;
mod errors;
mod informal;
mod numpy;
mod parts;
mod result;
pub(crate) mod rules;
mod terminal;
#[cfg(test)]
mod tests;
mod text;
mod transcript;

use std::cell::OnceCell;

pub(crate) use doctest::end_of_traceback;
pub(crate) use informal::evened;
pub(crate) use result::printed_text;
pub(crate) use terminal::commented;
pub(crate) use transcript::after_output;

use self::data::{Data, Reading};
use crate::classify::doctest::TRACEBACK;
use crate::language::Language;
use crate::model::{Answer, Block, Check, Leniency, Mismatch, Outcome, Rule, Step};

/// Compares results in one language.
#[derive(Clone, Copy)]
pub(crate) struct Comparer<'a> {
    pub language: &'a Language,
    /// doctest's options for the block.
    options: &'a [String],
    leniency: Leniency,
}

/// What a comparison concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Pass,
    Fail(Mismatch),
    /// The step ran as set-up should, and there was nothing to check.
    NoExample,
    /// The result is about a statement that has no value and printed nothing.
    NoResult,
    /// The document says that the result varies.
    MayVary,
}

/// A step and its outcome: what each matcher is given.
pub(crate) struct Case<'a> {
    comparer: Comparer<'a>,
    step: &'a Step,
    outcome: &'a Outcome,
    form: Form<'a>,
    /// The lines that the code must print, if they are shown apart from its result.
    expected_output: Option<&'a str>,
    readings: OnceCell<Vec<Reading<'a>>>,
    data: OnceCell<Option<Data<'a>>>,
}

/// The form of an expectation, with its text.
#[derive(Clone, Copy)]
enum Form<'a> {
    /// After a marker, for an engine that reports no facts.
    Value(&'a str),
    /// After a marker or in a comment, for an engine that does: a value, output or an error.
    Result(&'a str),
    /// Below a prompt: the printed lines, and then the value or an error.
    Transcript(&'a str),
    /// Below a prompt that follows doctest's rules.
    Doctest(&'a str),
    /// Below a shell command.
    Command(&'a str),
    /// The step's [`Check`] says all.
    Other,
}

impl<'a> Comparer<'a> {
    pub fn new(languages: &'a [Language], lang: &str) -> Self {
        Self::of(Language::named(languages, lang))
    }

    pub fn of(language: &'a Language) -> Self {
        Self { language, options: &[], leniency: Leniency::Exact }
    }

    /// The comparer for the steps of a block.
    pub fn in_block(languages: &'a [Language], block: &'a Block, leniency: Leniency) -> Self {
        Self { options: &block.options, leniency, ..Self::new(languages, &block.lang) }
    }

    /// The row of the table that decides a step, and what it concludes.
    pub fn compare(self, step: &Step, outcome: &Outcome) -> (&'static Rule, Comparison) {
        let case = Case::new(self, step, outcome);
        let row = rules::RULES.rows(self.leniency).find(|(_, (_, holds))| holds(&case));
        let &(rule, (comparison, _)) = row.expect("the last row always holds");
        (rule, comparison)
    }
}

impl<'a> Case<'a> {
    fn new(comparer: Comparer<'a>, step: &'a Step, outcome: &'a Outcome) -> Self {
        let profile = &comparer.language.profile;
        let is_doctest = profile.doctest && outcome.facts.is_some();
        let mut expected_output = step.output.as_ref().map(|lines| lines.text.as_str());
        let text = step.check.expected().unwrap_or_default();
        let form = match &step.check {
            Check::Transcript(_) | Check::Silent if profile.commands.is_some() => {
                Form::Command(text)
            }
            Check::Transcript(_) | Check::Silent if is_doctest => Form::Doctest(text),
            Check::Transcript(_) => Form::Transcript(text),
            Check::Value(_) if outcome.facts.is_some() => Form::Result(text),
            Check::Value(_) => Form::Value(text),
            // A program's output may end in a traceback. What it printed before may be left out.
            Check::AnyValue
                if is_doctest
                    && matches!(outcome.answer, Answer::Error { .. })
                    && let Some(lines) = expected_output
                    && let Some(start) = lines.find(TRACEBACK) =>
            {
                expected_output = (start > 0).then(|| lines[..start].trim_end());
                Form::Doctest(&lines[start..])
            }
            _ => Form::Other,
        };
        Self {
            comparer,
            step,
            outcome,
            form,
            expected_output,
            readings: OnceCell::new(),
            data: OnceCell::new(),
        }
    }

    /// The value as the engine shows it, unless the code raised.
    fn value(&self) -> Option<&'a str> {
        if let Answer::Value(value) = &self.outcome.answer { Some(value) } else { None }
    }

    /// The engine's own verdict. The errors of one that reports facts are compared here.
    fn engine_verdict(&self) -> Option<bool> {
        self.outcome.matches.filter(|_| self.value().is_some() || self.outcome.facts.is_none())
    }

    fn readings(&self) -> &[Reading<'a>] {
        let written = self.step.check.expected().unwrap_or_default();
        self.readings.get_or_init(|| self.comparer.readings(written))
    }
}
