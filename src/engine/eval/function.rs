//! Functions as values: compiled code or a library function, with the values it closed over.

use std::rc::Rc;

use super::Native;
use super::code::Routine;
use crate::engine::limits::{charge, refund};
use crate::engine::value::{Value, release};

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

    /// The code of a function that is running in a frame.
    #[inline(always)]
    pub(super) fn routine(&self) -> &Routine {
        match &self.body {
            Body::Compiled(routine) => routine,
            Body::Bound(_) => unreachable!("only compiled code has a frame"),
        }
    }

    #[inline]
    pub fn captures(&self) -> &[Value] {
        &self.captures
    }

    /// The name that its lowering gave it, or that of the library function that it calls.
    pub fn name(&self) -> Option<&str> {
        match &self.body {
            Body::Compiled(routine) => routine.name.as_deref(),
            Body::Bound(native) => Some(native.name()),
        }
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
