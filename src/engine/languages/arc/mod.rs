//! Arc: a Lisp with mutable pairs and strings, exact ratios, macros and assignable places.
//!
//! `nil` is [`Value::Nil`], `t` is `Bool(true)`, and a string is [`Value::Chars`].

mod library;
mod lower;
mod printer;
mod reader;

use semeq_harness::{Quote, Syntax};

use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Global, Library, Machine};
use crate::engine::language::{Language, describe};
use crate::engine::print::Style;
use crate::engine::value::Value;

/// The names of real Arc that reach outside a program, with the words for each kind.
const OUTSIDE_WORLD: &[(&str, &str)] = &[
    (
        "using files with",
        "dir dir-exists disktable diskvar ensure-dir file-exists fromdisk infile load load-table \
         load-tables mvfile outfile readfile readfile1 require rmfile safe-load-table save-table \
         temload temloadall todisk w/appendfile w/infile w/outfile writefile",
    ),
    ("using processes with", "pipe-from quit system"),
    ("using threads with", "kill-thread new-thread thread"),
    ("using the network with", "asv defop defopr open-socket serve socket-accept w/socket"),
    ("using the clock with", "date datestring jtime msec seconds sleep time time10"),
];

/// The lists of Arc and the core around them, without its files and network.
pub struct Arc;

impl Language for Arc {
    fn name(&self) -> &'static str {
        "arc"
    }

    fn syntax(&self) -> Syntax {
        Syntax::default()
            .line_comment(";")
            .block_comment("#|", "|#")
            .nested_comments()
            .string("\"", "\"")
            .quote(Quote::new("|", "|").raw().single_line())
            .char_prefix("#\\")
            .bracket("(", ")")
            .bracket("[", "]")
            .prompt("arc>")
            .prompt(">")
    }

    fn check(&self, source: &str) -> Result<()> {
        reader::program(source).map(drop)
    }

    /// A form is lowered only when those before it have run, as they may define its macros.
    fn run(&self, machine: &mut Machine, source: &str) -> Result {
        reader::program(source)?.iter().try_fold(Value::Nil, |_, form| eval(machine, form))
    }

    fn literal(&self, text: &str) -> Result {
        reader::literal(text)
    }

    fn style(&self) -> Style {
        printer::write
    }

    fn canonical_style(&self) -> Style {
        printer::canonical
    }

    fn library(&self) -> &'static Library {
        &library::LIBRARY
    }

    fn forms(&self) -> Vec<&'static str> {
        lower::forms().map(|form| form.tag.name).collect()
    }

    fn is_true(&self, value: &Value) -> Result<bool> {
        Ok(!value.is_nil())
    }

    fn falsehood(&self) -> Value {
        Value::Nil
    }

    fn call_data(&self, _: &mut Machine, callee: &Value, args: &mut [Value]) -> Result {
        library::call_data(callee, args)
    }

    fn unbound(&self, _: &mut Machine, global: &Global) -> Result {
        let name = global.name().as_str();
        if let Some(form) = lower::form(name) {
            return Ok(Value::Token(&form.tag));
        }
        match OUTSIDE_WORLD.iter().find(|(_, names)| names.split(' ').any(|known| known == name)) {
            Some((what, _)) => Err(Error::unsupported(&format!("{what} `{name}`"))),
            None => Err(Error::unbound(name)),
        }
    }

    fn error_name(&self, error: &Error) -> String {
        match error.kind {
            Kind::Type | Kind::NotCallable => "type",
            Kind::Arity => "arity",
            Kind::Range => "range",
            Kind::Arithmetic => "arithmetic",
            _ => "error",
        }
        .to_owned()
    }

    fn error_message(&self, error: &Error) -> String {
        match error.kind {
            Kind::Raised => error.message.to_string(),
            _ => describe(error, self.style()),
        }
    }
}

/// Runs a form that no other encloses.
fn eval(machine: &mut Machine, form: &Value) -> Result {
    let expr = lower::top_level(machine, form)?;
    machine.evaluate(&expr)
}

/// The symbol of this name, which may be `nil` or `t`.
fn symbol(name: &str) -> Value {
    match name {
        "nil" => Value::Nil,
        "t" => truth(true),
        _ => Value::symbol(name),
    }
}

/// The name of any symbol.
fn name_of(symbol: &Value) -> Option<&str> {
    match symbol {
        Value::Nil => Some("nil"),
        Value::Bool(_) => Some("t"),
        Value::Symbol(name) => Some(name),
        _ => None,
    }
}

/// `t` or `nil`.
fn truth(holds: bool) -> Value {
    if holds { true.into() } else { Value::Nil }
}

/// A new string.
fn string(text: &str) -> Value {
    Value::Chars(text.chars().collect())
}
