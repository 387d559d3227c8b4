//! Fibers, as promises and the tasks that wait for them, on a virtual clock.
//!
//! Evaluation runs straight through. An expression that blocks gives a [`Value::Pending`] at once,
//! and whatever needs that value leaves a task and gives a pending value in its turn. No stack is
//! ever suspended, so library functions call programs like any Rust function.
//!
//! A promise is a slot that holds `Unset`, its value, or the `Pending` that it has been merged into.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;

use super::{Context, Depth, Machine};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::limits::{charge, refund, tick, with_stack};
use crate::engine::value::{Slot, Value};

type Continuation = dyn FnOnce(&mut Machine, Value) -> Result;

/// Work that waits for a value.
struct Task {
    run: Box<Continuation>,
    context: Context,
    /// The promise of its own result. A task that has none runs the moment its value arrives.
    result: Option<Slot>,
    _charge: Charge,
}

/// The memory that a waiting task is taken to need.
struct Charge;

impl Charge {
    const BYTES: usize = 384;

    fn new() -> Self {
        charge(Self::BYTES);
        Self
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        refund(Self::BYTES);
    }
}

#[derive(Default)]
pub struct Scheduler {
    /// Whether a program has ever held a pending value. Until then nothing checks for one.
    pub any_pending: bool,
    context: Context,
    ready: VecDeque<(Task, Value)>,
    /// By the address of the promise, which the entry keeps alive.
    waiting: HashMap<usize, (Slot, Vec<Task>)>,
    /// The size of `waiting` at which cancelled tasks are next dropped.
    next_sweep: usize,
    /// By wake-up time, as the bits of a positive float, and then in order of sleeping.
    sleeping: BTreeMap<(u64, u64), Slot>,
    now: f64,
}

impl Scheduler {
    pub fn clear(&mut self) {
        if self.any_pending {
            *self = Self { any_pending: true, ..Self::default() };
        }
    }

    fn tasks_waiting_for(&mut self, promise: &Slot) -> &mut Vec<Task> {
        if self.waiting.len() > self.next_sweep {
            self.waiting
                .retain(|_, (_, tasks)| tasks.iter().any(|task| !task.context.is_cancelled()));
            self.next_sweep = 2 * self.waiting.len() + 1024;
        }
        &mut self
            .waiting
            .entry(promise.address())
            .or_insert_with(|| (promise.clone(), Vec::new()))
            .1
    }

    fn take_tasks(&mut self, promise: &Slot) -> Vec<Task> {
        self.waiting.remove(&promise.address()).map(|(_, tasks)| tasks).unwrap_or_default()
    }
}

/// The value of a promise, or else the `Pending` at the end of its merges.
fn follow(promise: &Slot) -> Value {
    let mut last = promise.clone();
    loop {
        match last.get() {
            Value::Pending(next) => last = next,
            Value::Unset => break,
            value => return value,
        }
    }
    if last.address() != promise.address() {
        promise.replace(Value::Pending(last.clone()));
    }
    Value::Pending(last)
}

impl Machine {
    /// A promise that nothing has fulfilled yet.
    pub fn promise() -> Slot {
        Slot::new(Value::Unset)
    }

    /// What a program gets for a promise: its value, or a pending one.
    pub fn observe(&mut self, promise: &Slot) -> Value {
        let value = follow(promise);
        self.scheduler.any_pending |= matches!(value, Value::Pending(_));
        value
    }

    /// Whether `value` is there; if it was pending and has arrived, it is replaced.
    #[inline]
    pub fn has_arrived(&self, value: &mut Value) -> bool {
        if let Value::Pending(promise) = value {
            *value = follow(promise);
        }
        !matches!(value, Value::Pending(_))
    }

    /// Gives a promise its value, which may itself be pending.
    pub fn fulfil(&mut self, promise: &Slot, mut value: Value) -> Result<()> {
        let Value::Pending(promise) = follow(promise) else { return Ok(()) };
        self.has_arrived(&mut value);
        if let Value::Pending(inner) = value {
            // Merging the newer promise into the older keeps a loop that blocks in constant space.
            if inner.address() != promise.address() {
                let tasks = self.scheduler.take_tasks(&inner);
                if !tasks.is_empty() {
                    self.scheduler.tasks_waiting_for(&promise).extend(tasks);
                }
                inner.replace(Value::Pending(promise));
            }
            return Ok(());
        }
        promise.replace(value.clone());
        for task in self.scheduler.take_tasks(&promise) {
            match task.result {
                Some(_) => self.scheduler.ready.push_back((task, value.clone())),
                None => with_stack(|| self.run_task(task, value.clone()))?,
            }
        }
        Ok(())
    }

    /// Gives the result of `next` on `value`: now if that is there, or else as a pending value.
    pub fn then(
        &mut self,
        mut value: Value,
        next: impl FnOnce(&mut Self, Value) -> Result + 'static,
    ) -> Result {
        self.has_arrived(&mut value);
        let Value::Pending(promise) = value else { return next(self, value) };
        let result = Self::promise();
        self.add_task(&promise, Box::new(next), Some(result.clone()));
        Ok(Value::Pending(result))
    }

    /// Runs `react` the moment that `value` arrives, before any other task.
    pub fn watch(
        &mut self,
        mut value: Value,
        react: impl FnOnce(&mut Self, Value) -> Result<()> + 'static,
    ) -> Result<()> {
        self.has_arrived(&mut value);
        let Value::Pending(promise) = value else { return react(self, value) };
        let run = |machine: &mut Self, value| react(machine, value).map(|()| Value::Nil);
        self.add_task(&promise, Box::new(run), None);
        Ok(())
    }

    fn add_task(&mut self, promise: &Slot, run: Box<Continuation>, result: Option<Slot>) {
        let task = Task { run, result, context: self.context().clone(), _charge: Charge::new() };
        self.scheduler.tasks_waiting_for(promise).push(task);
    }

    /// A `Nil` that arrives after `duration` on the virtual clock.
    pub fn sleep(&mut self, duration: f64) -> Value {
        let promise = Self::promise();
        let key = ((self.scheduler.now + duration.max(0.0)).to_bits(), self.serial());
        self.scheduler.sleeping.insert(key, promise.clone());
        self.observe(&promise)
    }

    pub fn context(&self) -> &Context {
        &self.scheduler.context
    }

    /// Runs `work` in another context. It gives `None` if it was cancelled and the caller was not.
    pub fn within(
        &mut self,
        context: Context,
        work: impl FnOnce(&mut Self) -> Result,
    ) -> Result<Option<Value>> {
        let outer = std::mem::replace(&mut self.scheduler.context, context);
        let result = work(self);
        let result = self.complete(result);
        self.scheduler.context = outer;
        match result {
            Err(error) if error.kind == Kind::Cancelled && !self.context().is_cancelled() => {
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// Runs the other fibers until `value` has arrived to this depth.
    pub fn wait(&mut self, value: Value, depth: Depth) -> Result {
        if !self.scheduler.any_pending {
            return Ok(value);
        }
        let mut value = self.settle(value, depth)?;
        while !self.has_arrived(&mut value) {
            tick()?;
            if let Some((task, input)) = self.scheduler.ready.pop_front() {
                self.run_task(task, input)?;
            } else if let Some(((time, _), promise)) = self.scheduler.sleeping.pop_first() {
                self.scheduler.now = f64::from_bits(time);
                self.fulfil(&promise, Value::Nil)?;
            } else {
                let message = "deadlock: every fiber is blocked, so the value can never arrive";
                return Err(Error::new(Kind::Stopped, message));
            }
        }
        Ok(value)
    }

    fn run_task(&mut self, task: Task, input: Value) -> Result<()> {
        let Task { run, context, result, .. } = task;
        if context.is_cancelled() {
            return Ok(());
        }
        let work = |machine: &mut Self| run(machine, input).or_else(|error| machine.signal(error));
        match (self.within(context, work)?, result) {
            (Some(value), Some(promise)) => self.fulfil(&promise, value),
            _ => Ok(()),
        }
    }
}
