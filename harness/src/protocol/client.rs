//! semeq's end of the protocol: an [`Engine`] that is another process.

use std::io;
use std::process::Command;
use std::str::FromStr;
use std::time::Duration;

use serde::de::DeserializeOwned;

use super::child::{Child, LINE_LIMIT, Silence};
use super::message::{
    Call, Defined, Done, Eval, Evaluated, Feature, Greeting, Line, PROTOCOL, Raised,
};
use crate::error::Cause;
use crate::{Answer, Definitions, Engine, Error, Outcome, Request};

/// The time that an engine which keeps the timeout itself has for saying that it passed.
const GRACE: Duration = Duration::from_secs(2);
/// How many characters of a line that is no reply are shown.
const EXCERPT: usize = 200;

/// How to start an engine that speaks the protocol.
///
/// Parsing a string splits it into words as a shell would, but no shell runs and nothing expands.
#[derive(Clone, Debug)]
pub struct EngineCommand {
    program: String,
    arguments: Vec<String>,
    /// How long the engine may take to start or to reset.
    patience: Duration,
}

/// Why an engine in another process could not be used.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ProcessError {
    /// There is no such program.
    #[error("`{0}` was not found; is it installed and on PATH?")]
    NotFound(String),
    /// The system would not run the program.
    #[error("`{0}` could not be run: {1}")]
    Spawn(String, io::Error),
    /// The engine hung, died or broke the protocol, and has been ended.
    #[error("{fault}{}", indented(standard_error))]
    Misbehaved {
        /// What it did.
        fault: String,
        /// The end of what it wrote to standard error.
        standard_error: String,
    },
}

fn indented(standard_error: &str) -> String {
    let heading = if standard_error.is_empty() { "" } else { "\nits standard error:" };
    standard_error.lines().fold(heading.to_owned(), |text, line| text + "\n  " + line)
}

impl EngineCommand {
    /// Runs `program` with `arguments`.
    pub fn new(
        program: impl Into<String>,
        arguments: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self { program: program.into(), arguments, patience: Duration::from_secs(10) }
    }

    #[cfg(all(test, unix))]
    pub(super) fn start_timeout(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// Starts the process and greets it.
    pub(crate) fn start(&self) -> Result<ProcessEngine, ProcessError> {
        let (session, greeting) = Session::open(self)?;
        Ok(ProcessEngine { command: self.clone(), greeting, session: Some(session), used: false })
    }
}

impl FromStr for EngineCommand {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        match shlex::split(line).as_deref() {
            Some([program, arguments @ ..]) => Ok(Self::new(program, arguments)),
            _ => Err(Cause::Command(line.to_owned()).into()),
        }
    }
}

/// A running engine, made by [`EngineCommand::start`].
///
/// A process that misbehaves is ended and the request is answered with [`Answer::Crashed`]; the
/// next request starts another. No process outlives this value or the program that holds it.
pub(crate) struct ProcessEngine {
    command: EngineCommand,
    greeting: Greeting,
    session: Option<Session>,
    /// Whether the process has run code since it was last reset.
    used: bool,
}

impl ProcessEngine {
    /// The languages that the engine says it implements.
    pub fn languages(&self) -> &[String] {
        &self.greeting.languages
    }

    fn has(&self, feature: Feature) -> bool {
        self.greeting.features.contains(&feature)
    }

    /// Talks to the process, starting one if need be and ending it if it misbehaves.
    fn with_session<T>(
        &mut self,
        talk: impl FnOnce(&mut Session) -> Result<T, String>,
    ) -> Result<T, ProcessError> {
        let session = match self.session.take() {
            Some(session) => session,
            None => Session::open(&self.command)?.0,
        };
        let (session, result) = session.attempt(talk)?;
        self.session = Some(session);
        Ok(result)
    }
}

impl Engine for ProcessEngine {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        let call = Call::Eval(Eval {
            lang: Some(request.lang.into()),
            code: request.code.into(),
            expected: request.expected.map(Into::into),
            expected_output: request.expected_output.map(Into::into),
            transcript: request.transcript,
            timeout: Some(request.timeout.as_secs_f64()),
        });
        let grace = if self.has(Feature::Timeout) { GRACE } else { Duration::ZERO };
        self.used = true;
        self.with_session(|session| {
            let reply: Evaluated = session.call(call, request.timeout.saturating_add(grace))?;
            session.has_evaluated = true;
            reply.try_into().map_err(|flaw| format!("the engine's reply is not valid: {flaw}"))
        })
        .unwrap_or_else(|error| Answer::Crashed(error.to_string()).into())
    }

    fn reset(&mut self) {
        if !std::mem::take(&mut self.used) {
            return;
        }
        if self.has(Feature::Restart) {
            self.session = None;
        }
        // A process that fails to reset is replaced, which resets it just as well.
        let patience = self.command.patience;
        let reset = |session: Session| session.attempt(|session| session.reset(patience)).ok();
        self.session = self.session.take().and_then(reset).map(|(session, ())| session);
    }

    fn define(&mut self, definitions: &Definitions<'_>) -> usize {
        if !self.has(Feature::Define) {
            return 0;
        }
        let Definitions { lang, source, preferred } = *definitions;
        let call = Call::Define { lang: lang.into(), source: source.into(), preferred };
        let patience = self.command.patience;
        self.used = true;
        self.with_session(|session| session.call::<Defined>(call, patience))
            .map_or(0, |reply| reply.shadowed)
    }
}

/// The conversation with one process. Its errors say what the engine did wrong.
struct Session {
    child: Child,
    last_id: u64,
    /// Whether any `eval` was answered, which shows that the engine flushes its replies.
    has_evaluated: bool,
}

impl Session {
    fn open(command: &EngineCommand) -> Result<(Self, Greeting), ProcessError> {
        let EngineCommand { program, arguments, patience } = command;
        let mut process = Command::new(program);
        process.args(arguments);
        let child = Child::spawn(process).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => ProcessError::NotFound(program.clone()),
            _ => ProcessError::Spawn(program.clone(), error),
        })?;
        Self { child, last_id: 0, has_evaluated: false }.attempt(|session| {
            let hello = Call::Hello { protocol: Some(PROTOCOL) };
            let greeting: Greeting = session.call(hello, *patience)?;
            if !greeting.features.contains(&Feature::Restart) {
                session.reset(*patience)?;
            }
            Ok(greeting)
        })
    }

    /// The session survives only if `talk` goes well.
    fn attempt<T>(
        mut self,
        talk: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<(Self, T), ProcessError> {
        match talk(&mut self) {
            Ok(result) => Ok((self, result)),
            Err(fault) => {
                Err(ProcessError::Misbehaved { fault, standard_error: self.child.last_words() })
            }
        }
    }

    fn reset(&mut self, patience: Duration) -> Result<(), String> {
        match self.call::<Done>(Call::Reset, patience)?.error {
            Some(Raised { message, .. }) => Err(format!("the engine refused `reset`: {message}")),
            None => Ok(()),
        }
    }

    fn call<T: DeserializeOwned>(
        &mut self,
        call: Call<'_>,
        patience: Duration,
    ) -> Result<T, String> {
        self.last_id += 1;
        let id = self.last_id;
        let mut line = serde_json::to_vec(&Line { id, body: call }).map_err(|e| e.to_string())?;
        line.push(b'\n');
        let reply = self.child.exchange(line, patience).map_err(|e| self.explain(&e, patience))?;
        let flaw = match serde_json::from_slice::<Line<T>>(&reply) {
            Ok(reply) if reply.id == id => return Ok(reply.body),
            Ok(reply) => format!("it has the id {}, but the request had {id}", reply.id),
            Err(error) if error.is_data() && reply.starts_with(b"{") => error.to_string(),
            Err(_) => "it is not a JSON object (other output belongs on standard error)".to_owned(),
        };
        Err(format!("the engine's reply is not valid: {flaw}\nit wrote: {}", excerpt(&reply)))
    }

    fn explain(&mut self, silence: &Silence, patience: Duration) -> String {
        match silence {
            Silence::Late if self.has_evaluated => format!("timed out after {patience:?}"),
            Silence::Late => format!(
                "timed out after {patience:?} with no reply; if the code is not to blame, check \
                 that the engine ends each reply with a newline and flushes standard output"
            ),
            Silence::Flood => {
                format!("the engine flooded its output: over {} MiB on one line", LINE_LIMIT >> 20)
            }
            Silence::Gone => match self.child.dismiss() {
                Some(status) => format!("the engine exited without replying ({status})"),
                None => "the engine closed its standard output without replying".to_owned(),
            },
        }
    }
}

fn excerpt(line: &[u8]) -> String {
    let line = String::from_utf8_lossy(line.trim_ascii());
    match line.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.into_owned(),
    }
}
