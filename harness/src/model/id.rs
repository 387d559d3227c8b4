//! The name of an example.

use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Serialize};

const SEPARATOR: &str = "::";

/// `document::section::number`, such as `guide::take::2`. Filters and baselines hold these, so an
/// example's name never changes between releases.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(transparent)]
pub(crate) struct ExampleId(String);

impl ExampleId {
    /// `series` is what stands before the number, such as `setup-`.
    pub fn new(document: &str, section: &str, series: &str, number: usize) -> Self {
        let number = number.to_string();
        Self([document, SEPARATOR, section, SEPARATOR, series, &number].concat())
    }

    /// `guide`
    pub fn document(&self) -> &str {
        self.0.split_once(SEPARATOR).map_or(self, |(document, _)| document)
    }

    /// `guide::take`
    pub fn section(&self) -> &str {
        self.0.rsplit_once(SEPARATOR).map_or(self, |(section, _)| section)
    }

    /// `take`
    pub fn heading(&self) -> &str {
        self.within_document().rsplit_once(SEPARATOR).map_or("", |(heading, _)| heading)
    }

    /// `take::2`
    pub fn within_document(&self) -> &str {
        self.0.split_once(SEPARATOR).map_or(self, |(_, rest)| rest)
    }

    /// `guide`, `take` and `2`
    pub fn parts(&self) -> impl Iterator<Item = &str> {
        self.0.split(SEPARATOR)
    }

    /// Whether it is in a series that only inference numbers, as `guide::take::claim-1` is.
    pub fn is_inferred(&self) -> bool {
        let number = self.0.rsplit_once(SEPARATOR).map_or("", |(_, number)| number);
        ["claim-", "hidden-", "included-"].iter().any(|series| number.starts_with(series))
    }

    /// The same example, when its document goes by another name.
    pub fn in_document(&self, document: &str) -> Self {
        Self([document, SEPARATOR, self.within_document()].concat())
    }

    /// Whether a filter selects the name: as a substring, except that one which ends in an example's
    /// number must match whole parts, so that `take::1` is not also `take::12` and `retake::1`.
    pub fn matches(&self, filter: &str) -> bool {
        let last_part = filter.rsplit_once(SEPARATOR).map(|(_, last)| last);
        // The number may follow the name of this example's series. Set-up is selected as a substring.
        let series = self.parts().last().unwrap_or_default().trim_end_matches(char::is_numeric);
        let series = if series == "setup-" { "" } else { series };
        let number = last_part.map(|last| last.strip_prefix(series).unwrap_or(last));
        if number.is_none_or(|number| number.parse::<u32>().is_err()) {
            return self.contains(filter);
        }
        self.strip_suffix(filter).is_some_and(|before| {
            before.is_empty() || before.ends_with([':', '/']) || filter.starts_with(':')
        })
    }
}

impl From<&str> for ExampleId {
    fn from(name: &str) -> Self {
        Self(name.to_owned())
    }
}

impl Deref for ExampleId {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for ExampleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(filter: &str, id: &str) -> bool {
        ExampleId::from(id).matches(filter)
    }

    #[test]
    fn a_numbered_filter_names_one_example() {
        assert!(matches("take::1", "guide::take::1"));
        assert!(matches("guide::take::1", "docs/guide::take::1"));
        assert!(!matches("take::1", "guide::take::12"));
        assert!(!matches("take::1", "guide::retake::1"));
        assert!(matches("take::claim-1", "guide::take::claim-1"));
        assert!(!matches("take::claim-1", "guide::take::claim-12"));
        assert!(matches("guide::step-1", "guide::step-1::2"));
        assert!(matches("ake", "guide::retake::1"));
    }
}
