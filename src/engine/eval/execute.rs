//! What each instruction does.

use std::rc::Rc;

use super::code::{
    Binary, Builtin, Instruction, Join, Label, Operand, Read, Routine, Site, Target,
};
use super::frame::{Frame, clear_all, set, shift_all};
use super::function::Body;
use super::intrinsic::Quick;
use super::{Function, Intrinsic, Machine, Native};
use crate::engine::error::Result;
use crate::engine::limits::tick;
use crate::engine::value::{Slot, Value, Word};

impl Machine {
    /// Runs a function on the arguments in its frame. Only the result, in slot 0, is left there.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        function: &Rc<Function>,
        routine: &Routine,
        slots: &mut [Value],
    ) -> Result<()> {
        let ended =
            tick().and_then(|()| self.execute(function, routine, slots, routine.code.len(), 0));
        clear_all(&mut slots[usize::from(ended.is_ok())..routine.slots]);
        ended
    }

    /// Runs the instructions from the label `next` until `end`.
    fn execute(
        &mut self,
        function: &Rc<Function>,
        routine: &Routine,
        slots: &mut [Value],
        mut next: Label,
        end: Label,
    ) -> Result<()> {
        let frame = &mut Frame { slots, function };
        while next > end {
            next -= 1;
            match &routine.code[next] {
                Instruction::Copy { to, from } => frame.copy(self, from, *to)?,
                Instruction::CopyIfSet { to, from, then } => {
                    if !matches!(frame.peek(from), Value::Unset) {
                        frame.copy(self, from, *to)?;
                        next = *then;
                    }
                }
                Instruction::Global { to, global } => frame.set(*to, self.read_global(global)?),
                Instruction::Peek { to, place } => frame.set(*to, frame.get(place)?),
                Instruction::Store { place, from } => {
                    let value = frame.load(self, from)?;
                    frame.replace(place, value)?.discard();
                }
                Instruction::Box { slot } => {
                    let value = frame.slots[*slot].take();
                    frame.set(*slot, Value::Slot(Slot::new(value)));
                }
                Instruction::Update { place, combine, operand, then } => {
                    if self.update(frame, place, combine, operand)? {
                        next = *then;
                    }
                }
                Instruction::Jump(label) => next = *label,
                Instruction::Repeat(label) => {
                    tick()?;
                    next = *label;
                }
                Instruction::Branch { test, otherwise, join } => {
                    next = match frame.peek(test) {
                        Value::Bool(Word::TRUE) => next,
                        Value::Bool(Word::FALSE) => *otherwise,
                        Value::Nil if self.falsehood_is_nil => *otherwise,
                        _ => match self.arrived(frame, test, next + 1, *join)? {
                            Some(test) if self.is_true(&test)? => next,
                            Some(_) => *otherwise,
                            None => join.end,
                        },
                    }
                }
                Instruction::Await { value, join } => {
                    if self.arrived(frame, value, next + 1, *join)?.is_none() {
                        next = join.end;
                    }
                }
                Instruction::Add(it) => next = self.binary(frame, Intrinsic::Add, it, next)?,
                Instruction::Subtract(it) => {
                    next = self.binary(frame, Intrinsic::Subtract, it, next)?
                }
                Instruction::Multiply(it) => {
                    next = self.binary(frame, Intrinsic::Multiply, it, next)?
                }
                Instruction::Remainder(it) => {
                    next = self.binary(frame, Intrinsic::Remainder, it, next)?
                }
                Instruction::Less(it) => next = self.binary(frame, Intrinsic::Less, it, next)?,
                Instruction::AtMost(it) => {
                    next = self.binary(frame, Intrinsic::AtMost, it, next)?
                }
                Instruction::Greater(it) => {
                    next = self.binary(frame, Intrinsic::Greater, it, next)?
                }
                Instruction::AtLeast(it) => {
                    next = self.binary(frame, Intrinsic::AtLeast, it, next)?
                }
                Instruction::Equal(it) => next = self.binary(frame, Intrinsic::Equal, it, next)?,
                Instruction::Unequal(it) => {
                    next = self.binary(frame, Intrinsic::Unequal, it, next)?
                }
                Instruction::Index(it) => next = self.binary(frame, Intrinsic::Index, it, next)?,
                Instruction::Builtin { builtin, site } => {
                    self.call_builtin(frame, builtin, site)?
                }
                Instruction::Call { callee, site } if site.is_tail => {
                    if self.tail_call_from(frame, routine, callee, site)? {
                        next = routine.code.len();
                    }
                }
                Instruction::Call { callee, site } => self.call_from(frame, callee, site)?,
                Instruction::Array(site) => {
                    let array = frame.slots[site.base..][..site.count]
                        .iter_mut()
                        .map(Value::take)
                        .collect();
                    frame.set(site.to, array);
                }
                Instruction::Function { to, routine, captures } => {
                    let captures = captures.iter().map(|capture| frame.load(self, capture));
                    let function =
                        Function::compiled(routine.clone(), captures.collect::<Result<_>>()?);
                    frame.set(*to, Value::Function(function));
                }
            }
        }
        Ok(())
    }

    /// Gives the label to go on from.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn binary(
        &mut self,
        frame: &mut Frame<'_>,
        intrinsic: Intrinsic,
        binary: &Binary,
        next: Label,
    ) -> Result<Label> {
        let Binary { left, right, builtin, site, otherwise } = binary;
        if builtin.redefined().is_none() {
            let operands = (frame.peek(left), frame.peek(right));
            match (intrinsic.apply(operands.0, operands.1), otherwise) {
                (Some(Quick::Bool(holds)), Some(otherwise)) => {
                    return Ok(if holds { next - 1 } else { *otherwise });
                }
                (Some(result), _) => {
                    frame.set(site.to, result.value(self.falsehood_is_nil));
                    return Ok(next);
                }
                (None, _) if let Some(element) = intrinsic.element(operands.0, operands.1) => {
                    frame.done_with(left);
                    frame.set(site.to, element);
                    return Ok(next);
                }
                (None, _) => {}
            }
        }
        self.binary_as_call(frame, binary).map(|()| next)
    }

    #[inline(never)]
    fn binary_as_call(
        &mut self,
        frame: &mut Frame<'_>,
        Binary { left, right, builtin, site, .. }: &Binary,
    ) -> Result<()> {
        frame.copy(self, left, site.base)?;
        frame.copy(self, right, site.base + 1)?;
        self.call_builtin(frame, builtin, site)
    }

    /// Says whether the place had a value to update.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update(
        &mut self,
        frame: &mut Frame<'_>,
        place: &Target,
        combine: &'static Native,
        operand: &Operand,
    ) -> Result<bool> {
        if let (Target::Slot(slot), Some(intrinsic)) = (place, combine.intrinsic)
            && let Some(result) = intrinsic.apply(&frame.slots[*slot], frame.peek(operand))
        {
            frame.set(*slot, result.value(self.falsehood_is_nil));
            return Ok(true);
        }
        self.update_by_call(frame, place, combine, operand)
    }

    #[inline(never)]
    fn update_by_call(
        &mut self,
        frame: &mut Frame<'_>,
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call_builtin(
        &mut self,
        frame: &mut Frame<'_>,
        builtin: &Builtin,
        site: &Site,
    ) -> Result<()> {
        let args = &mut frame.slots[site.base..][..site.count];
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
    fn call_from(&mut self, frame: &mut Frame<'_>, callee: &Operand, site: &Site) -> Result<()> {
        let (below, slots) = frame.slots.split_at_mut(site.base);
        let below = Frame { slots: below, function: frame.function };
        let function = match (callee, below.peek(callee)) {
            (Operand::Closure(None), _) => Some(frame.function),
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
            _ => self.call_elsewhere(frame, callee, site),
        }
    }

    #[inline(never)]
    fn call_elsewhere(
        &mut self,
        frame: &mut Frame<'_>,
        callee: &Operand,
        site: &Site,
    ) -> Result<()> {
        let args = site.base..site.base + site.count;
        let callee = frame.load(self, callee)?;
        let result = self.call(&callee, &mut frame.slots[args.clone()])?;
        clear_all(&mut frame.slots[args]);
        frame.set(site.to, result);
        callee.discard();
        Ok(())
    }

    /// Says whether the callee is the running function, whose frame then holds the new arguments.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tail_call_from(
        &mut self,
        frame: &mut Frame<'_>,
        routine: &Routine,
        callee: &Operand,
        site: &Site,
    ) -> Result<bool> {
        let is_this = matches!(callee, Operand::Closure(None))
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
        let pending_call = self.tail_call(
            callee,
            frame.slots[site.base..][..site.count].iter_mut().map(Value::take),
        )?;
        frame.set(site.to, pending_call);
        Ok(false)
    }

    /// The operand's value. If that is pending, the expression from `start` runs when it arrives, in a
    /// copy of the frame; the copy stays true because a language that can block never assigns.
    #[inline(never)]
    fn arrived(
        &mut self,
        frame: &mut Frame<'_>,
        operand: &Operand,
        start: Label,
        join: Join,
    ) -> Result<Option<Value>> {
        let mut value = frame.load(self, operand)?;
        if self.has_arrived(&mut value) {
            return Ok(Some(value));
        }
        let Body::Compiled(routine) = &frame.function.body else {
            unreachable!("only compiled code has a frame")
        };
        let (function, routine) = (frame.function.clone(), routine.clone());
        let mut slots = frame.slots[..routine.slots].to_vec();
        let slot = if let Operand::Slot(slot, Read::Take) = operand { Some(*slot) } else { None };
        let pending = self.then(value, move |machine, value| {
            slot.inspect(|&slot| slots[slot] = value);
            machine.execute(&function, &routine, &mut slots, start, join.end)?;
            Ok(slots[join.to].take())
        })?;
        frame.set(join.to, pending);
        Ok(None)
    }
}
