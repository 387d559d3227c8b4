//! Says what a literal in a result equals as data.

use super::{Case, Comparer};
use crate::model::{Equal, Leniency};

/// A way to read a result: all of it, or its start without what may be a remark.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub text: &'a str,
    /// The least leniency at which the rest is taken for a remark.
    pub leniency: Leniency,
    /// Its place among the `literals` of the request.
    index: usize,
}

impl Comparer<'_> {
    /// The readings of a result. `[1, 2] (sorted)` has two: that text, and `[1, 2]`.
    pub(super) fn readings(self, written: &str) -> Vec<Reading<'_>> {
        let mut readings = vec![Reading { text: written, leniency: Leniency::Exact, index: 0 }];
        if !written.contains([' ', ';']) {
            return readings;
        }
        let language = self.language;
        let is_type = |word: &&str| word.starts_with(char::is_uppercase);
        for (text, leniency) in [
            (Some(language.without_comment(written).trim_end_matches(';')), Leniency::Exact),
            (Some(language.without_remark(written)), Leniency::Exact),
            (language.literal_before_words(written), Leniency::Inferred),
            (language.word_before_remark(written).filter(is_type), Leniency::Inferred),
        ] {
            if let Some(text) = text.filter(|text| readings.iter().all(|known| known.text != *text))
            {
                readings.push(Reading { text, leniency, index: readings.len() });
            }
        }
        readings
    }

    /// The texts that an engine is asked to read as literals.
    pub fn literals(self, written: &str) -> Vec<&str> {
        let readings = self.readings(written).into_iter();
        readings.filter(|it| it.leniency <= self.leniency).map(|reading| reading.text).collect()
    }
}

impl Case<'_> {
    /// Whether a reading is a literal, which is then compared only as data.
    pub(super) fn is_literal(&self, reading: Reading<'_>) -> bool {
        self.reported(reading).is_some()
    }

    /// Whether a reading is a literal that equals the value, its text, or the printed values.
    pub(super) fn equals(&self, reading: Reading<'_>, what: Equal) -> bool {
        self.reported(reading).is_some_and(|equal| equal.contains(&what))
    }

    fn reported(&self, reading: Reading<'_>) -> Option<&[Equal]> {
        self.outcome.facts.as_ref()?.equals.get(reading.index)?.as_deref()
    }
}
