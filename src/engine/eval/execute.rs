//! What each instruction does. Calls are in [`super::sites`], and intrinsics in [`super::operations`].
//!
//! The loop holds the common case of each instruction. The rest is out of line, which leaves the
//! processor's registers to the loop.

use std::rc::Rc;

use super::code::{Ahead, Instruction, Join, Label, Operand, Routine, Site, Source};
use super::frame::{Frame, clear, clear_all};
use super::{Function, Intrinsic, Machine};
use crate::engine::error::Result;
use crate::engine::limits::tick;
use crate::engine::value::{Slot, Value, Word};

impl Machine {
    /// Runs a function on the arguments in its frame. Only the result, in slot 0, is left in the
    /// first `size` slots, which must cover the frame.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        function: &Rc<Function>,
        routine: &Routine,
        slots: &mut [Value],
        size: usize,
    ) -> Result<()> {
        let ended = tick().and_then(|()| self.execute(function, slots, &routine.code));
        clear_all(&mut slots[1..size]);
        ended.inspect_err(|_| clear(&mut slots[0]))
    }

    /// Runs a whole function. Having a copy of the loop to itself makes it cheaper to enter.
    #[inline(never)]
    fn execute(
        &mut self,
        function: &Rc<Function>,
        slots: &mut [Value],
        code: &[Instruction],
    ) -> Result<()> {
        self.execute_part(&mut Frame { slots, function }, &mut Ahead::all(code))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn execute_part(&mut self, frame: &mut Frame<'_>, ahead: &mut Ahead<'_>) -> Result<()> {
        use Instruction as Is;
        use Intrinsic as Op;
        while let Some(instruction) = ahead.next() {
            match instruction {
                Is::Copy { to, from } => frame.copy(self, from, *to)?,
                Is::CopyIfSet { from, .. } if matches!(frame.peek(from), Value::Unset) => {}
                Is::CopyIfSet { to, from, then } => {
                    frame.copy(self, from, *to)?;
                    ahead.jump(*then);
                }
                Is::Global { to, global } => match global.get() {
                    Value::Unset => frame.set(*to, self.read_unbound(global)?),
                    value => frame.set(*to, value),
                },
                Is::Peek { to, place } => frame.set(*to, frame.get(place)?),
                Is::Store { place, from } => {
                    let value = frame.load(self, from)?;
                    frame.replace(place, value)?.discard();
                }
                Is::Box { slot } => put_in_box(&mut frame.slots[*slot]),
                Is::Update { place, combine, operand, then } => {
                    if self.update(frame, place, combine, operand)? {
                        ahead.jump(*then);
                    }
                }
                Is::Jump(label) => ahead.jump(*label),
                Is::Repeat(label) => {
                    tick()?;
                    ahead.jump(*label);
                }
                Is::Branch { test, otherwise, join } => match frame.peek(test) {
                    Value::Bool(Word::TRUE) => {}
                    Value::Bool(Word::FALSE) => ahead.jump(*otherwise),
                    Value::Nil if self.falsehood_is_nil => ahead.jump(*otherwise),
                    _ => {
                        let (frame, next) = (frame.reborrow(), ahead.label());
                        ahead.jump(self.when_arrived(frame, test, next, Some(*otherwise), join)?);
                    }
                },
                Is::Await { value, join } => {
                    ahead.jump(self.when_arrived(
                        frame.reborrow(),
                        value,
                        ahead.label(),
                        None,
                        join,
                    )?);
                }
                Is::Add(operation) => self.calculate(frame, Op::Add, operation)?,
                Is::Subtract(operation) => self.calculate(frame, Op::Subtract, operation)?,
                Is::Multiply(operation) => self.calculate(frame, Op::Multiply, operation)?,
                Is::Remainder(operation) => self.calculate(frame, Op::Remainder, operation)?,
                Is::Less(operation) => self.decide(frame, Op::Less, operation, ahead)?,
                Is::AtMost(operation) => self.decide(frame, Op::AtMost, operation, ahead)?,
                Is::Greater(operation) => self.decide(frame, Op::Greater, operation, ahead)?,
                Is::AtLeast(operation) => self.decide(frame, Op::AtLeast, operation, ahead)?,
                Is::Equal(operation) => self.decide(frame, Op::Equal, operation, ahead)?,
                Is::Unequal(operation) => self.decide(frame, Op::Unequal, operation, ahead)?,
                Is::HasIndex(operation) => self.decide(frame, Op::HasIndex, operation, ahead)?,
                Is::IsPair(operation) => self.decide(frame, Op::IsPair, operation, ahead)?,
                Is::IsNil(operation) => self.decide(frame, Op::IsNil, operation, ahead)?,
                Is::Index(operation) => self.select(frame, Op::Index, operation)?,
                Is::Head(operation) => self.select(frame, Op::Head, operation)?,
                Is::Tail(operation) => self.select(frame, Op::Tail, operation)?,
                Is::Cons(operation) => self.cons(frame.reborrow(), operation)?,
                Is::Builtin { builtin, site } => self.call_builtin(frame, builtin, site)?,
                Is::Call { callee, site } => self.call_from(frame, callee, site)?,
                Is::TailCall { callee, site } => {
                    if self.tail_call_from(frame, callee, site)? {
                        ahead.restart();
                    }
                }
                Is::Array(site) => make_array(frame.reborrow(), site),
                Is::Function { to, routine, captures } => {
                    self.make_function(frame.reborrow(), *to, routine, captures)?;
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn make_function(
        &mut self,
        mut frame: Frame<'_>,
        to: usize,
        routine: &Rc<Routine>,
        captures: &[Operand],
    ) -> Result<()> {
        let captures = captures.iter().map(|capture| frame.load(self, capture));
        let function = Function::compiled(routine.clone(), captures.collect::<Result<_>>()?);
        frame.set(to, Value::Function(function));
        Ok(())
    }

    /// Goes on at `next`, or at `otherwise` if there is one and the operand is false. If the operand is
    /// pending, the instruction runs again when it arrives, in a copy of the frame; the copy stays
    /// true because a language that can block never assigns.
    #[inline(never)]
    fn when_arrived(
        &mut self,
        mut frame: Frame<'_>,
        operand: &Operand,
        next: Label,
        otherwise: Option<Label>,
        &join: &Join,
    ) -> Result<Label> {
        let mut value = frame.load(self, operand)?;
        if self.has_arrived(&mut value) {
            let label = match otherwise {
                Some(otherwise) if !self.is_true(&value)? => otherwise,
                _ => next,
            };
            value.discard();
            return Ok(label);
        }
        let function = frame.function.clone();
        let mut slots = frame.slots[..function.routine().slots].to_vec();
        let taken = matches!(operand.source, Source::LastRead).then_some(operand.slot);
        let pending = self.then(value, move |machine, value| {
            taken.inspect(|&slot| slots[slot] = value);
            let ahead = &mut Ahead::between(&function.routine().code, next + 1, join.end);
            machine.execute_part(&mut Frame { slots: &mut slots, function: &function }, ahead)?;
            Ok(slots[join.to].take())
        })?;
        frame.set(join.to, pending);
        Ok(join.end)
    }
}

#[inline(never)]
fn put_in_box(slot: &mut Value) {
    *slot = Value::Slot(Slot::new(slot.take()));
}

#[inline(never)]
fn make_array(mut frame: Frame<'_>, site: &Site) {
    let array = frame.arguments(site).iter_mut().map(Value::take).collect();
    frame.set(site.to, array);
}
