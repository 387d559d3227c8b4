//! The state of one language in one document.

use std::rc::Rc;

use super::fibers::Scheduler;
use super::globals::Globals;
use super::{Depth, Expr, Global, compile};
use crate::engine::error::{Error, Result};
use crate::engine::language::Language;
use crate::engine::limits;
use crate::engine::value::{Items, Value};

/// Every example draws the same random numbers on every run.
const SEED: u64 = 0x5e3e9;

/// Runs programs. Its globals last from one example to the next, and nothing else does.
pub struct Machine {
    pub(super) language: &'static dyn Language,
    pub globals: Globals,
    pub(super) scheduler: Scheduler,
    /// The number of calls in progress, and how many may be before the limits are checked again.
    pub(super) depth: usize,
    pub(super) checked_depth: usize,
    /// Whether `Nil` is the one false value, which a comparison gives when it does not hold.
    pub(super) falsehood_is_nil: bool,
    /// A tail call that is yet to be made, and its arguments.
    pub(super) next_callee: Value,
    pub(super) next_args: Vec<Value>,
    /// Slots for frames, which no call is using.
    pub(super) stretches: Vec<Items>,
    serial: u64,
    effects: Effects,
}

/// What an example did besides giving a value.
#[derive(Default)]
pub struct Effects {
    pub output: String,
    /// How much of the output came before the last statement, where the language notes it.
    pub earlier_output: usize,
    /// The generator, if a random number was drawn.
    pub random: Option<fastrand::Rng>,
    /// The global names that the code uses, if they are wanted.
    pub names: Option<Vec<String>>,
}

impl Machine {
    pub fn new(language: &'static dyn Language) -> Self {
        Self {
            language,
            globals: Globals::new(language.library()),
            scheduler: Scheduler::default(),
            depth: 0,
            checked_depth: 0,
            falsehood_is_nil: language.falsehood().is_nil(),
            next_callee: Value::Unset,
            next_args: Vec::new(),
            stretches: Vec::new(),
            serial: 0,
            effects: Effects::default(),
        }
    }

    pub fn language(&self) -> &'static dyn Language {
        self.language
    }

    /// Runs one example until its whole value has arrived, and drops the fibers that are left.
    pub fn run_example(&mut self, source: &str, trace: bool) -> (Result, Effects) {
        (self.depth, self.checked_depth) = (0, 0);
        self.effects.names = trace.then(Vec::new);
        let result = self.language.run(self, source);
        let result = result.and_then(|value| self.wait(value, Depth::Everything));
        self.scheduler.clear();
        (result, std::mem::take(&mut self.effects))
    }

    /// Compiles and runs lowered code.
    pub fn evaluate(&mut self, expr: &Expr) -> Result {
        let program = compile::program(expr)?;
        self.call(&Value::Function(program), &mut [])
    }

    /// The global that code means by `name`. This counts as a use of the name.
    pub fn global(&mut self, name: &str) -> Rc<Global> {
        self.note_use(name);
        self.globals.get(name)
    }

    /// Notes, for coverage, that the code being lowered uses a function or a form.
    pub fn note_use(&mut self, name: &str) {
        if let Some(names) = &mut self.effects.names {
            names.push(name.to_owned());
        }
    }

    /// Does `work` on code that is not the example's own, whose names do not count as used.
    pub fn untraced<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let names = self.effects.names.take();
        let result = work(self);
        self.effects.names = names;
        result
    }

    #[inline(always)]
    pub fn read_global(&mut self, global: &Global) -> Result {
        match global.get() {
            Value::Unset => self.read_unbound(global),
            value => Ok(value),
        }
    }

    #[cold]
    pub(super) fn read_unbound(&mut self, global: &Global) -> Result {
        self.language.unbound(self, global).or_else(|error| self.signal(error))
    }

    #[inline]
    pub fn is_true(&self, value: &Value) -> Result<bool> {
        match value {
            Value::Bool(truth) => Ok(truth.get()),
            _ if self.falsehood_is_nil => Ok(!value.is_nil()),
            _ => self.language.is_true(value),
        }
    }

    /// Offers an error to the language, unless it has seen it already.
    #[cold]
    pub fn signal(&mut self, error: Error) -> Result {
        if error.signalled || !error.is_catchable() {
            return Err(error);
        }
        self.language.signal(self, error).map_err(|mut error| {
            error.signalled = true;
            error
        })
    }

    /// Adds to the example's printed output.
    pub fn print(&mut self, text: &str) -> Result<()> {
        limits::check_output(self.effects.output.len() + text.len())?;
        self.effects.output.push_str(text);
        Ok(())
    }

    /// Notes that the example's last statement is about to run.
    pub fn begin_last_statement(&mut self) {
        self.effects.earlier_output = self.effects.output.len();
    }

    pub fn random(&mut self) -> &mut fastrand::Rng {
        self.effects.random.get_or_insert_with(|| fastrand::Rng::with_seed(SEED))
    }

    /// A number that this machine has not given before.
    pub fn serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }
}
