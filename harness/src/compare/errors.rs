//! Decides whether an error is the one that a document expects.

use super::doctest::matches_with_gaps;
use super::{Comparer, Comparison, after_output, pass_if};
use crate::language::{ShownError, unquoted};
use crate::model::{Answer, Check, ErrorClass, Mismatch, Outcome, Step};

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
    /// False for a mistake that has the name of an ordinary error, so that only its message names it.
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

    pub(super) fn rule_on_error(
        self,
        step: &Step,
        kind: &str,
        message: &str,
        outcome: &Outcome,
    ) -> Comparison {
        let raised = self.raised(step, kind, message, outcome);
        let class = raised.class;
        // A prompt shows the error of any statement on its line. A marker is about the last.
        let is_early = outcome.thrown().is_some_and(|error| error.early)
            && !matches!(step.check, Check::Transcript(_));
        if is_early || class == ErrorClass::Uncaught {
            return Comparison::Fail(Mismatch::Raised);
        }
        match &step.check {
            Check::Error(written) => {
                let text = self.language.without_comment(&written.text);
                let holds = if text.is_empty() {
                    !class.is_mistake()
                } else {
                    raised.is_described_by(text)
                };
                // After a part of a message, what looks like a remark could be more of it.
                let is_kind = || self.language.word_before_remark(text) == Some(kind);
                pass_if(holds || is_kind(), Mismatch::OtherError)
            }
            Check::Remark(written) => {
                pass_if(self.tells_of(&written.text, raised), Mismatch::OtherError)
            }
            Check::Value(written) if outcome.facts.is_some() => {
                self.rule_on_claim(&written.text, raised)
            }
            Check::Transcript(written) if outcome.facts.is_some() => {
                let Some(rest) = after_output(&written.text, &outcome.output) else {
                    return Comparison::Fail(Mismatch::Transcript);
                };
                // A prompt repeats the code that it could not parse.
                let lead = format!("\n{}", self.language.profile.error_lead);
                let report = rest.find(&lead).filter(|_| class == ErrorClass::Syntax);
                self.rule_on_claim(&rest[report.map_or(0, |at| at + 1)..], raised)
            }
            Check::Transcript(written) => {
                let holds = || self.shows_error(&written.text, &outcome.output, raised);
                let expects_error = self.error_shown(&written.text).is_some();
                let mismatch = if expects_error { Mismatch::OtherError } else { Mismatch::Raised };
                pass_if(outcome.matches.unwrap_or_else(holds), mismatch)
            }
            // An engine that compares may know its language's way to write an error as a result.
            Check::Value(_) => pass_if(outcome.matches == Some(true), Mismatch::Raised),
            _ => Comparison::Fail(Mismatch::Raised),
        }
    }

    /// Rules on a result that may claim the error, as `throws TypeError` does. The error may stand
    /// on its first line, above a stack trace, and may have a remark after it.
    fn rule_on_claim(self, text: &str, raised: Raised<'_>) -> Comparison {
        let first_line = text.lines().next().unwrap_or_default();
        let after_lead = text.strip_prefix(self.language.profile.error_lead);
        if after_lead.is_some() && after_lead == raised.shown {
            return Comparison::Pass;
        }
        // As in `Parse error`, for a message that starts with those words and a colon.
        let label = raised.message.split_once(':').map(|(label, _)| label);
        if self.infer
            && !raised.class.is_mistake()
            && label == Some(text)
            && text.ends_with(" error")
        {
            return Comparison::Pass;
        }
        let mut readings = vec![text, first_line, self.language.without_comment(first_line)];
        readings.extend(self.language.word_before_remark(first_line));
        if self.infer {
            readings.extend(
                first_line
                    .match_indices([' ', ','])
                    .take(3)
                    .map(|(at, _)| &first_line[..at])
                    .filter(|start| start.ends_with(raised.kind)),
            );
        }
        // The language's own report may have its message below its first line.
        if self.language.profile.error_display.is_some_and(|read| read(text).is_some())
            && first_line != text
        {
            readings.truncate(1);
        }
        let claim = |text| self.language.claimed_error(text, |name| raised.has_name(name));
        let claims: Vec<_> = readings.into_iter().filter_map(claim).collect();
        let mismatch = if claims.is_empty() { Mismatch::Raised } else { Mismatch::OtherError };
        let is_claimed = claims.into_iter().any(|claim| raised.is(claim));
        pass_if(is_claimed && !raised.is_contradicted_below(text), mismatch)
    }

    /// Whether a comment tells of an error. Prose is likely to name what it stands beside, as a
    /// message does, so without a label it must be most of the message.
    fn tells_of(self, comment: &str, raised: Raised<'_>) -> bool {
        let labelled = self
            .language
            .labelled_error(comment)
            .map(|(_, said)| said)
            .filter(|said| !said.is_empty());
        let said = labelled.unwrap_or(comment);
        let first_line = raised.message.lines().next().unwrap_or_default();
        let is_telling = labelled.is_some() || 2 * said.len() > first_line.len();
        said == raised.message || is_telling && !raised.class.is_mistake() && raised.mentions(said)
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
