//! Printing, to the example's output or into a string.

use super::super::{printer, string, truth};
use super::tables::entries;
use super::text::concatenate;
use super::{or_nil, with_dynamic};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::list;
use crate::engine::limits::{reserve, tick};
use crate::engine::print::{Style, to_text};
use crate::engine::value::{Items, Tag, Value};

/// An output port. Its one field is an array of the strings written; the console has none. As a
/// token, it is the dynamic variable that `stdout` reads.
static OUTPUT: Tag = Tag::with_identity("output");

pub static NATIVES: &[Native] = &[
    Native::new("pr", 0..=ANY, |machine, args| print(machine, args, "")),
    Native::new("prn", 0..=ANY, |machine, args| print(machine, args, "\n")),
    Native::new("prt", 0..=ANY, |machine, args| {
        let shown = Vec::from_iter(args.iter().filter(|value| !value.is_nil()).cloned());
        print(machine, &shown, "").map(|_| or_nil(args, 0).clone())
    }),
    Native::new("prs", 0..=ANY, |machine, args| {
        print_all(machine, args, "", " ")?;
        list::of(args.iter_mut().map(Value::take))
    }),
    Native::new("prall", 1..=ANY, |machine, args| {
        let text = |index, default: &str| match args.get(index) {
            Some(given) => to_text(given, printer::display),
            None => Ok(default.to_owned()),
        };
        print_all(machine, &list::items(&args[0])?, &text(1, "")?, &text(2, ", ")?)?;
        Ok(args[0].take())
    }),
    Native::new("disp", 1..=2, |machine, args| {
        show(machine, &args[0], printer::display, args.get(1))
    }),
    Native::new("write", 1..=2, |machine, args| {
        show(machine, &args[0], printer::write, args.get(1))
    }),
    Native::new("writec", 1..=2, |machine, args| {
        args[0].char()?;
        show(machine, &args[0], printer::display, args.get(1)).map(|_| args[0].take())
    }),
    Native::new("write-table", 1..=ANY, |machine, args| {
        show(machine, &entries(args[0].table()?)?, printer::write, args.get(1))
    }),
    Native::new("flushout", 0..=0, |_, _| Ok(truth(true))),
    Native::new("outstring", 0..=0, |_, _| Ok(Value::record(&OUTPUT, [Items::default().into()]))),
    Native::new("inside", 1..=1, |_, args| match args[0].fields(&OUTPUT) {
        Some([Value::Array(pieces)]) => concatenate(&pieces.items()),
        _ => Err(Error::not("a string's output port", &args[0])),
    }),
    Native::new("stdout", 0..=0, |machine, _| {
        Ok(redirection(machine).unwrap_or_else(|| Value::record(&OUTPUT, [])))
    }),
    Native::new("call-w/stdout", 2..=2, |machine, args| {
        args[0].fields(&OUTPUT).ok_or_else(|| not_a_port(&args[0]))?;
        with_dynamic(machine, &OUTPUT, args[0].take(), &args[1])
    }),
];

fn redirection(machine: &Machine) -> Option<Value> {
    machine.context().lookup(&Value::Token(&OUTPUT))
}

/// Writes `text` to the port that was given, or else to the current one.
fn emit(machine: &mut Machine, text: &str, given: Option<&Value>) -> Result<()> {
    tick()?;
    let Some(port) = given.cloned().or_else(|| redirection(machine)) else {
        return machine.print(text);
    };
    match port.fields(&OUTPUT) {
        Some([_]) if text.is_empty() => Ok(()),
        Some([Value::Array(pieces)]) => {
            reserve::<char>(text.len())?;
            pieces.store(string(text), Items::push)
        }
        Some(_) => machine.print(text),
        None => Err(not_a_port(&port)),
    }
}

fn show(machine: &mut Machine, value: &Value, style: Style, port: Option<&Value>) -> Result {
    emit(machine, &to_text(value, style)?, port).map(|()| Value::Nil)
}

/// Displays `values` and then `end`, and gives the first of them.
fn print(machine: &mut Machine, values: &[Value], end: &str) -> Result {
    print_all(machine, values, "", "")?;
    emit(machine, end, None).map(|()| or_nil(values, 0).clone())
}

/// Displays `values`, with `start` before the first and `separator` before each other.
fn print_all(machine: &mut Machine, values: &[Value], start: &str, separator: &str) -> Result<()> {
    for (index, value) in values.iter().enumerate() {
        emit(machine, if index == 0 { start } else { separator }, None)?;
        show(machine, value, printer::display, None)?;
    }
    Ok(())
}

fn not_a_port(value: &Value) -> Error {
    Error::not("an output port", value)
}
