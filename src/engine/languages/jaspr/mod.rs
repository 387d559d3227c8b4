//! Jaspr: a Lisp over immutable JSON values, with fibers and resumable signals.
//!
//! Code is data: a form is a [`Value`], a name is a string, and every number is a float.

mod definitions;
mod library;
mod lower;
mod printer;
mod reader;

use semeq_harness::{Quote, Syntax};

use self::library::{LIBRARY, PRELUDE, signals};
use self::lower::{Lowering, Origin};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{Global, Library, Machine};
use crate::engine::language::Language;
use crate::engine::print::Style;
use crate::engine::value::Value;

pub struct Jaspr;

impl Language for Jaspr {
    fn name(&self) -> &'static str {
        "jaspr"
    }

    fn syntax(&self) -> Syntax {
        let mut syntax = Syntax::default().prompt("jaspr>").prompt(">").literate().fallback();
        for token in reader::COMMENTS.split_inclusive(|_| true).chain(["//"]) {
            syntax = syntax.line_comment(token);
        }
        for (open, close, _) in reader::groups() {
            syntax = syntax.bracket(&open.to_string(), &close.to_string());
        }
        for &(open, closers) in reader::QUOTES {
            for close in closers.chars() {
                let quote = Quote::new(&open.to_string(), &close.to_string());
                syntax = syntax.quote(if closers.contains(open) { quote } else { quote.nested() });
            }
        }
        syntax.block_comment("/*", "*/").nested_comments().word_part("//").word_part("/*")
    }

    fn check(&self, source: &str) -> Result<()> {
        reader::program(source).map(drop)
    }

    fn run(&self, machine: &mut Machine, source: &str) -> Result {
        let program =
            Lowering::new(machine, Origin::Document).sequence(&reader::program(source)?)?;
        machine.evaluate(&program)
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
        &LIBRARY
    }

    fn vocabulary(&self) -> Vec<Vec<&'static str>> {
        let bare = |name: &'static str| name.strip_prefix(lower::MACRO).unwrap_or(name);
        let natives = LIBRARY.natives().map(|native| native.names().map(bare).collect());
        let prelude = PRELUDE.iter().map(|(names, _)| names.split(' ').collect());
        let forms = lower::form_names().filter(|name| !name.is_empty() && !name.starts_with('$'));
        natives.chain(prelude).chain(forms.map(|name| vec![name])).collect()
    }

    fn is_true(&self, value: &Value) -> Result<bool> {
        Ok(is_true(value))
    }

    fn call_data(&self, machine: &mut Machine, callee: &Value, args: &mut [Value]) -> Result {
        library::calls::call_data(machine, callee, args)
    }

    fn unbound(&self, machine: &mut Machine, global: &Global) -> Result {
        definitions::evaluate(machine, global)
    }

    fn signal(&self, machine: &mut Machine, error: Error) -> Result {
        signals::handle(machine, error)
    }

    fn error_name(&self, error: &Error) -> String {
        signals::name(error)
    }

    fn error_message(&self, error: &Error) -> String {
        signals::message(error)
    }

    fn define(&self, machine: &mut Machine, source: &str, preferred: bool) -> usize {
        definitions::install(machine, source, preferred)
    }

    fn defined_names(&self, source: &str) -> Vec<(String, usize)> {
        definitions::names(source)
    }
}

/// `null`, `false`, zero, NaN and whatever is empty are false.
#[inline]
fn is_true(value: &Value) -> bool {
    match value {
        Value::Nil => false,
        Value::Bool(truth) => truth.get(),
        Value::Float(number) => number.get().abs() > 0.0,
        Value::Str(text) => !text.is_empty(),
        Value::Array(array) => !array.is_empty(),
        Value::Table(table) => table.len() > 0,
        _ => true,
    }
}

/// Whether the value is an object that is no JSON, such as a function or a channel.
fn is_magic(value: &Value) -> bool {
    matches!(value, Value::Function(_) | Value::Native(_) | Value::Record(_) | Value::Token(_))
}

/// An object with these keys and values.
fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    let entries = entries.into_iter().map(|(key, value)| (key.into(), value));
    crate::engine::value::Entries::from_iter(entries).into()
}

/// Builds an array, usually a form, from anything that converts to values.
macro_rules! form {
    ($($part:expr),* $(,)?) => {
        $crate::engine::value::Value::from(vec![$($crate::engine::value::Value::from($part)),*])
    };
}
use form;
