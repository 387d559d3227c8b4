//! What each instruction does. Those that call are in [`super::sites`].

use std::rc::Rc;

use super::code::{Binary, Instruction, Join, Label, Operand, Routine, Site, Source, Target};
use super::frame::{Frame, clear_all};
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
        use Instruction as Is;
        let (frame, code) = (&mut Frame { slots, function }, &routine.code[..]);
        while next > end {
            next -= 1;
            match &code[next] {
                Is::Copy { to, from } => frame.copy(self, from, *to)?,
                Is::CopyIfSet { from, .. } if matches!(frame.peek(from), Value::Unset) => {}
                Is::CopyIfSet { to, from, then } => {
                    frame.copy(self, from, *to)?;
                    next = *then;
                }
                Is::Global { to, global } => frame.set(*to, self.read_global(global)?),
                Is::Peek { to, place } => frame.set(*to, frame.get(place)?),
                Is::Store { place, from } => {
                    let value = frame.load(self, from)?;
                    frame.replace(place, value)?.discard();
                }
                Is::Box { slot } => put_in_box(&mut frame.slots[*slot]),
                Is::Update { place, combine, operand, then } => {
                    if self.update(frame, place, combine, operand)? {
                        next = *then;
                    }
                }
                Is::Jump(label) => next = *label,
                Is::Repeat(label) => {
                    tick()?;
                    next = *label;
                }
                Is::Branch { test, otherwise, join } => {
                    next = match frame.peek(test) {
                        Value::Bool(Word::TRUE) => next,
                        Value::Bool(Word::FALSE) => *otherwise,
                        Value::Nil if self.falsehood_is_nil => *otherwise,
                        _ => self.when_arrived(
                            frame.reborrow(),
                            test,
                            next,
                            Some(*otherwise),
                            *join,
                        )?,
                    }
                }
                Is::Await { value, join } => {
                    next = self.when_arrived(frame.reborrow(), value, next, None, *join)?;
                }
                Is::Add(it) => self.binary(frame, Intrinsic::Add, it, &mut next)?,
                Is::Subtract(it) => self.binary(frame, Intrinsic::Subtract, it, &mut next)?,
                Is::Multiply(it) => self.binary(frame, Intrinsic::Multiply, it, &mut next)?,
                Is::Remainder(it) => self.binary(frame, Intrinsic::Remainder, it, &mut next)?,
                Is::Less(it) => self.binary(frame, Intrinsic::Less, it, &mut next)?,
                Is::AtMost(it) => self.binary(frame, Intrinsic::AtMost, it, &mut next)?,
                Is::Greater(it) => self.binary(frame, Intrinsic::Greater, it, &mut next)?,
                Is::AtLeast(it) => self.binary(frame, Intrinsic::AtLeast, it, &mut next)?,
                Is::Equal(it) => self.binary(frame, Intrinsic::Equal, it, &mut next)?,
                Is::Unequal(it) => self.binary(frame, Intrinsic::Unequal, it, &mut next)?,
                Is::Index(it) => self.binary(frame, Intrinsic::Index, it, &mut next)?,
                Is::Builtin { builtin, site } => self.call_builtin(frame, builtin, site)?,
                Is::Call { callee, site } if site.is_tail => {
                    if self.tail_call_from(frame, routine, callee, site)? {
                        next = code.len();
                    }
                }
                Is::Call { callee, site } => self.call_from(frame, callee, site)?,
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn binary(
        &mut self,
        frame: &mut Frame<'_>,
        intrinsic: Intrinsic,
        binary: &Binary,
        next: &mut Label,
    ) -> Result<()> {
        let Binary { left, right, builtin, site, otherwise } = binary;
        if builtin.redefined().is_some() {
            return self.binary_as_call(frame.reborrow(), binary);
        }
        let operands = (frame.peek(left), frame.peek(right));
        match (intrinsic.apply(operands.0, operands.1), otherwise) {
            (Some(Quick::Bool(true)), Some(_)) => *next -= 1,
            (Some(Quick::Bool(false)), Some(otherwise)) => *next = *otherwise,
            (Some(result), _) => frame.set(site.to, result.value(self.falsehood_is_nil)),
            (None, _) if let Some(element) = intrinsic.element(operands.0, operands.1) => {
                frame.done_with(left);
                frame.done_with(right);
                frame.set(site.to, element);
            }
            (None, _) => self.binary_as_call(frame.reborrow(), binary)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn binary_as_call(
        &mut self,
        mut frame: Frame<'_>,
        Binary { left, right, builtin, site, .. }: &Binary,
    ) -> Result<()> {
        frame.copy(self, left, site.base)?;
        frame.copy(self, right, site.base + 1)?;
        self.call_builtin(&mut frame, builtin, site)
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
        join: Join,
    ) -> Result<Label> {
        let mut value = frame.load(self, operand)?;
        if self.has_arrived(&mut value) {
            return Ok(match otherwise {
                Some(otherwise) if !self.is_true(&value)? => otherwise,
                _ => next,
            });
        }
        let Body::Compiled(routine) = &frame.function.body else {
            unreachable!("only compiled code has a frame")
        };
        let (function, routine) = (frame.function.clone(), routine.clone());
        let mut slots = frame.slots[..routine.slots].to_vec();
        let taken = matches!(operand.source, Source::LastRead).then_some(operand.slot);
        let pending = self.then(value, move |machine, value| {
            taken.inspect(|&slot| slots[slot] = value);
            machine.execute(&function, &routine, &mut slots, next + 1, join.end)?;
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
