//! Makes calls: arity, frames, tail calls and the limit on depth.
//!
//! A tail call is left in the machine and stands for itself as `Unset`, which is no program's
//! value. [`Machine::complete`] makes it once the caller's frame is gone.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::code::{Flow, Frame, Jump, Unwind};
use super::function::{Body, Routine};
use super::{ANY, Function, Machine, Native, Surplus};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::limits::{self, tick, with_stack};
use crate::engine::value::{Items, Value};

/// Calls nested this deep check that there is stack left.
const CALLS_PER_STACK_CHECK: usize = 8;

impl Machine {
    /// Calls `callee`, which may move values out of `args`.
    #[inline]
    pub fn call(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        let result = self.enter_counted(callee, args);
        self.complete(result)
    }

    /// Calls `predicate` and says whether its result is true.
    #[inline]
    pub fn test(&mut self, predicate: &Value, args: &mut [Value]) -> Result<bool> {
        let result = self.call(predicate, args)?;
        self.is_true(&result)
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

    fn make_tail_calls(&mut self) -> Result {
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

    fn enter_counted(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        let calls_left = self.calls_left;
        self.calls_left = calls_left.wrapping_sub(1);
        let result = if calls_left.is_multiple_of(CALLS_PER_STACK_CHECK) {
            self.enter_checked(calls_left, callee, args)
        } else {
            self.enter(callee, args)
        };
        self.calls_left = calls_left;
        result
    }

    #[inline(never)]
    fn enter_checked(&mut self, calls_left: usize, callee: &Value, args: &mut [Value]) -> Result {
        if calls_left == 0 {
            let limit = limits::current().depth;
            return Err(limits::passed("call depth", format_args!("{limit} calls")));
        }
        with_stack(|| self.enter(callee, args))
    }

    #[inline(always)]
    fn enter(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        match callee {
            Value::Function(function) => match &function.body {
                Body::Compiled(routine)
                    if routine.slots == args.len() && function.takes_exactly(args.len()) =>
                {
                    self.run(routine, &mut Frame { slots: args, function })
                }
                Body::Compiled(routine) => self.enter_new_frame(function, routine, args),
                Body::Bound(native) => self.enter_bound(native, function.captures(), args),
            },
            Value::Native(native) => self.enter_native(native, args),
            _ => self.enter_data(callee, args),
        }
    }

    #[inline(never)]
    fn enter_new_frame(
        &mut self,
        function: &Rc<Function>,
        routine: &Routine,
        args: &mut [Value],
    ) -> Result {
        let arity = routine.required..=if routine.surplus == Surplus::Refuse {
            routine.params
        } else {
            ANY
        };
        if !arity.contains(&args.len()) {
            return self.signal(wrong_arity(&arity, args));
        }
        let mut run_in = |slots: &mut [Value]| {
            let gather = routine.surplus == Surplus::Gather;
            let positional = routine.params - usize::from(gather);
            let (given, surplus) = args.split_at_mut(positional.min(args.len()));
            slots.iter_mut().zip(given).for_each(|(slot, arg)| std::mem::swap(slot, arg));
            if gather {
                slots[positional] = surplus.iter_mut().map(Value::take).collect();
            }
            self.run(routine, &mut Frame { slots, function })
        };
        match routine.slots {
            0..=4 => run_in(&mut [const { Value::Unset }; 4]),
            5..=10 => run_in(&mut [const { Value::Unset }; 10]),
            slots => run_in(&mut Items::from(vec![Value::Unset; slots])),
        }
    }

    #[inline(always)]
    fn run(&mut self, routine: &Routine, frame: &mut Frame<'_>) -> Result {
        tick()?;
        match routine.body.run(self, frame) {
            Ok(value) => Ok(value),
            unwound => self.finish(unwound, frame),
        }
    }

    /// Turns the end of a function's body into the function's result.
    pub(super) fn finish(&mut self, mut flow: Flow, frame: &mut Frame<'_>) -> Result {
        loop {
            match flow {
                Ok(value) => return Ok(value),
                Err(Unwind::Error(error)) => return Err(error),
                Err(Unwind::Jump) => {}
            }
            flow = match (&mut self.jump, &frame.function.body) {
                (Jump::Return(value), _) => return Ok(value.take()),
                (Jump::Again, Body::Compiled(routine)) => {
                    tick()?;
                    routine.body.run(self, frame)
                }
                _ => unreachable!("`break` and `continue` are compiled only inside loops"),
            };
        }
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

    #[inline]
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

    #[inline]
    pub(super) fn run_native(&mut self, native: &'static Native, args: &mut [Value]) -> Result {
        match (native.run)(self, args) {
            Err(error) => self.native_failed(error, native, args),
            result => result,
        }
    }

    #[cold]
    fn native_failed(&mut self, error: Error, native: &'static Native, args: &[Value]) -> Result {
        self.signal(error.in_call(native.name(), args))
    }

    #[inline(never)]
    fn enter_data(&mut self, callee: &Value, args: &mut [Value]) -> Result {
        tick()?;
        if let Value::Pending(_) = callee {
            let args: Vec<_> = args.iter_mut().map(Value::take).collect();
            return self.then(callee.clone(), |machine, callee| machine.tail_call(callee, args));
        }
        self.language.call_data(self, callee, args).or_else(|error| self.signal(error))
    }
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
