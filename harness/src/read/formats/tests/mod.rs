//! Scans small documents of each prose format, in Python and in an invented `lisp`.

mod html;
mod markdown;
mod outputs;
mod rst;

use crate::language::Language;
use crate::model::{Block, Document, Mode, Step};
use crate::read::{Options, Source, scan};

fn scan_with(path: &str, text: &str, infer: bool) -> Document {
    let mut options = Options { infer, ..scan::tests::options(None) };
    options.languages.push(Language::python());
    scan::scan(&Source::new(path), text.into(), &options).unwrap()
}

fn document(path: &str, text: &str) -> Document {
    scan_with(path, text, false)
}

/// Each step as `LINE LANGUAGE: CODE -> EXPECTATION`.
fn described(document: &Document) -> Vec<String> {
    let describe = |(_, block, step): (_, &Block, &Step)| {
        let line = document.line(step.span.start);
        let output = step.output.as_ref().map(|lines| format!(" prints {:?}", lines.text));
        let written = step.check.written();
        let check = written.map_or(format!("{:?}", step.check), |written| written.text.clone());
        let skipped = if matches!(block.mode, Mode::Skipped(..)) { " (skipped)" } else { "" };
        let output = output.unwrap_or_default();
        format!("{line} {}: {}{output} -> {check}{skipped}", block.lang, step.code)
    };
    document.steps().map(describe).collect()
}

fn steps(path: &str, text: &str) -> Vec<String> {
    described(&document(path, text))
}

fn warned_lines(path: &str, text: &str) -> Vec<usize> {
    let document = document(path, text);
    let places = document.notices.iter().filter_map(|notice| notice.span.as_ref());
    places.map(|span| document.line(span.start)).collect()
}

/// Each heading after its level.
fn headings(path: &str, text: &str) -> Vec<String> {
    let headings = document(path, text).headings;
    headings.iter().map(|heading| format!("{} {}", heading.level, heading.text)).collect()
}
