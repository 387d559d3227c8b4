//! The protocol's messages, and their translation to and from the types of [`crate::Engine`].

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Not;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::engine::{Context, Request};
use crate::language::Syntax;
use crate::model::{Answer, ErrorClass, Facts, Outcome, ReportedError, Statement};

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
    Hello {
        protocol: Option<u32>,
        #[serde(default, skip_serializing_if = "Not::not")]
        infer: bool,
    },
    Reset {
        #[serde(skip_serializing_if = "Option::is_none")]
        module: Option<Cow<'a, str>>,
    },
    Eval(Eval<'a>),
    Define {
        lang: Cow<'a, str>,
        source: Cow<'a, str>,
        preferred: bool,
    },
    Statements {
        codes: Vec<Cow<'a, str>>,
    },
    Bind {
        name: Cow<'a, str>,
        /// The statement that uses it.
        #[serde(default)]
        code: Cow<'a, str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        expected: Option<Cow<'a, str>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        path: Option<Cow<'a, str>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        module: Option<Cow<'a, str>>,
    },
}

/// An `eval`, with the optional fields that only semeq's end writes.
#[derive(Serialize)]
pub(super) struct WithContext<'a> {
    #[serde(flatten)]
    pub operation: Operation<'a>,
    #[serde(flatten)]
    pub context: Context<'a>,
    /// See [`super::Parser::prepare`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parsed: Option<Box<RawValue>>,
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
    #[serde(default, skip_serializing_if = "Not::not")]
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
    /// A description of some of the languages, as `semeq.toml` would give it.
    #[serde(default, skip_serializing)]
    pub syntax: BTreeMap<String, Syntax>,
}

/// Something that an engine offers or needs beyond the three operations.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Feature {
    /// It knows [`Operation::Define`].
    Define,
    /// It cannot forget its state, so a new process stands in for [`Operation::Reset`].
    Restart,
    /// It stops code itself when [`Eval::timeout`] has passed.
    Timeout,
    /// It takes a [`Context`], and reports [`Facts`] for the comparer.
    Facts,
    /// With [`Self::Facts`]: it sends values as trees, and is sent no `literals`.
    Trees,
    /// It can be sent requests before it has answered the earlier ones.
    Pipeline,
    /// It knows [`Operation::Statements`] and [`Operation::Bind`].
    Statements,
    #[serde(other)]
    Unknown,
}

/// The reply to [`Operation::Reset`], and to a line that is no call.
#[derive(Deserialize, Serialize)]
pub(super) struct Done {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<ReportedError>,
}

/// The reply to [`Operation::Define`].
#[derive(Deserialize, Serialize)]
pub(super) struct Defined {
    #[serde(default)]
    pub shadowed: usize,
}

/// The reply to [`Operation::Statements`].
#[derive(Deserialize)]
pub(super) struct Parsed {
    pub statements: Vec<Vec<Statement>>,
}

/// The reply to [`Operation::Eval`] and to [`Operation::Bind`].
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Evaluated {
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<ReportedError>,
    output: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    matches: Option<bool>,
    #[serde(skip_serializing_if = "Not::not")]
    random: bool,
    /// These are read only from an engine that has [`Feature::Facts`]: another may use their names.
    #[serde(flatten, skip_serializing)]
    others: serde_json::Map<String, serde_json::Value>,
}

impl<'a> From<&Request<'a>> for Eval<'a> {
    fn from(request: &Request<'a>) -> Self {
        Self {
            lang: Some(request.lang.into()),
            code: request.code.into(),
            expected: request.expected.map(Into::into),
            expected_output: request.expected_output.map(Into::into),
            transcript: request.transcript,
            timeout: Some(request.timeout.as_secs_f64()),
        }
    }
}

impl From<Outcome> for Evaluated {
    fn from(outcome: Outcome) -> Self {
        let Outcome { answer, output, matches, random, .. } = outcome;
        let reply = Self { output: Some(output), matches, random, ..Self::default() };
        let (kind, message, class) = match answer {
            Answer::Value(value) => return Self { value: Some(value), ..reply },
            // A language's own error can have the name of one of the protocol's.
            Answer::Error { kind, message } if [STOPPED, CRASHED].contains(&&*kind) => {
                (kind, message, Some(ErrorClass::Raised))
            }
            Answer::Error { kind, message } => (kind, message, None),
            Answer::Stopped(reason) => (STOPPED.to_owned(), reason, None),
            Answer::Crashed(reason) => (CRASHED.to_owned(), reason, None),
        };
        Self {
            error: Some(ReportedError { kind, message, class, ..ReportedError::default() }),
            ..reply
        }
    }
}

impl Evaluated {
    pub fn into_outcome(self, has_facts: bool) -> Result<Outcome, String> {
        let answer = match (self.value, &self.error) {
            (Some(value), None) => Answer::Value(value),
            (None, Some(error)) => answer_of(error),
            (None, None) => return Err("it has neither `value` nor `error`".into()),
            (Some(_), Some(_)) => return Err("it has both `value` and `error`".into()),
        };
        let mut outcome = Outcome::from(answer);
        outcome.output = self.output.unwrap_or_default();
        outcome.matches = self.matches;
        outcome.random = self.random;
        if has_facts {
            let facts = Facts::deserialize(self.others).map_err(|error| error.to_string())?;
            outcome.facts = Some(Box::new(Facts { error: self.error, ..facts }));
        }
        Ok(outcome)
    }
}

fn answer_of(ReportedError { kind, message, class, .. }: &ReportedError) -> Answer {
    let message = message.clone();
    match (class, kind.as_str()) {
        (Some(ErrorClass::Stopped), _) | (None, STOPPED) => Answer::Stopped(message),
        (Some(ErrorClass::Crashed), _) | (None, CRASHED) => Answer::Crashed(message),
        _ => Answer::Error { kind: kind.clone(), message },
    }
}
