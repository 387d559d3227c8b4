//! The slots of one call, and how values move in and out of them.

use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::code::{Operand, Site, Source, Target};
use super::{Function, Machine};
use crate::engine::error::Result;
use crate::engine::value::Value;

pub struct Frame<'a> {
    /// The call's own slots, and after them any spare ones for the calls that it makes.
    pub slots: &'a mut [Value],
    pub function: &'a Rc<Function>,
}

/// Stores `value`, and drops what the slot held.
#[inline(always)]
pub fn set(slot: &mut Value, value: Value) {
    if slot.is_on_heap() {
        replace_on_heap(slot, value);
    } else {
        std::mem::forget(std::mem::replace(slot, value));
    }
}

#[inline(never)]
fn replace_on_heap(slot: &mut Value, value: Value) {
    std::mem::replace(slot, value).discard();
}

/// Makes sure that the slot holds nothing on the heap.
#[inline(always)]
pub fn clear(slot: &mut Value) {
    if slot.is_on_heap() {
        slot.take().discard();
    }
}

/// Moves values to as many other slots.
#[inline(always)]
pub fn shift_all(from: &mut [Value], to: &mut [Value]) {
    for (from, to) in from.iter_mut().zip(to) {
        set(to, from.take());
    }
}

#[inline(always)]
pub fn clear_all(slots: &mut [Value]) {
    for slot in slots {
        clear(slot);
    }
}

impl Frame<'_> {
    /// A copy for code that is not inlined, which lets this one stay in registers.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Frame<'_> {
        Frame { slots: self.slots, function: self.function }
    }

    #[inline(always)]
    pub fn arguments(&mut self, site: &Site) -> &mut [Value] {
        &mut self.slots[site.base..][..site.count]
    }

    /// The operand's value, left where it is. It is `Unset` if it takes [`Self::load`] to find.
    #[inline(always)]
    pub fn peek<'a>(&'a self, operand: &'a Operand) -> &'a Value {
        self.slots.get(operand.slot).unwrap_or_else(|| match &operand.source {
            Source::Constant(value) => value,
            Source::Captured(index) => &self.function.captures()[*index],
            _ => &Value::Unset,
        })
    }

    #[inline(always)]
    pub fn load(&mut self, machine: &mut Machine, operand: &Operand) -> Result {
        match self.load_at_hand(operand) {
            Some(value) => Ok(value),
            None => self.reborrow().load_elsewhere(machine, operand),
        }
    }

    /// The operand's value, if [`Self::peek`] can find it.
    #[inline(always)]
    fn load_at_hand(&mut self, operand: &Operand) -> Option<Value> {
        if let Source::LastRead = operand.source {
            return Some(self.slots[operand.slot].take());
        }
        match self.peek(operand) {
            Value::Unset => None,
            value => Some(value.clone()),
        }
    }

    #[cold]
    fn load_elsewhere(self, machine: &mut Machine, operand: &Operand) -> Result {
        match &operand.source {
            Source::SlotOr(global) => machine.read_global(global),
            Source::This => Ok(Value::Function(self.function.clone())),
            _ => Ok(Value::Unset),
        }
    }

    #[inline(always)]
    pub fn copy(&mut self, machine: &mut Machine, from: &Operand, to: usize) -> Result<()> {
        match self.load_at_hand(from) {
            Some(value) => self.set(to, value),
            None => {
                let value = self.reborrow().load_elsewhere(machine, from)?;
                self.set(to, value);
            }
        }
        Ok(())
    }

    /// Ends the use of an operand that was only peeked at.
    #[inline(always)]
    pub fn done_with(&mut self, operand: &Operand) {
        if let Source::LastRead = operand.source {
            clear(&mut self.slots[operand.slot]);
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, value: Value) {
        // With nothing to drop if indexing panics, the value can stay in registers.
        let value = ManuallyDrop::new(value);
        set(&mut self.slots[slot], ManuallyDrop::into_inner(value));
    }

    #[inline(always)]
    pub fn get(&self, place: &Target) -> Result {
        Ok(match place {
            Target::Slot(slot) => self.slots[*slot].clone(),
            Target::Boxed(holder) => self.peek(holder).slot()?.get(),
            Target::Global(global) => global.get(),
        })
    }

    /// Stores `value` and gives back the old one.
    #[inline(always)]
    pub fn replace(&mut self, place: &Target, value: Value) -> Result {
        Ok(match place {
            Target::Slot(slot) => std::mem::replace(&mut self.slots[*slot], value),
            Target::Boxed(holder) => self.peek(holder).slot()?.replace(value),
            Target::Global(global) => global.replace(value),
        })
    }
}
