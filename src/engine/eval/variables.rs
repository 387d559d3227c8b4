//! Where the function being compiled finds each variable, and which of them it reads again.

use std::rc::Rc;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::code::{Operand, Source, Target};
use super::expr::{Home, Node, Place, Var};
use crate::engine::value::Value;

/// The slots that may be read later. Those past the last bit always may.
#[derive(Clone, Copy)]
pub struct Live(u128);

impl Live {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u128::MAX);

    fn bit(slot: usize) -> u128 {
        if slot < u128::BITS as usize { 1 << slot } else { 0 }
    }

    fn holds(self, slot: usize) -> bool {
        !self.0 & Self::bit(slot) == 0
    }

    /// Notes a read, and says whether it is the last.
    pub fn read(&mut self, slot: usize) -> bool {
        let last = !self.holds(slot);
        self.0 |= Self::bit(slot);
        last
    }

    pub fn overwrite(&mut self, slot: usize) {
        self.0 &= !Self::bit(slot);
    }

    pub fn include(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

pub struct Variables {
    /// How many functions enclose this one.
    pub level: usize,
    pub live: Live,
    captures: IndexMap<usize, Var, FixedState>,
}

impl Variables {
    pub fn new(level: usize) -> Self {
        Self { level, live: Live::NONE, captures: IndexMap::default() }
    }

    /// The variables of enclosing functions that this one uses, in the order of their numbers.
    pub fn captured(&self) -> impl Iterator<Item = &Var> {
        self.captures.values()
    }

    /// The value of `node`, if that takes no code. This counts as the read.
    pub fn operand(&mut self, node: &Node) -> Option<Operand> {
        match node {
            Node::Constant(value) => Some(Operand::constant(value.clone())),
            Node::Get(var) if !var.is_boxed() => Some(self.holder(var)),
            Node::GetOr(var, otherwise) if !var.is_boxed() && var.0.level.get() == self.level => {
                let (Home::Slot(slot), Node::Global(global)) =
                    (var.0.home.get(), otherwise.simplified())
                else {
                    return None;
                };
                // A last read takes code, which can move the value out.
                self.live
                    .holds(slot)
                    .then(|| Operand { slot, source: Source::SlotOr(global.clone()) })
            }
            _ => None,
        }
    }

    /// What a closure would capture: the value, or the box of a boxed variable.
    pub fn holder(&mut self, var: &Var) -> Operand {
        match var.0.home.get() {
            Home::Nowhere => Operand::constant(Value::Unset),
            _ if var.0.level.get() != self.level => Operand::elsewhere(Source::Captured(
                self.captures.insert_full(Rc::as_ptr(&var.0).addr(), var.clone()).0,
            )),
            Home::This => Operand::elsewhere(Source::This),
            Home::Slot(slot) if self.live.read(slot) && !var.is_boxed() => Operand::take(slot),
            Home::Slot(slot) => Operand::slot(slot),
        }
    }

    pub fn target(&mut self, place: &Place) -> Target {
        match place {
            Place::Global(global) => Target::Global(global.clone()),
            Place::Local(var) if var.is_boxed() => Target::Boxed(self.holder(var)),
            Place::Local(var) => Target::Slot(own_slot(var)),
        }
    }
}

pub fn own_slot(var: &Var) -> usize {
    match var.0.home.get() {
        Home::Slot(slot) => slot,
        Home::Nowhere | Home::This => unreachable!("a lowering assigned an undeclared variable"),
    }
}
