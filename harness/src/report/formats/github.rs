//! The report for GitHub Actions: annotations in the log, and a summary of the step.

use std::env;
use std::io::{self, Write};
use std::path::{self, Path};

use super::human;
use crate::model::Severity;
use crate::report::styled::markup;
use crate::report::{Diagnostic, Medium, visible};
use crate::run::Results;

/// GitHub drops a step's summary that is larger than a mebibyte.
const SUMMARY_BYTES: usize = 900_000;

pub(super) fn write(report: &Results, medium: Medium, out: &mut dyn Write) -> io::Result<()> {
    for (example, diagnostic) in report.failures() {
        annotate("error", &example.step.id, &diagnostic, out)?;
    }
    for (_, diagnostic) in
        report.notices().filter(|(notice, _)| notice.severity == Severity::Warning)
    {
        annotate("warning", "semeq", &diagnostic, out)?;
    }
    for problem in report.problems() {
        writeln!(out, "::error title=semeq::{}", data(&visible(&problem)))?;
    }
    let mut log = Vec::new();
    human::write_messages(report, medium, &mut log)?;
    human::write(report, medium, &mut log)?;
    let log = String::from_utf8_lossy(&log);
    let token = absent_from(&log);
    writeln!(out, "::stop-commands::{token}\n{log}::{token}::")
}

pub(super) fn write_summary(report: &Results, _: Medium, out: &mut dyn Write) -> io::Result<()> {
    // Each item is one block of HTML with no blank line in it, so no Markdown is read there.
    let text = |text: &str| markup(&visible(text)).into_owned();
    let problems = report.problems().map(|problem| format!("<p>{}</p>", text(&problem)));
    let failures = report.failures().map(|(example, diagnostic)| {
        let (id, title) = (text(&example.step.id), text(&diagnostic.title));
        let body = markup(diagnostic.text(Medium::Plain).trim_end()).into_owned();
        format!("<details><summary><code>{id}</code>: {title}</summary><pre>{body}</pre></details>")
    });
    writeln!(out, "### semeq: {}\n", report.summary())?;
    let mut written = 0;
    for item in problems.chain(failures) {
        written += item.len();
        if written > SUMMARY_BYTES {
            return writeln!(out, "The rest is in the log.\n");
        }
        writeln!(out, "{item}\n")?;
    }
    Ok(())
}

fn annotate(
    level: &str,
    title: &str,
    diagnostic: &Diagnostic<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let document = diagnostic.document;
    write!(out, "::{level} file={}", property(&in_repository(&document.path)))?;
    if let Some(span) = &diagnostic.span {
        let (line, end_line) = document.lines(span);
        write!(out, ",line={line},endLine={end_line}")?;
    }
    writeln!(out, ",title={}::{}", property(title), data(diagnostic.text(Medium::Plain).trim_end()))
}

/// The path from the root of the repository, which need not be the working folder.
fn in_repository(path: &str) -> String {
    let relative = || {
        let absolute = Path::new(path).canonicalize().ok()?;
        let root = match env::var_os("GITHUB_WORKSPACE") {
            Some(workspace) => Path::new(&workspace).canonicalize().ok()?,
            None => absolute.ancestors().find(|folder| folder.join(".git").exists())?.to_owned(),
        };
        Some(absolute.strip_prefix(root).ok()?.to_str()?.replace(path::MAIN_SEPARATOR, "/"))
    };
    relative().unwrap_or_else(|| path.to_owned())
}

/// A word that the log lacks in any case, so that nothing in the log can switch commands back on.
fn absent_from(log: &str) -> String {
    const STEM: &str = "semeq-log";
    let log = log.to_lowercase();
    let padding = log
        .split(STEM)
        .skip(1)
        .map(|after| after.bytes().take_while(|&byte| byte == b'x').count() + 1);
    format!("{STEM}{}", "x".repeat(padding.max().unwrap_or(0)))
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(&visible(text)).replace(':', "%3A").replace(',', "%2C")
}
