//! Matchers for errors: whether an error is the one that a document expects.

use super::{Case, Comparer, Form, after_output, end_of_traceback};
use crate::language::{GENERIC_ERRORS, ShownError, unquoted};
use crate::model::{Answer, Check, ErrorClass, Outcome, Step, is_among};
use crate::value::matches_with_gaps;

/// An error that a step's code raised.
#[derive(Clone, Copy)]
pub(crate) struct Raised<'a> {
    pub kind: &'a str,
    pub message: &'a str,
    pub class: ErrorClass,
    /// How the language's prompt shows it, if not as its kind and its message.
    pub shown: Option<&'a str>,
    /// The step's code.
    code: &'a str,
    /// False if a mistake in the example has the name of an ordinary error, as JavaScript's
    /// `TypeError` for calling what is no function does. Only its message then names it.
    kind_tells_class: bool,
}

impl Comparer<'_> {
    pub fn raised<'r>(
        self,
        step: &'r Step,
        kind: &'r str,
        message: &'r str,
        outcome: &'r Outcome,
    ) -> Raised<'r> {
        let class = outcome.class().unwrap_or(ErrorClass::Raised);
        let kind_tells_class =
            !class.is_mistake() || !self.language.profile.ordinary_errors.contains(&kind);
        let shown = outcome.thrown().and_then(|error| error.shown.as_deref());
        Raised { kind, message, class, shown, code: &step.code, kind_tells_class }
    }
}

impl<'a> Case<'a> {
    /// The error, if it is one that an expectation can be about. A marker is about the last
    /// statement, and a prompt about all on its line. Neither is about the error of a timer.
    pub(super) fn raised(&self) -> Option<Raised<'a>> {
        let Answer::Error { kind, message } = &self.outcome.answer else { return None };
        let raised = self.comparer.raised(self.step, kind, message, self.outcome);
        let is_early = self.outcome.thrown().is_some_and(|error| error.early)
            && !matches!(self.step.check, Check::Transcript(_));
        (!is_early && raised.class != ErrorClass::Uncaught).then_some(raised)
    }

    /// The text that may name the error, and the error, for an engine that reports facts.
    fn error_report(&self) -> Option<(&'a str, Raised<'a>)> {
        let raised = self.raised().filter(|_| self.outcome.facts.is_some())?;
        let text = match self.form {
            Form::Result(written) => written,
            Form::Transcript(shown) | Form::Doctest(shown) => {
                let rest = after_output(shown, &self.outcome.output)?;
                // A prompt repeats the code that it could not parse, above its report.
                let lead = format!("\n{}", self.comparer.language.profile.error_lead);
                let report = rest.find(&lead).filter(|_| raised.class == ErrorClass::Syntax);
                &rest[report.map_or(0, |at| at + 1)..]
            }
            Form::Value(_) | Form::Command(_) | Form::Other => return None,
        };
        Some((text, raised))
    }

    /// The errors that a text can be read to name: all of it, or its first line, which may stand
    /// above a stack trace and may end in a remark.
    fn named_errors(&self, text: &'a str, raised: Raised<'_>) -> Vec<ShownError<'a>> {
        let language = self.comparer.language;
        let mut readings = vec![text];
        // The language's own report may have its message below its first line.
        let is_own_report = language.profile.error_display.is_some_and(|read| read(text).is_some());
        if !(is_own_report && text.contains('\n')) {
            let first_line = text.lines().next().unwrap_or_default();
            readings.extend([first_line, language.without_comment(first_line)]);
            readings.extend(language.word_before_remark(first_line));
        }
        let read = |text| language.claimed_error(text, |name| raised.has_name(name));
        readings.into_iter().filter_map(read).collect()
    }

    pub(super) fn names_error(&self) -> bool {
        let Some((text, raised)) = self.error_report() else { return false };
        let after_lead = text.strip_prefix(self.comparer.language.profile.error_lead);
        after_lead.is_some() && after_lead == raised.shown
            || self.named_errors(text, raised).into_iter().any(|error| raised.is(error))
                && !raised.is_contradicted_below(text)
    }

    /// Whether the error's name ends one of the first three words of the text.
    pub(super) fn names_error_before_words(&self) -> bool {
        let Some((text, raised)) = self.error_report() else { return false };
        let language = self.comparer.language;
        let first_line = text.lines().next().unwrap_or_default();
        let starts = first_line.match_indices([' ', ',']).take(3).map(|(at, _)| &first_line[..at]);
        let mut errors = (starts.filter(|start| start.ends_with(raised.kind)))
            .filter_map(|start| language.claimed_error(start, |name| raised.has_name(name)));
        let is_own_report = language.profile.error_display.is_some_and(|read| read(text).is_some());
        !(is_own_report && text.contains('\n'))
            && errors.any(|error| raised.is(error))
            && !raised.is_contradicted_below(text)
    }
}

pub(super) fn matches_marker(case: &Case<'_>) -> bool {
    let (Check::Error(written), Some(raised)) = (&case.step.check, case.raised()) else {
        return false;
    };
    let language = case.comparer.language;
    match language.without_comment(&written.text) {
        "" => !raised.class.is_mistake(),
        // After a part of a message, what looks like a remark could be more of it.
        text => {
            raised.is_described_by(text) || language.word_before_remark(text) == Some(raised.kind)
        }
    }
}

/// Prose is likely to name what it stands beside, as a message does. So a comment that has no label
/// such as `ERROR:` must be most of the message.
pub(super) fn matches_comment(case: &Case<'_>) -> bool {
    let (Check::Remark(comment), Some(raised)) = (&case.step.check, case.raised()) else {
        return false;
    };
    let labelled = case.comparer.language.labelled_error(&comment.text);
    let labelled = labelled.map(|(_, message)| message).filter(|message| !message.is_empty());
    let message = labelled.unwrap_or(&comment.text);
    let first_line = raised.message.lines().next().unwrap_or_default();
    let is_enough = labelled.is_some() || 2 * message.len() > first_line.len();
    message == raised.message || is_enough && !raised.class.is_mistake() && raised.mentions(message)
}

pub(super) fn is_named(case: &Case<'_>) -> bool {
    !matches!(case.form, Form::Doctest(_)) && case.names_error()
}

pub(super) fn is_named_before_words(case: &Case<'_>) -> bool {
    !matches!(case.form, Form::Doctest(_)) && case.names_error_before_words()
}

pub(super) fn is_named_generically(case: &Case<'_>) -> bool {
    let (Form::Result(_), Some((text, raised))) = (case.form, case.error_report()) else {
        return false;
    };
    case.named_errors(text, raised).into_iter().any(|error| {
        is_among(&GENERIC_ERRORS, error.name) && raised.is(ShownError { name: "", ..error })
    }) && !raised.is_contradicted_below(text)
}

pub(super) fn is_message(case: &Case<'_>) -> bool {
    let (Form::Result(written), Some(raised)) = (case.form, case.raised()) else { return false };
    let rest = raised.message.strip_prefix(written);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
        && written.contains(' ')
        && !raised.class.is_mistake()
        && !case.comparer.language.spells_literal(written)
}

/// Whether the code raised, and the document shows an error too.
pub(super) fn is_different(case: &Case<'_>) -> bool {
    match case.form {
        Form::Doctest(shown) => case.value().is_none() && end_of_traceback(shown).is_some(),
        Form::Transcript(shown) if case.outcome.facts.is_none() => {
            case.raised().is_some() && case.comparer.error_shown(shown).is_some()
        }
        Form::Other => {
            matches!(case.step.check, Check::Error(_) | Check::Remark(_)) && case.raised().is_some()
        }
        _ => (case.error_report())
            .is_some_and(|(text, raised)| !case.named_errors(text, raised).is_empty()),
    }
}

/// Whether the code gave a value, and the document shows an error.
pub(super) fn is_missing(case: &Case<'_>) -> bool {
    case.value().is_some()
        && match case.form {
            Form::Result(written) => {
                case.comparer.language.claimed_error(written, |_| false).is_some()
            }
            Form::Doctest(shown) => end_of_traceback(shown).is_some(),
            _ => matches!(case.step.check, Check::Error(_)),
        }
}

impl Raised<'_> {
    /// Whether the kind or the message contains the text, however either is wrapped.
    pub fn mentions(self, text: &str) -> bool {
        let text = single_spaced(text);
        !text.is_empty()
            && single_spaced(&format!("{}: {}", self.kind, self.message)).contains(&text)
    }

    /// Whether a part of the error's text is enough to expect it. A mistake in the example must be
    /// named: by its kind, by its message's label, or by words of which one is not in the code.
    pub fn is_named_by(self, text: &str) -> bool {
        let label = self.message.split(':').next().unwrap_or_default();
        let words: Vec<&str> = text
            .split_whitespace()
            .flat_map(|word| word.split('-'))
            .map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()))
            .collect();
        !self.class.is_mistake()
            || self.kind_tells_class && self.has_name(text.trim_end_matches(':'))
            || text == label && !self.code.contains(text)
            || words.len() > 1 && words.iter().any(|word| !self.code.contains(word))
    }

    /// Whether the text after `;!` expects this error.
    fn is_described_by(self, text: &str) -> bool {
        let names_class = match self.class {
            ErrorClass::Syntax => text == Answer::SYNTAX,
            ErrorClass::Unbound | ErrorClass::Module => text == Answer::UNBOUND,
            _ => false,
        };
        names_class || self.mentions(text) && self.is_named_by(text)
    }

    /// Whether a name is the error's, with or without the modules before either.
    pub fn has_name(self, name: &str) -> bool {
        let last_part =
            |name: &'_ str| name.rsplit(['.', ':']).next().unwrap_or_default().to_owned();
        let starts_report =
            |ends: &[char]| self.shown.and_then(|shown| shown.split(ends).next()) == Some(name);
        if name.contains(' ') {
            return name.ends_with(']') && starts_report(&[':']);
        }
        last_part(name) == last_part(self.kind)
            || self.kind_tells_class && starts_report(&[':', ' '])
    }

    /// Whether the lines that a text shows below the message's first differ from the message's own.
    /// A stack trace, whose lines are indented or hold a place, ends what is shown of it.
    fn is_contradicted_below(self, text: &str) -> bool {
        let is_filled = |line: &&str| !line.trim().is_empty();
        let mut message = self.message.lines().filter(is_filled);
        let Some(first) = message.next() else { return false };
        let is_trace = |line: &str| {
            let has_place = line.split(':').skip(1).any(|rest| rest.starts_with(char::is_numeric));
            has_place || line.starts_with([' ', '\t']) || line.contains("...") || line.contains('…')
        };
        let below = text.lines().skip_while(|line| !line.ends_with(first.trim())).skip(1);
        let shown = below.filter(is_filled).take_while(|line| !is_trace(line));
        // A sign may set off something after the line, such as a remark.
        let is_set_off = |rest: &str| {
            let after_space = rest.strip_prefix(' ');
            after_space.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
        };
        shown.zip(message).any(|(shown, line)| {
            let (shown, line) = (single_spaced(shown), single_spaced(line));
            shown != line && !shown.strip_prefix(&line).is_some_and(is_set_off)
        })
    }

    fn is(self, ShownError { name, message }: ShownError<'_>) -> bool {
        let (claimed, actual) = (single_spaced(message), single_spaced(self.message));
        let first_line = self.message.lines().next().unwrap_or_default();
        let same_message = claimed.is_empty()
            || [&*claimed, unquoted(&claimed)].iter().any(|&claimed| {
                claimed == first_line || matches_with_gaps(claimed, "...", &actual)
            });
        if name.is_empty() {
            return same_message && (!self.class.is_mistake() || self.is_named_by(message));
        }
        self.has_name(name) && same_message && (self.kind_tells_class || !claimed.is_empty())
    }
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
