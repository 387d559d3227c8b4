//! Decides what a failing example should expect instead, or why it must be left alone.

use super::layout::{Edit, Layout};
use crate::model::{Answer, Check, Failure, Fault, Outcome, Written};
use crate::read::notations::doctest::TRACEBACK;
use crate::run::Example;
use crate::run::judge::{Judge, same_lines};

/// Why a failing example is not rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Refusal {
    #[error("there is no result to record")]
    NoResult,
    #[error("a prompt with nothing below it is set-up; write any text there to have it replaced")]
    SetUp,
    #[error("a syntax error or an unknown name is never recorded")]
    Mistake,
    #[error("an error is never written in place of a value; if it is meant, write `;!`")]
    ValueToError,
    #[error("a value is never written in place of an error; if it is meant, write `;=`")]
    ErrorToValue,
    #[error("its comment may be prose; to expect the error, write `;!`")]
    MayBeProse,
    #[error("its value cannot be read back; to accept any value, write `;= ...`")]
    Unreadable,
    #[error("the comments between the lines of its expectation would be lost")]
    InnerComments,
    #[error("the text after a blank line in its transcript may be prose; move it, or delete it")]
    InnerProse,
    #[error("its result has a character that the file's encoding lacks; save the file as UTF-8")]
    Unencodable,
    #[error("{0}")]
    Format(&'static str),
    #[error("a line of its result would close the fence; make the fence longer")]
    ClosesFence,
    #[error("its result would be read as something else, such as a prompt or a marker")]
    ChangesExamples,
    #[error("it would still fail: its result varies by run or by engine, or cannot be read back")]
    StillFails,
}

/// The edits that should make an example pass, in the order of the document.
pub(super) fn edits(example: Example<'_>, failure: &Failure) -> Result<Vec<Edit>, Refusal> {
    let Example { report, judged, block, step, .. } = example;
    let judge = Judge::new(&report.languages, &block.lang);
    let layout = Layout { document: &judged.document, block, language: judge.language };
    let plan = Plan { judge, layout, outcome: &failure.outcome };
    let of_check = match &failure.outcome.answer {
        _ if failure.fault == Fault::Output => Vec::new(),
        Answer::Value(value) => plan.value(&step.check, value)?,
        Answer::Error { kind, .. } if Answer::is_mistake(kind) => return Err(Refusal::Mistake),
        Answer::Error { kind, message } => vec![plan.error(&step.check, kind, message)?],
        Answer::Stopped(_) | Answer::Crashed(_) => return Err(Refusal::NoResult),
    };
    let output = &failure.outcome.output;
    let wrong_lines = step.output.as_ref().filter(|lines| !same_lines(&lines.text, output));
    let of_output = wrong_lines.map(|lines| layout.printed(lines, output)).transpose()?;
    of_output.into_iter().chain(of_check).map(|edit| layout.encoded(edit)).collect()
}

struct Plan<'a> {
    judge: Judge<'a>,
    layout: Layout<'a>,
    outcome: &'a Outcome,
}

impl Plan<'_> {
    fn value(&self, check: &Check, value: &str) -> Result<Vec<Edit>, Refusal> {
        match check {
            Check::Error(_) => Err(Refusal::ErrorToValue),
            Check::Value(written) | Check::Transcript(written) if self.shows_error(written) => {
                Err(Refusal::ErrorToValue)
            }
            Check::Value(written) | Check::Blank(written) => {
                self.layout.value(written, self.readable(value)?)
            }
            Check::Approximate(written) => {
                let digits = self.judge.language.without_remark(&written.text);
                self.layout.value(written, &self.judge.rounded(digits, self.readable(value)?))
            }
            Check::Transcript(written) => Ok(vec![self.transcript(written, value)?]),
            Check::Silent => Err(Refusal::SetUp),
            _ => Err(Refusal::NoResult),
        }
    }

    fn error(&self, check: &Check, kind: &str, message: &str) -> Result<Edit, Refusal> {
        let message = message.lines().next().unwrap_or_default().trim();
        match check {
            Check::Error(written) => {
                let word = self.judge.language.word_before_remark(&written.text);
                let written = self.layout.cut(written, word.unwrap_or(&written.text).len());
                // One word was meant for the error's kind, and more for its message.
                let names_kind = !written.text.contains(' ') && !is_generic(kind);
                let text = if names_kind || message.is_empty() { kind } else { message };
                if text.is_empty() {
                    return Err(Refusal::NoResult);
                }
                Ok(Edit { span: written.span, text: text.to_owned() })
            }
            Check::Transcript(written) => {
                let mut lines = self.layout.lines(written).into_iter().flatten();
                let labelled = lines.find_map(|line| {
                    let source = &self.layout.document.text[line.clone()];
                    let label = self.judge.error_shown(source)?.0;
                    Some((line.start + source.find(label)?..line.end, label))
                });
                let (span, label) = labelled.ok_or(Refusal::ValueToError)?;
                let label = if is_generic(label) { label } else { kind };
                Ok(Edit { span, text: format!("{label}: {message}") })
            }
            Check::Remark(_) => Err(Refusal::MayBeProse),
            Check::Silent | Check::Setup | Check::OptionalSetup | Check::Malformed(_) => {
                Err(Refusal::NoResult)
            }
            _ => Err(Refusal::ValueToError),
        }
    }

    fn transcript(&self, written: &Written, value: &str) -> Result<Edit, Refusal> {
        let language = self.judge.language;
        let output = &self.outcome.output;
        let as_shown = self.judge.as_shown(&written.text, self.outcome);
        let hides_value = language.habits.bare_strings && as_shown != self.outcome.transcript();
        let is_ambiguous =
            output.is_empty() && (as_shown.is_empty() || language.is_literal(&as_shown));
        let shown = match value {
            _ if hides_value && !is_ambiguous => as_shown.into_owned(),
            "" => output.clone(),
            _ => format!("{output}{}", self.readable(value)?),
        };
        let has_gap = |text: &str| text.trim().lines().any(|line| line.trim().is_empty());
        if has_gap(&written.text) && !has_gap(&shown) {
            return Err(Refusal::InnerProse);
        }
        self.layout.transcript(written, &shown)
    }

    /// Whether an expectation that is not marked as an error shows one, which the code did not print.
    fn shows_error(&self, written: &Written) -> bool {
        let is_error =
            |text: &str| self.judge.error_shown(text).is_some() || text.starts_with(TRACEBACK);
        is_error(&written.text) && !is_error(&self.outcome.output)
    }

    fn readable<'v>(&self, value: &'v str) -> Result<&'v str, Refusal> {
        let language = self.judge.language;
        let reads_back = if language.can_be_read() {
            language.is_literal(value)
        } else {
            !value.trim().is_empty()
        };
        if reads_back { Ok(value) } else { Err(Refusal::Unreadable) }
    }
}

/// Whether a kind of error says no more than that there is one.
fn is_generic(kind: &str) -> bool {
    kind.is_empty() || kind.eq_ignore_ascii_case("error")
}
