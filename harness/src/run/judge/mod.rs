//! Decides whether an outcome is what a document says it should be.

mod approximate;
mod transcript;

use std::sync::LazyLock;

pub(crate) use transcript::after_output;

use crate::language::{Kind, Language, Quote, Syntax};
use crate::model::{Answer, Check, Fault, Outcome, Step};

/// What is assumed of a language that nobody has described.
static UNDESCRIBED: LazyLock<Language> = LazyLock::new(|| {
    let syntax = Syntax::default().string("\"", "\"").quote(Quote::new("'", "'").single_line());
    Language::new("", syntax.bracket("(", ")").bracket("[", "]").bracket("{", "}"))
});

/// The judge for one language.
#[derive(Clone, Copy)]
pub(crate) struct Judge<'a> {
    pub language: &'a Language,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    Pass,
    Fail(Fault),
    /// The step ran as set-up should, and there was nothing to check.
    NoExample,
}

impl<'a> Judge<'a> {
    pub fn new(languages: &'a [Language], lang: &str) -> Self {
        let described = languages.iter().find(|language| language.name == lang);
        Self { language: described.unwrap_or_else(|| &UNDESCRIBED) }
    }

    pub fn rule(self, step: &Step, outcome: &Outcome) -> Ruling {
        let ruling = match &outcome.answer {
            Answer::Value(value) => self.rule_on_value(&step.check, value, outcome),
            Answer::Error { kind, message } => {
                self.rule_on_error(&step.check, Raised { kind, message }, outcome)
            }
            Answer::Stopped(_) | Answer::Crashed(_) => Ruling::Fail(Fault::Stopped),
        };
        match (&step.output, ruling) {
            (Some(lines), Ruling::Pass | Ruling::NoExample)
                if !same_lines(&lines.text, &outcome.output) =>
            {
                Ruling::Fail(Fault::Output)
            }
            _ => ruling,
        }
    }

    fn rule_on_value(self, check: &Check, value: &str, outcome: &Outcome) -> Ruling {
        match check {
            Check::Value(written) => {
                let holds = match outcome.matches {
                    Some(true) => true,
                    // The engine took any remark for a part of the value.
                    Some(false) => self.same_before_remark(&written.text, value),
                    None => self.same_value(&written.text, value),
                };
                pass_if(holds, Fault::Value)
            }
            Check::Approximate(written) => pass_if(
                self.close(self.language.without_remark(&written.text), value),
                Fault::Value,
            ),
            Check::Transcript(written) => {
                let holds = || self.shows_value(&written.text, &outcome.output, value);
                pass_if(outcome.matches.unwrap_or_else(holds), Fault::Transcript)
            }
            Check::AnyValue => Ruling::Pass,
            Check::Error(_) => Ruling::Fail(Fault::NoError),
            Check::Blank(_) => Ruling::Fail(Fault::Blank),
            Check::Malformed(_) => Ruling::Fail(Fault::Malformed),
            Check::Silent if outcome.matches == Some(false) => Ruling::Fail(Fault::Transcript),
            Check::Remark(_) | Check::Silent | Check::Setup | Check::OptionalSetup => {
                Ruling::NoExample
            }
        }
    }

    fn rule_on_error(self, check: &Check, raised: Raised<'_>, outcome: &Outcome) -> Ruling {
        match check {
            Check::Error(written) => {
                let text = self.language.without_comment(&written.text);
                let holds =
                    if text.is_empty() { !raised.is_mistake() } else { raised.mentions(text) };
                // After a part of a message, what looks like a remark could be more of it.
                let is_kind = || self.language.word_before_remark(text) == Some(raised.kind);
                pass_if(holds || is_kind(), Fault::OtherError)
            }
            Check::Remark(written) => {
                pass_if(raised.is_told_by(&written.text, self), Fault::OtherError)
            }
            Check::Transcript(written) => {
                let holds = || self.shows_error(&written.text, &outcome.output, raised);
                let expects_error = self.error_shown(&written.text).is_some();
                let fault = if expects_error { Fault::OtherError } else { Fault::Raised };
                pass_if(outcome.matches.unwrap_or_else(holds), fault)
            }
            // An engine that compares may know its language's way to write an error as a result.
            Check::Value(_) => pass_if(outcome.matches == Some(true), Fault::Raised),
            _ => Ruling::Fail(Fault::Raised),
        }
    }

    /// Whether an expectation, which may end in a remark, is this value.
    fn same_value(self, written: &str, value: &str) -> bool {
        self.same(written, value) || self.same_before_remark(written, value)
    }

    fn same_before_remark(self, written: &str, value: &str) -> bool {
        let bare = self.language.without_remark(written);
        bare.len() < written.len() && self.same(bare, value)
    }

    /// Whether two texts are one value: as data if the language can read them, else token by token.
    pub fn same(self, expected: &str, actual: &str) -> bool {
        if expected == actual {
            return true;
        }
        match (self.canonical(expected), self.canonical(actual)) {
            (None, None) => self.tokens(expected).eq(self.tokens(actual)),
            (expected, actual) => expected == actual,
        }
    }

    fn canonical(self, text: &str) -> Option<String> {
        self.language.reader.as_ref()?.canonical(text)
    }

    /// The tokens of a text, without the spaces between them.
    pub fn tokens<'t>(self, text: &'t str) -> impl Iterator<Item = &'t str>
    where
        'a: 't,
    {
        let tokens = self.language.lexer.tokens(text);
        tokens.filter(|token| token.kind != Kind::Space).map(|token| &text[token.span])
    }
}

/// An [`Answer::Error`].
#[derive(Clone, Copy)]
struct Raised<'a> {
    kind: &'a str,
    message: &'a str,
}

impl Raised<'_> {
    fn is_mistake(self) -> bool {
        Answer::is_mistake(self.kind)
    }

    /// Whether a comment tells of this error. Prose is likely to name what it stands beside, as a
    /// message does, so without a label it must be most of the message.
    fn is_told_by(self, comment: &str, judge: Judge<'_>) -> bool {
        let labelled = judge.after_error_label(comment);
        let said = labelled.unwrap_or(comment);
        let first_line = self.message.lines().next().unwrap_or_default();
        let is_telling = labelled.is_some() || 2 * said.len() > first_line.len();
        said == self.message || is_telling && !self.is_mistake() && self.mentions(said)
    }

    /// Whether the kind or the message contains the text, however either is wrapped.
    fn mentions(self, text: &str) -> bool {
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let text = words(text);
        !text.is_empty() && words(&format!("{}: {}", self.kind, self.message)).contains(&text)
    }
}

fn pass_if(holds: bool, otherwise: Fault) -> Ruling {
    if holds { Ruling::Pass } else { Ruling::Fail(otherwise) }
}

/// Compares printed text, but for the white space at the ends of lines, which editors remove.
pub(crate) fn same_lines(expected: &str, actual: &str) -> bool {
    expected.trim_end().lines().map(str::trim_end).eq(actual.trim_end().lines().map(str::trim_end))
}

#[cfg(test)]
mod tests;
