//! Idio: mutable arrays with a default element, in a Lisp of lines and infix operators.

mod library;
mod lower;
mod printer;
mod reader;

use semeq_harness::Syntax;

use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Global, Library, Machine};
use crate::engine::language::Language;
use crate::engine::print::Style;
use crate::engine::value::{Tag, Value, Word};

/// What a function gives that is called only for its effect.
static UNSPEC: Tag = Tag::new("#<unspec>");
/// What a form gives that has no value, such as a loop.
static VOID: Tag = Tag::new("(void)");

/// The array type of Idio and enough of the language to use it, without its shell.
pub struct Idio;

impl Language for Idio {
    fn name(&self) -> &'static str {
        "idio"
    }

    fn syntax(&self) -> Syntax {
        Syntax::default()
            .line_comment(";")
            .string("\"", "\"")
            .char_prefix("#\\")
            .bracket("(", ")")
            .bracket("[", "]")
            .bracket("{", "}")
            .prompt("Idio>")
            .prompt(">")
    }

    fn check(&self, source: &str) -> Result<()> {
        reader::program(source).map(drop)
    }

    fn run(&self, machine: &mut Machine, source: &str) -> Result {
        reader::program(source)?.iter().try_fold(Value::Token(&VOID), |_, form| {
            let expr = lower::top_level(machine, form)?;
            machine.evaluate(&expr)
        })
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

    fn forms(&self) -> Vec<&'static str> {
        lower::FORMS.iter().map(|form| form.name).collect()
    }

    fn is_true(&self, value: &Value) -> Result<bool> {
        Ok(!matches!(value, Value::Bool(Word::FALSE)))
    }

    fn unbound(&self, _: &mut Machine, global: &Global) -> Result {
        Ok(Value::Symbol(global.name().clone()))
    }

    /// A symbol that is called is a name with no value, which the real Idio runs as a command.
    fn call_data(&self, _: &mut Machine, callee: &Value, _: &mut [Value]) -> Result {
        Err(match callee {
            Value::Symbol(name) => Error::unbound(name),
            _ => Error::not_callable(callee),
        })
    }

    fn error_name(&self, error: &Error) -> String {
        match error.kind {
            Kind::Named(condition) => condition,
            Kind::Type => "^rt-parameter-type-error",
            Kind::Range => "^rt-array-bounds-error",
            Kind::Arity => "^rt-function-arity-error",
            Kind::NotCallable => "^rt-function-error",
            Kind::Arithmetic => "^rt-divide-by-zero-error",
            _ => "^error",
        }
        .to_owned()
    }
}

/// The error for a number that the real Idio would hold as a bignum.
fn too_large() -> Error {
    Error::unsupported("a number that does not fit in 64 bits")
}

/// The name of a symbol.
fn name_of(form: &Value) -> Option<&str> {
    if let Value::Symbol(name) = form { Some(name) } else { None }
}
