//! The instructions that have an [`Intrinsic`], and call their builtin only when that will not do.

use super::code::{Ahead, Operand, Operation, Target};
use super::frame::Frame;
use super::intrinsic::Quick;
use super::{Intrinsic, Machine, Native};
use crate::engine::error::Result;
use crate::engine::value::Value;

impl Machine {
    /// Arithmetic.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn calculate(
        &mut self,
        frame: &mut Frame<'_>,
        intrinsic: Intrinsic,
        operation: &Operation,
    ) -> Result<()> {
        let Operation { left, right, builtin, site, .. } = operation;
        if builtin.redefined().is_none()
            && let Some(result) = intrinsic.apply(frame.peek(left), frame.peek(right))
        {
            frame.set(site.to, result.value(false));
            return Ok(());
        }
        self.operate_by_call(frame.reborrow(), operation)
    }

    /// A comparison or a test of type, which also does the work of a branch that follows it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn decide(
        &mut self,
        frame: &mut Frame<'_>,
        intrinsic: Intrinsic,
        operation: &Operation,
        ahead: &mut Ahead<'_>,
    ) -> Result<()> {
        let Operation { left, right, builtin, site, otherwise } = operation;
        if builtin.redefined().is_none()
            && let Some(holds) = intrinsic.holds(frame.peek(left), frame.peek(right))
        {
            if intrinsic.takes_container() {
                frame.done_with(left);
            }
            match otherwise {
                Some(_) if holds => _ = ahead.next(),
                Some(otherwise) => ahead.jump(*otherwise),
                None => frame.set(site.to, Quick::Bool(holds).value(self.falsehood_is_nil)),
            }
            return Ok(());
        }
        self.operate_by_call(frame.reborrow(), operation)
    }

    /// Reading a part of a container.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn select(
        &mut self,
        frame: &mut Frame<'_>,
        intrinsic: Intrinsic,
        operation: &Operation,
    ) -> Result<()> {
        let Operation { left, right, builtin, site, .. } = operation;
        if builtin.redefined().is_none()
            && let Some(element) = intrinsic.element(frame.peek(left), frame.peek(right))
        {
            frame.done_with(left);
            frame.done_with(right);
            frame.set(site.to, element);
            return Ok(());
        }
        self.operate_by_call(frame.reborrow(), operation)
    }

    #[inline(never)]
    pub(super) fn cons(&mut self, mut frame: Frame<'_>, operation: &Operation) -> Result<()> {
        let Operation { left, right, builtin, site, .. } = operation;
        if builtin.redefined().is_some() {
            return self.operate_by_call(frame, operation);
        }
        let pair = Value::cons(frame.load(self, left)?, frame.load(self, right)?);
        frame.set(site.to, pair);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn operate_by_call(&mut self, mut frame: Frame<'_>, operation: &Operation) -> Result<()> {
        let Operation { left, right, builtin, site, .. } = operation;
        frame.copy(self, left, site.base)?;
        if site.count > 1 {
            frame.copy(self, right, site.base + 1)?;
        }
        self.call_builtin(&mut frame, builtin, site)
    }

    /// Says whether the place had a value to update.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn update(
        &mut self,
        frame: &mut Frame<'_>,
        place: &Target,
        combine: &'static Native,
        operand: &Operand,
    ) -> Result<bool> {
        if let (Target::Slot(slot), Some(Intrinsic::Add)) = (place, combine.intrinsic)
            && let Some(result) = Intrinsic::Add.apply(&frame.slots[*slot], frame.peek(operand))
        {
            frame.set(*slot, result.value(self.falsehood_is_nil));
            return Ok(true);
        }
        self.update_by_call(frame.reborrow(), place, combine, operand)
    }

    #[inline(never)]
    fn update_by_call(
        &mut self,
        mut frame: Frame<'_>,
        place: &Target,
        combine: &'static Native,
        operand: &Operand,
    ) -> Result<bool> {
        if let Value::Unset = frame.get(place)? {
            return Ok(false);
        }
        let operand = frame.load(self, operand)?;
        let mut args = [frame.replace(place, Value::Unset)?, operand];
        match self.call(&combine.into(), &mut args) {
            Ok(new) => frame.replace(place, new).map(|_| true),
            Err(error) => frame.replace(place, args[0].take()).and(Err(error)),
        }
    }
}
