//! The report as JUnit XML: a suite for each document and a case for each verdict.

use std::io::{self, Write};

use super::repository::in_repository;
use crate::model::Verdict;
use crate::report::Medium;
use crate::report::styled::{markup, markup_line as attribute};
use crate::run::{Example, Results, Summary};

/// JUnit requires a time. None is measured, so that the same verdicts give the same report.
const TIME: &str = r#"time="0""#;

pub(super) fn write(report: &Results, out: &mut dyn Write) -> io::Result<()> {
    // An error of the whole run is a case too, or a dashboard would show green.
    let problems: Vec<String> = report.problems().collect();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<testsuites name="semeq" {}>"#, totals(report.summary(), problems.len()))?;
    for tested in report.documents.iter().filter(|tested| !tested.results.is_empty()) {
        let summary = Summary::of(tested.results.iter().map(|checked| &checked.verdict));
        let path = in_repository(&tested.document.path);
        let (class, path) = (attribute(&class_name(&path)), attribute(&path));
        writeln!(out, r#"  <testsuite name="{path}" {}>"#, totals(summary, 0))?;
        let location = format!(r#"classname="{class}" file="{path}""#);
        report.examples_of(tested).try_for_each(|example| write_case(example, &location, out))?;
        writeln!(out, "  </testsuite>")?;
    }
    if !problems.is_empty() {
        let totals = totals(Summary::default(), problems.len());
        writeln!(out, r#"  <testsuite name="semeq" {totals}>"#)?;
        for problem in problems.iter().map(|problem| attribute(problem)) {
            write!(out, r#"    <testcase name="{problem}" classname="semeq" {TIME}>"#)?;
            writeln!(out, r#"<error message="{problem}">{problem}</error></testcase>"#)?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

/// `docs.guide` for `docs/guide.md`: Jenkins takes what follows the last dot for the class.
fn class_name(path: &str) -> String {
    let mut parts: Vec<&str> =
        path.split('/').filter(|part| !matches!(*part, "" | "." | "..")).collect();
    if let Some(file) = parts.last_mut() {
        *file = file
            .rsplit_once('.')
            .filter(|(stem, _)| !stem.is_empty())
            .map_or(file, |(stem, _)| stem);
    }
    parts.iter().map(|part| part.replace('.', "_")).collect::<Vec<_>>().join(".")
}

fn write_case(example: Example<'_>, location: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut name = attribute(&example.step.id);
    if example.report.engines.len() > 1 {
        // GitLab keeps only the first of two cases with one name.
        name = format!("{name} [{}]", attribute(example.engine));
    }
    let (line, _) = example.lines();
    write!(out, r#"    <testcase name="{name}" {location} line="{line}" {TIME}"#)?;
    let skipped = |reason: &str| format!(r#"<skipped message="{}"/>"#, attribute(reason));
    let content = match (example.verdict, example.explain()) {
        (Verdict::Skipped(_), _) => skipped(&example.skip_reason().unwrap_or_default()),
        (Verdict::Known(_), Some(diagnostic)) => {
            skipped(&format!("known failure: {}", diagnostic.reason()))
        }
        (_, Some(diagnostic)) => {
            let (message, body) = (attribute(&diagnostic.reason()), diagnostic.text(Medium::Plain));
            format!(r#"<failure message="{message}">{}</failure>"#, markup(&body))
        }
        (_, None) => return writeln!(out, "/>"),
    };
    writeln!(out, ">\n      {content}\n    </testcase>")
}

fn totals(summary: Summary, errors: usize) -> String {
    let Summary { failed, skipped, known, .. } = summary;
    let (tests, skipped) = (summary.run() + skipped + errors, skipped + known);
    format!(r#"tests="{tests}" failures="{failed}" errors="{errors}" skipped="{skipped}" {TIME}"#)
}
