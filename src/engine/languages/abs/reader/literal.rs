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

/// Reads a string from its opening quote.
type StringReader = fn(&mut Cursor<'_>, char) -> Result<String>;

/// Reads text that is exactly one literal, with its strings as in code or else as ABS shows them.
pub fn literal(text: &str) -> Result {
    let as_shown = || Reader { cursor: Cursor::new(text), quoted: shown_string }.whole();
    as_in_code(text).or_else(|error| as_shown().map_err(|_| error))
}

/// Reads a literal that means the same in code. Only such text is printed, as it has one reading.
pub fn as_in_code(text: &str) -> Result {
    Reader { cursor: Cursor::new(text), quoted: tokens::string }.whole()
}

/// ABS shows a backslash and a quote as `\\"`, which in code would end the string.
fn shown_string(cursor: &mut Cursor<'_>, quote: char) -> Result<String> {
    cursor.string(quote, |cursor, text| {
        text.push(cursor.escape(tokens::escapes(quote)).unwrap_or('\\'));
        Ok(())
    })
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    quoted: StringReader,
}

impl Reader<'_> {
    fn whole(mut self) -> Result {
        let value = self.value()?;
        match self.skip_space() {
            None => Ok(value),
            Some(_) => Err(self.cursor.expected("the end of the value")),
        }
    }

    fn value(&mut self) -> Result {
        if self.eat("[") {
            nest(|| self.array())
        } else if self.eat("{") {
            nest(|| self.hash())
        } else if let Some('"' | '\'') = self.cursor.peek() {
            self.string()
        } else if let Some((_, value)) = WORDS.into_iter().find(|(word, _)| self.cursor.eat(word)) {
            Ok(value)
        } else {
            let sign = if self.cursor.eat("-") { -1.0 } else { 1.0 };
            if !self.cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
                return Err(self.cursor.expected("a value"));
            }
            Ok((sign * tokens::number(&mut self.cursor)?).into())
        }
    }

    fn array(&mut self) -> Result {
        let mut items = Items::default();
        while !self.eat("]") {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(self.name().map_or_else(|| self.value(), Ok)?)?;
        }
        Ok(items.into())
    }

    fn hash(&mut self) -> Result {
        let mut entries = Entries::default();
        while !self.eat("}") {
            let key = self.name().map_or_else(|| self.string(), Ok)?;
            if entries.contains_key(&key) {
                return Err(self.cursor.error("this key is given twice"));
            }
            self.expect(":")?;
            entries.insert(key, self.name().map_or_else(|| self.value(), Ok)?);
            if !self.eat(",") {
                self.expect("}")?;
                break;
            }
        }
        Ok(entries.into())
    }

    /// Reads a name as a string, which is how ABS's manual shows one in a container.
    fn name(&mut self) -> Option<Value> {
        self.skip_space().filter(|first| first.is_alphabetic())?;
        let mut after = self.cursor;
        let name = tokens::word(&mut after);
        if WORDS.iter().any(|(word, _)| *word == name) {
            return None;
        }
        self.cursor = after;
        Some(name.into())
    }

    /// Reads a string, which may be in pieces joined by `+` after each backslash, as it is printed.
    fn string(&mut self) -> Result {
        let mut text = String::new();
        loop {
            match self.skip_space() {
                Some(quote @ ('"' | '\'')) => text += &(self.quoted)(&mut self.cursor, quote)?,
                _ => return Err(self.cursor.expected("a string")),
            }
            if !(text.ends_with('\\') && self.eat("+")) {
                return Ok(text.into());
            }
        }
    }

    /// Skips white space, and gives the character after it.
    fn skip_space(&mut self) -> Option<char> {
        self.cursor.take_while(char::is_whitespace);
        self.cursor.peek()
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.skip_space();
        self.cursor.eat(symbol)
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.cursor.expected(&format!("`{symbol}`"))) }
    }
}
