//! The forms of a report, one module each.

mod github;
mod html;
pub(super) mod human;
mod json;
mod junit;
mod matrix;
mod repository;

use std::io::{self, Write};

use super::Medium;
use crate::run::Results;

/// A form of [`Report`](crate::Report).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Each failure as a diff, a table of sections if there are several engines, and a summary.
    Human,
    /// One JSON document that lists every example.
    Json,
    /// JUnit XML.
    Junit,
    /// For GitHub Actions: an annotation for each failure, the messages, and the human report.
    Github,
    /// Markdown for the summary of a step of GitHub Actions.
    GithubSummary,
    /// One web page that needs no other file.
    Html,
}

/// A format, the function that writes it, and its name and description on the command line.
struct Row {
    format: Format,
    write: fn(&Results, Medium, &mut dyn Write) -> io::Result<()>,
    flag: Option<(&'static str, &'static str)>,
}

const FORMATS: &[Row] = &[
    Row {
        format: Format::Human,
        write: human::write,
        flag: Some(("human", "Each failure as a diff, and a summary")),
    },
    Row {
        format: Format::Json,
        write: json::write,
        flag: Some(("json", "One document that lists every example")),
    },
    Row { format: Format::Junit, write: junit::write, flag: Some(("junit", "JUnit XML")) },
    Row {
        format: Format::Github,
        write: github::write,
        flag: Some(("github", "Annotations and a step summary for GitHub Actions")),
    },
    Row { format: Format::GithubSummary, write: github::write_summary, flag: None },
    Row {
        format: Format::Html,
        write: html::write,
        flag: Some(("html", "One page, with a table of sections against engines")),
    },
];

impl Format {
    /// The formats that the `semeq` command offers, each with its name and its description.
    #[doc(hidden)]
    pub fn choices() -> impl Iterator<Item = (Self, &'static str, &'static str)> {
        FORMATS.iter().filter_map(|row| row.flag.map(|(name, help)| (row.format, name, help)))
    }

    pub(super) fn write(
        self,
        results: &Results,
        medium: Medium,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let row = FORMATS.iter().find(|row| row.format == self).expect("every format has a row");
        (row.write)(results, medium, out)
    }
}
