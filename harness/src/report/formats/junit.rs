//! The report as JUnit XML: a suite for each document and a case for each verdict.

use std::io::{self, Write};

use crate::model::Verdict;
use crate::report::styled::markup;
use crate::report::{Medium, visible};
use crate::run::{Example, Results, Summary};

pub(super) fn write(report: &Results, _: Medium, out: &mut dyn Write) -> io::Result<()> {
    // What fails the run without being an example is a case too, or a dashboard would show green.
    let problems: Vec<String> = report.problems().collect();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<testsuites name="semeq" {}>"#, totals(report.summary(), problems.len()))?;
    for judged in report.documents.iter().filter(|judged| !judged.results.is_empty()) {
        let summary = Summary::of(judged.results.iter().map(|checked| &checked.verdict));
        let path = attribute(&judged.document.path);
        writeln!(out, r#"  <testsuite name="{path}" {}>"#, totals(summary, 0))?;
        report.examples_of(judged).try_for_each(|example| write_case(example, &path, out))?;
        writeln!(out, "  </testsuite>")?;
    }
    if !problems.is_empty() {
        writeln!(
            out,
            r#"  <testsuite name="semeq" {}>"#,
            totals(Summary::default(), problems.len())
        )?;
        for problem in problems.iter().map(|problem| attribute(problem)) {
            let error = format!(r#"<error message="{problem}">{problem}</error>"#);
            writeln!(
                out,
                r#"    <testcase name="{problem}" classname="semeq">{error}</testcase>"#
            )?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn write_case(example: Example<'_>, path: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut name = attribute(&example.step.id);
    if example.report.engines.len() > 1 {
        // GitLab keeps only the first of two cases with one name.
        name = format!("{name} [{}]", attribute(example.engine));
    }
    let (line, _) = example.lines();
    write!(out, r#"    <testcase name="{name}" classname="{path}" file="{path}" line="{line}""#)?;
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
    format!(r#"tests="{tests}" failures="{failed}" errors="{errors}" skipped="{skipped}""#)
}

fn attribute(text: &str) -> String {
    markup(&visible(text)).into_owned()
}
