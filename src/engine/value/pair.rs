//! Cons cells, and the ways to build lists of them without a second pass or a second copy.

use std::cell::Cell;
use std::mem::{ManuallyDrop, forget};
use std::rc::Rc;

use super::linked::footprint;
use super::{Value, cycles, release};
use crate::engine::limits::{charge, refund};

/// A mutable cons cell.
#[derive(Clone)]
pub struct Pair(pub(super) Rc<PairData>);

/// A `RefCell` would be simpler, but its flag makes every pair a third larger. The parts are
/// dropped by hand, which costs no call for those that are not on the heap.
pub(super) struct PairData(pub ManuallyDrop<Cell<[Value; 2]>>);

const HEAD: usize = 0;
const TAIL: usize = 1;

impl Pair {
    #[inline(always)]
    pub fn new(head: Value, tail: Value) -> Self {
        charge(footprint::<PairData>());
        Self(Rc::new(PairData(ManuallyDrop::new(Cell::new([head, tail])))))
    }

    #[inline(always)]
    pub fn head(&self) -> Value {
        self.read(HEAD)
    }

    #[inline(always)]
    pub fn tail(&self) -> Value {
        self.read(TAIL)
    }

    pub fn set_head(&self, head: Value) {
        cycles::note_store(&self.0, &head);
        self.part(HEAD).set(head);
    }

    pub fn set_tail(&self, tail: Value) {
        cycles::note_store(&self.0, &tail);
        self.part(TAIL).set(tail);
    }

    /// The head and the tail. If nothing else holds the cell they are moved out, and it is spare.
    #[inline(always)]
    pub fn split(self) -> (Value, Value, Spare) {
        if Rc::strong_count(&self.0) > 1 {
            return (self.head(), self.tail(), Spare(None));
        }
        (self.part(HEAD).take(), self.part(TAIL).take(), Spare(Some(self)))
    }

    #[inline(always)]
    fn part(&self, index: usize) -> &Cell<Value> {
        &self.0.0.as_array_of_cells()[index]
    }

    #[inline(always)]
    fn read(&self, index: usize) -> Value {
        let value = self.part(index).take();
        let copy = value.clone();
        self.fill(index, value);
        copy
    }

    /// Stores into a part that holds `Nil`. The collector is not told, so no program may have been
    /// able to reach the cell while it did.
    #[inline(always)]
    fn fill(&self, index: usize, value: Value) {
        forget(self.part(index).replace(value));
    }
}

/// An empty cell that nothing else holds, if there is one, to use in place of a new one.
#[derive(Default)]
pub struct Spare(Option<Pair>);

impl Spare {
    #[inline(always)]
    pub fn cons(self, head: Value, tail: Value) -> Pair {
        let Some(cell) = self.0 else { return Pair::new(head, tail) };
        cell.fill(HEAD, head);
        cell.fill(TAIL, tail);
        cell
    }
}

/// A list that grows at its end.
#[derive(Default)]
pub struct ListBuilder {
    list: Value,
    last: Option<Pair>,
}

impl ListBuilder {
    #[inline(always)]
    pub fn push(&mut self, element: Value, spare: Spare) {
        let cell = spare.cons(element, Value::Nil);
        match self.last.replace(cell.clone()) {
            Some(last) => last.fill(TAIL, Value::Pair(cell)),
            None => self.list = Value::Pair(cell),
        }
    }

    pub fn finish(self) -> Value {
        self.list
    }
}

/// Frees a list in a loop, not by recursion.
impl Drop for PairData {
    #[inline]
    fn drop(&mut self) {
        refund(footprint::<Self>());
        let [head, tail] = self.0.get_mut();
        if head.is_on_heap() {
            release(head.take());
        }
        if tail.is_on_heap() {
            release_tails(tail.take());
        }
    }
}

#[inline]
fn release_tails(mut tail: Value) {
    while let Value::Pair(next) = tail {
        if Rc::strong_count(&next.0) > 1 {
            return;
        }
        tail = next.part(TAIL).take();
    }
    if tail.is_on_heap() { release(tail) } else { forget(tail) }
}
