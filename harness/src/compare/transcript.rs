//! Matchers for the transcript of a read-eval-print loop.

use std::borrow::Cow;

use super::{Case, Comparer, Form, commands};
use crate::model::{Check, Outcome};
use crate::read::saved_page;

impl<'a> Case<'a> {
    /// What a transcript shows after the printed lines, unless its engine has compared it.
    fn echo(&self) -> Option<&'a str> {
        let Form::Transcript(shown) = self.form else { return None };
        self.engine_verdict().is_none().then(|| after_output(shown, &self.outcome.output))?
    }
}

pub(super) fn shows_value(case: &Case<'_>) -> bool {
    match case.value().zip(case.echo()) {
        Some((value, "")) => case.comparer.language.profile.unechoed_values.contains(&value),
        Some((value, echo)) => echo == "..." || case.comparer.same_value(echo, value),
        None => false,
    }
}

/// Text that reads as a value stands for that value, so `1` is not `"1"`.
pub(super) fn shows_bare_string(case: &Case<'_>) -> bool {
    let language = case.comparer.language;
    let Some((value, echo)) = case.value().zip(case.echo()) else { return false };
    let [value, echo] =
        [value, echo].map(|text| text.strip_prefix(language.profile.echo_lead).unwrap_or(text));
    language.profile.bare_strings
        && !echo.is_empty()
        && string_content(value).is_some_and(|content| after_output(echo, &content) == Some(""))
        && !language.spells_literal(echo)
}

/// For an engine that reports no facts. The others' errors have names, which are compared.
pub(super) fn shows_error(case: &Case<'_>) -> bool {
    let (None, Some(raised), Some(echo)) = (&case.outcome.facts, case.raised(), case.echo()) else {
        return false;
    };
    match case.comparer.error_shown(echo) {
        Some((label, "")) if label.eq_ignore_ascii_case("error") => !raised.class.is_mistake(),
        Some((label, message)) => {
            (label.eq_ignore_ascii_case("error") || raised.mentions(label))
                && (message.is_empty() || raised.mentions(message))
                && (raised.is_named_by(label) || raised.is_named_by(message))
        }
        None => {
            [raised.message, &format!("{}: {}", raised.kind, raised.message)].contains(&echo)
                && !echo.is_empty()
                && !case.comparer.language.is_literal(echo)
        }
    }
}

/// Whether a mismatch is in the lines below a prompt, and is not just an error that they lack.
pub(super) fn differs(case: &Case<'_>) -> bool {
    match case.form {
        Form::Command(shown) => {
            !commands::has_unexpected_error(case, &case.comparer.printout(shown, case.outcome))
        }
        Form::Transcript(shown) if case.outcome.facts.is_some() && case.raised().is_some() => {
            after_output(shown, &case.outcome.output).is_none()
        }
        _ => {
            case.value().is_some()
                && matches!(case.step.check, Check::Transcript(_) | Check::Silent)
        }
    }
}

impl Comparer<'_> {
    /// The label and the message on the first line that is labelled as an error. The lines around it
    /// tell where it was raised, which engines need not agree on.
    pub fn error_shown(self, shown: &str) -> Option<(&str, &str)> {
        shown.lines().find_map(|line| self.language.labelled_error(line))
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
