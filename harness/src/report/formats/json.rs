//! The report for programs: one JSON document, with an example on each line.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::model::{DocumentResults, Leniency, Rule, Span};
use crate::report::ExampleResult;
use crate::report::styled::is_hidden;
use crate::run::{Example, Results};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Entry<'a> {
    id: &'a str,
    engine: &'a str,
    document: &'a str,
    line: usize,
    end_line: usize,
    status: &'static str,
    rule: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    read_by: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lock: Option<&'static str>,
    lang: &'a str,
    code: &'a str,
    expected: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    actual: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_output: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

/// A comment that might have been a claim, and is none.
#[derive(Serialize)]
struct Prose<'a> {
    document: &'a str,
    line: usize,
    rule: &'static str,
}

/// Writes JSON, and also escapes the characters that it allows but that could steer a terminal.
struct Harmless;

impl Formatter for Harmless {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (at, c) in text.char_indices().filter(|&(_, c)| is_hidden(c)) {
            write!(out, "{}\\u{:04x}", &text[written..at], u32::from(c))?;
            written = at + c.len_utf8();
        }
        out.write_all(&text.as_bytes()[written..])
    }
}

pub(super) fn write(report: &Results, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"version\":{VERSION},\n\"summary\":")?;
    serde_json::to_writer(&mut *out, &report.summary())?;
    write_list(out, "errors", report.errors.iter().map(ToString::to_string))?;
    write_list(out, "stale", report.outdated())?;
    write_list(out, "examples", report.examples().map(entry))?;
    write_list(out, "prose", report.documents.iter().flat_map(prose))?;
    out.write_all(b"}\n")
}

/// The comments that inference has rejected, and those that running has shown to be no claims.
fn prose(results: &DocumentResults) -> Vec<Prose<'_>> {
    let document = &results.document;
    let comments = document.comments.iter().map(|comment| (&comment.span, comment.rule));
    let after_run = results.prose.iter().filter_map(|prose| {
        Some((&document.step(prose.place).1.check.written()?.span, prose.rule))
    });
    let all = comments.filter(|(_, rule)| rule.leniency == Leniency::Inferred).chain(after_run);
    let entry = |(span, rule): (&Span, &Rule)| Prose {
        document: &document.path,
        line: document.line(span.start),
        rule: rule.id,
    };
    let mut entries: Vec<_> = all.map(entry).collect();
    entries.sort_by_key(|entry| entry.line);
    entries.dedup_by_key(|entry| (entry.line, entry.rule));
    entries
}

fn write_list(
    out: &mut dyn Write,
    key: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, ",\n\"{key}\":[")?;
    let mut buffer = Vec::new();
    for (index, item) in items.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        // An item is many small writes, which cost less in a buffer than through `out`.
        buffer.clear();
        item.serialize(&mut Serializer::with_formatter(&mut buffer, Harmless))?;
        out.write_all(&buffer)?;
    }
    out.write_all(b"]")
}

fn entry(example: Example<'_>) -> Entry<'_> {
    let Example { tested, block, step, engine, verdict, .. } = example;
    let (line, end_line) = example.lines();
    let result = ExampleResult(example);
    let output = verdict.failure().map(|failure| failure.outcome.output.as_str());
    Entry {
        id: &step.id,
        engine,
        document: &tested.document.path,
        line,
        end_line,
        status: verdict.status(),
        rule: example.rule.id,
        read_by: step.rule.map(|rule| rule.id),
        lock: example.lock.map(|rule| rule.id),
        lang: &block.lang,
        code: &step.code,
        expected: result.expected(),
        actual: result.actual(),
        expected_output: step.output.as_ref().map(|output| output.text.as_str()),
        output: output.filter(|output| !output.is_empty()),
        reason: result.reason(),
    }
}
