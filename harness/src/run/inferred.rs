//! The doubts that only an inferred claim is given the benefit of: that it is prose, or that its
//! result varies.

use std::sync::LazyLock;

use regex::Regex;

use super::plan::{Job, Task};
use super::session::Session;
use crate::compare::printed_text;
use crate::language::Language;
use crate::model::{
    Answer, Check, Error, Failure, Mismatch, Origin, Outcome, SkipReason, Step, is_sentence, lines,
};

pub(super) fn varies() -> SkipReason {
    SkipReason::new("its result varies from run to run", "")
}

/// Why a mismatch may be no error, judging by the claim and its outcome alone.
pub(super) fn doubt(step: &Step, outcome: &Outcome) -> Option<SkipReason> {
    let (Answer::Value(value), Check::Value(written)) = (&outcome.answer, &step.check) else {
        return None;
    };
    if outcome.random {
        return Some(varies());
    }
    let count = |text: &str| text.trim().lines().count();
    if step.origin == Origin::Nested
        && printed_text(outcome).map(count) != Some(count(&written.text))
    {
        return Some(SkipReason::new("its marker stands in the middle of a statement", ""));
    }
    let words = |text: &str| {
        text.split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(str::to_lowercase)
            .collect::<Vec<_>>()
    };
    let actual = words(printed_text(outcome).unwrap_or(value));
    let claimed = words(&written.text);
    let shared = claimed.iter().filter(|word| actual.contains(word)).count();
    let is_unrelated = is_sentence(&written.text) && 2 * shared < claimed.len();
    let after_output = printed_text(outcome)
        .and_then(|printed| written.text.strip_prefix(printed.trim())?.strip_prefix([' ', ',']));
    // As in `Sign: -1`, where the label says what the printed value is.
    let has_own_label = written.text.split_once(": ").is_some_and(|(label, _)| {
        label.chars().all(char::is_alphabetic) && !actual.contains(&label.to_lowercase())
    });
    let is_text = outcome.facts.as_ref().is_some_and(|facts| facts.text.is_some());
    let may_be_prose = match step.origin {
        Origin::PrintedText => {
            is_unrelated
                || has_own_label
                || after_output.is_some_and(|rest| is_sentence(rest.trim()))
        }
        Origin::Word => !is_text && written.text.chars().all(char::is_alphabetic),
        _ => false,
    };
    may_be_prose.then(|| SkipReason::new("its comment is not the result, and reads as prose", ""))
}

/// Runs the tasks again in a fresh state, and says of each failure whether it comes out otherwise.
pub(super) fn varying(
    session: &mut Session<'_>,
    tasks: &[Task<'_>],
    failures: &[(usize, Failure)],
) -> Result<Vec<bool>, Error> {
    let mut varying = Vec::with_capacity(failures.len());
    let mut next = 0;
    let mut skipped_block = None;
    for (task, Failure { outcome: first, mismatch, .. }) in failures {
        // Waiting out a time limit twice would tell nothing.
        if !matches!(first.answer, Answer::Value(_) | Answer::Error { .. }) {
            varying.push(false);
            continue;
        }
        let mut again = None;
        for (index, Task { at, job, .. }) in (next..).zip(&tasks[next..=*task]) {
            if skipped_block != Some(at.block) {
                let outcome = again.insert(session.run(index)?);
                if matches!(job, Job::Condition(_)) && !outcome.is_false() {
                    skipped_block = Some(at.block);
                }
            }
        }
        next = task + 1;
        varying.push(again.is_some_and(|again| {
            // The value of a statement that prints later, such as a timer, is beside the point.
            differ(&again.output, &first.output)
                || *mismatch != Mismatch::Printed
                    && differ(&again.answer.shown(), &first.answer.shown())
        }));
    }
    Ok(varying)
}

/// Whether two texts differ in more than the addresses of objects, which change in every run.
fn differ(one: &str, other: &str) -> bool {
    static ADDRESS: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?:[ :]0x|\w@)[0-9a-f]{5,}").expect("the pattern is valid"));
    ADDRESS.replace_all(one, "") != ADDRESS.replace_all(other, "")
}

/// The statement that starts on a line of some code, from 1: as far as its brackets are open.
pub(super) fn statement_at<'a>(code: &'a str, line: Option<usize>, language: &Language) -> &'a str {
    /// A longer statement is cut, since it is read anew at each line.
    const MOST_LINES: usize = 100;
    let mut below = lines(code, 0).skip(line.unwrap_or(1).saturating_sub(1)).peekable();
    let Some(first) = below.peek().cloned() else { return "" };
    let last =
        below.take(MOST_LINES).find(|line| !language.lexer.is_open(&code[first.start..line.end]));
    &code[first.start..last.unwrap_or(first.clone()).end]
}
