//! semeq's end of the protocol: an [`Engine`] that is another process.

use std::io;
use std::process::Command;
use std::str::FromStr;
use std::time::Duration;

use serde::de::DeserializeOwned;

use super::child::{Child, LINE_LIMIT, NoReply};
use super::message::{
    Defined, Done, ErrorReply, Eval, Evaluated, Feature, Greeting, Line, Operation, PROTOCOL,
};
use super::words;
use crate::engine::{Definitions, Engine, Request};
use crate::model::{Answer, Cause, Error, Outcome};

/// The time that an engine which keeps the timeout itself has for saying that it passed.
const GRACE: Duration = Duration::from_secs(2);
/// How many characters of a line that is no reply are shown.
const EXCERPT: usize = 200;

/// How to start an engine that speaks the protocol.
///
/// Parsing a string splits it into words as a shell would, but no shell runs and nothing expands.
/// On Windows a backslash is an ordinary character.
#[derive(Clone, Debug)]
pub struct EngineCommand {
    program: String,
    arguments: Vec<String>,
    /// How long the engine may take to start or to reset.
    timeout: Duration,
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
        Self { program: program.into(), arguments, timeout: Duration::from_secs(10) }
    }

    #[cfg(all(test, unix))]
    pub(super) fn start_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Starts the process and greets it.
    pub(crate) fn start(&self) -> Result<ProcessEngine, ProcessError> {
        let (connection, greeting) = Connection::open(self)?;
        Ok(ProcessEngine {
            command: self.clone(),
            greeting,
            connection: Some(connection),
            used: false,
        })
    }
}

impl FromStr for EngineCommand {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        match words::split(line).as_deref() {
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
    connection: Option<Connection>,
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
    fn with_connection<T>(
        &mut self,
        talk: impl FnOnce(&mut Connection) -> Result<T, String>,
    ) -> Result<T, ProcessError> {
        let connection = match self.connection.take() {
            Some(connection) => connection,
            None => Connection::open(&self.command)?.0,
        };
        let (connection, result) = connection.attempt(talk)?;
        self.connection = Some(connection);
        Ok(result)
    }
}

impl Engine for ProcessEngine {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        let call = Operation::Eval(Eval {
            lang: Some(request.lang.into()),
            code: request.code.into(),
            expected: request.expected.map(Into::into),
            expected_output: request.expected_output.map(Into::into),
            transcript: request.transcript,
            timeout: Some(request.timeout.as_secs_f64()),
        });
        let grace = if self.has(Feature::Timeout) { GRACE } else { Duration::ZERO };
        self.used = true;
        self.with_connection(|connection| {
            let reply: Evaluated = connection.call(call, request.timeout.saturating_add(grace))?;
            connection.has_evaluated = true;
            reply.try_into().map_err(|flaw| format!("the engine's reply is not valid: {flaw}"))
        })
        .unwrap_or_else(|error| Answer::Crashed(error.to_string()).into())
    }

    fn reset(&mut self) {
        if !std::mem::take(&mut self.used) {
            return;
        }
        if self.has(Feature::Restart) {
            self.connection = None;
        }
        // A process that fails to reset is replaced, which resets it just as well.
        let timeout = self.command.timeout;
        let reset = |connection: Connection| {
            connection.attempt(|connection| connection.reset(timeout)).ok()
        };
        self.connection = self.connection.take().and_then(reset).map(|(connection, ())| connection);
    }

    fn define(&mut self, definitions: &Definitions<'_>) -> usize {
        if !self.has(Feature::Define) {
            return 0;
        }
        let Definitions { lang, source, preferred } = *definitions;
        let call = Operation::Define { lang: lang.into(), source: source.into(), preferred };
        let timeout = self.command.timeout;
        self.used = true;
        self.with_connection(|connection| connection.call::<Defined>(call, timeout))
            .map_or(0, |reply| reply.shadowed)
    }
}

/// The conversation with one process. Its errors say what the engine did wrong.
struct Connection {
    child: Child,
    last_id: u64,
    /// Whether any `eval` was answered, which shows that the engine flushes its replies.
    has_evaluated: bool,
}

impl Connection {
    fn open(command: &EngineCommand) -> Result<(Self, Greeting), ProcessError> {
        let EngineCommand { program, arguments, timeout } = command;
        let mut process = Command::new(program);
        process.args(arguments);
        let child = Child::spawn(process).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => ProcessError::NotFound(program.clone()),
            _ => ProcessError::Spawn(program.clone(), error),
        })?;
        Self { child, last_id: 0, has_evaluated: false }.attempt(|connection| {
            let hello = Operation::Hello { protocol: Some(PROTOCOL) };
            let greeting: Greeting = connection.call(hello, *timeout)?;
            if !greeting.features.contains(&Feature::Restart) {
                connection.reset(*timeout)?;
            }
            Ok(greeting)
        })
    }

    /// The connection survives only if `talk` goes well.
    fn attempt<T>(
        mut self,
        talk: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<(Self, T), ProcessError> {
        match talk(&mut self) {
            Ok(result) => Ok((self, result)),
            Err(fault) => {
                Err(ProcessError::Misbehaved { fault, standard_error: self.child.stderr_tail() })
            }
        }
    }

    fn reset(&mut self, timeout: Duration) -> Result<(), String> {
        match self.call::<Done>(Operation::Reset, timeout)?.error {
            Some(ErrorReply { message, .. }) => {
                Err(format!("the engine refused `reset`: {message}"))
            }
            None => Ok(()),
        }
    }

    fn call<T: DeserializeOwned>(
        &mut self,
        call: Operation<'_>,
        timeout: Duration,
    ) -> Result<T, String> {
        self.last_id += 1;
        let id = self.last_id;
        let mut line = serde_json::to_vec(&Line { id, body: call }).map_err(|e| e.to_string())?;
        line.push(b'\n');
        let reply = self.child.exchange(line, timeout).map_err(|e| self.explain(&e, timeout))?;
        let flaw = match serde_json::from_slice::<Line<T>>(&reply) {
            Ok(reply) if reply.id == id => return Ok(reply.body),
            Ok(reply) => format!("it has the id {}, but the request had {id}", reply.id),
            Err(error) if error.is_data() && reply.starts_with(b"{") => error.to_string(),
            Err(_) => "it is not a JSON object (other output belongs on standard error)".to_owned(),
        };
        Err(format!("the engine's reply is not valid: {flaw}\nit wrote: {}", excerpt(&reply)))
    }

    fn explain(&mut self, no_reply: &NoReply, timeout: Duration) -> String {
        match no_reply {
            NoReply::TimedOut if self.has_evaluated => format!("timed out after {timeout:?}"),
            NoReply::TimedOut => format!(
                "timed out after {timeout:?} with no reply; if the code is not to blame, check \
                 that the engine ends each reply with a newline and flushes standard output"
            ),
            NoReply::TooLong => {
                format!("the engine flooded its output: over {} MiB on one line", LINE_LIMIT >> 20)
            }
            NoReply::Exited => match self.child.close() {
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
