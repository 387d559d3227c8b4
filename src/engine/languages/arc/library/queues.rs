//! Queues. One is a plain list of its elements, their last cell and their number.

use super::lists::{car, cdr};
use crate::engine::error::{Error, Result};
use crate::engine::eval::Native;
use crate::engine::kernel::{list, number};
use crate::engine::value::{Pair, Value};

const ONE: Value = Value::Int(1);

pub static NATIVES: &[Native] = &[
    Native::new("queue", 0..=0, |_, _| list::of([Value::Nil, Value::Nil, Value::Int(0)])),
    Native::new("enq", 2..=2, |_, args| {
        let [elements, last, length] = fields(&args[1])?;
        length.set_head(number::add(&length.head(), &ONE)?);
        let cell = Value::cons(args[0].take(), Value::Nil);
        if elements.head().is_nil() {
            elements.set_head(cell.clone());
        } else {
            last.head().pair()?.set_tail(cell.clone());
        }
        last.set_head(cell);
        Ok(elements.head())
    }),
    Native::new("deq", 1..=1, |_, args| {
        let [elements, _, length] = fields(&args[0])?;
        if length.head() != Value::Int(0) {
            length.set_head(number::subtract(&length.head(), &ONE)?);
        }
        let all = elements.head();
        elements.set_head(cdr(&all)?);
        car(&all)
    }),
    Native::new("qlen", 1..=1, |_, args| fields(&args[0]).map(|[.., length]| length.head())),
    Native::new("qlist", 1..=1, |_, args| car(&args[0])),
];

/// The three cells of a queue.
fn fields(queue: &Value) -> Result<[Pair; 3]> {
    let mut cells = list::iter(queue);
    match [cells.next_cell(), cells.next_cell(), cells.next_cell()] {
        [Some(elements), Some(last), Some(length)] => Ok([elements, last, length]),
        _ => cells.into_rest().and_then(|_| Err(Error::not("a queue", queue))),
    }
}
