//! The report for a person at a terminal.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::{Diagnostic, Ink, Page, Report, Tone, count, matrix};
use crate::document::Document;
use crate::verdict::Verdict;

pub(super) fn write(report: &Report, ink: Ink, out: &mut impl Write) -> io::Result<()> {
    let mut page = Page::new(ink);
    for (_, diagnostic) in report.failures() {
        diagnostic.render(&mut page);
        out.write_all(page.end_line().text.as_bytes())?;
        page.text.clear();
    }
    if report.engines.len() > 1 {
        matrix::render(report, &mut page);
    }
    for stale in &report.stale {
        page.put(Tone::Error, "error").plain(": ").plain(&stale.to_string()).end_line();
    }
    if !report.stale.is_empty() {
        page.put(Tone::Strong, "help")
            .plain(": bring the baseline up to date with --write-baseline")
            .end_line();
    }
    for (reason, number) in skipped(report) {
        page.put(Tone::Warning, "skipped")
            .plain(&format!(" {}: {reason}", count(number, "example")))
            .end_line();
    }
    match report.exit_status() {
        0 => page.put(Tone::Success, "ok"),
        _ => page.put(Tone::Error, "FAILED"),
    };
    page.plain(&format!(": {}", report.summary())).end_line();
    out.write_all(page.text.as_bytes())
}

pub(super) fn write_messages(report: &Report, ink: Ink, out: &mut impl Write) -> io::Result<()> {
    let mut page = Page::new(ink);
    for diagnostic in notices(report) {
        diagnostic.render(&mut page);
        out.write_all(page.text.as_bytes())?;
        page.text.clear();
    }
    for error in &report.errors {
        page.put(Tone::Error, "error").plain(": ").plain(&error.to_string()).end_line();
    }
    out.write_all(page.text.as_bytes())
}

/// Writes what scanning had to say of a document.
pub(crate) fn write_notices(
    document: &Document,
    color: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut texts = document
        .notices
        .iter()
        .map(|notice| Diagnostic::notice(document, notice).text(Ink::terminal(color)));
    texts.try_for_each(|text| out.write_all(text.as_bytes()))
}

/// What scanning and running had to say of each document.
fn notices(report: &Report) -> impl Iterator<Item = Diagnostic<'_>> {
    report.documents.iter().flat_map(|tested| {
        let notices = tested.document.notices.iter().chain(&tested.notices);
        notices.map(|notice| Diagnostic::notice(&tested.document, notice))
    })
}

/// Each reason for skipping, and how often it applies.
fn skipped(report: &Report) -> BTreeMap<String, usize> {
    let mut reasons = BTreeMap::new();
    for example in report.examples() {
        if let Verdict::Skipped(skip) = example.verdict {
            *reasons.entry(skip.reason(example.block).to_string()).or_default() += 1;
        }
    }
    reasons
}
