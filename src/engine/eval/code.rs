//! Compiled code, and the frame that it runs in.

use std::rc::Rc;

use super::{Function, Global, Machine};
use crate::engine::error::Error;
use crate::engine::value::Value;

/// The variables of one call.
pub struct Frame<'a> {
    pub slots: &'a mut [Value],
    pub function: &'a Rc<Function>,
}

/// Why code ended without a value.
pub enum Unwind {
    Error(Error),
    /// The [`Jump`] is in the machine, which keeps this type one pointer wide.
    Jump,
}

/// A transfer of control inside one call.
pub enum Jump {
    Break,
    Continue,
    Return(Value),
    /// The function called itself in tail position, and its frame holds the new arguments.
    Again,
}

impl From<Error> for Unwind {
    #[inline]
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub type Flow<T = Value> = Result<T, Unwind>;

type Closure = dyn Fn(&mut Machine, &mut Frame<'_>) -> Flow;

/// A compiled expression. The simplest kinds run inside their parent, without a call.
pub enum Code {
    Constant(Value),
    Local(usize),
    /// The last read of a local, which moves the value out so that it can stay unshared.
    Move(usize),
    Captured(usize),
    Global(Rc<Global>),
    Closure(Box<Closure>),
}

impl Code {
    pub fn new(run: impl Fn(&mut Machine, &mut Frame<'_>) -> Flow + 'static) -> Self {
        Self::Closure(Box::new(run))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(&self, machine: &mut Machine, frame: &mut Frame<'_>) -> Flow {
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::Local(slot) => Ok(frame.slots[*slot].clone()),
            Self::Move(slot) => Ok(frame.slots[*slot].take()),
            Self::Captured(index) => Ok(frame.function.captures()[*index].clone()),
            Self::Global(global) => Ok(machine.read_global(global)?),
            Self::Closure(run) => run(machine, frame),
        }
    }
}
