//! ABS: arrays and hashes shared by reference, infix operators, and builtins called as methods.

mod library;
mod lower;
mod printer;
mod reader;
mod source;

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
            .bare_strings()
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

    fn expects_printed_text(&self) -> bool {
        true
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

    fn signal(&self, machine: &mut Machine, error: Error) -> Result {
        library::methods::retry(machine, error)
    }

    fn error_name(&self, _: &Error) -> String {
        ERROR.to_owned()
    }

    fn error_message(&self, error: &Error) -> String {
        match error.kind {
            Kind::Named(_) | Kind::Unbound => error.message.to_string(),
            _ => missing_argument(error).unwrap_or_else(|| describe(error, self.style())),
        }
    }
}

/// The message for a call that gives a function written with `f` too few arguments.
fn missing_argument(error: &Error) -> Option<String> {
    let (function, given) = (error.callee.as_ref()?, error.culprit.as_ref()?.array().ok()?.len());
    let name = source::parameter(function, given)?;
    let function = library::bare(&function.as_str().into());
    Some(format!(
        "argument {name} to function {function} is missing, and doesn't have a default value"
    ))
}
