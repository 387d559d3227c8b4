//! The report for a person at a terminal.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::matrix;
use crate::model::{Caller, Document, Notice, count};
use crate::report::{Diagnostic, Medium, StyledText, Tone};
use crate::run::{Results, Summary};

pub(super) fn write(report: &Results, medium: Medium, out: &mut dyn Write) -> io::Result<()> {
    let (summary, mut page) = (report.summary(), StyledText::new(medium));
    if summary == Summary::default() && !report.errors.is_empty() {
        return Ok(());
    }
    for (_, diagnostic) in report.failures() {
        diagnostic.render(&mut page);
        out.write_all(page.end_line().text.as_bytes())?;
        page.text.clear();
    }
    if report.compares_engines {
        matrix::render(report, &mut page);
    }
    for stale in &report.stale {
        page.put(Tone::Error, "error").plain(": ").plain(stale).end_line();
    }
    if !report.stale.is_empty() {
        page.put(Tone::Strong, "help")
            .plain(": bring the baseline up to date with ")
            .plain(match report.caller {
                Caller::CommandLine => "--write-baseline",
                Caller::Library => "`Report::write_baseline`",
            })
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
    page.plain(&format!(": {summary}"));
    if !report.errors.is_empty() {
        page.plain(", ").plain(&count(report.errors.len(), "error"));
    }
    if !report.stale.is_empty() {
        page.plain(&format!(", {} stale", report.stale.len()));
    }
    out.write_all(page.end_line().text.as_bytes())
}

pub(crate) fn write_messages(
    report: &Results,
    medium: Medium,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut page = StyledText::new(medium);
    for (notice, diagnostic) in report.notices() {
        write_notice(notice, &diagnostic, medium, out)?;
    }
    for note in &report.notes {
        page.put(Tone::Strong, "note").plain(": ").plain(note).end_line();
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
    document.notices.iter().try_for_each(|notice| {
        write_notice(notice, &Diagnostic::notice(document, notice), Medium::terminal(color), out)
    })
}

/// One that quotes its source is set off from what follows, as a failure is.
fn write_notice(
    notice: &Notice,
    diagnostic: &Diagnostic<'_>,
    medium: Medium,
    out: &mut dyn Write,
) -> io::Result<()> {
    let gap = if notice.span.is_some() { "\n" } else { "" };
    write!(out, "{}{gap}", diagnostic.text(medium))
}

/// Each reason for skipping, and how often it applies.
fn skipped(report: &Results) -> BTreeMap<String, usize> {
    let mut reasons = BTreeMap::new();
    for reason in report.examples().filter_map(|example| example.skip_reason()) {
        *reasons.entry(reason).or_default() += 1;
    }
    reasons
}
