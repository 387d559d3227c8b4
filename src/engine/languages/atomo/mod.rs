//! Atomo's lists, and enough of the language to use them: messages, blocks, particles and patterns.

mod library;
mod lower;
mod printer;
mod reader;

use semeq_harness::Syntax;

use self::library::{LIBRARY, errors, messages};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{Global, Library, Machine, Native};
use crate::engine::language::{Language, brief, describe};
use crate::engine::print::Style;
use crate::engine::value::Value;

/// The lists of Atomo, without its objects.
pub struct Atomo;

impl Language for Atomo {
    fn name(&self) -> &'static str {
        "atomo"
    }

    fn syntax(&self) -> Syntax {
        Syntax::default()
            .line_comment("--")
            .block_comment("{-", "-}")
            .nested_comments()
            .string("\"", "\"")
            .char_prefix("$")
            .word_part("--")
            .word_part("$")
            .bracket("(", ")")
            .bracket("[", "]")
            .bracket("{", "}")
            .prompt(">")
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

    /// A method is not a variable, so programs start with none.
    fn library(&self) -> &'static Library {
        static NO_GLOBALS: Library = Library::new(&[]);
        &NO_GLOBALS
    }

    fn vocabulary(&self) -> Vec<Vec<&'static str>> {
        LIBRARY.natives().map(Native::name).chain(lower::FORMS).map(|name| vec![name]).collect()
    }

    fn is_true(&self, value: &Value) -> Result<bool> {
        Err(errors::not_a_condition(value))
    }

    fn call_data(&self, machine: &mut Machine, callee: &Value, args: &mut [Value]) -> Result {
        messages::call_particle(machine, callee, args)
    }

    fn unbound(&self, _: &mut Machine, global: &Global) -> Result {
        Err(errors::unknown_selector(global.name(), &[messages::SCOPE]))
    }

    fn error_name(&self, error: &Error) -> String {
        errors::name(error)
    }

    fn error_message(&self, error: &Error) -> String {
        match errors::particle(error) {
            Some(particle) => format!("<error {}>", brief(&particle, printer::write)),
            None => describe(error, printer::write),
        }
    }
}
