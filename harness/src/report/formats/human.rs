//! The report for a person at a terminal.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io::{self, Write};

use super::matrix;
use crate::model::{Caller, Document, Skip, Verdict, count};
use crate::report::styled::head;
use crate::report::{Diagnostic, Medium, StyledText, Tone};
use crate::run::{Example, Results, Summary};

/// How many places or names are listed before `and N more`.
const LISTED: usize = 5;
const DETAIL_BYTES: usize = 100;

pub(super) fn write(report: &Results, medium: Medium, out: &mut dyn Write) -> io::Result<()> {
    let (summary, mut page) = (report.summary(), StyledText::new(medium));
    if summary == Summary::default() && !report.errors.is_empty() {
        return Ok(());
    }
    for (example, others) in by_cause(report) {
        let Some(mut diagnostic) = example.explain() else { continue };
        if !others.is_empty() {
            let verb = if others.len() == 1 { "fails" } else { "fail" };
            let places = some_of(others.iter().map(place));
            let others = count(others.len(), "more example");
            diagnostic.note(format!("{others} {verb} for the same cause: {places}"));
        }
        diagnostic.render(&mut page);
        out.write_all(page.end_line().text.as_bytes())?;
        page.text.clear();
    }
    if report.compares_engines {
        matrix::render(report, &mut page);
    }
    for stale in report.outdated() {
        page.message(Tone::Error, "error", stale);
    }
    if !report.stale.is_empty() {
        let how = match report.caller {
            Caller::CommandLine => "--write-baseline",
            Caller::Library => "`Report::write_baseline`",
        };
        page.message(Tone::Strong, "help", &format!("bring the baseline up to date with {how}"));
    }
    let is_changed =
        |example: Example<'_>| example.lock.is_some() && example.verdict.status() == "failed";
    if !report.unlocked.is_empty() || summary.failed > 0 && report.examples().any(is_changed) {
        let command = report.caller.lock_command();
        page.message(Tone::Strong, "help", &format!("if that is meant, record it with {command}"));
    }
    for (reason, Skipped { number, details, first, advice }) in skipped(report) {
        page.put(Tone::Warning, "skipped")
            .plain(&format!(" {}: {reason}", count(number, "example")));
        if !details.is_empty() {
            page.plain(": ").plain(&some_of(
                details.into_iter().map(|detail| head(detail, DETAIL_BYTES).into_owned()),
            ));
        }
        if let Some(place) = first {
            page.plain(&format!(" ({}at {place})", if number > 1 { "first " } else { "" }));
        }
        page.end_line();
        for advice in advice {
            page.plain("  ").message(
                Tone::Strong,
                "help",
                &format!("to check such an example, {advice}"),
            );
        }
    }
    match report.exit_status() {
        0 => page.put(Tone::Success, "ok"),
        _ => page.put(Tone::Error, "FAILED"),
    };
    page.plain(&format!(": {summary}"));
    if !report.errors.is_empty() {
        page.plain(", ").plain(&count(report.errors.len(), "error"));
    }
    if let stale @ 1.. = report.outdated().count() {
        page.plain(&format!(", {stale} stale"));
    }
    out.write_all(page.end_line().text.as_bytes())
}

pub(crate) fn write_messages(
    report: &Results,
    medium: Medium,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut page = StyledText::new(medium);
    for (_, diagnostic) in report.notices() {
        write_notice(&diagnostic, medium, out)?;
    }
    write_notes(&report.notes, medium, out)?;
    for error in &report.errors {
        page.message(Tone::Error, "error", &error.to_string());
    }
    out.write_all(page.text.as_bytes())
}

/// Writes what there is to say of a run as a whole.
pub(crate) fn write_notes(notes: &[String], medium: Medium, out: &mut dyn Write) -> io::Result<()> {
    let mut page = StyledText::new(medium);
    for note in notes {
        page.message(Tone::Strong, "note", note);
    }
    out.write_all(page.text.as_bytes())
}

/// Writes the notes and warnings from reading some documents.
pub(crate) fn write_notices<'a>(
    documents: impl IntoIterator<Item = &'a Document>,
    color: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    for document in documents {
        for notice in &document.notices {
            write_notice(&Diagnostic::notice(document, notice), Medium::terminal(color), out)?;
        }
    }
    Ok(())
}

/// A notice that quotes its source is followed by a blank line, as a failure is.
fn write_notice(notice: &Diagnostic<'_>, medium: Medium, out: &mut dyn Write) -> io::Result<()> {
    let gap = if notice.span.is_some() { "\n" } else { "" };
    write!(out, "{}{gap}", notice.text(medium))
}

/// The failures to show in full, each with the later ones that have the same cause.
fn by_cause(report: &Results) -> Vec<(Example<'_>, Vec<Example<'_>>)> {
    let mut groups: Vec<(Example<'_>, Vec<_>)> = Vec::new();
    let mut indexes = HashMap::new();
    for example in report.examples() {
        let Verdict::Failed(failure) = example.verdict else { continue };
        let cause =
            failure.cause.as_ref().map(|error| (example.engine, &error.kind, &error.message));
        match cause.map_or(groups.len(), |cause| *indexes.entry(cause).or_insert(groups.len())) {
            index if index < groups.len() => groups[index].1.push(example),
            _ => groups.push((example, Vec::new())),
        }
    }
    groups
}

/// The examples that are skipped for one reason.
#[derive(Default)]
struct Skipped<'a> {
    number: usize,
    details: BTreeSet<&'a str>,
    /// Where the first is, if only running it has shown the reason.
    first: Option<String>,
    advice: BTreeSet<&'static str>,
}

fn skipped(report: &Results) -> BTreeMap<String, Skipped<'_>> {
    let mut reasons = BTreeMap::<String, Skipped<'_>>::new();
    for example in report.examples() {
        let (reason, detail, advice) = match example.verdict {
            Verdict::Skipped(Skip::Because(why)) => {
                (why.reason.to_owned(), &*why.detail, why.advice)
            }
            _ if let Some(reason) = example.skip_reason() => (reason, "", ""),
            _ => continue,
        };
        let skipped = reasons.entry(reason).or_default();
        skipped.number += 1;
        if matches!(example.verdict, Verdict::Skipped(Skip::Because(_))) {
            skipped.first.get_or_insert_with(|| place(&example));
        }
        skipped.details.extend((!detail.is_empty()).then_some(detail));
        skipped.advice.extend((!advice.is_empty()).then_some(advice));
    }
    reasons
}

fn place(example: &Example<'_>) -> String {
    format!("{}:{}", example.tested.document.path, example.lines().0)
}

/// The first few of some items, and how many more there are.
fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(LISTED);
    let listed = items.take(LISTED).collect::<Vec<_>>().join(", ");
    if more == 0 { listed } else { format!("{listed} and {more} more") }
}
