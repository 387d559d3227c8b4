//! What came of running a piece of code.

use std::borrow::Cow;

use super::{ErrorClass, Facts, ReportedError, is_among};

/// All that running a [`Request`](crate::Request) produced.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How the code ended.
    pub answer: Answer,
    /// What the code printed.
    pub output: String,
    /// Whether the answer meets [`Request::expected`](crate::Request::expected), if the engine compared them itself.
    pub matches: Option<bool>,
    /// Whether the code drew random numbers.
    pub random: bool,
    /// The global names that the code uses, if [`Request::trace`](crate::Request::trace) asked for them.
    pub calls: Vec<String>,
    /// What an engine that reports facts has said.
    pub(crate) facts: Option<Box<Facts>>,
    /// Whether the engine had to be ended in order to stop the code.
    pub(crate) state_lost: bool,
}

/// How a piece of code ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// With a value, printed as the language would.
    Value(String),
    /// By raising an error.
    Error {
        /// The language's name for the error, or [`Answer::SYNTAX`] or [`Answer::UNBOUND`].
        kind: String,
        /// What went wrong.
        message: String,
    },
    /// Without a result, for the reason given: a timeout, a limit, a deadlock, or something that
    /// the engine does not support. This satisfies no marker.
    Stopped(String),
    /// Like [`Answer::Stopped`], and the engine's state is lost: it is reset and replayed.
    Crashed(String),
}

impl Answer {
    /// The kind of error for code that does not parse. A bare `;!` does not accept it.
    pub const SYNTAX: &str = "syntax";
    /// The kind of error for an unknown name. A bare `;!` does not accept it.
    pub const UNBOUND: &str = "unbound";
    /// The kind of the error with which a shipped engine asks for a package to be built.
    pub(crate) const UNBUILT: &str = "unbuilt";

    /// Whether a kind of error means that the example is miswritten, which must not pass for the
    /// error that it means to show.
    pub(crate) fn is_mistake(kind: &str) -> bool {
        [Self::SYNTAX, Self::UNBOUND].contains(&kind)
    }

    /// The value, the error with its kind, or the reason for there being neither.
    pub fn shown(&self) -> Cow<'_, str> {
        match self {
            Self::Value(text) | Self::Stopped(text) | Self::Crashed(text) => text.into(),
            Self::Error { kind, message } if message.is_empty() => kind.into(),
            Self::Error { kind, message } if message.starts_with(kind) => message.into(),
            Self::Error { kind, message } => format!("{kind}: {message}").into(),
        }
    }
}

impl Outcome {
    /// Code that gave `value` and printed nothing.
    pub fn value(value: impl Into<String>) -> Self {
        Answer::Value(value.into()).into()
    }

    /// Code that raised an error and printed nothing.
    pub fn error(kind: impl Into<String>, message: impl Into<String>) -> Self {
        Answer::Error { kind: kind.into(), message: message.into() }.into()
    }

    /// All that the engine said of the error, if it reports facts.
    pub(crate) fn thrown(&self) -> Option<&ReportedError> {
        self.facts.as_ref()?.error.as_ref()
    }

    /// The error with its class, whether or not the engine reports facts.
    pub(crate) fn reported_error(&self) -> Option<ReportedError> {
        let class = Some(self.class()?);
        let plain = || ReportedError {
            message: self.answer.shown().into_owned(),
            ..ReportedError::default()
        };
        Some(ReportedError { class, ..self.thrown().cloned().unwrap_or_else(plain) })
    }

    /// The exit status, if the code is a command.
    pub(crate) fn status(&self) -> u8 {
        self.facts.as_ref().map_or(0, |facts| facts.status)
    }

    /// The class of the error, unless the code gave a value.
    pub(crate) fn class(&self) -> Option<ErrorClass> {
        Some(match &self.answer {
            Answer::Value(_) => return None,
            Answer::Stopped(_) => ErrorClass::Stopped,
            Answer::Crashed(_) => ErrorClass::Crashed,
            Answer::Error { .. }
                if let Some(class) = self.thrown().and_then(|error| error.class) =>
            {
                class
            }
            Answer::Error { kind, .. } if kind == Answer::SYNTAX => ErrorClass::Syntax,
            Answer::Error { kind, .. } if kind == Answer::UNBOUND => ErrorClass::Unbound,
            Answer::Error { .. } => ErrorClass::Raised,
        })
    }

    /// Whether the code of a condition has given what stands for false in some language.
    pub(crate) fn is_false(&self) -> bool {
        matches!(self.answer, Answer::Value(_))
            && is_among(&["", "false", "nil", "null", "#f"], self.transcript().trim())
    }

    /// What a terminal would show: the printed lines, and then the answer.
    pub(crate) fn transcript(&self) -> Cow<'_, str> {
        match self.answer.shown() {
            answer if self.output.is_empty() => answer,
            answer if answer.is_empty() => self.output.trim_end_matches('\n').into(),
            answer => format!("{}{answer}", self.output).into(),
        }
    }
}

impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Self {
        Self {
            answer,
            output: String::new(),
            matches: None,
            random: false,
            calls: Vec::new(),
            facts: None,
            state_lost: false,
        }
    }
}
