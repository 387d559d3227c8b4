//! Input ports, which read from strings.

use super::super::{reader, string};
use super::tables::from_entries;
use super::{compare, integer, or_nil, with_dynamic};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::list;
use crate::engine::limits::{scanned, tick};
use crate::engine::value::{Items, Slot, Tag, Value};

/// An input port. Its fields are a text and a slot with the number of bytes read; the console has
/// none. As a token, it is the dynamic variable that `stdin` reads.
static INPUT: Tag = Tag::with_identity("input");

pub static NATIVES: &[Native] = &[
    Native::new("instring", 1..=1, |_, args| open(&args[0])),
    Native::new("stdin", 0..=0, |machine, _| Ok(port(machine, None))),
    Native::new("call-w/stdin", 2..=2, |machine, args| {
        args[0].fields(&INPUT).ok_or_else(|| not_a_port(&args[0]))?;
        with_dynamic(machine, &INPUT, args[0].take(), &args[1])
    }),
    Native::new("readc", 0..=1, |machine, args| {
        advance(&port(machine, args.first()), |rest| {
            Ok(rest.chars().next().map_or((Value::Nil, 0), |char| (char.into(), char.len_utf8())))
        })
    }),
    Native::new("peekc", 0..=1, |machine, args| {
        advance(&port(machine, args.first()), |rest| {
            Ok((rest.chars().next().map_or(Value::Nil, Value::from), 0))
        })
    }),
    Native::new("readline", 0..=ANY, |machine, args| {
        advance(&port(machine, args.first()), |rest| {
            Ok(match rest.split_inclusive('\n').next() {
                Some(line) => (string(line.strip_suffix('\n').unwrap_or(line)), line.len()),
                None => (Value::Nil, 0),
            })
        })
    }),
    Native::new("sread", 2..=2, |_, args| read(&args[0], &args[1])),
    Native::new("read", 0..=ANY, |machine, args| read(&source(machine, args)?, or_nil(args, 1))),
    Native::new("readall", 1..=ANY, |machine, args| {
        let (source, end, mut forms) = (source(machine, args)?, or_nil(args, 1), Items::default());
        loop {
            tick()?;
            match read(&source, end)? {
                form if compare::is(&form, end) => return list::of(forms),
                form => forms.push(form)?,
            }
        }
    }),
    Native::new("read-table", 0..=ANY, |machine, args| {
        match read(&source(machine, args)?, or_nil(args, 1))? {
            entries @ (Value::Nil | Value::Pair(_)) => from_entries(&entries),
            other => Ok(other),
        }
    }),
];

fn open(string: &Value) -> Result {
    let text = String::from_iter(string.chars()?.iter());
    scanned(text.len());
    Ok(Value::record(&INPUT, [text.into(), Value::Slot(Slot::new(integer(0)))]))
}

/// The port that was given, or else the current one.
fn port(machine: &Machine, given: Option<&Value>) -> Value {
    let chosen = given.cloned().or_else(|| machine.context().lookup(&Value::Token(&INPUT)));
    chosen.unwrap_or_else(|| Value::record(&INPUT, []))
}

/// The port that the first of `args` names, which may also be a string.
fn source(machine: &Machine, args: &[Value]) -> Result {
    match args.first() {
        Some(string @ Value::Chars(_)) => open(string),
        given => Ok(port(machine, given)),
    }
}

/// The value that `take` makes of the unread text. It also says how many bytes it has read.
fn advance(port: &Value, take: impl FnOnce(&str) -> Result<(Value, usize)>) -> Result {
    match port.fields(&INPUT) {
        Some([Value::Str(text), Value::Slot(offset)]) => {
            let start = offset.get().int()? as usize;
            let (value, length) = take(&text[start..])?;
            scanned(length);
            offset.replace(integer(start + length));
            Ok(value)
        }
        Some(_) => Err(Error::unsupported("reading from the console")),
        None => Err(not_a_port(port)),
    }
}

/// The next form, or `end` if there is none.
fn read(port: &Value, end: &Value) -> Result {
    advance(port, |rest| match reader::first_form(rest) {
        Ok((form, length)) => Ok((form.unwrap_or_else(|| end.clone()), length)),
        // The fault is in the data, and the example's own code did parse.
        Err(mut error) if error.is_catchable() => {
            scanned(rest.len());
            error.kind = Kind::Named("read");
            Err(error)
        }
        Err(error) => Err(error),
    })
}

fn not_a_port(value: &Value) -> Error {
    Error::not("an input port", value)
}
