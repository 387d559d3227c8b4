//! ABS: arrays and hashes shared by reference, infix operators, and builtins called as methods.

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

/// The language of <https://www.abs-lang.org>, without its shell.
pub struct Abs;

/// ABS has one kind of error, and shows it under this label.
const ERROR: &str = "ERROR";

impl Language for Abs {
    fn name(&self) -> &'static str {
        "abs"
    }

    fn syntax(&self) -> Syntax {
        Syntax::default()
            .line_comment("#")
            .line_comment("//")
            .string("\"", "\"")
            .string("'", "'")
            .quote(Quote::new("`", "`").single_line())
            .bracket("(", ")")
            .bracket("[", "]")
            .bracket("{", "}")
            .prompt("⧐")
            .prompt(">")
            .result_comments()
            .error_prefix("ERROR:")
    }

    fn check(&self, source: &str) -> Result<()> {
        reader::program(source).map(drop)
    }

    fn run(&self, machine: &mut Machine, source: &str) -> Result {
        let program = lower::program(machine, &reader::program(source)?)?;
        machine.evaluate(&program)
    }

    fn literal(&self, text: &str) -> Result {
        reader::literal(text)
    }

    fn style(&self) -> Style {
        printer::write
    }

    fn library(&self) -> &'static Library {
        &library::LIBRARY
    }

    fn is_true(&self, value: &Value) -> Result<bool> {
        Ok(match value {
            Value::Nil => false,
            Value::Float(number) => number.get() != 0.0,
            Value::Str(text) => !text.is_empty(),
            _ => true,
        })
    }

    fn unbound(&self, _: &mut Machine, global: &Global) -> Result {
        Err(library::unknown(global.name(), "identifier not found"))
    }

    fn error_name(&self, _: &Error) -> String {
        ERROR.to_owned()
    }

    fn error_message(&self, error: &Error) -> String {
        match error.kind {
            Kind::Named(_) | Kind::Unbound => error.message.to_string(),
            _ => describe(error, self.style()),
        }
    }
}
