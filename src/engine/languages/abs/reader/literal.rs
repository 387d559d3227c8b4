//! Reads an expected value: data alone, with no comments, operators or interpolation.

use super::tokens;
use crate::engine::cursor::Cursor;
use crate::engine::error::Result;
use crate::engine::limits::nest;
use crate::engine::value::{Entries, Items, Value, Word};

const WORDS: [(&str, Value); 7] = [
    ("null", Value::Nil),
    ("NULL", Value::Nil),
    ("true", Value::Bool(Word::TRUE)),
    ("false", Value::Bool(Word::FALSE)),
    ("NaN", Value::Float(Word::of(f64::NAN))),
    ("+Inf", Value::Float(Word::of(f64::INFINITY))),
    ("-Inf", Value::Float(Word::of(f64::NEG_INFINITY))),
];

/// Reads text that is exactly one literal.
pub fn literal(text: &str) -> Result {
    let mut cursor = Cursor::new(text);
    let value = value(&mut cursor)?;
    if cursor.rest().trim().is_empty() {
        Ok(value)
    } else {
        Err(cursor.expected("the end of the value"))
    }
}

fn value(cursor: &mut Cursor<'_>) -> Result {
    if eat(cursor, "[") {
        nest(|| array(cursor))
    } else if eat(cursor, "{") {
        nest(|| hash(cursor))
    } else if cursor.rest().starts_with(['"', '\'']) {
        string(cursor)
    } else if let Some((_, value)) = WORDS.into_iter().find(|(word, _)| cursor.eat(word)) {
        Ok(value)
    } else {
        let sign = if cursor.eat("-") { -1.0 } else { 1.0 };
        if !cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
            return Err(cursor.expected("a value"));
        }
        Ok((sign * tokens::number(cursor)?).into())
    }
}

fn array(cursor: &mut Cursor<'_>) -> Result {
    let mut items = Items::default();
    while !eat(cursor, "]") {
        if !items.is_empty() {
            expect(cursor, ",")?;
        }
        items.push(value(cursor)?)?;
    }
    Ok(items.into())
}

fn hash(cursor: &mut Cursor<'_>) -> Result {
    let mut entries = Entries::default();
    while !eat(cursor, "}") {
        let key = string(cursor)?;
        if entries.contains_key(&key) {
            return Err(cursor.error("this key is given twice"));
        }
        expect(cursor, ":")?;
        entries.insert(key, value(cursor)?);
        if !eat(cursor, ",") {
            expect(cursor, "}")?;
            break;
        }
    }
    Ok(entries.into())
}

/// Reads a string, which may be in pieces joined by `+` after each backslash, as it is printed.
fn string(cursor: &mut Cursor<'_>) -> Result {
    let mut text = String::new();
    loop {
        cursor.take_while(char::is_whitespace);
        match cursor.peek() {
            Some(quote @ ('"' | '\'')) => text += &tokens::string(cursor, quote)?,
            _ => return Err(cursor.expected("a string")),
        }
        if !(text.ends_with('\\') && eat(cursor, "+")) {
            return Ok(text.into());
        }
    }
}

fn eat(cursor: &mut Cursor<'_>, symbol: &str) -> bool {
    cursor.take_while(char::is_whitespace);
    cursor.eat(symbol)
}

fn expect(cursor: &mut Cursor<'_>, symbol: &str) -> Result<()> {
    if eat(cursor, symbol) { Ok(()) } else { Err(cursor.expected(&format!("`{symbol}`"))) }
}
