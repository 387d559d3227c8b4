//! Compiles a call, in the cheapest form that its callee and operands allow.

use std::rc::Rc;

use super::code::{Code, Flow, Frame, Jump};
use super::nodes::{Position, run_all};
use super::{Global, Intrinsic, Machine, Native};
use crate::engine::language::Language;
use crate::engine::value::Value;

pub fn compile(callee: Code, args: Vec<Code>, position: Position, language: &dyn Language) -> Code {
    let tail = position == Position::Tail;
    let callee = match Builtin::of(&callee) {
        Some(builtin) => Callee::Builtin(builtin),
        None => Callee::Computed(callee),
    };
    match args.len() {
        0 => callee.call(fixed::<0>(args), tail),
        1 => callee.call(fixed::<1>(args), tail),
        2 => match callee {
            Callee::Builtin(builtin) if let Some(op) = builtin.native.intrinsic => {
                intrinsic(op, builtin, fixed(args), tail, language.falsehood())
            }
            _ => callee.call(fixed::<2>(args), tail),
        },
        3 => callee.call(fixed::<3>(args), tail),
        _ => callee.call(args, tail),
    }
}

fn fixed<const N: usize>(args: Vec<Code>) -> [Code; N] {
    args.try_into().unwrap_or_else(|_| unreachable!("the caller counted the arguments"))
}

/// The code for a call's arguments. A few are evaluated onto the stack.
trait Operands: 'static {
    fn run(
        &self,
        machine: &mut Machine,
        frame: &mut Frame<'_>,
    ) -> Flow<impl AsMut<[Value]> + 'static>;
}

impl<const N: usize> Operands for [Code; N] {
    #[inline(always)]
    fn run(
        &self,
        machine: &mut Machine,
        frame: &mut Frame<'_>,
    ) -> Flow<impl AsMut<[Value]> + 'static> {
        let mut values = [const { Value::Nil }; N];
        for (value, code) in values.iter_mut().zip(self) {
            *value = code.run(machine, frame)?;
        }
        Ok(values)
    }
}

impl Operands for Vec<Code> {
    fn run(
        &self,
        machine: &mut Machine,
        frame: &mut Frame<'_>,
    ) -> Flow<impl AsMut<[Value]> + 'static> {
        run_all(self, machine, frame)
    }
}

/// A library function, and the global that named it, which a program may yet redefine.
struct Builtin {
    native: &'static Native,
    global: Option<Rc<Global>>,
}

impl Builtin {
    fn of(callee: &Code) -> Option<Self> {
        match callee {
            Code::Constant(Value::Native(native)) => Some(Self { native, global: None }),
            Code::Global(global) => {
                Some(Self { native: global.builtin()?, global: Some(global.clone()) })
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn redefined(&self) -> Option<&Rc<Global>> {
        self.global.as_ref().filter(|global| global.builtin().is_none())
    }

    #[inline]
    fn call(
        &self,
        args: &mut [Value],
        tail: bool,
        machine: &mut Machine,
        frame: &mut Frame<'_>,
    ) -> Flow {
        if let Some(global) = self.redefined() {
            let callee = machine.read_global(global)?;
            return call(callee, args, tail, machine, frame);
        }
        let result = machine.enter_native(self.native, args);
        Ok(if tail { result } else { machine.complete(result) }?)
    }
}

enum Callee {
    Builtin(Builtin),
    Computed(Code),
}

impl Callee {
    fn call(self, args: impl Operands, tail: bool) -> Code {
        match self {
            Self::Builtin(builtin) => Code::new(move |machine, frame| {
                builtin.call(args.run(machine, frame)?.as_mut(), tail, machine, frame)
            }),
            Self::Computed(callee) => Code::new(move |machine, frame| {
                let callee = callee.run(machine, frame)?;
                call(callee, args.run(machine, frame)?.as_mut(), tail, machine, frame)
            }),
        }
    }
}

#[inline(always)]
fn call(
    callee: Value,
    args: &mut [Value],
    tail: bool,
    machine: &mut Machine,
    frame: &mut Frame<'_>,
) -> Flow {
    if tail { tail_call(callee, args, machine, frame) } else { Ok(machine.call(&callee, args)?) }
}

fn tail_call(
    callee: Value,
    args: &mut [Value],
    machine: &mut Machine,
    frame: &mut Frame<'_>,
) -> Flow {
    match &callee {
        Value::Function(function)
            if Rc::ptr_eq(function, frame.function) && function.takes_exactly(args.len()) =>
        {
            let (params, locals) = frame.slots.split_at_mut(args.len());
            params.swap_with_slice(args);
            locals.fill(Value::Unset);
            Err(machine.jump(Jump::Again))
        }
        _ => Ok(machine.tail_call(callee, args.iter_mut().map(Value::take))?),
    }
}

/// Makes a closure for each operation, so that none has to ask at run time which it is.
fn intrinsic(
    op: Intrinsic,
    builtin: Builtin,
    args: [Code; 2],
    tail: bool,
    falsehood: Value,
) -> Code {
    macro_rules! specialise {
        ($($op:ident)*) => {
            match op {$(
                Intrinsic::$op => Code::new(move |machine, frame| {
                    let left = args[0].run(machine, frame)?;
                    let right = args[1].run(machine, frame)?;
                    if builtin.redefined().is_none()
                        && let Some(result) = Intrinsic::$op.apply(&left, &right, &falsehood)
                    {
                        return Ok(result);
                    }
                    builtin.call(&mut [left, right], tail, machine, frame)
                }),
            )*}
        };
    }
    specialise!(Add Subtract Multiply Remainder Less AtMost Greater AtLeast Equal Unequal Index)
}
