//! Compares an outcome with what a terminal is said to have shown.

use std::borrow::Cow;

use super::Comparer;
use super::errors::Raised;
use crate::model::Outcome;
use crate::read::saved_page;

impl Comparer<'_> {
    /// Whether the text is the printed lines and then the value.
    pub(super) fn shows_value(self, shown: &str, output: &str, value: &str) -> bool {
        match after_output(shown, output) {
            Some("") => self.language.profile.unechoed_values.contains(&value),
            Some("...") => true,
            Some(rest) => self.same_value(rest, value) || self.is_bare_string(rest, value),
            None => false,
        }
    }

    /// Whether the text is the printed lines and then the error.
    pub(super) fn shows_error(self, shown: &str, output: &str, raised: Raised<'_>) -> bool {
        let Some(rest) = after_output(shown, output) else { return false };
        match self.error_shown(rest) {
            Some((label, "")) if label.eq_ignore_ascii_case("error") => !raised.class.is_mistake(),
            Some((label, said)) => {
                let same_kind = label.eq_ignore_ascii_case("error") || raised.mentions(label);
                let names_mistake = raised.is_named_by(label) || raised.is_named_by(said);
                same_kind && (said.is_empty() || raised.mentions(said)) && names_mistake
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
        let profile = &self.language.profile;
        let [shown, value] =
            [shown, value].map(|echo| echo.strip_prefix(profile.echo_lead).unwrap_or(echo));
        profile.bare_strings
            && string_content(value)
                .is_some_and(|content| after_output(shown, &content) == Some(""))
            && !self.language.spells_literal(shown)
    }

    /// An outcome as the prompt of this transcript would show it, which may echo no empty value, and
    /// strings without their quotes.
    pub fn as_shown<'o>(self, shown: &str, outcome: &'o Outcome) -> Cow<'o, str> {
        if self.language.profile.commands.is_some() {
            return self.command_as_shown(shown, outcome).into();
        }
        let answer = outcome.answer.shown();
        if !outcome.output.is_empty()
            && self.language.profile.unechoed_values.contains(&&*answer)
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

/// What follows the output in the text.
pub(crate) fn after_output<'a>(shown: &'a str, output: &str) -> Option<&'a str> {
    if !shown.contains('\n') {
        return saved_page::after_output_on_one_line(shown, output);
    }
    let mut rest = shown;
    for line in output.split_inclusive('\n') {
        rest = rest.strip_prefix(line.trim_end())?;
        if line.ends_with('\n') {
            rest = rest.trim_start_matches([' ', '\t']);
            rest = if rest.is_empty() { rest } else { rest.strip_prefix('\n')? };
        }
    }
    Some(rest.trim())
}

impl Comparer<'_> {
    /// The label and the message on the first line that is labelled as an error. The lines around it
    /// tell where it was raised, which engines need not agree on.
    pub fn error_shown(self, shown: &str) -> Option<(&str, &str)> {
        shown.lines().find_map(|line| self.language.labelled_error(line))
    }
}
