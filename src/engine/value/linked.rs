//! The containers of fixed size: pairs, slots and records.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::{Value, cycles, release};
use crate::engine::limits::{charge, refund};

/// The bytes that an `Rc<T>` allocates.
const fn footprint<T>() -> usize {
    size_of::<T>() + 16
}

/// A mutable cons cell.
#[derive(Clone)]
pub struct Pair(pub(super) Rc<PairData>);

pub(super) struct PairData(pub Cell<[Value; 2]>);

impl Pair {
    #[inline]
    pub fn new(head: Value, tail: Value) -> Self {
        charge(footprint::<PairData>());
        Self(Rc::new(PairData(Cell::new([head, tail]))))
    }

    #[inline]
    pub fn head(&self) -> Value {
        read(self.part(0))
    }

    #[inline]
    pub fn tail(&self) -> Value {
        read(self.part(1))
    }

    pub fn set_head(&self, head: Value) {
        cycles::note_store(&self.0, &head);
        self.part(0).set(head);
    }

    pub fn set_tail(&self, tail: Value) {
        cycles::note_store(&self.0, &tail);
        self.part(1).set(tail);
    }

    #[inline]
    fn part(&self, index: usize) -> &Cell<Value> {
        &self.0.0.as_array_of_cells()[index]
    }
}

/// A `RefCell` would be simpler, but its flag makes every pair a third larger.
#[inline(always)]
fn read(cell: &Cell<Value>) -> Value {
    let value = cell.take();
    // Most reads are of a tail, whose cloning `clone` does not inline.
    let copy =
        if let Value::Pair(pair) = &value { Value::Pair(pair.clone()) } else { value.clone() };
    cell.replace(value).discard();
    copy
}

/// Frees a list in a loop, not by recursion.
impl Drop for PairData {
    #[inline]
    fn drop(&mut self) {
        refund(footprint::<Self>());
        let [head, mut tail] = self.0.take();
        release_part(head);
        while let Value::Pair(next) = tail {
            let Some(unshared) = Rc::into_inner(next.0) else { return };
            let head;
            [head, tail] = unshared.0.take();
            release_part(head);
        }
        release_part(tail);
    }
}

#[inline(always)]
fn release_part(part: Value) {
    if part.is_on_heap() { release(part) } else { part.discard() }
}

/// A shared place that holds one value.
#[derive(Clone)]
pub struct Slot(pub(super) Rc<SlotData>);

pub(super) struct SlotData(pub RefCell<Value>);

impl Slot {
    pub fn new(value: Value) -> Self {
        charge(footprint::<SlotData>());
        Self(Rc::new(SlotData(RefCell::new(value))))
    }

    #[inline]
    pub fn get(&self) -> Value {
        self.0.0.borrow().clone()
    }

    /// Stores `value` and gives back the old one.
    #[inline]
    pub fn replace(&self, value: Value) -> Value {
        cycles::note_store(&self.0, &value);
        self.0.0.replace(value)
    }

    /// A number that no other live slot has.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

impl Drop for SlotData {
    fn drop(&mut self) {
        refund(footprint::<Self>());
        release(self.0.get_mut().take());
    }
}

/// Names a type of [`Record`], or a [`Value::Token`]. Each is a `static`, and equals only itself.
pub struct Tag {
    pub name: &'static str,
    pub(super) by_identity: bool,
}

impl Tag {
    /// For records that are equal when their fields are.
    pub const fn new(name: &'static str) -> Self {
        Self { name, by_identity: false }
    }

    /// For records that equal only themselves.
    pub const fn with_identity(name: &'static str) -> Self {
        Self { name, by_identity: true }
    }
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// A value of a type that one language adds, such as a tuple or a channel.
#[derive(Clone)]
pub struct Record(pub(super) Rc<RecordData>);

pub(super) struct RecordData {
    tag: &'static Tag,
    fields: Box<[Value]>,
}

impl Record {
    pub(super) fn new(tag: &'static Tag, fields: Box<[Value]>) -> Self {
        charge(footprint::<RecordData>() + size_of_val(&*fields));
        Self(Rc::new(RecordData { tag, fields }))
    }

    pub fn tag(&self) -> &'static Tag {
        self.0.tag
    }

    pub fn fields(&self) -> &[Value] {
        &self.0.fields
    }
}

impl Drop for RecordData {
    fn drop(&mut self) {
        refund(footprint::<Self>() + size_of_val(&*self.fields));
        release(std::mem::take(&mut self.fields));
    }
}
