//! Reads the ways in which documents show an error.
//!
//! ```text
//! TypeError: too long      Uncaught RangeError      raises KeyError      throws an error
//! ERROR: out of range      [TypeError: too long]    throws 'too long'
//! ```

use super::Language;
use crate::model::is_among;

/// The verbs with which a result says that it is an error.
const VERBS: [&str; 5] = ["throws", "throw", "raises", "raise", "rejects"];
/// The names that stand for any error.
pub(crate) const GENERIC_ERRORS: [&str; 2] = ["error", "exception"];

/// An error as a document shows it. What it does not say is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ShownError<'a> {
    pub name: &'a str,
    pub message: &'a str,
}

impl Language {
    /// The label and the message of a line such as `TypeError: too long` or `ERROR: "no"`.
    pub(crate) fn labelled_error<'a>(&self, line: &'a str) -> Option<(&'a str, &'a str)> {
        let line = line.trim().trim_start_matches(self.profile.error_lead);
        let (label, said) = line.split_once(':').unwrap_or((line, ""));
        if is_error_name(label) {
            return Some((label, unquoted(said.trim())));
        }
        let said = self
            .profile
            .error_prefixes
            .iter()
            .find_map(|prefix| line.strip_prefix(prefix.as_str()))?;
        Some((GENERIC_ERRORS[0], unquoted(said.trim())))
    }

    /// The error that a result claims, if it reads as one. A name that ends in `Error` or
    /// `Exception` is that of an error, and so is one that `is_name` accepts.
    pub(crate) fn claimed_error<'a>(
        &self,
        text: &'a str,
        is_name: impl Fn(&str) -> bool,
    ) -> Option<ShownError<'a>> {
        if let Some(own) = self.profile.error_display.and_then(|read| read(text)) {
            return Some(own);
        }
        let text = after_word(text, &[self.profile.error_lead.trim_end()]).unwrap_or(text);
        let after_verb = after_word(text, &VERBS);
        let after_verb = after_verb.map(|rest| after_word(rest, &["with"]).unwrap_or(rest));
        let text = after_verb.map_or(text, |rest| after_word(rest, &["a", "an"]).unwrap_or(rest));
        let text = text.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')).unwrap_or(text);
        let (name, message) = split_name(text);
        let name = name.trim_end_matches(['.', '!']).trim_matches('`');
        let is_generic = name.is_empty() || is_among(&GENERIC_ERRORS, name);
        match after_verb {
            Some(_) if is_generic => Some(ShownError { name: "", message }),
            _ if is_error_name(name) || !name.is_empty() && is_name(name) => {
                Some(ShownError { name, message })
            }
            Some(_) => Some(ShownError { name: "", message: text }),
            None => None,
        }
    }
}

/// Cuts `Name: message`, `Name "message"` or `Name("message")`. A name may hold `::`.
fn split_name(text: &str) -> (&str, &str) {
    if let Some((name, argument)) = text.strip_suffix(')').and_then(|call| call.split_once('('))
        && is_error_name(name)
    {
        return (name, unquoted(argument));
    }
    if let Some((name, message)) = text.split_once(' ')
        && is_error_name(name)
        && !name.ends_with(':')
        && unquoted(message) != message
    {
        return (name, message);
    }
    let parts = text.split_once(": ").or_else(|| text.split_once(":\n"));
    parts.map_or((text.trim_end_matches(':'), ""), |(name, message)| (name, message.trim()))
}

fn is_error_name(name: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    GENERIC_ERRORS.iter().any(|ending| lower.ends_with(ending))
        && name.chars().all(|c| c.is_alphanumeric() || "-_.^:".contains(c))
}

/// What follows a text's first word and any colon, if that is one of some words.
fn after_word<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    is_among(words, word.trim_end_matches([':', '!', '.'])).then(|| rest.trim_start())
}

/// The text inside its quotes, if it has any.
pub(crate) fn unquoted(text: &str) -> &str {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    ['"', '\'', '`'].into_iter().find_map(inside).unwrap_or(text)
}
