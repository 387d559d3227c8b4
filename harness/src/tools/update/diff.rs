//! Shows an update as a diff. The edits say which lines change, so nothing is searched for.

use std::ops::Range;

use similar::DiffOp;

use super::draft::Draft;
use crate::model::Document;
use crate::read::text::{self, first_line_end};
use crate::report::{Medium, known_diff};

pub(super) fn text(draft: &Draft, document: &Document, medium: Medium) -> String {
    let [old, new] = [draft.file.bytes.clone(), draft.revised(&document.text)].map(shown);
    let (old, new) = (lines(&old), lines(&new));
    // Each run of edited lines, counted from 0, and how many lines it gains.
    let mut runs: Vec<(Range<usize>, isize)> = Vec::new();
    for edit in draft.edits() {
        let lines = document.line(edit.span.start) - 1..document.line(edit.span.end);
        let gain = edit.lines_gained(document);
        match runs.last_mut() {
            Some((run, total)) if lines.start <= run.end => {
                run.end = lines.end;
                *total += gain;
            }
            _ => runs.push((lines, gain)),
        }
    }
    let mut changes = Vec::new();
    let (mut old_index, mut new_index) = (0, 0);
    for (run, gain) in runs {
        let len = run.start - old_index;
        changes.push(DiffOp::Equal { old_index, new_index, len });
        new_index += len;
        // A file's last line may be empty, and then it is not one of its lines.
        let old_len = run.len().min(old.len() - run.start);
        let new_len = run.len().saturating_add_signed(gain).min(new.len() - new_index);
        changes.push(DiffOp::Replace { old_index: run.start, old_len, new_index, new_len });
        (old_index, new_index) = (run.start + old_len, new_index + new_len);
    }
    changes.push(DiffOp::Equal { old_index, new_index, len: old.len() - old_index });
    known_diff(&document.path, [&old, &new], changes, medium)
}

/// A file as a diff shows it: its own bytes where they are UTF-8, so that `patch` can apply it.
fn shown(bytes: Vec<u8>) -> String {
    match str::from_utf8(&bytes) {
        Ok(text) if !text.contains('\0') => text.to_owned(),
        _ => text::decode(bytes).map(|(text, _)| text).unwrap_or_default(),
    }
}

/// The lines of a file as saved, each with its line end.
fn lines(mut saved: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while !saved.is_empty() {
        let body = saved.find(['\r', '\n']).unwrap_or(saved.len());
        let (line, rest) = saved.split_at(body + first_line_end(saved).map_or(0, str::len));
        lines.push(line);
        saved = rest;
    }
    lines
}
