//! Compares what a command printed with its transcript, line for line.

use super::{Case, Comparer, Form};
use crate::classify::commands::may_be_remark;
use crate::model::Outcome;
use crate::value::matches_with_gaps;

/// A line that stands for any lines.
const ANY_LINES: &str = "...";
/// What stands for any text within a line.
const ANY_TEXT: &str = "[..]";

/// What a transcript says of one command.
pub(crate) struct Printout<'a> {
    /// The output, without the white space at its end.
    pub text: &'a str,
    /// The number in a last line such as `[2]`.
    pub status: Option<u8>,
    /// Where the last of those ends in the transcript. Only comments follow.
    pub end: usize,
}

pub(super) fn shows_output(case: &Case<'_>) -> bool {
    matching_printout(case).is_some_and(|wanted| wanted.end > 0)
}

/// Whether nothing is shown below a command, and it printed nothing.
pub(super) fn is_silent(case: &Case<'_>) -> bool {
    matching_printout(case).is_some_and(|wanted| wanted.end == 0)
}

/// What is shown below a command, if that is what the command did.
fn matching_printout<'a>(case: &Case<'a>) -> Option<Printout<'a>> {
    let Form::Command(shown) = case.form else { return None };
    let wanted = case.comparer.printout(shown, case.outcome);
    let holds = !has_unexpected_error(case, &wanted)
        && case.comparer.shows_output(wanted.text, case.outcome)
        && wanted.status.is_none_or(|status| status == case.outcome.status());
    holds.then_some(wanted)
}

/// Whether the shell complained, as of a program that is not there, and the transcript shows neither
/// the complaint nor a status. A wildcard alone does not show it.
pub(super) fn has_unexpected_error(case: &Case<'_>, wanted: &Printout<'_>) -> bool {
    let Some(error) = case.outcome.thrown() else { return false };
    let has_words = |line: &&str| line.replace(ANY_TEXT, "").contains(char::is_alphabetic);
    let is_complaint = |line: &str| {
        let mut printed = case.outcome.output.lines();
        printed.any(|got| got.ends_with(&error.message) && same_line(line, got))
    };
    wanted.status.is_none() && !wanted.text.lines().filter(has_words).any(is_complaint)
}

impl Comparer<'_> {
    /// Whether a command has printed these lines, which may hold wildcards.
    pub fn shows_output(self, wanted: &str, outcome: &Outcome) -> bool {
        aligned(wanted, &outcome.output).into_iter().eq(wanted.lines())
    }

    /// Reads the lines below a command. Where they can be read in two ways, its output decides.
    pub fn printout<'t>(self, shown: &'t str, outcome: &Outcome) -> Printout<'t> {
        let is_remark = |line: &str| may_be_remark(line, self.language);
        let is_blank = |line: &str| line.trim().is_empty();
        let prints_comments = outcome.output.lines().any(|line| is_remark(line) && !is_blank(line));
        // The comments at the end are output if the command prints any, up to a blank line.
        let (mut text, mut end) = (shown, shown.len());
        while end > 0 && is_remark(last_line(&shown[..end])) {
            let line = last_line(&shown[..end]);
            end = (end - line.len()).saturating_sub(1);
            let is_output =
                prints_comments && (!is_blank(line) || self.shows_output(text, outcome));
            if !is_output {
                text = shown[..end].trim_end();
            }
        }
        let before_comments = &shown[..end];
        let last = last_line(before_comments);
        let status = last.trim_end().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let is_printed =
            last_line(outcome.output.trim_end()) == last && self.shows_output(text, outcome);
        match status.and_then(|digits| digits.parse().ok()).filter(|_| !is_printed) {
            None => Printout { text, status: None, end: text.len() },
            status => Printout { text: shown[..end - last.len()].trim_end(), status, end },
        }
    }

    /// The transcript as it would be if it were right, with the wildcards that still fit.
    pub(super) fn command_as_shown(self, shown: &str, outcome: &Outcome) -> String {
        let wanted = self.printout(shown, outcome);
        let status = format!("[{}]", outcome.status());
        let mut lines = aligned(wanted.text, &outcome.output);
        lines.extend(wanted.status.map(|_| status.as_str()));
        lines.join("\n") + &shown[wanted.end..]
    }
}

fn last_line(text: &str) -> &str {
    text.rsplit('\n').next().unwrap_or_default()
}

/// Editors remove the white space at the end of a line, so it does not count.
fn same_line(wanted: &str, got: &str) -> bool {
    let wanted = wanted.trim_end();
    wanted == got.trim_end()
        || [got, got.trim_end()].iter().any(|got| matches_with_gaps(wanted, ANY_TEXT, got))
}

/// The lines of the output, with the wanted ones in place of all that they stand for. So they are
/// the wanted lines exactly if the output matches.
fn aligned<'a>(wanted: &'a str, output: &'a str) -> Vec<&'a str> {
    let wanted: Vec<&str> = wanted.lines().collect();
    let got: Vec<&str> = output.trim_end().lines().collect();
    let is_gap = |line: &&str| line.trim() == ANY_LINES;
    let mut gaps = wanted.iter().copied().filter(is_gap).peekable();
    let (mut rest, mut lines) = (&got[..], Vec::new());
    for (index, run) in wanted.split(is_gap).enumerate() {
        let latest = rest.len().saturating_sub(run.len());
        let misses = |start: &usize| {
            run.iter().zip(&rest[*start..]).filter(|(wanted, got)| !same_line(wanted, got)).count()
        };
        let (start, length) = match (index, gaps.peek()) {
            (0, None) => (0, rest.len()),
            (0, Some(_)) => (0, run.len()),
            (_, None) => (latest, run.len()),
            (_, Some(_)) => {
                let exact = (0..=latest).find(|start| misses(start) == 0);
                (exact.or_else(|| (0..=latest).min_by_key(misses)).unwrap_or(0), run.len())
            }
        };
        let (taken, later) = rest[start..].split_at(length.min(rest.len() - start));
        lines.extend(taken.iter().enumerate().map(|(index, &got)| {
            run.get(index).copied().filter(|wanted| same_line(wanted, got)).unwrap_or(got)
        }));
        lines.extend(gaps.next());
        rest = later;
    }
    lines
}
