//! The liberties that a transcript takes when it was written for readers, and never for doctest.
//! They are allowed only under inference, and not in a module's own examples.
//!
//! ```text
//! >>> list(range(99))
//! [0, 1, ...]                       an elision, with no option
//! >>> Point(1, 2)
//! Point(x=1,                        a value on several lines
//!       y=2)  # a remark
//! >>> object()
//! <object object at 0x7f3a10>       another address
//! >>> parse('{')
//! ParseError: unclosed ...          an error with no traceback, and without its module
//! ```

use std::sync::LazyLock;

use regex::Regex;

use super::doctest::matches_with_gaps;
use super::{Comparer, Comparison};
use crate::classify::doctest::BLANK_LINE;
use crate::model::{Answer, Check, Outcome, SkipReason, Step};

const ELISION: &str = "...";

impl Comparer<'_> {
    /// Whether a transcript that doctest refuses shows the outcome all the same.
    pub(super) fn shows_informally(self, step: &Step, wanted: &str, outcome: &Outcome) -> bool {
        let echo = match &outcome.answer {
            _ if !self.is_informal => return false,
            Answer::Value(echo) => echo,
            Answer::Error { kind, message } => {
                return self.rule_on_error(step, kind, message, outcome) == Comparison::Pass;
            }
            Answer::Stopped(_) | Answer::Crashed(_) => return false,
        };
        let got = evened(format!("{}{echo}", outcome.output).lines());
        let comment = |line| self.language.after_comment_token(line)?.strip_prefix(' ');
        let uncommented = wanted.lines().filter(|line| comment(line).is_none());
        let readings = [
            evened(wanted.lines()),
            evened(uncommented.map(|line| self.language.before_spaced_comment(line))),
            evened(wanted.lines().map(|line| comment(line).unwrap_or(line))),
        ];
        readings.iter().filter(|reading| *reading != ELISION).any(|reading| {
            matches_with_gaps(reading, ELISION, &got)
                || outcome.output.is_empty() && self.same(reading, &got)
        })
    }

    /// Why the failure of a prompt's step proves nothing, if it does not. `obstacle` is what would
    /// keep an inferred claim in its place from being checked.
    pub fn excuse(
        self,
        step: &Step,
        outcome: &Outcome,
        obstacle: Option<&SkipReason>,
    ) -> Option<SkipReason> {
        let reason = match (&step.check, &outcome.answer) {
            _ if !self.is_informal || !self.language.profile.doctest => return None,
            (Check::Silent, Answer::Value(_)) => {
                "it shows something that the transcript leaves out"
            }
            (Check::Silent, _) => return obstacle.cloned(),
            (Check::Transcript(wanted), Answer::Value(_)) => {
                let got = evened(outcome.transcript().lines());
                let (paragraph, _) = got.split_once("\n\n")?;
                if paragraph != evened(wanted.text.lines()) {
                    return None;
                }
                "its output has a blank line, where a transcript needs <BLANKLINE>"
            }
            _ => return None,
        };
        Some(SkipReason::new(reason, ""))
    }
}

/// Lines without what no reader can see or predict: white space at their ends, and addresses.
fn evened<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    static ADDRESS: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(" at 0x[0-9a-fA-F]+").expect("the pattern is valid"));
    let lines = lines.map(str::trim_end).map(|line| if line == BLANK_LINE { "" } else { line });
    let text = lines.collect::<Vec<_>>().join("\n");
    ADDRESS.replace_all(text.trim_end(), " at 0x").into_owned()
}
