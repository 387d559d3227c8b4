//! The mutable values: channels, queues and refs.

use super::super::{form, object};
use super::values::predicate;
use crate::engine::error::{Error, Result};
use crate::engine::eval::{Context, Depth, Machine, Native};
use crate::engine::value::{Array, Items, Slot, Tag, Value};

/// Its fields are a slot for whether it is closed, the waiting senders and the waiting receivers.
/// One who waits is an array of a context, a promise and a message.
static CHANNEL: Tag = Tag::with_identity("channel");
/// A channel that is never closed, and whose senders do not wait.
static QUEUE: Tag = Tag::with_identity("queue");
/// Its field is a slot.
static REF: Tag = Tag::with_identity("ref");

pub static NATIVES: &[Native] = &[
    Native::new("chan!", 0..=0, |_, _| Ok(Channel::create(&CHANNEL))),
    predicate!("chan?", |value| value.fields(&CHANNEL).is_some()),
    Native::new("send!", 2..=2, |machine, args| {
        let context = machine.context().clone();
        Channel::of(&args[1], &CHANNEL)?.send(machine, &args[0], context)
    })
    .needs(Depth::Everything),
    Native::new("recv!", 1..=1, |machine, args| Channel::of(&args[0], &CHANNEL)?.receive(machine)),
    Native::new("close!", 1..=1, |machine, args| Channel::of(&args[0], &CHANNEL)?.close(machine)),
    Native::new("closed?", 1..=1, |_, args| Ok(Channel::of(&args[0], &CHANNEL)?.closed.get())),
    Native::new("queue!", 0..=0, |_, _| Ok(Channel::create(&QUEUE))),
    predicate!("queue?", |value| value.fields(&QUEUE).is_some()),
    Native::new("enqueue!", 2..=2, |machine, args| {
        Channel::of(&args[1], &QUEUE)?.send(machine, &args[0], Context::default())?;
        Ok(Value::Nil)
    })
    .needs(Depth::Everything),
    Native::new("dequeue!", 1..=1, |machine, args| {
        let received = Channel::of(&args[0], &QUEUE)?.receive(machine)?;
        machine.tail_call("value".into(), [received])
    }),
    Native::new("ref!", 1..=1, |_, args| {
        Ok(Value::record(&REF, [Value::Slot(Slot::new(args[0].take()))]))
    })
    .needs(Depth::Everything),
    predicate!("ref?", |value| value.fields(&REF).is_some()),
    Native::new("get!", 1..=1, |_, args| Ok(fields(&args[0], &REF)?[0].slot()?.get())),
    Native::new("set!", 2..=2, |_, args| {
        fields(&args[1], &REF)?[0].slot()?.replace(args[0].clone());
        Ok(args[0].take())
    })
    .needs(Depth::Everything),
];

/// The key that is true in the plain face of a magic object with this tag.
pub fn marker(tag: &Tag) -> &'static str {
    match tag {
        _ if *tag == QUEUE => "$queue",
        _ if *tag == REF => "$ref",
        _ => "$chan",
    }
}

fn fields<'a>(value: &'a Value, tag: &'static Tag) -> Result<&'a [Value]> {
    value.fields(tag).ok_or_else(|| Error::not(&format!("a {}", tag.name), value))
}

struct Channel<'a> {
    closed: &'a Slot,
    senders: &'a Array,
    receivers: &'a Array,
}

impl<'a> Channel<'a> {
    fn create(tag: &'static Tag) -> Value {
        let nobody = || Items::default().into();
        Value::record(tag, [Value::Slot(Slot::new(false.into())), nobody(), nobody()])
    }

    fn of(value: &'a Value, tag: &'static Tag) -> Result<Self> {
        let fields = fields(value, tag)?;
        Ok(Self {
            closed: fields[0].slot()?,
            senders: fields[1].array()?,
            receivers: fields[2].array()?,
        })
    }

    fn send(&self, machine: &mut Machine, message: &Value, context: Context) -> Result {
        if self.closed.get().bool()? {
            return Ok(false.into());
        }
        match wake(machine, self.receivers, received(Some(message.clone())))? {
            Some(_) => Ok(true.into()),
            None => wait(machine, self.senders, context, message.clone()),
        }
    }

    fn receive(&self, machine: &mut Machine) -> Result {
        let message = wake(machine, self.senders, true.into())?;
        if message.is_some() || self.closed.get().bool()? {
            return Ok(received(message));
        }
        wait(machine, self.receivers, machine.context().clone(), Value::Nil)
    }

    fn close(&self, machine: &mut Machine) -> Result {
        let was_closed = self.closed.replace(true.into()).bool()?;
        while wake(machine, self.senders, false.into())?.is_some() {}
        while wake(machine, self.receivers, received(None))?.is_some() {}
        Ok((!was_closed).into())
    }
}

fn received(message: Option<Value>) -> Value {
    let done = message.is_none();
    object([("value", message.unwrap_or_default()), ("done", done.into())])
}

fn wait(machine: &mut Machine, line: &Array, context: Context, message: Value) -> Result {
    let promise = Machine::promise();
    line.store(form![context.0, Value::Slot(promise.clone()), message], Items::push)?;
    Ok(machine.observe(&promise))
}

/// Gives `answer` to the first in line who is not cancelled, and takes their message.
fn wake(machine: &mut Machine, line: &Array, answer: Value) -> Result<Option<Value>> {
    loop {
        let Some(mut waiter) = line.items_mut().pop_front() else { return Ok(None) };
        let mut waiter = waiter.take_items()?;
        if !Context(waiter[0].take()).is_cancelled() {
            machine.fulfil(waiter[1].slot()?, answer)?;
            return Ok(Some(waiter[2].take()));
        }
    }
}
