//! Reads the items between brackets, for the readers of the Lisps.

use super::cursor::Cursor;
use super::error::Result;
use super::value::{Items, Value};

/// How one kind of list is written. Each test is given the text from the next token on.
pub struct Brackets {
    /// What a message calls it.
    pub noun: &'static str,
    pub close: char,
    /// Whether the token is the one character that comes before a dotted tail.
    pub is_dot: fn(&str) -> bool,
    /// Whether the token can start no item, as another closing bracket cannot.
    pub is_stray: fn(&str) -> bool,
}

/// A reader of a language that has such lists.
pub trait ListReader<'a>: Sized {
    fn cursor(&mut self) -> &mut Cursor<'a>;

    /// Skips spaces and comments, and gives the character after them.
    fn next_token(&mut self) -> Result<Option<char>>;

    /// Reads the items of the list that was opened at `start`, and its tail if it is dotted. The
    /// closing bracket is left as the next character.
    fn bracketed(
        &mut self,
        start: Cursor<'_>,
        brackets: &Brackets,
        mut item: impl FnMut(&mut Self) -> Result,
    ) -> Result<(Items, Option<Value>)> {
        let (mut items, mut tail) = (Items::default(), None);
        loop {
            let Some(next) = self.next_token()? else {
                return Err(start.error(format_args!("this {} is never closed", brackets.noun)));
            };
            let rest = self.cursor().rest();
            if next == brackets.close {
                return Ok((items, tail));
            } else if tail.is_none() && !items.is_empty() && (brackets.is_dot)(rest) {
                self.cursor().bump();
                tail = Some(item(self)?);
            } else if tail.is_some() || (brackets.is_stray)(rest) {
                return Err(self.cursor().expected(&format!("`{}`", brackets.close)));
            } else {
                items.push(item(self)?)?;
            }
        }
    }
}
