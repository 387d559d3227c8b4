//! Waiting, racing and promising.

use super::bad_args;
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Context, Machine, Native};
use crate::engine::value::{Slot, Value};

pub static NATIVES: &[Native] = &[
    Native::new("sleep", 1..=1, |machine, args| Ok(machine.sleep(args[0].float()?))),
    Native::new("never", 0..=ANY, |machine, _| Ok(machine.observe(&Machine::promise()))),
    Native::new("awaitOne", 1..=1, |machine, args| {
        let (array, first) = (args[0].array()?, Machine::promise());
        if array.is_empty() {
            return Err(bad_args("not a nonempty array"));
        }
        for element in array.iter() {
            let first = first.clone();
            machine.watch(element, move |machine, value| machine.fulfil(&first, value))?;
        }
        Ok(machine.observe(&first))
    }),
];

/// Takes a thunk for each branch, and cancels the others as soon as one has a value.
pub static CHOICE: Native = Native::new("choice", 1..=ANY, |machine, thunks| {
    let winner = Machine::promise();
    let fibers: std::rc::Rc<[Context]> = thunks.iter().map(|_| machine.context().fork()).collect();
    for (index, thunk) in thunks.iter().enumerate() {
        if fibers[index].is_cancelled() {
            break;
        }
        if let Some(value) =
            machine.within(fibers[index].clone(), |machine| machine.call(thunk, &mut []))?
        {
            let (fibers, winner) = (fibers.clone(), winner.clone());
            machine
                .watch(value, move |machine, value| win(machine, &fibers, index, &winner, value))?;
        }
    }
    Ok(machine.observe(&winner))
});

fn win(
    machine: &mut Machine,
    fibers: &[Context],
    index: usize,
    winner: &Slot,
    value: Value,
) -> Result<()> {
    if fibers[index].is_cancelled() {
        return Ok(());
    }
    fibers[..index].iter().chain(&fibers[index + 1..]).for_each(Context::cancel);
    machine.fulfil(winner, value)
}

pub static PROMISE: Native =
    Native::new("define", 0..=0, |_, _| Ok(Value::Slot(Machine::promise())));

pub static OBSERVE: Native =
    Native::new("define", 1..=1, |machine, args| Ok(machine.observe(args[0].slot()?)));

pub static FULFIL: Native = Native::new("define", 2..=2, |machine, args| {
    machine.fulfil(args[0].slot()?, args[1].clone()).map(|()| Value::Nil)
})
.lazy(1..=1);
