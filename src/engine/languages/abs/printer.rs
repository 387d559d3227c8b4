//! How ABS values look: as an example's value, and as the text that programs see.

use super::reader::{self, ESCAPES};
use crate::engine::cursor::Escapes;
use crate::engine::error::Result;
use crate::engine::print::{Printer, to_text};
use crate::engine::value::{Text, Value};

const QUOTE_ONLY: Escapes = &[('"', '"')];

/// The style of an example's value, which [`reader::literal`] reads back.
pub fn write(out: &mut Printer, value: &Value) -> Result<()> {
    match value {
        Value::Str(text) if text.contains('\\') => out.text(&with_backslashes(text)?),
        _ => quoted(out, value),
    }
}

/// The text that `str`, `join`, `echo` and interpolation give.
pub fn text(value: &Value) -> Result<Text> {
    match value {
        Value::Str(text) => Ok(text.clone()),
        Value::Float(number) if let Some(whole) = small_integer(number.get()) => Ok(whole.into()),
        _ => Ok(to_text(value, |out, value| escaping(out, value, QUOTE_ONLY))?.into()),
    }
}

/// The style in which a string has double quotes, whether or not it reads back.
pub fn quoted(out: &mut Printer, value: &Value) -> Result<()> {
    escaping(out, value, ESCAPES)
}

fn small_integer(number: f64) -> Option<i64> {
    (f64::from(number as i32) == number).then_some((number as i32).into())
}

fn escaping(out: &mut Printer, value: &Value, escapes: Escapes) -> Result<()> {
    match value {
        Value::Bool(truth) => out.display(truth.get()),
        Value::Float(number) => match number.get() {
            f64::INFINITY => out.text("+Inf"),
            f64::NEG_INFINITY => out.text("-Inf"),
            // This is quicker for the commonest numbers, and drops the sign of a zero.
            number if let Some(whole) = small_integer(number) => out.integer(whole),
            number => out.display(number),
        },
        Value::Str(text) => out.quoted(text.chars(), escapes),
        Value::Array(array) => out.sequence(["[", ", ", "]"], &array.items()),
        Value::Table(hash) => {
            let entries = hash.entries();
            let mut pairs: Vec<_> = entries.iter().collect();
            // ABS sorts the pairs as written, so a key's closing quote takes part.
            pairs.sort_by_cached_key(|(key, _)| {
                key.str().ok().map(|key| key.replace('"', "\\\"") + "\"")
            });
            out.entries(pairs)
        }
        Value::Native(_) => out.text("builtin function"),
        Value::Function(function) => out.text(function.name().unwrap_or_default()),
        _ => out.text("null"),
    }
}

/// A backslash has no escape except at the end of a string. So a string that has one is written in
/// whichever quotes read back, or failing that as a sum of pieces that end at each backslash.
fn with_backslashes(text: &str) -> Result<String> {
    let in_double = |piece: &str| {
        let escaped = piece.strip_suffix('\\').map(|_| [piece, "\\"].concat());
        to_text(&escaped.as_deref().unwrap_or(piece).into(), quoted)
    };
    let reads_back = |form: &String| reader::as_in_code(form).is_ok_and(|read| read == text.into());
    let single = (!text.contains(['\n', '\r'])).then(|| format!("'{}'", text.replace('\'', "\\'")));
    if let Some(form) = std::iter::once(in_double(text)?).chain(single).find(reads_back) {
        return Ok(form);
    }
    Ok(text.split_inclusive('\\').map(in_double).collect::<Result<Vec<_>>>()?.join(" + "))
}
