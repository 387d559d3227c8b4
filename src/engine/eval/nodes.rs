//! What each kind of expression does when it runs. Calls are in [`super::call`].

use std::rc::Rc;

use super::code::{Code, Flow, Frame, Jump, Unwind};
use super::function::Routine;
use super::{Function, Global, Machine, Native};
use crate::engine::error::Result;
use crate::engine::limits::{Deep, tick, with_stack};
use crate::engine::value::{Slot, Value};

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    /// It is used.
    Operand,
    /// It is dropped.
    Statement,
    /// It is the function's result.
    Tail,
}

/// A place that is assigned.
pub enum Target {
    Local(usize),
    /// The code gives the variable's slot.
    Boxed(Code),
    Global(Rc<Global>),
}

impl Target {
    #[inline(always)]
    fn replace(&self, value: Value, machine: &mut Machine, frame: &mut Frame<'_>) -> Flow {
        Ok(match self {
            Self::Local(slot) => std::mem::replace(&mut frame.slots[*slot], value),
            Self::Boxed(holder) => holder.run(machine, frame)?.slot()?.replace(value),
            Self::Global(global) => global.replace(value),
        })
    }

    #[inline(always)]
    fn store(
        &self,
        value: Value,
        position: Position,
        machine: &mut Machine,
        frame: &mut Frame<'_>,
    ) -> Flow {
        let result = if position == Position::Statement { Value::Nil } else { value.clone() };
        self.replace(value, machine, frame)?;
        Ok(result)
    }
}

pub fn assign(target: Target, value: Code, position: Position) -> Code {
    Code::new(move |machine, frame| {
        let value = value.run(machine, frame)?;
        target.store(value, position, machine, frame)
    })
}

pub fn update(
    target: Target,
    current: Code,
    combine: &'static Native,
    operand: Code,
    position: Position,
) -> Code {
    Code::new(move |machine, frame| {
        let operand = operand.run(machine, frame)?;
        let (old, was_set) = match target.replace(Value::Unset, machine, frame)? {
            Value::Unset => (current.run(machine, frame)?, false),
            old => (old, true),
        };
        let mut args = [old, operand];
        let quick =
            combine.intrinsic.and_then(|intrinsic| intrinsic.arithmetic(&args[0], &args[1]));
        match quick.map_or_else(|| machine.call(&combine.into(), &mut args), Ok) {
            Ok(new) => target.store(new, position, machine, frame),
            Err(error) => {
                if was_set {
                    target.replace(args[0].take(), machine, frame)?;
                }
                Err(error.into())
            }
        }
    })
}

pub fn peek(global: Rc<Global>) -> Code {
    Code::new(move |_, _| Ok(global.get()))
}

pub fn get_or(value: Code, otherwise: Code) -> Code {
    Code::new(move |machine, frame| match value.run(machine, frame)? {
        Value::Unset => otherwise.run(machine, frame),
        value => Ok(value),
    })
}

pub fn boxed(value: Code) -> Code {
    Code::new(move |machine, frame| Ok(Value::Slot(Slot::new(value.run(machine, frame)?))))
}

pub fn unboxed(holder: Code) -> Code {
    match holder {
        Code::Local(slot) => Code::new(move |_, frame| Ok(frame.slots[slot].slot()?.get())),
        Code::Captured(index) => {
            Code::new(move |_, frame| Ok(frame.function.captures()[index].slot()?.get()))
        }
        never_set => never_set,
    }
}

pub fn sequence(steps: Vec<Code>, last: Code) -> Code {
    if steps.is_empty() {
        return last;
    }
    Code::new(move |machine, frame| {
        for step in &steps {
            step.run(machine, frame)?;
        }
        last.run(machine, frame)
    })
}

pub fn array(elements: Vec<Code>) -> Code {
    Code::new(move |machine, frame| Ok(run_all(&elements, machine, frame)?.into()))
}

#[inline]
pub fn run_all(codes: &[Code], machine: &mut Machine, frame: &mut Frame<'_>) -> Flow<Vec<Value>> {
    let mut values = Vec::with_capacity(codes.len());
    for code in codes {
        values.push(code.run(machine, frame)?);
    }
    Ok(values)
}

pub fn function(routine: Rc<Routine>, captures: Vec<Code>) -> Code {
    Code::new(move |machine, frame| {
        let captures = run_all(&captures, machine, frame)?;
        Ok(Value::Function(Function::compiled(routine.clone(), captures.into())))
    })
}

pub fn branch(test: Code, then: Code, otherwise: Code) -> Code {
    let branches = Rc::new([otherwise, then]);
    Code::new(move |machine, frame| {
        let test = test.run(machine, frame)?;
        if let Value::Pending(_) = test {
            let branches = branches.clone();
            return postpone(test, machine, frame, move |test, machine, frame| {
                branches[usize::from(machine.is_true(&test)?)].run(machine, frame)
            });
        }
        let [otherwise, then] = &*branches;
        if machine.is_true(&test)? {
            then.run(machine, frame)
        } else {
            otherwise.run(machine, frame)
        }
    })
}

pub fn after(first: Code, then: Code) -> Code {
    let then = Rc::new(then);
    Code::new(move |machine, frame| match first.run(machine, frame)? {
        pending @ Value::Pending(_) => {
            let then = then.clone();
            postpone(pending, machine, frame, move |_, machine, frame| then.run(machine, frame))
        }
        _ => then.run(machine, frame),
    })
}

/// Runs `rest` when `pending` has arrived, in a copy of the frame. The copy stays true because a
/// language that can block never assigns a variable.
#[cold]
fn postpone(
    mut pending: Value,
    machine: &mut Machine,
    frame: &mut Frame<'_>,
    rest: impl FnOnce(Value, &mut Machine, &mut Frame<'_>) -> Flow + 'static,
) -> Flow {
    if machine.has_arrived(&mut pending) {
        return rest(pending, machine, frame);
    }
    let (mut slots, function) = (frame.slots.to_vec(), frame.function.clone());
    Ok(machine.then(pending, move |machine, value| {
        let mut frame = Frame { slots: &mut slots, function: &function };
        let flow = rest(value, machine, &mut frame);
        machine.finish(flow, &mut frame)
    })?)
}

pub fn repeat(test: Code, body: Code, step: Code) -> Code {
    Code::new(move |machine, frame| {
        loop {
            tick()?;
            let test = test.run(machine, frame)?;
            if !machine.is_true(&test)? {
                return Ok(Value::Nil);
            }
            match body.run(machine, frame) {
                Ok(_) => {}
                Err(Unwind::Jump) if matches!(machine.jump, Jump::Continue) => {}
                Err(Unwind::Jump) if matches!(machine.jump, Jump::Break) => return Ok(Value::Nil),
                Err(unwind) => return Err(unwind),
            }
            step.run(machine, frame)?;
        }
    })
}

pub fn leave_function(value: Code) -> Code {
    Code::new(move |machine, frame| {
        let value = value.run(machine, frame)?;
        Err(machine.jump(Jump::Return(value)))
    })
}

/// Makes sure of stack both to run `code` and to drop it.
pub fn stack_check(code: Code) -> Code {
    if !matches!(code, Code::Closure(_)) {
        return code;
    }
    let code = Deep::new(code);
    Code::new(move |machine, frame| {
        let flow: Result<Flow> = with_stack(|| Ok(code.run(machine, frame)));
        flow?
    })
}
