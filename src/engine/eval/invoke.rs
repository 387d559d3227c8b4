//! Makes calls: arity, frames, tail calls and the limit on depth.
//!
//! A tail call is left in the machine and stands for itself as `Unset`, which is no program's
//! value. [`Machine::complete`] makes it once the caller's frame is gone.

use std::mem::ManuallyDrop;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::code::{Routine, SMALL_FRAME};
use super::frame::{set, shift_all};
use super::function::Body;
use super::intrinsic::Quick;
use super::{ANY, Function, Machine, Native, Surplus};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::kernel::build;
use crate::engine::limits::{self, tick, with_stack};
use crate::engine::value::Value;

/// Calls nested this deep check that there is stack left.
const CALLS_PER_STACK_CHECK: usize = 64;
/// A function that is no small leaf runs in a stretch of at least this many slots. Some stretches are
/// kept for later calls.
const STRETCH_SLOTS: usize = 64;
const STRETCHES_KEPT: usize = 16;

impl Machine {
    /// Calls `callee`, which may move values out of `args`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn call(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        match callee {
            Value::Function(function)
                if let Body::Compiled(routine) = &function.body
                    && routine.is_small_leaf
                    && routine.exact_count == args.len()
                    && !self.is_due_for_check() =>
            {
                self.call_leaf(function, routine, args)
            }
            _ if let [left, right] = args
                && let Some(quick) = quickly(callee, left, right) =>
            {
                Ok(quick.value(self.falsehood_is_nil))
            }
            _ => self.call_any(callee, args),
        }
    }

    /// The commonest call that the library makes, with its frame on the stack.
    #[inline(always)]
    fn call_leaf(
        &mut self,
        function: &Rc<Function>,
        routine: &Routine,
        args: &mut [Value],
    ) -> Result {
        // `run` leaves nothing in the slots that would need dropping.
        let mut slots = ManuallyDrop::new([const { Value::Nil }; SMALL_FRAME]);
        for (slot, arg) in slots.iter_mut().zip(args) {
            std::mem::forget(std::mem::replace(slot, arg.take()));
        }
        self.depth += 1;
        let ended = self.run(function, routine, &mut *slots, SMALL_FRAME);
        self.depth -= 1;
        ended?;
        match slots[0].take() {
            Value::Unset => self.make_tail_calls(),
            value => Ok(value),
        }
    }

    #[inline(never)]
    fn call_any(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        let result = self.enter_counted(callee, args);
        self.complete(result)
    }

    /// Calls `predicate` and says whether its result is true.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn test(&mut self, predicate: &Value, args: &mut [Value]) -> Result<bool> {
        let result = self.call(predicate, args)?;
        let truth = self.is_true(&result);
        result.discard();
        truth
    }

    /// [`Self::test`] on two values that stay where they are.
    #[inline(always)]
    pub fn relates(&mut self, relation: &Value, left: &Value, right: &Value) -> Result<bool> {
        match quickly(relation, left, right) {
            Some(Quick::Bool(holds)) => Ok(holds),
            _ => self.test(relation, &mut [left.clone(), right.clone()]),
        }
    }

    /// Makes a call in place of the running library function, which must return this at once.
    pub fn tail_call(&mut self, callee: Value, args: impl IntoIterator<Item = Value>) -> Result {
        self.next_args.extend(args);
        self.next_callee = callee;
        Ok(Value::Unset)
    }

    /// Makes the tail calls, if any, that `result` stands for.
    #[inline]
    pub(super) fn complete(&mut self, result: Result) -> Result {
        match result {
            Ok(Value::Unset) => self.make_tail_calls(),
            result => result,
        }
    }

    #[inline(never)]
    pub(super) fn make_tail_calls(&mut self) -> Result {
        let mut args = Vec::new();
        let mut result = Ok(Value::Unset);
        while !matches!(self.next_callee, Value::Unset) {
            let callee = std::mem::replace(&mut self.next_callee, Value::Unset);
            std::mem::swap(&mut args, &mut self.next_args);
            result = self.enter_counted(&callee, &mut args);
            args.clear();
        }
        // Handing the buffer back saves the next tail call an allocation.
        self.next_args = args;
        result
    }

    /// Whether the next call must check the limits on depth and stack.
    #[inline(always)]
    pub(super) fn is_due_for_check(&self) -> bool {
        self.depth >= self.checked_depth
    }

    #[inline(always)]
    fn enter_counted(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        if self.is_due_for_check() {
            self.enter_checked(callee, args)
        } else {
            self.enter(callee, args)
        }
    }

    #[cold]
    fn enter_checked(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        let limit = limits::current().depth;
        if self.depth > limit {
            return Err(limits::passed("call depth", format_args!("{limit} calls")));
        }
        let outer = self.checked_depth;
        self.checked_depth = (self.depth + CALLS_PER_STACK_CHECK).min(limit.saturating_add(1));
        let result = with_stack(|| self.enter(callee, args));
        self.checked_depth = outer;
        result
    }

    #[inline(always)]
    fn enter(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        self.depth += 1;
        let result = match callee {
            Value::Function(function) => match &function.body {
                Body::Compiled(routine) => self.enter_in_stretch(function, routine, args),
                Body::Bound(native) => self.enter_bound(native, function.captures(), args),
            },
            Value::Native(native) => self.enter_native_value(native, args),
            _ => self.enter_data(callee, args),
        };
        self.depth -= 1;
        result
    }

    /// Runs a function in a new stretch of slots, whose spare ones serve the calls that it makes.
    #[inline(never)]
    fn enter_in_stretch(
        &mut self,
        function: &Rc<Function>,
        routine: &Routine,
        args: &mut [Value],
    ) -> Result {
        let mut slots = match self.stretches.pop() {
            Some(slots) if slots.len() >= routine.slots => slots,
            _ => build::repeat(&[Value::Nil], routine.slots.max(STRETCH_SLOTS))?,
        };
        if routine.exact_count == args.len() {
            shift_all(args, &mut slots);
        } else if let Err(error) = fit_arguments(routine, args, &mut slots) {
            return self.signal(error);
        }
        self.run(function, routine, &mut slots, routine.slots)?;
        let result = slots[0].take();
        if self.stretches.len() < STRETCHES_KEPT {
            self.stretches.push(slots);
        }
        Ok(result)
    }

    #[inline(never)]
    fn enter_native_value(&mut self, native: &'static Native, args: &mut [Value]) -> Result {
        self.enter_native(native, args)
    }

    #[inline(never)]
    fn enter_bound(
        &mut self,
        native: &'static Native,
        first: &[Value],
        args: &mut [Value],
    ) -> Result {
        if !native.arity.contains(&(first.len() + args.len())) {
            // The caller knows nothing of the bound arguments, so the message leaves them out.
            let own =
                |&count: &usize| if count == ANY { ANY } else { count.saturating_sub(first.len()) };
            let arity = own(native.arity.start())..=own(native.arity.end());
            return self.native_failed(wrong_arity(&arity, args), native, args);
        }
        let mut all: Vec<_> =
            first.iter().cloned().chain(args.iter_mut().map(Value::take)).collect();
        self.enter_native(native, &mut all)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter_native(&mut self, native: &'static Native, args: &mut [Value]) -> Result {
        tick()?;
        if !native.arity.contains(&args.len()) {
            return self.native_failed(wrong_arity(&native.arity, args), native, args);
        }
        if self.scheduler.any_pending {
            return self.run_native_when_ready(native, args);
        }
        self.run_native(native, args)
    }

    #[inline(always)]
    pub(super) fn run_native(&mut self, native: &'static Native, args: &mut [Value]) -> Result {
        match (native.run)(self, args) {
            Ok(value) => Ok(value),
            Err(error) => self.native_failed(error, native, args),
        }
    }

    #[cold]
    fn native_failed(&mut self, error: Error, native: &'static Native, args: &[Value]) -> Result {
        self.signal(error.in_call(native.name(), args))
    }

    #[inline(always)]
    pub(super) fn enter_data(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        tick()?;
        if let Value::Pending(_) = callee {
            let args: Vec<_> = args.iter_mut().map(Value::take).collect();
            return self.then(callee.clone(), |machine, callee| machine.tail_call(callee, args));
        }
        self.language.call_data(self, callee, args).or_else(|error| self.signal(error))
    }
}

/// The result of `callee`, if it has an intrinsic that can give it.
#[inline(always)]
fn quickly(callee: &Value, left: &Value, right: &Value) -> Option<Quick> {
    let Value::Native(native) = callee else { return None };
    native.intrinsic?.apply(left, right)
}

/// Fills the parameters from fewer or more arguments.
#[inline(never)]
fn fit_arguments(routine: &Routine, args: &mut [Value], slots: &mut [Value]) -> Result<()> {
    let most = if routine.surplus == Surplus::Refuse { routine.params } else { ANY };
    if let Err(mut error) = check_arity(&(routine.required..=most), args) {
        error.callee = routine.name.as_deref().map(str::to_owned);
        return Err(error);
    }
    let gathers = routine.surplus == Surplus::Gather;
    let positional = routine.params - usize::from(gathers);
    let mut args = args.iter_mut().map(Value::take);
    slots[..positional].fill_with(|| args.next().unwrap_or(Value::Unset));
    if gathers {
        set(&mut slots[positional], args.collect());
    }
    Ok(())
}

/// Fails as a call with the wrong number of arguments does.
pub fn check_arity(arity: &RangeInclusive<usize>, args: &[Value]) -> Result<()> {
    if arity.contains(&args.len()) { Ok(()) } else { Err(wrong_arity(arity, args)) }
}

/// The culprit is the arguments, as an array.
#[cold]
pub fn wrong_arity(arity: &RangeInclusive<usize>, args: &[Value]) -> Error {
    let (least, most) = (*arity.start(), *arity.end());
    let (wanted, last) = match most {
        ANY => (format!("at least {least}"), least),
        _ if least == most => (least.to_string(), most),
        _ => (format!("{least} to {most}"), most),
    };
    let plural = if last == 1 { "" } else { "s" };
    let message = format!("expected {wanted} argument{plural}, got {}", args.len());
    let mut error = Error::new(Kind::Arity, message).about(args.iter().cloned().collect());
    error.required = least;
    error
}
