//! The calls that compiled code makes, each in the cheapest way that its callee allows.

use std::rc::Rc;

use super::Machine;
use super::code::{Builtin, Operand, Routine, Site, Source};
use super::frame::{Frame, clear_all, set, shift_all};
use super::function::Body;
use crate::engine::error::Result;
use crate::engine::limits::tick;
use crate::engine::value::Value;

impl Machine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_builtin(
        &mut self,
        frame: &mut Frame<'_>,
        builtin: &Builtin,
        site: &Site,
    ) -> Result<()> {
        let args = frame.arguments(site);
        let mut result = match builtin.redefined() {
            None => self.enter_native(builtin.native, args)?,
            Some(global) => {
                let callee = self.read_global(global)?;
                self.tail_call(callee, args.iter_mut().map(Value::take))?
            }
        };
        clear_all(args);
        if !site.is_tail && matches!(result, Value::Unset) {
            result = self.make_tail_calls()?;
        }
        frame.set(site.to, result);
        Ok(())
    }

    /// A compiled function runs in the spare slots, if there are enough, with its arguments in place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call_from(
        &mut self,
        frame: &mut Frame<'_>,
        callee: &Operand,
        site: &Site,
    ) -> Result<()> {
        let (below, slots) = frame.slots.split_at_mut(site.base);
        let below = Frame { slots: below, function: frame.function };
        let function = match (&callee.source, below.peek(callee)) {
            (Source::This, _) => Some(frame.function),
            (_, Value::Function(function)) => Some(function),
            _ => None,
        };
        match function.map(|function| (function, &function.body)) {
            Some((function, Body::Compiled(routine)))
                if routine.takes_exactly(site.count)
                    && routine.slots <= slots.len()
                    && !self.is_due_for_check() =>
            {
                self.depth += 1;
                let ended = self.run(function, routine, slots);
                self.depth -= 1;
                ended?;
                if let Value::Unset = slots[0] {
                    set(&mut slots[0], self.make_tail_calls()?);
                }
                frame.done_with(callee);
                frame.shift(site.base, site.to);
                Ok(())
            }
            _ => self.call_elsewhere(frame.reborrow(), callee, site),
        }
    }

    #[inline(never)]
    fn call_elsewhere(
        &mut self,
        mut frame: Frame<'_>,
        callee: &Operand,
        site: &Site,
    ) -> Result<()> {
        let callee = frame.load(self, callee)?;
        let result = self.call(&callee, frame.arguments(site))?;
        clear_all(frame.arguments(site));
        frame.set(site.to, result);
        callee.discard();
        Ok(())
    }

    /// Says whether the callee is the running function, whose frame then holds the new arguments.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tail_call_from(
        &mut self,
        frame: &mut Frame<'_>,
        routine: &Routine,
        callee: &Operand,
        site: &Site,
    ) -> Result<bool> {
        let is_this = matches!(callee.source, Source::This)
            || matches!(frame.peek(callee), Value::Function(function) if Rc::ptr_eq(function, frame.function));
        if is_this && routine.takes_exactly(site.count) {
            tick()?;
            let (variables, args) = frame.slots.split_at_mut(site.base);
            let (params, locals) = variables.split_at_mut(site.count);
            shift_all(&mut args[..site.count], params);
            clear_all(locals);
            return Ok(true);
        }
        let callee = frame.load(self, callee)?;
        let pending_call =
            self.tail_call(callee, frame.arguments(site).iter_mut().map(Value::take))?;
        frame.set(site.to, pending_call);
        Ok(false)
    }
}
