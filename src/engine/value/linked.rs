//! The containers of fixed size besides pairs: slots and records.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Value, cycles, release};
use crate::engine::limits::{charge, refund};

/// The bytes that an `Rc<T>` allocates.
pub(super) const fn footprint<T>() -> usize {
    size_of::<T>() + 16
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
    #[inline(always)]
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
