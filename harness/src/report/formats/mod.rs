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

impl Format {
    /// The formats that the `semeq` command offers, each with its name and its description.
    #[doc(hidden)]
    pub fn choices() -> impl Iterator<Item = (Self, &'static str, &'static str)> {
        [
            (Self::Human, "human", "Each failure as a diff, and a summary"),
            (Self::Json, "json", "One document that lists every example"),
            (Self::Junit, "junit", "JUnit XML"),
            (Self::Github, "github", "Annotations and a step summary for GitHub Actions"),
            (Self::Html, "html", "One page, with a table of sections against engines"),
        ]
        .into_iter()
    }

    pub(super) fn write(
        self,
        run: &Results,
        medium: Medium,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self {
            Self::Human => human::write(run, medium, out),
            Self::Json => json::write(run, out),
            Self::Junit => junit::write(run, out),
            Self::Github => github::write(run, medium, out),
            Self::GithubSummary => github::write_summary(run, out),
            Self::Html => html::write(run, out),
        }
    }
}
