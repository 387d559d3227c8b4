//! Compares the text after a marker with what an engine that reports facts has said.
//!
//! Such a result may be a literal, the text of a value, what was printed, or an error.

use super::doctest::matches_with_gaps;
use super::{Comparer, Comparison};
use crate::model::{Equal, Facts, Mismatch, Outcome, ResultKind, Step};

impl Comparer<'_> {
    /// The texts that the engine is asked to read as literals: a result, and then the same without
    /// what may be a remark.
    pub fn literals(self, written: &str) -> Vec<&str> {
        let mut texts = vec![written];
        if !written.contains([' ', ';']) {
            return texts;
        }
        let uncommented = self.language.without_comment(written);
        let mut shorter =
            vec![uncommented.trim_end_matches(';'), self.language.without_remark(written)];
        if self.infer {
            shorter.extend(self.language.literal_before_words(written));
            let is_type = |word: &&str| word.starts_with(char::is_uppercase);
            shorter.extend(self.language.word_before_remark(written).filter(is_type));
        }
        for text in shorter {
            if !texts.contains(&text) {
                texts.push(text);
            }
        }
        texts
    }

    /// Whether the engine found the value equal to a result, with or without its remark.
    pub(super) fn is_same_data(self, written: &str, outcome: &Outcome) -> bool {
        outcome.facts.is_some()
            && (0..self.literals(written).len()).any(|index| equals(outcome, index, Equal::Value))
    }

    pub(super) fn rule_on_result(
        self,
        step: &Step,
        written: &str,
        value: &str,
        outcome: &Outcome,
        facts: &Facts,
    ) -> Comparison {
        // With `;>` lines, what was printed has an expectation of its own.
        let printed = if step.output.is_none() { printed_text(outcome) } else { None };
        if printed.is_some_and(|last| self.shows_printed(written, last, outcome)) {
            return Comparison::Pass;
        }
        let has_value = facts.result == ResultKind::Value;
        let is_about_output = printed.is_some() && !has_value;
        if !(is_about_output && facts.prints) && self.shows_result(written, value, outcome, facts) {
            return Comparison::Pass;
        }
        if facts.result == ResultKind::Absent && printed.is_none() {
            return Comparison::NoResult;
        }
        let mismatch = if is_about_output || printed.is_some() && facts.prints {
            Mismatch::Printed
        } else if self.language.claimed_error(written, |_| false).is_some() {
            Mismatch::NoError
        } else {
            Mismatch::Value
        };
        Comparison::Fail(mismatch)
    }

    /// A literal is compared as data alone. Other text is the value as it is shown, or its content.
    fn shows_result(self, written: &str, value: &str, outcome: &Outcome, facts: &Facts) -> bool {
        let shows = |(index, text): (usize, &str)| match facts.equals.get(index) {
            Some(Some(_)) => {
                equals(outcome, index, Equal::Value)
                    || self.infer && equals(outcome, index, Equal::Text)
            }
            _ => {
                self.same(text, value)
                    || facts.text.as_deref() == Some(text)
                    || self.is_elided(text, value)
            }
        };
        written == value || self.literals(written).into_iter().enumerate().any(shows)
    }

    /// Under inference, whether a text is the value with dots for some of it, as in `[1, 2, ...]`.
    fn is_elided(self, text: &str, value: &str) -> bool {
        let text = text.replace('…', "...");
        let plain = |text: &str| self.tokens(text).collect::<String>().replace('"', "'");
        let pattern = || plain(&text).replace(",...", "...").replace("...,", "...");
        self.infer
            && text.contains("...")
            && !text.starts_with('.')
            && matches_with_gaps(&pattern(), "...", &plain(value))
    }

    /// Whether a result is what the last statement printed, with or without some of the lines that
    /// were printed before that.
    fn shows_printed(self, written: &str, last: &str, outcome: &Outcome) -> bool {
        let all = if outcome.output.is_empty() { last } else { &outcome.output };
        let wanted: Vec<&str> = written.trim_end().lines().collect();
        let printed: Vec<&str> = all.trim_end().lines().collect();
        let same_line = |(wanted, printed): (&&str, &&str)| {
            // The spaces before a line cannot be told from those after its marker.
            let printed = printed.trim();
            wanted.trim() == printed
                || self.language.before_spaced_comment(wanted).trim() == printed
        };
        let is_same_text = (last.trim().lines().count()..=printed.len()).contains(&wanted.len())
            && wanted.iter().rev().zip(printed.iter().rev()).all(same_line);
        // Words after a printed number or word may be more of the text, unless they are set off.
        let is_whole_literal = |text: &str| {
            let remark = written[text.len()..].trim_start();
            remark.is_empty()
                || !text.ends_with(char::is_alphanumeric)
                || self.infer
                    && (!remark.starts_with(char::is_alphanumeric)
                        || written[text.len()..].starts_with("  "))
        };
        let mut literals = self.literals(written).into_iter().enumerate();
        is_same_text
            || literals.any(|(index, text)| {
                equals(outcome, index, Equal::Printed) && is_whole_literal(text)
            })
    }
}

/// What the last statement printed, on standard output or else on standard error, if anything.
pub(crate) fn printed_text(outcome: &Outcome) -> Option<&str> {
    let facts = outcome.facts.as_ref()?;
    let last = facts.last_output.as_ref().unwrap_or(&outcome.output);
    let error_output = if facts.prints { facts.error_output.as_str() } else { "" };
    [last.as_str(), error_output].into_iter().find(|text| !text.is_empty())
}

/// Whether the engine found one of [`Comparer::literals`] equal to something.
pub(super) fn equals(outcome: &Outcome, literal: usize, to: Equal) -> bool {
    let reading = outcome.facts.as_ref().and_then(|facts| facts.equals.get(literal)?.as_ref());
    reading.is_some_and(|equal| equal.contains(&to))
}
