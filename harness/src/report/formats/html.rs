//! The report as one web page. It has no script: details open and the filter works by style alone.

use std::io::{self, Write};

use super::matrix::{self, Section};
use crate::model::Verdict;
use crate::report::styled::markup_line;
use crate::report::{Medium, StyledText, Tone};
use crate::run::{Example, Results};

const HEAD: &str = concat!(
    r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="semeq "#,
    env!("CARGO_PKG_VERSION"),
    r#"">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Conformance report</title>
<style>
"#,
    include_str!("style.css"),
    "</style>\n</head>\n<body>\n<h1>Conformance report</h1>"
);

pub(super) fn write(report: &Results, out: &mut dyn Write) -> io::Result<()> {
    let (sections, total) = matrix::sections(report);
    let tone = if report.exit_status() == 0 { Tone::Success } else { Tone::Error };
    writeln!(out, "{HEAD}\n<p>{}</p>", text(tone, &report.summary().to_string()))?;
    for problem in report.problems() {
        writeln!(out, "<p>{}</p>", text(Tone::Error, &problem))?;
    }
    let checkbox = r#"<input type="checkbox" id="only-failures">"#;
    writeln!(out, "<p><label>{checkbox} Only failures</label></p>")?;
    write!(out, "<table>\n<thead>\n<tr><th>Section</th>")?;
    for engine in &report.engines {
        write!(out, "<th>{}</th>", markup_line(engine))?;
    }
    writeln!(out, "</tr>")?;
    write_row(&total, out)?;
    writeln!(out, "</thead>")?;
    for section in &sections {
        let fails = section.others.iter().any(|example| example.verdict.failure().is_some());
        writeln!(out, "<tbody{}>", if fails { "" } else { r#" class="sound""# })?;
        write_row(section, out)?;
        for &example in &section.others {
            write_details(example, out)?;
        }
        writeln!(out, "</tbody>")?;
    }
    writeln!(out, "</table>\n</body>\n</html>")
}

fn write_row(section: &Section<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"<tr><th scope="row">{}</th>"#, markup_line(section.name))?;
    for &summary in &section.cells {
        let (tone, cell) = matrix::cell(summary);
        write!(out, r#"<td title="{summary}">{}</td>"#, text(tone, &cell))?;
    }
    writeln!(out, "</tr>")
}

fn write_details(example: Example<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (title, body) = match (example.skip_reason(), example.explain()) {
        (Some(reason), _) => {
            (reason, example.step.code.lines().map(markup_line).collect::<Vec<_>>().join("\n"))
        }
        (_, Some(diagnostic)) => (diagnostic.title.clone(), diagnostic.text(Medium::Html)),
        (None, None) => return Ok(()),
    };
    let (class, tone) = match example.verdict {
        Verdict::Known(_) => ("example", Tone::Warning),
        Verdict::Failed(_) => ("example", Tone::Error),
        _ => ("example sound", Tone::Plain),
    };
    let columns = example.report.engines.len() + 1;
    let status = text(tone, example.verdict.status());
    let [id, title] = [&*example.step.id, &title].map(markup_line);
    write!(out, r#"<tr class="{class}"><td colspan="{columns}"><details>"#)?;
    write!(out, "<summary>{status} <code>{id}</code>: {title}</summary>")?;
    writeln!(out, "<pre>{body}</pre></details></td></tr>")
}

fn text(tone: Tone, text: &str) -> String {
    let mut page = StyledText::new(Medium::Html);
    page.put(tone, text);
    page.text
}
