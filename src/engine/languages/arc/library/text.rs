//! Strings and characters.

use super::super::{name_of, printer, string, symbol, truth};
use super::passes;
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Machine, Native};
use crate::engine::kernel::list;
use crate::engine::limits::{nest, reserve, tick};
use crate::engine::print::to_text;
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("string", 0..=ANY, |_, args| concatenate(args)),
    Native::new("upcase", 1..=1, |_, args| recase(&args[0], char::to_uppercase)),
    Native::new("downcase", 1..=1, |_, args| recase(&args[0], char::to_lowercase)),
    Native::new("letter", 1..=1, |_, args| Ok(truth(args[0].char()?.is_ascii_alphabetic()))),
    Native::new("digit", 1..=1, |_, args| Ok(truth(args[0].char()?.is_ascii_digit()))),
    Native::new("alphadig", 1..=1, |_, args| Ok(truth(args[0].char()?.is_ascii_alphanumeric()))),
    Native::new("whitec", 1..=1, |_, args| Ok(truth(is_white(&args[0])))),
    Native::new("nonwhite", 1..=1, |_, args| Ok(truth(!is_white(&args[0])))),
    Native::new("punc", 1..=1, |_, args| {
        Ok(truth(matches!(args[0].char(), Ok('.' | ',' | ';' | ':' | '!' | '?'))))
    }),
    Native::new("newstring", 1..=2, |_, args| {
        let length =
            usize::try_from(args[0].int()?).map_err(|_| Error::not("a length", &args[0]))?;
        let filler = args.get(1).map_or(Ok('\0'), Value::char)?;
        reserve::<char>(length)?;
        Ok(Value::Chars(std::iter::repeat_n(filler, length).collect()))
    }),
    Native::new("tokens", 1..=ANY, tokens),
];

/// A string of the text of each value, in which `nil` is empty and a list is its elements.
pub fn concatenate(values: &[Value]) -> Result {
    if let [Value::Int(whole)] = values {
        let mut digits = itoa::Buffer::new();
        return Ok(Value::Chars(digits.format(*whole).bytes().map(char::from).collect()));
    }
    let mut chars = Vec::new();
    values.iter().try_for_each(|value| add_text(value, &mut chars))?;
    Ok(Value::Chars(chars.into_iter().collect()))
}

fn add_text(value: &Value, chars: &mut Vec<char>) -> Result<()> {
    match value {
        Value::Nil | Value::Pair(_) => {
            let mut elements = list::iter(value);
            nest(|| elements.try_for_each(|element| add_text(&element, chars)))?;
            elements.finish()?;
        }
        Value::Char(char) => chars.push(char.get()),
        Value::Chars(more) => {
            reserve::<char>(chars.len() + more.len())?;
            chars.extend(more.iter());
        }
        Value::Bool(_) | Value::Symbol(_) | Value::Int(_) | Value::Ratio(_) | Value::Float(_) => {
            chars.extend(to_text(value, printer::display)?.chars());
        }
        _ => return Err(Error::not("text, a number or a list", value)),
    }
    reserve::<char>(chars.len())
}

/// A string of values that must all be characters.
pub fn string_of(chars: &[Value]) -> Result {
    chars.iter().map(Value::char).collect::<Result<_>>().map(Value::Chars)
}

/// Only the letters that have both their cases in Latin-1 change.
fn recase<Cased: ExactSizeIterator<Item = char>>(text: &Value, case: fn(char) -> Cased) -> Result {
    let change = |char| {
        let mut cased = case(char);
        let is_one = cased.len() == 1;
        cased.next().filter(|&cased| is_one && cased.max(char) <= 'ÿ').unwrap_or(char)
    };
    match text {
        Value::Char(char) => Ok(change(char.get()).into()),
        Value::Chars(chars) => Ok(Value::Chars(chars.iter().map(change).collect())),
        _ => {
            let name = name_of(text)
                .ok_or_else(|| Error::not("a string, a character or a symbol", text))?;
            Ok(symbol(&name.chars().map(change).collect::<String>()))
        }
    }
}

fn is_white(char: &Value) -> bool {
    matches!(char.char(), Ok(' ' | '\n' | '\t' | '\r'))
}

fn tokens(machine: &mut Machine, args: &mut [Value]) -> Result {
    let (mut tokens, mut token) = (Items::default(), String::new());
    for char in args[0].chars()?.iter() {
        tick()?;
        let separates = match args.get(1) {
            Some(separator) => passes(machine, separator, &char.into())?,
            None => is_white(&char.into()),
        };
        if !separates {
            token.push(char);
        } else if !token.is_empty() {
            tokens.push(string(&std::mem::take(&mut token)))?;
        }
    }
    if !token.is_empty() {
        tokens.push(string(&token))?;
    }
    list::of(tokens)
}
