//! The conversation with one process: requests go out in order, and replies come back in order.

use std::borrow::Cow;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::child::{Child, LINE_LIMIT, NoReply, SPOOL_LIMIT};
use super::message::{Done, Feature, Greeting, Line, Operation, PROTOCOL};
use super::{Compiler, EngineCommand};
use crate::engine::sandbox::EngineSandbox;

/// How many characters of an invalid reply are shown.
const EXCERPT: usize = 200;
/// About how long the smallest example runs. Waking for each reply would cost more, so the reader
/// sleeps this long for each pending request, and then reads several replies at once.
const SHORTEST_STEP: Duration = Duration::from_micros(10);

/// Why an engine in another process could not be used.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ProcessError {
    /// There is no such program.
    #[error("`{0}` was not found; is it installed and on PATH?")]
    NotFound(String),
    /// There is no interpreter for a shipped engine.
    #[error(
        "`{0}` was not found; install it, or name its command under [interpreters] in semeq.toml"
    )]
    NoInterpreter(String),
    /// The system would not run the program.
    #[error("`{0}` could not be run: {1}")]
    Spawn(String, io::Error),
    /// There is no view for the process to start in.
    #[error("its sandbox could not be made: {0}")]
    Sandbox(io::Error),
    /// The engine hung, died or broke the protocol, and has been ended.
    #[error("{fault}{}", indented(standard_error))]
    Misbehaved {
        /// What it did.
        fault: String,
        /// The end of what it wrote to standard error.
        standard_error: String,
        /// Whether its only fault was to run code for too long.
        timed_out: bool,
    },
}

fn indented(standard_error: &str) -> String {
    let heading = if standard_error.is_empty() { "" } else { "\nits standard error:" };
    standard_error.lines().fold(heading.to_owned(), |text, line| text + "\n  " + line)
}

pub(super) struct Connection {
    child: Child,
    /// The ids of the last request and of the last reply.
    sent: u64,
    received: u64,
    /// Whether the engine is known to flush its replies to `eval`.
    pub flushes: bool,
    timed_out: bool,
    /// Whether bytes that are not UTF-8 are replaced, which not every shipped adapter can do itself.
    repairs_encoding: bool,
    compiler: Option<Arc<dyn Compiler>>,
}

impl Connection {
    /// Starts the process, and does not wait for it.
    pub fn spawn(
        command: &EngineCommand,
        sandbox: &mut EngineSandbox,
    ) -> Result<Self, ProcessError> {
        let program = || command.program().display().to_string();
        let view = sandbox.view().map_err(ProcessError::Sandbox)?;
        let spawned =
            command.process(view).and_then(|(process, folder)| Child::spawn(process, folder));
        let child = spawned.map_err(|error| match error.kind() {
            // With a path in it, the error is about the adapter's folder and not about the program.
            _ if error.get_ref().is_some() => ProcessError::Spawn(program(), error),
            io::ErrorKind::NotFound if command.is_shipped() => {
                ProcessError::NoInterpreter(program())
            }
            io::ErrorKind::NotFound => ProcessError::NotFound(program()),
            _ => ProcessError::Spawn(program(), error),
        })?;
        Ok(Self {
            child,
            sent: 0,
            received: 0,
            flushes: false,
            timed_out: false,
            repairs_encoding: command.is_shipped(),
            compiler: command.compiler.clone(),
        })
    }

    pub fn greet(
        self,
        command: &EngineCommand,
        sandbox: &mut EngineSandbox,
    ) -> Result<(Self, Greeting), ProcessError> {
        self.attempt(|connection| {
            let hello = Operation::Hello { protocol: Some(PROTOCOL), infer: command.infer };
            let greeting: Greeting = connection.call(hello, command.timeout)?;
            connection.flushes = greeting.features.contains(&Feature::Facts);
            // An engine of the first release may count on a `reset` before any code.
            if !greeting.features.contains(&Feature::Restart) && !connection.flushes {
                connection.reset(None, command.timeout)?;
            }
            sandbox.started(connection.process_id());
            Ok(greeting)
        })
    }

    /// Runs an exchange. If that fails, the process is ended, and the error says what it did wrong.
    pub fn attempt<T>(
        mut self,
        talk: impl FnOnce(&mut Self) -> Result<T, String>,
    ) -> Result<(Self, T), ProcessError> {
        match talk(&mut self) {
            Ok(result) => Ok((self, result)),
            Err(fault) => {
                let standard_error = self.child.stderr_tail();
                Err(ProcessError::Misbehaved { fault, standard_error, timed_out: self.timed_out })
            }
        }
    }

    pub fn reset(&mut self, module: Option<&str>, timeout: Duration) -> Result<(), String> {
        let reset = Operation::Reset { module: module.map(Into::into) };
        match self.call::<Done>(reset, timeout)?.error {
            Some(error) => Err(format!("the engine refused `reset`: {}", error.message)),
            None => Ok(()),
        }
    }

    pub fn process_id(&self) -> u32 {
        self.child.id()
    }

    /// How many requests have had no reply yet.
    pub fn pending(&self) -> u64 {
        self.sent - self.received
    }

    pub fn call<T: DeserializeOwned>(
        &mut self,
        body: impl Serialize,
        timeout: Duration,
    ) -> Result<T, String> {
        self.send(body);
        self.receive(timeout)
    }

    pub fn send(&mut self, body: impl Serialize) {
        self.sent += 1;
        let mut line =
            serde_json::to_vec(&Line { id: self.sent, body }).expect("a request is JSON");
        line.push(b'\n');
        self.child.send(line);
    }

    /// The reply to the oldest request that has had none.
    pub fn receive<T: DeserializeOwned>(&mut self, timeout: Duration) -> Result<T, String> {
        self.received += 1;
        let gather = SHORTEST_STEP * self.pending().min(100) as u32;
        let id = self.received;
        let mut reply =
            self.next_reply(timeout, gather).map_err(|why| self.explain(&why, timeout))?;
        if self.repairs_encoding
            && let Cow::Owned(repaired) = String::from_utf8_lossy(&reply)
        {
            reply = repaired.into_bytes();
        }
        let flaw = match serde_json::from_slice::<Line<T>>(&reply) {
            Ok(reply) if reply.id == id => return Ok(reply.body),
            Ok(reply) => format!("it has the id {}, but the request had {id}", reply.id),
            Err(error) if error.is_data() && reply.starts_with(b"{") => error.to_string(),
            Err(_) => "it is not a JSON object (other output belongs on standard error)".to_owned(),
        };
        Err(format!("the engine's reply is not valid: {flaw}\nit wrote: {}", excerpt(&reply)))
    }

    /// The next line that is no question for the compiler. The time to answer those is not counted.
    fn next_reply(&mut self, mut left: Duration, mut gather: Duration) -> Result<Vec<u8>, NoReply> {
        loop {
            let start = Instant::now();
            let line = self.child.receive(left, std::mem::take(&mut gather))?;
            left = left.saturating_sub(start.elapsed());
            let question = line.strip_prefix(b"ask ").and_then(|rest| str::from_utf8(rest).ok());
            match question.and_then(|question| self.compiler.as_ref()?.answer(question)) {
                Some(answer) => self.child.send(format!("answer {answer}\n").into_bytes()),
                None => return Ok(line),
            }
        }
    }

    fn explain(&mut self, no_reply: &NoReply, timeout: Duration) -> String {
        self.timed_out = self.flushes && matches!(no_reply, NoReply::TimedOut);
        match no_reply {
            NoReply::TimedOut if self.flushes => format!("timed out after {timeout:?}"),
            NoReply::TimedOut => format!(
                "timed out after {timeout:?} with no reply; if the code is not to blame, check \
                 that the engine ends each reply with a newline and flushes standard output"
            ),
            NoReply::TooLong => {
                format!("the engine flooded its output: over {} MiB on one line", LINE_LIMIT >> 20)
            }
            NoReply::SpoolFull => {
                format!(
                    "a child process exceeded the limit of {} MiB of printed output",
                    SPOOL_LIMIT >> 21
                )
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
