//! The built-in engine, as the harness sees it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use semeq_harness::{Answer, Definitions, Engine, Outcome, Reader, Request};

use crate::engine::error::{Error, Kind};
use crate::engine::eval::Machine;
use crate::engine::language::{Language, describe};
use crate::engine::languages::ALL;
use crate::engine::limits::{self, Limits};
use crate::engine::print::to_text;
use crate::engine::printed;
use crate::engine::value::{Value, cycles};

/// The languages that [`Builtin`] runs.
pub fn languages() -> Vec<semeq_harness::Language> {
    let describe = |&language: &&'static dyn Language| {
        semeq_harness::Language::new(language.name(), language.syntax())
            .with_reader(BuiltinReader(language))
    };
    ALL.iter().map(describe).collect()
}

/// The built-in engine. It has no access to files, processes, the network or the real clock.
///
/// The engines on one thread share one meter of memory, so give each its own thread if each is to
/// have all of [`Limits::memory`].
#[derive(Default)]
pub struct Builtin {
    limits: Limits,
    /// The state of each language that has run since the last reset.
    machines: Vec<Machine>,
}

impl std::fmt::Debug for Builtin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Builtin").field("limits", &self.limits).finish_non_exhaustive()
    }
}

impl Builtin {
    /// An engine with other limits than the default ones.
    pub fn with_limits(limits: Limits) -> Self {
        Self { limits, machines: Vec::new() }
    }

    /// The flag that, while it is set, stops the code of every such engine in the process.
    #[doc(hidden)]
    pub fn interrupt_flag() -> Arc<AtomicBool> {
        limits::INTERRUPTED.clone()
    }

    fn machine(&mut self, name: &str) -> Option<&mut Machine> {
        if !self.machines.iter().any(|machine| machine.language().name() == name) {
            self.machines.push(Machine::new(*ALL.iter().find(|language| language.name() == name)?));
        }
        self.machines.iter_mut().find(|machine| machine.language().name() == name)
    }
}

impl Engine for Builtin {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        limits::start(self.limits, request.timeout);
        let Some(machine) = self.machine(request.lang) else {
            let reason = format!("the built-in engine has no language named `{}`", request.lang);
            return Answer::Stopped(reason).into();
        };
        let language = machine.language();
        let (result, effects) = machine.run_example(request.code, request.trace);
        let gave_nil = result.as_ref().is_ok_and(Value::is_nil);
        let text = result.and_then(|value| to_text(&value, language.style()));
        limits::pause();
        let answer = text.map_or_else(|error| failure(language, &error), Answer::Value);
        let mut outcome = Outcome::from(answer);
        outcome.output = effects.output;
        outcome.random = effects.random.is_some();
        outcome.calls = effects.names.unwrap_or_default();
        if gave_nil && language.expects_printed_text() {
            printed::compare(language, request, effects.earlier_output, &mut outcome);
        }
        outcome
    }

    fn reset(&mut self) {
        self.machines.clear();
        cycles::collect();
    }

    fn define(&mut self, definitions: &Definitions<'_>) -> usize {
        limits::start(self.limits, std::time::Duration::MAX);
        self.machine(definitions.lang).map_or(0, |machine| {
            machine.language().define(machine, definitions.source, definitions.preferred)
        })
    }
}

fn failure(language: &dyn Language, error: &Error) -> Answer {
    let kind = match error.kind {
        Kind::Stopped | Kind::Cancelled => {
            return Answer::Stopped(describe(error, language.style()));
        }
        Kind::Syntax => Answer::SYNTAX.to_owned(),
        Kind::Unbound => Answer::UNBOUND.to_owned(),
        _ => language.error_name(error),
    };
    Answer::Error { kind, message: language.error_message(error) }
}

struct BuiltinReader(&'static dyn Language);

impl Reader for BuiltinReader {
    fn canonical(&self, literal: &str) -> Option<String> {
        limits::pause();
        let value = limits::with_spare_level(|| self.0.literal(literal)).ok()?;
        to_text(&value, self.0.canonical_style()).ok()
    }

    fn parses(&self, code: &str) -> bool {
        limits::pause();
        self.0.check(code).is_ok()
    }

    fn library(&self) -> Vec<Vec<String>> {
        let owned = |names: Vec<&str>| names.into_iter().map(str::to_owned).collect();
        self.0.vocabulary().into_iter().map(owned).collect()
    }

    fn defined_names(&self, source: &str) -> Vec<(String, usize)> {
        limits::pause();
        self.0.defined_names(source)
    }
}
