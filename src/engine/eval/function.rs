//! Functions as values: compiled code or a library function, with the values it closed over.

use std::rc::Rc;

use super::code::Code;
use super::{Native, Surplus};
use crate::engine::limits::{charge, refund};
use crate::engine::value::{Value, release};

/// A compiled function body and the shape of its frame.
pub(super) struct Routine {
    pub body: Code,
    pub slots: usize,
    pub params: usize,
    pub required: usize,
    pub surplus: Surplus,
}

pub(super) enum Body {
    Compiled(Rc<Routine>),
    /// The captures are its first arguments.
    Bound(&'static Native),
}

/// A closure.
pub struct Function {
    pub(super) body: Body,
    captures: Box<[Value]>,
}

impl Function {
    pub(super) fn new(body: Body, captures: Box<[Value]>) -> Rc<Self> {
        let function = Self { body, captures };
        charge(function.bytes());
        Rc::new(function)
    }

    pub(super) fn compiled(routine: Rc<Routine>, captures: Box<[Value]>) -> Rc<Self> {
        Self::new(Body::Compiled(routine), captures)
    }

    #[inline]
    pub fn captures(&self) -> &[Value] {
        &self.captures
    }

    /// Whether its body is a constant, so that it gives the same value for any arguments.
    pub fn is_constant(&self) -> bool {
        matches!(&self.body, Body::Compiled(routine) if matches!(routine.body, Code::Constant(_)))
    }

    /// Whether `count` arguments fill the parameters one for one.
    #[inline]
    pub(super) fn takes_exactly(&self, count: usize) -> bool {
        matches!(&self.body, Body::Compiled(routine) if routine.params == count && routine.surplus != Surplus::Gather)
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + 16 + size_of_val(self.captures())
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        refund(self.bytes());
        release(std::mem::take(&mut self.captures));
    }
}

impl Drop for Routine {
    fn drop(&mut self) {
        release(std::mem::replace(&mut self.body, Code::Local(0)));
    }
}
