//! Compares an outcome with what a terminal is said to have shown.

use std::borrow::Cow;

use super::{Judge, Raised};
use crate::Outcome;

/// How a value is printed that a prompt would not echo.
const NOT_ECHOED: [&str; 2] = ["", "null"];

impl Judge<'_> {
    /// Whether the text is the printed lines and then the value.
    pub(super) fn shows_value(self, shown: &str, output: &str, value: &str) -> bool {
        match after_output(shown, output) {
            Some("") => NOT_ECHOED.contains(&value),
            Some("...") => true,
            Some(rest) => self.same_value(rest, value) || self.is_bare_string(rest, value),
            None => false,
        }
    }

    /// Whether the text is the printed lines and then the error.
    pub(super) fn shows_error(self, shown: &str, output: &str, raised: Raised<'_>) -> bool {
        let Some(rest) = after_output(shown, output) else { return false };
        match error_shown(rest) {
            Some((label, "")) if label.eq_ignore_ascii_case("error") => !raised.is_mistake(),
            Some((label, said)) => {
                let same_kind = label.eq_ignore_ascii_case("error") || raised.mentions(label);
                same_kind && (said.is_empty() || raised.mentions(said))
            }
            None => {
                let whole = [raised.message, &format!("{}: {}", raised.kind, raised.message)]
                    .contains(&rest);
                whole && !rest.is_empty() && !self.language.is_literal(rest)
            }
        }
    }

    /// Whether the text is the content of a string, as some prompts show one. Text that reads as a
    /// value stands for that value, so `1` is not `"1"`.
    fn is_bare_string(self, shown: &str, value: &str) -> bool {
        self.language.reader.is_some()
            && string_content(value)
                .is_some_and(|content| after_output(shown, &content) == Some(""))
            && !self.language.is_literal(shown)
    }

    /// An outcome as the prompt of this transcript would show it, which may echo no empty value, and
    /// strings without their quotes.
    pub fn as_shown<'o>(self, shown: &str, outcome: &'o Outcome) -> Cow<'o, str> {
        let answer = outcome.answer.shown();
        if !outcome.output.is_empty()
            && NOT_ECHOED.contains(&&*answer)
            && !shown.ends_with(&*answer)
        {
            return outcome.output.trim_end_matches('\n').into();
        }
        let whole = outcome.transcript();
        let is_bare = !self.language.is_literal(shown) && !shown.starts_with('"');
        string_content(&whole).filter(|_| is_bare).map_or(whole, Cow::Owned)
    }
}

fn string_content(value: &str) -> Option<String> {
    let inside = value.strip_prefix('"')?.strip_suffix('"')?;
    Some(serde_json::from_str(value).unwrap_or_else(|_| inside.to_owned()))
}

/// What follows the output in the text. A transcript on one line may have lost its line breaks.
pub(crate) fn after_output<'a>(shown: &'a str, output: &str) -> Option<&'a str> {
    let run_together = !shown.contains('\n');
    let mut rest = shown;
    for line in output.split_inclusive('\n') {
        let printed = if run_together { line.trim() } else { line.trim_end() };
        rest = rest.strip_prefix(printed)?;
        if line.ends_with('\n') {
            let next = rest.trim_start_matches([' ', '\t']);
            rest = match next.strip_prefix('\n') {
                Some(next) => next,
                None if next.is_empty()
                    || run_together && (next.len() < rest.len() || printed.is_empty()) =>
                {
                    next
                }
                None => return None,
            };
        }
    }
    Some(rest.trim())
}

/// The label and the message on the first line that is labelled as an error. The lines around it
/// tell where it was raised, which engines need not agree on.
pub(crate) fn error_shown(shown: &str) -> Option<(&str, &str)> {
    shown.lines().find_map(labelled)
}

/// The text after a label such as `ERROR:` or `TypeError:`.
pub(super) fn after_error_label(text: &str) -> Option<&str> {
    labelled(text).map(|(_, said)| said).filter(|said| !said.is_empty())
}

fn labelled(line: &str) -> Option<(&str, &str)> {
    let line = line.trim().trim_start_matches("Uncaught ");
    let (label, said) = line.split_once(':').unwrap_or((line, ""));
    let lower = label.to_ascii_lowercase();
    let is_label = (lower.ends_with("error") || lower.ends_with("exception"))
        && label.chars().all(|c| c.is_alphanumeric() || "-_.^".contains(c));
    let said = said.trim();
    let unquoted = said.strip_prefix('"').and_then(|said| said.strip_suffix('"'));
    is_label.then(|| (label, unquoted.unwrap_or(said)))
}
