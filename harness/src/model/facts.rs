//! What an engine reports beside its answer: the facts that need its parser or its values.
//!
//! `docs/protocol.md` describes each field, under the same name.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::Answer;

/// The facts about one step's outcome.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Facts {
    /// What the last statement printed, if that is not all of the step's output.
    pub last_output: Option<String>,
    /// What the last statement wrote to standard error.
    pub error_output: String,
    /// What the prompts right above printed, if they show nothing.
    pub earlier_output: String,
    pub result: ResultKind,
    /// Whether the value is one that a prompt assigned, and did not echo.
    pub assigned: bool,
    /// Whether the last statement holds a call that prints.
    pub prints: bool,
    /// Whether the last line of the code is in a branch that did not run.
    pub untaken: bool,
    /// The content of a string, or an object's own conversion to text.
    pub text: Option<String>,
    /// For each text that was sent as a literal, what it equals, or `None` if it is no literal.
    pub equals: Vec<Option<Vec<Equal>>>,
    /// The value as a tree, from an engine that reports no `equals`.
    pub tree: Option<Json>,
    /// Likewise the values that the last statement gave to prints.
    pub printed_trees: Vec<Json>,
    /// Likewise those that earlier statements did.
    pub earlier_trees: Vec<Json>,
    /// The variable that the expectation starts with, if it holds the same data as the value.
    pub equal_variable: Option<String>,
    /// The exit status of a command.
    pub status: u8,
    /// The error that ended the step.
    pub error: Option<ReportedError>,
    /// The errors of earlier statements, which did not.
    pub passed_over: Vec<ReportedError>,
    /// Whether nothing was run, since the name that it was to bind is bound.
    pub unneeded: bool,
}

/// What the last statement of a step gives.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ResultKind {
    /// The value that stands for nothing in its language.
    None,
    /// No value at all, like a definition or a loop.
    Absent,
    #[default]
    #[serde(other)]
    Value,
}

/// What a literal can be equal to.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Equal {
    Value,
    /// [`Facts::text`].
    Text,
    /// The values that were given to prints.
    Printed,
    #[serde(other)]
    Other,
}

/// An error, as an engine reports it.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub(crate) struct ReportedError {
    pub kind: String,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<ErrorClass>,
    /// The name or the module that is unknown.
    #[serde(skip_serializing)]
    pub name: Option<String>,
    /// The line of the step's code, from 1, on which the statement that raised starts.
    #[serde(skip_serializing)]
    pub line: Option<usize>,
    /// Whether that statement is not the last.
    #[serde(skip_serializing)]
    pub early: bool,
    /// How the language's prompt ends its report of the error.
    #[serde(skip_serializing)]
    pub shown: Option<String>,
}

/// What an error says about the example, whatever its language calls it.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ErrorClass {
    /// The example does not parse.
    Syntax,
    /// It uses an unknown name.
    Unbound,
    /// It uses a function, an attribute or an export that does not exist.
    Missing,
    /// It needs a third-party module that is absent.
    Module,
    /// It needs a file, a host or some input that is absent.
    File,
    /// The project's own code does not import.
    Load,
    /// The error came from a timer or a callback, and nothing caught it.
    Uncaught,
    /// The engine cannot run such code.
    Unsupported,
    /// The example, or one before it, has asked to be skipped, as `pytest.skip()` does.
    Skipped,
    Stopped,
    Crashed,
    #[serde(other)]
    Raised,
}

impl ErrorClass {
    /// Whether the example is miswritten or cannot run, which must not pass for the error that it means to show.
    pub fn is_mistake(self) -> bool {
        use ErrorClass::{Load, Missing, Module, Syntax, Unbound, Unsupported};
        matches!(self, Syntax | Unbound | Missing | Module | Load | Unsupported)
    }
}

impl ReportedError {
    /// The error with its name.
    pub fn line_of_text(&self) -> String {
        let answer = Answer::Error { kind: self.kind.clone(), message: self.message.clone() };
        answer.shown().into_owned()
    }
}

/// A top-level statement, as its language's parser sees it.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Statement {
    pub code: String,
    /// Its first line in the code that was parsed, from 1.
    pub line: usize,
    pub binds: Vec<String>,
    /// Its free names.
    pub uses: Vec<String>,
    pub kind: StatementKind,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StatementKind {
    Import,
    /// An import that binds names which cannot be told from its text.
    Wildcard,
    Declaration,
    #[default]
    #[serde(other)]
    Other,
}
