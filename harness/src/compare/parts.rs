//! Splits a mismatch into parts: the leaves of a value, and the lines of output.

use std::borrow::Cow;

use regex::regex;

use super::{Comparer, evened, printed_text};
use crate::model::{Answer, Mismatch, Outcome, Step};
use crate::value::{Parser, Part, Value, matches_with_gaps};

impl Comparer<'_> {
    /// The parts in which a step's outcome falls short, each with what it was in `others`, the
    /// outcomes of other runs. There are none unless the code gave a value where one is expected.
    pub fn parts(
        self,
        step: &Step,
        mismatch: Mismatch,
        outcome: &Outcome,
        others: &[Outcome],
    ) -> Vec<Part> {
        let others = || others.iter().filter(|other| matches!(other.answer, Answer::Value(_)));
        let compare = |written: &str, text: fn(&Outcome) -> Cow<'_, str>| {
            self.parts_of_text(written, &text(outcome), &Vec::from_iter(others().map(text)))
        };
        let written = step.check.expected().unwrap_or_default();
        let mut parts = match mismatch {
            Mismatch::Value => {
                compare(self.language.without_remark(written), |it| it.answer.shown())
            }
            Mismatch::Printed => compare(written, |it| printed_text(it).unwrap_or_default().into()),
            Mismatch::Transcript => compare(written, Outcome::transcript),
            Mismatch::Output => Vec::new(),
            _ => return Vec::new(),
        };
        if let Some(lines) =
            step.output.as_ref().filter(|it| !self.prints(&it.text, &outcome.output))
        {
            parts.extend(compare(&lines.text, |it| it.output.as_str().into()));
        }
        parts
    }

    /// The address of an object changes in every run, so it counts only if nothing else is wrong.
    fn parts_of_text(self, written: &str, actual: &str, others: &[Cow<'_, str>]) -> Vec<Part> {
        let plain = |text: &str| {
            let address = regex!(r"(0x|\w@)[0-9a-fA-F]{5,}");
            address.replace_all(&evened(text.lines()), "${1}0").into_owned()
        };
        let plain_others: Vec<String> = others.iter().map(|other| plain(other)).collect();
        let plain_others: Vec<&str> = plain_others.iter().map(String::as_str).collect();
        let (wanted, got) = (plain(written), plain(actual));
        let is_collection = |text| Parser(self.language).parse(text).is_collection();
        let parts = if is_collection(&wanted) && is_collection(&got) {
            self.parts_of_value(&wanted, &got, &plain_others)
        } else {
            self.parts_of_lines(&wanted, &got, &plain_others)
        };
        if !parts.is_empty() {
            return parts;
        }
        let other = others.iter().find(|other| **other != actual);
        vec![Part::new(written, actual, other.map(|other| &**other))]
    }

    fn parts_of_value(self, written: &str, actual: &str, others: &[&str]) -> Vec<Part> {
        let parser = Parser(self.language);
        let others: Vec<Value<'_>> = others.iter().map(|other| parser.parse(other)).collect();
        let others = Vec::from_iter(&others);
        self.matcher().mismatches(&parser.parse(written), &parser.parse(actual), &others)
    }

    fn parts_of_lines(self, written: &str, actual: &str, others: &[&str]) -> Vec<Part> {
        let lines = |text| Vec::from_iter(str::lines(text).map(str::trim));
        let (wanted, got) = (lines(written), lines(actual));
        let others: Vec<Vec<&str>> = others.iter().map(|other| lines(other)).collect();
        let shows =
            |pattern: &str, line| pattern != "..." && matches_with_gaps(pattern, "...", line);
        let mut parts = Vec::new();
        // One line may be a value that the document has wrapped.
        if got.len() != 1 && wanted.len() > got.len() && !wanted.contains(&"...") {
            let other = others.iter().find(|other| other.len() != got.len());
            return vec![Part::new(
                written,
                actual,
                other.map(|other| other.join("\n")).as_deref(),
            )];
        }
        for (index, line) in got.iter().enumerate() {
            let others =
                Vec::from_iter(others.iter().map(|it| it.get(index).copied().unwrap_or("")));
            if wanted.len() == got.len() {
                if wanted[index] != "..." && !shows(wanted[index], line) {
                    parts.extend(self.parts_of_value(wanted[index], line, &others));
                }
            } else if !wanted.iter().any(|pattern| shows(pattern, line)) {
                parts.push(Part::new(written, line, others.into_iter().find(|it| it != line)));
            }
        }
        parts
    }
}
