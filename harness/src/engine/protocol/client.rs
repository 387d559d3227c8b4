//! semeq's end of the protocol: an [`Engine`] that is another process.

use std::time::Duration;

use super::connection::{Connection, ProcessError};
use super::message::{Defined, Eval, Evaluated, Feature, Greeting, Operation, Parsed, WithContext};
use super::{EngineCommand, Parser};
use crate::engine::sandbox::EngineSandbox;
use crate::engine::{Conditions, Context, Definitions, Engine, Request};
use crate::language::Language;
use crate::model::{Answer, Outcome, Statement};

/// The time that an engine which keeps the timeout itself has for saying that it was exceeded.
const GRACE: Duration = Duration::from_secs(2);

/// An engine whose process is on its way. Calling this waits for its greeting.
pub(crate) type Starting = Box<dyn FnOnce() -> Result<ProcessEngine, ProcessError> + Send>;

/// A running engine, made by [`EngineCommand::start`].
///
/// A process that misbehaves is ended and the request is answered with [`Answer::Crashed`]; the
/// next request starts another. No process outlives this value or the program that holds it.
pub(crate) struct ProcessEngine {
    command: EngineCommand,
    greeting: Greeting,
    parser: Option<Box<dyn Parser>>,
    /// The process, or why the next one could not be started, or nothing between two processes.
    connection: Option<Result<Connection, ProcessError>>,
    /// Whether the process has run code since it was last reset.
    used: bool,
    /// The module that it was last reset for.
    module: Option<String>,
    /// It comes after `connection`, so that the process ends before its view does.
    sandbox: EngineSandbox,
    /// During a rerun, the engine that it has taken over from.
    first_run: Option<Box<Self>>,
}

impl ProcessEngine {
    pub(super) fn spawn(command: EngineCommand, mut sandbox: EngineSandbox) -> Starting {
        // As a pair, the process ends before its view even if it is never greeted.
        let pair = Box::new((Connection::spawn(&command, &mut sandbox), sandbox));
        Box::new(move || {
            let (spawned, mut sandbox) = *pair;
            let (connection, greeting) = spawned?.greet(&command, &mut sandbox)?;
            Ok(Self {
                parser: command.parser(),
                command,
                greeting,
                connection: Some(Ok(connection)),
                used: false,
                module: None,
                sandbox,
                first_run: None,
            })
        })
    }

    /// The languages that the engine says it implements.
    pub fn languages(&self) -> &[String] {
        &self.greeting.languages
    }

    /// Those of them whose syntax it has described.
    pub fn described_languages(&self) -> Vec<Language> {
        self.greeting
            .syntax
            .iter()
            .map(|(name, syntax)| Language::new(name, syntax.clone()))
            .collect()
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.greeting.features.contains(&feature)
    }

    /// Sends a request without waiting for its outcome.
    pub fn send(&mut self, request: &Request<'_>) {
        let context = match request.context {
            context if self.has(Feature::Facts) => context,
            Context { path, .. } => Context { path, ..Context::default() },
        };
        self.used = true;
        let Ok(connection) =
            self.connection.get_or_insert_with(|| open(&self.command, &mut self.sandbox))
        else {
            return;
        };
        self.sandbox.begin_code(context.scope.is_some());
        match context.bind {
            Some(name) => connection.send(Operation::Bind {
                name: name.into(),
                code: request.code.into(),
                expected: request.expected.map(Into::into),
                path: context.path.map(Into::into),
                module: context.module.map(Into::into),
            }),
            None => connection.send(WithContext {
                operation: Operation::Eval(Eval::from(request)),
                context,
                parsed: self.parser.as_mut().map(|parser| parser.prepare(request)),
            }),
        }
    }

    /// The outcome of the oldest request that has been sent. Its time starts now, since the engine
    /// takes requests one at a time.
    pub fn receive(&mut self, timeout: Duration) -> Outcome {
        let grace = match self.has(Feature::Timeout) {
            // A shipped engine may leave the loading of libraries out of an example's time.
            true if self.command.is_shipped() => self.command.timeout,
            true => GRACE,
            false => Duration::ZERO,
        };
        let has_facts = self.has(Feature::Facts);
        let outcome = self.with_connection(|connection| {
            let reply: Evaluated = connection.receive(timeout.saturating_add(grace))?;
            connection.flushes = true;
            reply
                .into_outcome(has_facts)
                .map_err(|flaw| format!("the engine's reply is not valid: {flaw}"))
        });
        outcome.unwrap_or_else(|error| match error {
            ProcessError::Misbehaved { timed_out: true, .. } => {
                Outcome { state_lost: true, ..Answer::Stopped(error.to_string()).into() }
            }
            error => Answer::Crashed(error.to_string()).into(),
        })
    }

    /// The top-level statements of each piece of code, none of which is run.
    pub fn statements(&mut self, codes: &[&str]) -> Result<Vec<Vec<Statement>>, ProcessError> {
        if let Some(parser) = &mut self.parser {
            return Ok(codes.iter().map(|code| parser.statements(code)).collect());
        }
        let operation =
            Operation::Statements { codes: codes.iter().map(|&code| code.into()).collect() };
        let timeout = self.command.timeout;
        self.with_connection(|connection| match connection.call(operation, timeout)? {
            Parsed { statements } if statements.len() == codes.len() => Ok(statements),
            _ => {
                Err("the engine's reply is not valid: it lacks the statements of some code".into())
            }
        })
    }

    /// Forgets all that earlier code defined. `module` is the one whose examples follow, if any is.
    pub fn reset_for(&mut self, module: Option<&str>) {
        let module = module.filter(|_| self.has(Feature::Facts));
        let is_ready_for_other = self.module.as_deref().is_some_and(|own| Some(own) != module);
        if !std::mem::take(&mut self.used) && !is_ready_for_other {
            return;
        }
        self.module = module.map(Into::into);
        let can_reset =
            matches!(&self.connection, Some(Ok(connection)) if connection.pending() == 0);
        let timeout = self.command.timeout;
        // A process that cannot be reset is replaced, which resets it just as well.
        if self.has(Feature::Restart)
            || !can_reset
            || self.with_connection(|connection| connection.reset(module, timeout)).is_err()
        {
            self.connection = None;
        }
        // A thread of the last document may have written until now.
        self.discard_spent_view();
    }

    /// Moves to a new process in a fresh sandbox, until [`Self::end_rerun`]. Without `conditions`,
    /// it keeps the present ones.
    pub fn begin_rerun(&mut self, conditions: Option<Conditions>) -> Result<(), ProcessError> {
        let sandbox = self.sandbox.for_rerun();
        if !sandbox.is_offline() {
            // The first process may hold a port that the second needs.
            self.connection = None;
        }
        let mut command = self.command.clone();
        command.conditions = conditions.or(command.conditions);
        let second = Self::spawn(command, sandbox)()?;
        self.first_run = Some(Box::new(std::mem::replace(self, second)));
        Ok(())
    }

    /// Goes back to the process and the sandbox that were in use before a rerun, if there is one.
    pub fn end_rerun(&mut self) {
        if let Some(first) = self.first_run.take() {
            *self = *first;
        }
    }

    /// Ends the processes that a document has left in the sandbox, and discards its changes.
    pub fn end_document(&mut self) {
        if !self.sandbox.end_document() {
            return;
        }
        if let Some(Ok(connection)) = &self.connection
            && (self.has(Feature::Restart) || self.sandbox.has_leftovers(connection.process_id()))
        {
            self.connection = None;
        }
        self.discard_spent_view();
    }

    fn discard_spent_view(&mut self) {
        if self.sandbox.is_spent() {
            self.connection = None;
            self.sandbox.discard();
        }
    }

    /// Talks to the process, starting one if need be and ending it if it misbehaves.
    fn with_connection<T>(
        &mut self,
        talk: impl FnOnce(&mut Connection) -> Result<T, String>,
    ) -> Result<T, ProcessError> {
        let connection =
            self.connection.take().unwrap_or_else(|| open(&self.command, &mut self.sandbox))?;
        let (connection, result) = connection.attempt(talk)?;
        self.connection = Some(Ok(connection));
        Ok(result)
    }
}

fn open(command: &EngineCommand, sandbox: &mut EngineSandbox) -> Result<Connection, ProcessError> {
    Connection::spawn(command, sandbox)?.greet(command, sandbox).map(|(connection, _)| connection)
}

impl Engine for ProcessEngine {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        self.send(request);
        self.receive(request.timeout)
    }

    fn reset(&mut self) {
        self.reset_for(None);
    }

    fn define(&mut self, definitions: &Definitions<'_>) -> usize {
        if !self.has(Feature::Define) {
            return 0;
        }
        let Definitions { lang, source, preferred } = *definitions;
        let operation = Operation::Define { lang: lang.into(), source: source.into(), preferred };
        let timeout = self.command.timeout;
        self.used = true;
        self.with_connection(|connection| connection.call::<Defined>(operation, timeout))
            .map_or(0, |reply| reply.shadowed)
    }
}
