//! Matchers for the result after a marker or in a comment, where the code gave a value.
//!
//! With an engine that reports facts, a result may be a literal, the text of the value, or what
//! was printed.

use super::data::Reading;
use super::{Case, Form, errors};
use crate::language::unquoted;
use crate::model::{Equal, Facts, Leniency, Outcome, ResultKind};
use crate::value::matches_with_gaps;

/// What the last statement printed, on standard output or else on standard error, if anything.
pub(crate) fn printed_text(outcome: &Outcome) -> Option<&str> {
    let facts = outcome.facts.as_ref()?;
    let last = facts.last_output.as_ref().unwrap_or(&outcome.output);
    let error_output = if facts.prints { facts.error_output.as_str() } else { "" };
    [last.as_str(), error_output].into_iter().find(|text| !text.is_empty())
}

impl<'a> Case<'a> {
    /// The result and the engine's facts, if the code gave a value.
    fn result(&self) -> Option<(&'a str, &'a Facts)> {
        let Form::Result(written) = self.form else { return None };
        self.value().and(Some(written)).zip(self.outcome.facts.as_deref())
    }

    /// The output that a result may be about. `;>` lines have an expectation of their own.
    fn printed(&self) -> Option<&'a str> {
        self.result().filter(|_| self.step.output.is_none()).and(printed_text(self.outcome))
    }

    /// The value that a result may be about. The `None` that a print returns is not.
    pub(super) fn shown_value(&self) -> Option<&'a str> {
        let (_, facts) = self.result()?;
        let is_print = facts.prints && facts.result != ResultKind::Value;
        self.value().filter(|_| !is_print || self.printed().is_none())
    }

    /// Whether one of the readings that need at most some leniency passes a test.
    fn any_reading(&self, leniency: Leniency, test: impl Fn(Reading<'a>) -> bool) -> bool {
        self.readings().iter().any(|&reading| reading.leniency <= leniency && test(reading))
    }

    /// Whether a reading is the value's own text, apart from spacing.
    fn spells_value(&self, reading: Reading<'_>) -> bool {
        let is_same = |value| self.comparer.same(reading.text, value);
        self.shown_value().is_some_and(|value| !self.is_literal(reading) && is_same(value))
    }

    fn spells_content(&self, reading: Reading<'_>) -> bool {
        self.result().is_some_and(|(_, facts)| facts.text.as_deref() == Some(reading.text))
            && self.shown_value().is_some()
            && !self.is_literal(reading)
    }

    /// What follows a reading in its result.
    fn remark(&self, reading: Reading<'_>) -> &'a str {
        let parts = self.result().and_then(|(written, _)| written.split_once(reading.text));
        parts.map_or("", |(_, remark)| remark)
    }
}

/// The result may also show some of the lines that earlier statements printed.
pub(super) fn is_printed_text(case: &Case<'_>) -> bool {
    let (Some((written, _)), Some(last)) = (case.result(), case.printed()) else { return false };
    let all = if case.outcome.output.is_empty() { last } else { &case.outcome.output };
    let wanted: Vec<&str> = written.trim_end().lines().collect();
    let printed: Vec<&str> = all.trim_end().lines().collect();
    // The spaces before a line cannot be told from those after its marker.
    let same_line = |(wanted, printed): (&&str, &&str)| {
        let uncommented = case.comparer.language.before_spaced_comment(wanted);
        [wanted.trim(), uncommented.trim()].contains(&printed.trim())
    };
    (last.trim().lines().count()..=printed.len()).contains(&wanted.len())
        && wanted.iter().rev().zip(printed.iter().rev()).all(same_line)
}

/// Words after a printed number or word may be more of the text, so they are no remark here.
pub(super) fn is_printed_values(case: &Case<'_>) -> bool {
    case.printed().is_some()
        && case.any_reading(Leniency::Exact, |reading| {
            (case.remark(reading).trim().is_empty()
                || !reading.text.ends_with(char::is_alphanumeric))
                && case.equals(reading, Equal::Printed)
        })
}

pub(super) fn is_same_value(case: &Case<'_>) -> bool {
    match (case.form, case.value()) {
        // An engine that compares takes any remark for a part of the value.
        (Form::Value(written), Some(value)) => {
            case.engine_verdict().is_none() && case.comparer.same(written, value)
                || case.comparer.same_before_remark(written, value)
        }
        (Form::Result(written), Some(_)) => {
            case.shown_value() == Some(written)
                || case.any_reading(Leniency::Exact, |reading| case.spells_value(reading))
        }
        _ => false,
    }
}

pub(super) fn is_same_data(case: &Case<'_>) -> bool {
    let is_value = |reading| case.equals(reading, Equal::Value);
    let echoes = || case.value().is_some() && case.outcome.output.is_empty();
    match case.form {
        Form::Result(_) => {
            case.shown_value().is_some() && case.any_reading(Leniency::Exact, is_value)
        }
        Form::Transcript(_) if case.outcome.facts.is_some() && case.engine_verdict().is_none() => {
            echoes() && case.any_reading(case.comparer.leniency, is_value)
        }
        // doctest knows no remarks. Equal text is left to its own row, which costs less.
        Form::Doctest(shown) if case.value() != Some(shown) && !shown.is_empty() => {
            echoes() && is_value(case.readings()[0])
        }
        _ => false,
    }
}

pub(super) fn is_string_content(case: &Case<'_>) -> bool {
    case.result().is_some()
        && case.any_reading(Leniency::Exact, |reading| case.spells_content(reading))
}

pub(super) fn is_own_text(case: &Case<'_>) -> bool {
    case.shown_value().is_some()
        && case.any_reading(Leniency::Inferred, |reading| case.equals(reading, Equal::Text))
}

pub(super) fn is_text_as_it_reads(case: &Case<'_>) -> bool {
    const SPACES: [char; 3] = ['\u{a0}', '\u{2009}', '\u{202f}'];
    let content = case.result().and_then(|(_, facts)| facts.text.as_deref());
    let text = case.printed().map(str::trim_end).or(content);
    // A backslash that is not doubled would make the document's literal another string.
    let text =
        text.filter(|it| (it.contains(SPACES) || it.contains(['\'', '"'])) && !it.contains('\\'));
    text.map(|text| text.replace(SPACES, " ")).is_some_and(|plain| {
        case.any_reading(Leniency::Inferred, |it| unquoted(it.text).replace(SPACES, " ") == plain)
    })
}

pub(super) fn is_elided_text(case: &Case<'_>) -> bool {
    let Some(value) = case.shown_value() else { return false };
    let unspaced = |text: &str| case.comparer.tokens(text).collect::<String>().replace('"', "'");
    case.any_reading(Leniency::Inferred, |reading| {
        let text = reading.text.replace('…', "...");
        let pattern = || unspaced(&text).replace(",...", "...").replace("...,", "...");
        text.contains("...")
            && !text.starts_with('.')
            && !case.is_literal(reading)
            && matches_with_gaps(&pattern(), "...", &unspaced(value))
    })
}

pub(super) fn holds_before_words(case: &Case<'_>) -> bool {
    // After printed text, a remark is set off by a sign or by two spaces.
    let is_printed = |reading: Reading<'_>| {
        let remark = case.remark(reading);
        let is_set_off = !reading.text.ends_with(char::is_alphanumeric)
            || !remark.trim_start().starts_with(char::is_alphanumeric)
            || remark.starts_with("  ");
        case.printed().is_some() && is_set_off && case.equals(reading, Equal::Printed)
    };
    case.result().is_some()
        && case.any_reading(Leniency::Inferred, |reading| {
            is_printed(reading)
                || case.shown_value().is_some() && case.equals(reading, Equal::Value)
                || case.spells_value(reading)
                || case.spells_content(reading)
        })
}

/// Even a statement with no value must raise the error that a comment claims.
pub(super) fn is_absent(case: &Case<'_>) -> bool {
    case.result().is_some_and(|(_, facts)| facts.result == ResultKind::Absent)
        && case.printed().is_none()
        && !(case.step.origin.is_inferred() && errors::is_missing(case))
}

pub(super) fn is_about_output(case: &Case<'_>) -> bool {
    case.result().is_some_and(|(_, facts)| facts.prints || facts.result != ResultKind::Value)
        && case.printed().is_some()
}
