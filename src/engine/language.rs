//! What the core asks of a language.

use semeq_harness::Syntax;

use super::error::{Error, Kind, Result};
use super::eval::{Global, Library, Machine};
use super::print::{Style, to_text};
use super::value::Value;

/// A reader, a lowering, a library and a printer, and the few rules in which evaluation differs.
pub trait Language: Sync {
    /// The name that fences and `--lang` use.
    fn name(&self) -> &'static str;

    /// What the harness needs to find markers in code.
    fn syntax(&self) -> Syntax;

    /// Fails if `source` does not parse.
    fn check(&self, source: &str) -> Result<()>;

    /// Reads, lowers and runs `source`, and gives the value of its last expression.
    fn run(&self, machine: &mut Machine, source: &str) -> Result;

    /// Reads text that is exactly one literal, running nothing. It reads back what is printed.
    fn literal(&self, text: &str) -> Result;

    /// How values are printed.
    fn style(&self) -> Style;

    /// A style that gives equal literals the same text, if [`Self::style`] does not.
    fn canonical_style(&self) -> Style {
        self.style()
    }

    /// Whether an expectation after code that prints and gives `Nil` may be about what it printed.
    fn expects_printed_text(&self) -> bool {
        false
    }

    /// The functions and macros that programs start with.
    fn library(&self) -> &'static Library;

    /// The names of the special forms, which are not in the library.
    fn forms(&self) -> Vec<&'static str> {
        Vec::new()
    }

    /// All that a manual should cover, each as a name followed by its aliases.
    fn vocabulary(&self) -> Vec<Vec<&'static str>> {
        let functions = self.library().natives().map(|native| native.names().collect());
        functions.chain(self.forms().into_iter().map(|name| vec![name])).collect()
    }

    /// Whether a value that is no boolean counts as true.
    fn is_true(&self, value: &Value) -> Result<bool>;

    /// What a comparison gives when it does not hold. If that is `Nil`, all else must be true.
    fn falsehood(&self) -> Value {
        false.into()
    }

    /// Calls a value that is no function.
    fn call_data(&self, _: &mut Machine, callee: &Value, _args: &mut [Value]) -> Result {
        Err(Error::not_callable(callee))
    }

    /// Reads a global that has no value.
    fn unbound(&self, _: &mut Machine, global: &Global) -> Result {
        Err(Error::unbound(global.name()))
    }

    /// Sees each catchable error once, where it arose, and may change it or resume with a value.
    fn signal(&self, _: &mut Machine, error: Error) -> Result {
        Err(error)
    }

    /// The language's name for an error that ended a program.
    fn error_name(&self, error: &Error) -> String;

    /// The message for an error that ended a program.
    fn error_message(&self, error: &Error) -> String {
        describe(error, self.style())
    }

    /// Takes in a literate document's source, and counts the definitions that were set aside.
    fn define(&self, _: &mut Machine, _source: &str, _preferred: bool) -> usize {
        0
    }

    /// The names that a literate document's source defines, each with its byte offset.
    fn defined_names(&self, _source: &str) -> Vec<(String, usize)> {
        Vec::new()
    }
}

/// A message of the form `function: what is wrong: culprit`.
pub fn describe(error: &Error, style: Style) -> String {
    let culprit = error.culprit.as_ref().map(|culprit| match (error.kind, culprit) {
        (Kind::Unbound, Value::Symbol(name)) => name.to_string(),
        _ => brief(culprit, style),
    });
    let function = error.call.as_ref().map(|(name, _)| *name);
    let parts = [function, Some(&*error.message), culprit.as_deref()];
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ")
}

/// A value's text, cut short enough for a message.
pub fn brief(value: &Value, style: Style) -> String {
    const MAX_BYTES: usize = 2000;
    match to_text(value, style) {
        Ok(text) if text.len() <= MAX_BYTES => text,
        Ok(text) => format!("{}…", &text[..text.floor_char_boundary(MAX_BYTES)]),
        Err(_) => "a value too large to show".to_owned(),
    }
}
