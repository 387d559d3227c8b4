//! The protocol's messages, and their translation to and from the types of [`crate::Engine`].

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::model::{Answer, Outcome};

/// The version of the protocol that `hello` names.
pub(super) const PROTOCOL: u32 = 1;

/// The kinds of error that carry [`Answer::Stopped`] and [`Answer::Crashed`].
const STOPPED: &str = "stopped";
const CRASHED: &str = "crashed";

/// One line in either direction.
#[derive(Deserialize, Serialize)]
pub(super) struct Line<T> {
    pub id: u64,
    #[serde(flatten)]
    pub body: T,
}

/// What semeq asks of an engine.
#[derive(Deserialize, Serialize)]
#[serde(tag = "op", rename_all = "lowercase")]
pub(super) enum Operation<'a> {
    Hello { protocol: Option<u32> },
    Reset,
    Eval(Eval<'a>),
    Define { lang: Cow<'a, str>, source: Cow<'a, str>, preferred: bool },
}

/// A [`crate::Request`].
#[derive(Deserialize, Serialize)]
pub(super) struct Eval<'a> {
    pub lang: Option<Cow<'a, str>>,
    pub code: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_output: Option<Cow<'a, str>>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub transcript: bool,
    /// In seconds.
    pub timeout: Option<f64>,
}

/// The reply to [`Operation::Hello`].
#[derive(Deserialize, Serialize)]
pub(super) struct Greeting {
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub version: String,
    pub languages: Vec<String>,
    #[serde(default)]
    pub features: Vec<Feature>,
}

/// Something that an engine offers or needs beyond the three operations.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Feature {
    /// It knows [`Operation::Define`].
    Define,
    /// It cannot forget its state, so a new process stands in for [`Operation::Reset`].
    Restart,
    /// It stops code itself when [`Eval::timeout`] has passed.
    Timeout,
    #[serde(other)]
    Unknown,
}

/// The reply to [`Operation::Reset`], and to a line that is no call.
#[derive(Deserialize, Serialize)]
pub(super) struct Done {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<ErrorReply>,
}

/// The reply to [`Operation::Define`].
#[derive(Deserialize, Serialize)]
pub(super) struct Defined {
    #[serde(default)]
    pub shadowed: usize,
}

/// The reply to [`Operation::Eval`].
#[derive(Deserialize, Serialize)]
pub(super) struct Evaluated {
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<ErrorReply>,
    output: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    matches: Option<bool>,
    #[serde(default, skip_serializing_if = "is_false")]
    random: bool,
}

/// An error in a reply.
#[derive(Deserialize, Serialize)]
pub(super) struct ErrorReply {
    #[serde(default)]
    pub kind: String,
    #[serde(default)]
    pub message: String,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

impl From<Outcome> for Evaluated {
    fn from(outcome: Outcome) -> Self {
        let raised =
            |kind: &str, message| (None, Some(ErrorReply { kind: kind.to_owned(), message }));
        let (value, error) = match outcome.answer {
            Answer::Value(value) => (Some(value), None),
            Answer::Error { kind, message } => raised(&kind, message),
            Answer::Stopped(reason) => raised(STOPPED, reason),
            Answer::Crashed(reason) => raised(CRASHED, reason),
        };
        let Outcome { output, matches, random, .. } = outcome;
        Self { value, error, output: Some(output), matches, random }
    }
}

impl TryFrom<Evaluated> for Outcome {
    type Error = &'static str;

    fn try_from(reply: Evaluated) -> Result<Self, Self::Error> {
        let answer = match (reply.value, reply.error) {
            (Some(value), None) => Answer::Value(value),
            (None, Some(ErrorReply { kind, message })) => match kind.as_str() {
                STOPPED => Answer::Stopped(message),
                CRASHED => Answer::Crashed(message),
                _ => Answer::Error { kind, message },
            },
            (None, None) => return Err("it has neither `value` nor `error`"),
            (Some(_), Some(_)) => return Err("it has both `value` and `error`"),
        };
        Ok(Self {
            output: reply.output.unwrap_or_default(),
            matches: reply.matches,
            random: reply.random,
            ..answer.into()
        })
    }
}
