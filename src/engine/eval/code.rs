//! Compiled code: instructions on the numbered slots of a frame.
//!
//! A frame holds the parameters, the other variables, and then temporaries. A call's arguments are
//! the last temporaries in use, and become the first slots of the callee's frame, which leaves its
//! result in its slot 0.

use std::rc::Rc;

use super::{Global, Intrinsic, Native, Surplus};
use crate::engine::limits::refund;
use crate::engine::value::{Text, Value, release};

/// A compiled function body and the shape of its frame. Its code counts against the memory limit.
pub struct Routine {
    pub name: Option<Text>,
    /// Stored as they were compiled, last to first.
    pub code: Vec<Instruction>,
    pub slots: usize,
    /// Whether its frame is small and it calls only the library, so that it has no use for more.
    pub is_small_leaf: bool,
    /// The number of arguments that fill the parameters one for one, or else `usize::MAX`.
    pub exact_count: usize,
    pub params: usize,
    pub required: usize,
    pub surplus: Surplus,
}

/// The most slots that a frame on the stack has.
pub const SMALL_FRAME: usize = 5;

impl Drop for Routine {
    fn drop(&mut self) {
        refund(size_of_val(&self.code[..]));
        release(std::mem::take(&mut self.code));
    }
}

/// A place in the code, as the number of instructions after it. The end is 0.
pub type Label = usize;

/// A value that is at hand without running any code.
#[derive(Clone)]
pub struct Operand {
    /// Past every frame if the value is in no slot, so that one comparison finds those that are.
    pub slot: usize,
    pub source: Source,
}

#[derive(Clone)]
#[repr(u8)]
pub enum Source {
    Slot,
    /// The last read of the slot, which moves the value out so that it can stay unshared.
    LastRead,
    /// The slot, or while that is `Unset`, the global.
    SlotOr(Rc<Global>),
    Constant(Value),
    Captured(usize),
    /// The running function.
    This,
}

impl Operand {
    pub fn slot(slot: usize) -> Self {
        Self { slot, source: Source::Slot }
    }

    pub fn take(slot: usize) -> Self {
        Self { slot, source: Source::LastRead }
    }

    pub fn constant(value: Value) -> Self {
        Self::elsewhere(Source::Constant(value))
    }

    pub fn elsewhere(source: Source) -> Self {
        Self { slot: usize::MAX, source }
    }
}

/// A place that is assigned.
#[derive(Clone)]
pub enum Target {
    Slot(usize),
    /// The operand gives the box that closures share.
    Boxed(Operand),
    Global(Rc<Global>),
}

/// A library function, and the global that named it, which a program may yet redefine.
#[derive(Clone)]
pub struct Builtin {
    pub native: &'static Native,
    pub global: Option<Rc<Global>>,
}

impl Builtin {
    #[inline(always)]
    pub fn redefined(&self) -> Option<&Rc<Global>> {
        self.global.as_ref().filter(|global| global.builtin().is_none())
    }
}

/// Where a call finds its arguments and leaves its result.
#[derive(Clone, Copy)]
pub struct Site {
    /// The slot of the first argument.
    pub base: usize,
    pub count: usize,
    pub to: usize,
    pub is_tail: bool,
}

/// Where an expression ends, and the slot that then holds its value.
#[derive(Clone, Copy)]
pub struct Join {
    pub end: Label,
    pub to: usize,
}

/// A call of a builtin, which is skipped if its intrinsic can give the result.
pub struct Operation {
    pub left: Operand,
    /// `Nil` if there is only one operand.
    pub right: Operand,
    pub builtin: Builtin,
    pub site: Site,
    /// If the next instruction only branches on the result, where it goes when that is false.
    pub otherwise: Option<Label>,
}

#[repr(u8)]
pub enum Instruction {
    Copy {
        to: usize,
        from: Operand,
    },
    /// Copies and jumps, unless the value is `Unset`.
    CopyIfSet {
        to: usize,
        from: Operand,
        then: Label,
    },
    /// Reads a global that must have a value.
    Global {
        to: usize,
        global: Rc<Global>,
    },
    /// Reads a place, which may be `Unset`.
    Peek {
        to: usize,
        place: Target,
    },
    Store {
        place: Target,
        from: Operand,
    },
    /// Puts a slot's value in a new box.
    Box {
        slot: usize,
    },
    /// Combines a place's value with an operand and jumps, unless the place is `Unset`.
    Update {
        place: Target,
        combine: &'static Native,
        operand: Operand,
        then: Label,
    },
    Jump(Label),
    /// A jump backwards, which counts against the time limit.
    Repeat(Label),
    /// Jumps if the test is false. While it is pending, so is the whole expression.
    Branch {
        test: Operand,
        otherwise: Label,
        join: Join,
    },
    /// Goes on when the value has arrived. Until then the whole expression is pending.
    Await {
        value: Operand,
        join: Join,
    },
    // Each intrinsic is an instruction of its own, which saves asking again which it is.
    Add(Operation),
    Subtract(Operation),
    Multiply(Operation),
    Remainder(Operation),
    Less(Operation),
    AtMost(Operation),
    Greater(Operation),
    AtLeast(Operation),
    Equal(Operation),
    Unequal(Operation),
    Index(Operation),
    HasIndex(Operation),
    Cons(Operation),
    Head(Operation),
    Tail(Operation),
    IsPair(Operation),
    IsNil(Operation),
    /// The compiler has checked the number of arguments.
    Builtin {
        builtin: Builtin,
        site: Site,
    },
    Call {
        callee: Operand,
        site: Site,
    },
    TailCall {
        callee: Operand,
        site: Site,
    },
    Array(Site),
    Function {
        to: usize,
        routine: Rc<Routine>,
        captures: Box<[Operand]>,
    },
}

impl Instruction {
    pub fn intrinsic(intrinsic: Intrinsic, operation: Operation) -> Self {
        macro_rules! same_name {
            ($($name:ident)*) => { match intrinsic { $(Intrinsic::$name => Self::$name(operation),)* } };
        }
        same_name!(Add Subtract Multiply Remainder Less AtMost Greater AtLeast Equal Unequal Index HasIndex Cons Head Tail IsPair IsNil)
    }

    /// The operation, if it is one that gives a truth value.
    pub fn predicate(&mut self) -> Option<&mut Operation> {
        match self {
            Self::Less(operation)
            | Self::AtMost(operation)
            | Self::Greater(operation)
            | Self::AtLeast(operation)
            | Self::Equal(operation)
            | Self::Unequal(operation)
            | Self::HasIndex(operation)
            | Self::IsPair(operation)
            | Self::IsNil(operation) => Some(operation),
            _ => None,
        }
    }
}

/// The instructions that are yet to run. As code is stored last to first, they are read backwards.
pub struct Ahead<'a> {
    code: &'a [Instruction],
    end: Label,
    rest: std::slice::Iter<'a, Instruction>,
}

impl<'a> Ahead<'a> {
    #[inline(always)]
    pub fn all(code: &'a [Instruction]) -> Self {
        Self { code, end: 0, rest: code.iter() }
    }

    #[inline(always)]
    pub fn between(code: &'a [Instruction], start: Label, end: Label) -> Self {
        Self { code, end, rest: code[end..start].iter() }
    }

    pub fn label(&self) -> Label {
        self.end + self.rest.len()
    }

    #[inline(always)]
    pub fn jump(&mut self, label: Label) {
        self.rest = self.code[self.end..label.max(self.end)].iter();
    }

    #[inline(always)]
    pub fn restart(&mut self) {
        self.jump(self.code.len());
    }
}

impl<'a> Iterator for Ahead<'a> {
    type Item = &'a Instruction;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.rest.next_back()
    }
}
