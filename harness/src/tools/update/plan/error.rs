//! What to write where one error was expected and another was raised.

use super::{Plan, with_wildcards};
use crate::classify::doctest::TRACEBACK;
use crate::compare::end_of_traceback;
use crate::language::{ShownError, unquoted};
use crate::model::{Check, Excerpt, Origin, Span, lines};
use crate::tools::update::layout::Edit;
use crate::tools::update::refusal::Refusal;

impl Plan<'_> {
    pub(super) fn error(&self, kind: &str, message: &str) -> Result<Edit, Refusal> {
        let first_line = message.lines().next().unwrap_or_default().trim();
        match &self.step.check {
            Check::Remark(_) => Err(Refusal::MayBeProse),
            Check::Error(written) | Check::Value(written)
                if self.step.origin == Origin::Inferred =>
            {
                let is_error =
                    matches!(self.step.check, Check::Error(_)) || self.shows_error(written);
                Err(if is_error { Refusal::MayBeProse } else { Refusal::ValueToError })
            }
            Check::Error(written) => self.after_error_marker(written, kind, first_line),
            Check::Transcript(written) if let Some(old) = end_of_traceback(&written.text) => {
                let shown = self.outcome.thrown().and_then(|error| error.shown.clone());
                let new = shown.unwrap_or_else(|| self.outcome.answer.shown().into_owned());
                let new = self.with_blank_lines(&new);
                self.check_lost_lines(old, &new)?;
                let new = with_wildcards(old, &new)?;
                self.layout.part(written, place_of(old, &written.text), &new)
            }
            Check::Value(written) | Check::Transcript(written) if self.facts.is_some() => {
                self.claim(written, kind, first_line)
            }
            Check::Transcript(written) => self.labelled_line(written, kind, first_line),
            Check::Silent | Check::Setup | Check::OptionalSetup | Check::Malformed(_) => {
                Err(Refusal::NoResult)
            }
            _ => Err(Refusal::ValueToError),
        }
    }

    /// Whether a plain result reads as an error, like `TypeError: no`, and is not printed text.
    pub(super) fn shows_error(&self, written: &Excerpt) -> bool {
        let is_error = |text: &str| {
            let is_claim = |line| self.language.claimed_error(line, |_| false).is_some();
            self.comparer.error_shown(text).is_some()
                || text.starts_with(TRACEBACK)
                || !self.language.can_be_read() && text.lines().any(is_claim)
        };
        is_error(&written.text) && !is_error(&self.outcome.output)
    }

    /// Rewrites the text after `;!`. One word becomes the error's kind, and more become its message.
    fn after_error_marker(
        &self,
        written: &Excerpt,
        kind: &str,
        message: &str,
    ) -> Result<Edit, Refusal> {
        let old = self.language.word_before_remark(&written.text).unwrap_or(&written.text);
        let is_labelled = self.facts.is_some()
            && self.language.labelled_error(old).is_some_and(|(_, said)| !said.is_empty());
        let new = match message {
            _ if message.is_empty() || !old.contains(' ') && !is_generic(kind) => kind.to_owned(),
            _ if is_labelled => format!("{kind}: {message}"),
            _ => message.to_owned(),
        };
        if new.is_empty() {
            return Err(Refusal::NoResult);
        }
        self.layout.part(written, 0..old.len(), &new)
    }

    /// Corrects the name and the message in a result such as `throws TypeError: too long`, if it has them.
    fn claim(&self, written: &Excerpt, kind: &str, message: &str) -> Result<Edit, Refusal> {
        let text = &written.text;
        let raised = self.comparer.raised(self.step, kind, message, self.outcome);
        let claim = |line: Span| {
            let line = self.language.without_comment(&text[line]);
            let line = self.language.word_before_remark(line).unwrap_or(line);
            Some((line, self.language.claimed_error(line, |name| raised.has_name(name))?))
        };
        let (line, ShownError { name, message: said }) =
            lines(text, 0).find_map(claim).ok_or(Refusal::ValueToError)?;
        if name.is_empty() && unquoted(said) == said {
            return Err(Refusal::MayBeProse);
        }
        // What is thrown need not be an error, and then has no name to write.
        if !name.is_empty() && raised.shown.is_some_and(|shown| !shown.contains(kind)) {
            return Err(Refusal::NoResult);
        }
        let mut new = line.to_owned();
        if !said.is_empty() {
            let said = unquoted(said);
            new.replace_range(place_of(said, line), &with_wildcards(said, message)?);
        }
        if !name.is_empty() && !raised.has_name(name) {
            let title = raised.shown.and_then(|shown| shown.split(':').next());
            let title = title.filter(|title| name.contains(' ') || !title.contains(' '));
            new.replace_range(place_of(name, line), title.unwrap_or(kind));
        }
        self.layout.part(written, place_of(line, text), &new)
    }

    /// Rewrites a transcript's line such as `ERROR: out of range`, from its label on.
    fn labelled_line(&self, written: &Excerpt, kind: &str, message: &str) -> Result<Edit, Refusal> {
        let text = &written.text;
        let labelled = |line: Span| {
            let (label, _) = self.language.labelled_error(&text[line.clone()])?;
            Some((line.start + text[line.clone()].find(label)?..line.end, label))
        };
        let (part, label) = lines(text, 0).find_map(labelled).ok_or(Refusal::ValueToError)?;
        let label = if is_generic(label) { label } else { kind };
        self.layout.part(written, part, &format!("{label}: {message}"))
    }
}

/// The byte range of a slice within the text that it was cut from.
fn place_of(part: &str, whole: &str) -> Span {
    let start = part.as_ptr().addr().checked_sub(whole.as_ptr().addr());
    let start = start.filter(|start| start + part.len() <= whole.len());
    // A language's own reader of errors may give a name that is not in the text.
    start.map_or(0..0, |start| start..start + part.len())
}

/// Whether an error's kind is generic, like `Error`, and so is not worth recording alone.
fn is_generic(kind: &str) -> bool {
    kind.is_empty() || kind.eq_ignore_ascii_case("error")
}
