//! The calls that compiled code makes, each in the cheapest way that its callee allows.

use std::rc::Rc;

use super::Machine;
use super::code::{Builtin, Operand, Site, Source};
use super::frame::{Frame, clear_all, shift_all};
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
        if builtin.redefined().is_some() || self.scheduler.any_pending {
            return self.call_builtin_with_care(frame.reborrow(), builtin, site);
        }
        tick()?;
        let args = frame.arguments(site);
        let result = self.run_native(builtin.native, args)?;
        clear_all(args);
        self.deliver(frame, site, result)
    }

    /// The builtin may have been redefined, and its arguments may be pending.
    #[cold]
    #[inline(never)]
    fn call_builtin_with_care(
        &mut self,
        mut frame: Frame<'_>,
        builtin: &Builtin,
        site: &Site,
    ) -> Result<()> {
        let args = frame.arguments(site);
        let result = match builtin.redefined() {
            None => self.enter_native(builtin.native, args)?,
            Some(global) => {
                let callee = self.read_global(global)?;
                self.tail_call(callee, args.iter_mut().map(Value::take))?
            }
        };
        clear_all(args);
        self.deliver(&mut frame, site, result)
    }

    /// Stores a call's result, after any tail call that it stands for unless that can be passed on.
    #[inline(always)]
    fn deliver(&mut self, frame: &mut Frame<'_>, site: &Site, result: Value) -> Result<()> {
        match result {
            Value::Unset if !site.is_tail => frame.set(site.to, self.make_tail_calls()?),
            result => frame.set(site.to, result),
        }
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
                if routine.exact_count == site.count
                    && routine.slots <= slots.len()
                    && !self.is_due_for_check() =>
            {
                self.depth += 1;
                let ended = self.run(function, routine, slots, routine.slots);
                self.depth -= 1;
                ended?;
                let result = slots[0].take();
                frame.done_with(callee);
                self.deliver(frame, site, result)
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
        let (below, args) = frame.slots.split_at_mut(site.base);
        let (mut below, args) =
            (Frame { slots: below, function: frame.function }, &mut args[..site.count]);
        let result = match below.peek(callee) {
            Value::Unset => {
                let callee = below.load(self, callee)?;
                self.call(&callee, args)?
            }
            callee @ (Value::Function(_) | Value::Native(_)) => self.call(callee, args)?,
            data => self.enter_data(data, args)?,
        };
        clear_all(args);
        below.done_with(callee);
        self.deliver(&mut frame, site, result)
    }

    /// Says whether the callee is the running function, whose frame then holds the new arguments.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tail_call_from(
        &mut self,
        frame: &mut Frame<'_>,
        callee: &Operand,
        site: &Site,
    ) -> Result<bool> {
        let is_this = matches!(callee.source, Source::This)
            || matches!(frame.peek(callee), Value::Function(function) if Rc::ptr_eq(function, frame.function));
        if is_this && frame.function.routine().exact_count == site.count {
            tick()?;
            let (variables, args) = frame.slots.split_at_mut(site.base);
            let (params, locals) = variables.split_at_mut(site.count);
            shift_all(&mut args[..site.count], params);
            clear_all(locals);
            return Ok(true);
        }
        self.tail_call_elsewhere(frame.reborrow(), callee, site).map(|()| false)
    }

    #[inline(never)]
    fn tail_call_elsewhere(
        &mut self,
        mut frame: Frame<'_>,
        callee: &Operand,
        site: &Site,
    ) -> Result<()> {
        let callee = frame.load(self, callee)?;
        let pending_call =
            self.tail_call(callee, frame.arguments(site).iter_mut().map(Value::take))?;
        frame.set(site.to, pending_call);
        Ok(())
    }
}
