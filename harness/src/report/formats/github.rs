//! The report for GitHub Actions: annotations in the log, and a summary of the step.

use std::io::{self, Write};
use std::{env, fs};

use super::human;
use super::repository::in_repository;
use crate::model::Severity;
use crate::report::styled::{markup, markup_line};
use crate::report::{Diagnostic, Medium, visible};
use crate::run::Results;

/// GitHub drops a step's summary that is larger, whichever of the step's commands wrote it.
const SUMMARY_BYTES: usize = 1 << 20;
/// GitHub cuts an annotation's message at this many UTF-16 units.
const MESSAGE_UNITS: usize = 4096;
const CUT: &str = "The rest is in the log.";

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
        writeln!(out, "::error title=semeq::{}", message(&visible(&problem)))?;
    }
    let mut log = Vec::new();
    human::write_messages(report, medium, &mut log)?;
    human::write(report, medium, &mut log)?;
    let log = String::from_utf8_lossy(&log);
    let token = unique_token(&log);
    writeln!(out, "::stop-commands::{token}\n{log}::{token}::")
}

pub(super) fn write_summary(report: &Results, out: &mut dyn Write) -> io::Result<()> {
    let file = env::var_os("GITHUB_STEP_SUMMARY").and_then(|path| fs::metadata(path).ok());
    let used = file.map_or(0, |file| file.len().try_into().unwrap_or(usize::MAX));
    // The other half is left for what the step runs next.
    let mut room = SUMMARY_BYTES.saturating_sub(used) / 2;
    // Each item is one block of HTML with no blank line in it, so no Markdown is read there.
    let problems = report.problems().map(|problem| format!("<p>{}</p>", markup_line(&problem)));
    let failures = report.failures().map(|(example, diagnostic)| {
        let (id, title) = (markup_line(&example.step.id), markup_line(&diagnostic.title));
        let body = markup(diagnostic.text(Medium::Plain).trim_end()).into_owned();
        format!("<details><summary><code>{id}</code>: {title}</summary><pre>{body}</pre></details>")
    });
    let heading = format!("### semeq: {}", report.summary());
    let last = format!("{CUT}\n\n");
    for item in [heading].into_iter().chain(problems).chain(failures) {
        let item = item + "\n\n";
        if item.len() + last.len() > room {
            return if last.len() <= room { out.write_all(last.as_bytes()) } else { Ok(()) };
        }
        room -= item.len();
        out.write_all(item.as_bytes())?;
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
    let text = diagnostic.text(Medium::Plain);
    writeln!(out, ",title={}::{}", property(title), message(text.trim_end()))
}

/// The text as an annotation's message. One that GitHub would cut says so, after a whole line.
fn message(text: &str) -> String {
    if text.encode_utf16().count() <= MESSAGE_UNITS {
        return data(text);
    }
    // UTF-8 has at least as many bytes as UTF-16 has units.
    let kept = &text[..text.floor_char_boundary(MESSAGE_UNITS - CUT.len() - 1)];
    data(&format!("{}\n{CUT}", kept.rsplit_once('\n').map_or(kept, |(lines, _)| lines)))
}

/// A word that is nowhere in the log, so that no line of the log can switch commands back on.
fn unique_token(log: &str) -> String {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_message_ends_at_a_line_within_the_limit() {
        let text = message(&"a line of é\n".repeat(1000)).replace("%0A", "\n");
        assert!(text.encode_utf16().count() <= MESSAGE_UNITS);
        assert!(text.ends_with("a line of é\nThe rest is in the log."));
    }
}
