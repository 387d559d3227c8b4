//! From code to an [`Outcome`]: the trait through which the harness runs code, the protocol that
//! makes an engine of a process, and the engines that ship with this crate.

mod catalog;
mod conditions;
mod launcher;
mod protocol;
mod sandbox;
#[cfg(feature = "shipped")]
mod shipped;
mod workspace;

use std::ops::Not;
use std::time::Duration;

use serde::Serialize;

pub use catalog::Shipped;
pub(crate) use conditions::Conditions;
pub use launcher::Launcher;
pub(crate) use launcher::Started;
pub use protocol::{EngineCommand, serve};
pub(crate) use protocol::{Feature, ProcessEngine};
pub(crate) use sandbox::Policy as SandboxPolicy;
pub use sandbox::Sandbox;
pub(crate) use workspace::{Package, Workspace};

use crate::model::{ErrorClass, Outcome};
use crate::value::Extent;

/// How long one example may run, unless the user says otherwise.
pub(crate) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// An implementation of one or more languages.
///
/// Each worker thread makes an engine of its own, so an engine need not be `Send`.
pub trait Engine {
    /// Runs code in the current state, and says what became of its last expression.
    fn eval(&mut self, request: &Request<'_>) -> Outcome;

    /// Forgets everything that earlier code defined.
    fn reset(&mut self);

    /// Takes in the definitions of a literate document, and returns how many of them were set
    /// aside because the engine has that name already. By default they are ignored.
    fn define(&mut self, _definitions: &Definitions<'_>) -> usize {
        0
    }
}

/// Code for an [`Engine`] to run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The name of the language.
    pub lang: &'a str,
    /// The code, with its markers removed.
    pub code: &'a str,
    /// The value that the document expects, for an engine that compares values itself.
    pub expected: Option<&'a str>,
    /// The lines that `;>` markers expect, which the harness compares itself.
    pub expected_output: Option<&'a str>,
    /// Whether [`expected`](Self::expected) is all that a prompt showed: the printed lines and
    /// then the value, or an error.
    pub transcript: bool,
    /// How long the code may run before the engine answers [`Answer::Stopped`](crate::Answer::Stopped).
    pub timeout: Duration,
    /// Whether to fill in [`Outcome::calls`].
    pub trace: bool,
    pub(crate) context: Context<'a>,
}

/// What an engine in another process is also told of a request. See `docs/protocol.md`.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct Context<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<&'a str>,
    /// The package from which the document's imports are resolved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub package: Option<&'a Package>,
    /// With `package`, the members of the project's workspace.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub members: &'a [Package],
    /// All of the block's code, on its first request.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub block: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scope: Option<&'a str>,
    /// The line of the block in the module at `path`, which tells definitions of one name apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dialect: Option<&'a str>,
    #[serde(skip_serializing_if = "Not::not")]
    pub last: bool,
    #[serde(skip_serializing_if = "Not::not")]
    pub chained: bool,
    #[serde(skip_serializing_if = "Not::not")]
    pub discard: bool,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub literals: &'a [&'a str],
    #[serde(flatten)]
    pub extent: Extent,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wait_lines: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub tolerate: &'a [ErrorClass],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unless_bound: Option<&'a str>,
    /// Whether the code is set-up that comes from another block.
    #[serde(skip)]
    pub borrowed: bool,
    /// With `bind`, the module that the document is about.
    #[serde(skip)]
    pub module: Option<&'a str>,
    /// A name of the code to bind, in place of running the code.
    #[serde(skip)]
    pub bind: Option<&'a str>,
}

impl<'a> Request<'a> {
    /// A request with no expectation and the default timeout of five seconds.
    pub fn new(lang: &'a str, code: &'a str) -> Self {
        Self {
            lang,
            code,
            expected: None,
            expected_output: None,
            transcript: false,
            timeout: DEFAULT_TIMEOUT,
            trace: false,
            context: Context::default(),
        }
    }
}

/// The source that a literate document defines beside its examples.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Definitions<'a> {
    /// The name of the language.
    pub lang: &'a str,
    /// The document's definition blocks, joined in order.
    pub source: &'a str,
    /// Whether they come before the engine's own names (`--literate`).
    pub preferred: bool,
}
