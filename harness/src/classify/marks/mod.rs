//! Recognises the marks with which authors switch code off, for semeq or for another tool.
//!
//! [`prose`] reads those in a document's own comments, and [`code`] those in a block's. A
//! document's formats add the rest, and its scan applies them all.

pub(super) mod code;
pub(crate) mod prose;
pub(crate) mod rules;
pub(crate) mod unclear;

use std::time::Duration;

use crate::model::{Mark, Rule, time_limit};

/// The language of the marks' conditions.
pub(crate) const PYTHON: &str = "python";

/// Why a mark's examples are skipped, if the rule is a mark's.
pub(crate) fn reason(rule: &Rule) -> Option<&'static str> {
    rules::MARKS.0.iter().find(|(own, _)| own.id == rule.id).map(|&(_, reason)| reason)
}

/// The mark that gives a reason. An extracted spec records only that.
pub(crate) fn with_reason(reason: &str) -> Option<&'static Rule> {
    rules::MARKS.0.iter().find(|(_, own)| *own == reason).map(|&(rule, _)| rule)
}

/// A condition that calls a function of the Python adapter's `marks.py`.
pub(crate) fn adapter_call(function: &str, arguments: &str) -> String {
    format!("__import__('_semeq.marks').marks.{function}({arguments})")
}

/// A text as a Python string.
pub(crate) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// The limit that a word such as `timeout=30` sets, or why it sets none. `None` for any other word.
pub(crate) fn timeout(word: &str) -> Option<Result<Duration, String>> {
    let (_, value) = word.split_once('=').filter(|(key, _)| key.eq_ignore_ascii_case("timeout"))?;
    let seconds = value.trim_matches(['"', '\'']).trim_end_matches('s').parse().ok();
    let problem = || format!("`{word}` is ignored: write the limit in seconds, as in `timeout=30`");
    Some(seconds.and_then(time_limit).ok_or_else(problem))
}

/// Ends the open regions of a rule, and says whether there was one.
fn close(marks: &mut [Mark], rule: &Rule, at: usize) -> bool {
    let open = marks.iter_mut().filter(|mark| mark.is_open() && mark.rule.id == rule.id);
    open.map(|mark| mark.close(at)).count() > 0
}
