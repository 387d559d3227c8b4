//! Turns values into text. A language says how each type looks; the limits and cycles are met here.

use std::collections::HashSet;
use std::fmt::{Display, Write};

use foldhash::fast::FixedState;

use super::cursor::Escapes;
use super::error::Result;
use super::kernel::list;
use super::limits::{check_output, nest, tick};
use super::value::Value;

/// How a language writes one value. It hands the values inside to [`Printer::value`].
pub type Style = fn(&mut Printer, &Value) -> Result<()>;

/// What stands in for a container inside itself.
const CYCLE: &str = "<cycle>";

/// Text being written.
pub struct Printer {
    text: String,
    style: Style,
    /// The shared containers that are being printed.
    open: HashSet<usize, FixedState>,
}

/// The text of `value` in `style`.
pub fn to_text(value: &Value, style: Style) -> Result<String> {
    let mut printer = Printer { text: String::with_capacity(32), style, open: HashSet::default() };
    printer.value(value)?;
    check_output(printer.text.len())?;
    Ok(printer.text)
}

/// The letter that stands for `char` after a backslash.
pub fn escape_letter(char: char, escapes: Escapes) -> Option<char> {
    escapes.iter().find(|(_, meaning)| *meaning == char).map(|(letter, _)| *letter)
}

impl Printer {
    pub fn value(&mut self, value: &Value) -> Result<()> {
        check_output(self.text.len())?;
        let Some(sharing) = value.sharing() else {
            tick()?;
            return (self.style)(self, value);
        };
        let shared = sharing.holders > 1;
        if shared && !self.open.insert(sharing.address) {
            return self.text(CYCLE);
        }
        nest(|| (self.style)(self, value))?;
        if shared {
            self.open.remove(&sharing.address);
        }
        Ok(())
    }

    /// Writes `text` as it is. Like the methods below it gives a `Result`, to end a match arm.
    pub fn text(&mut self, text: &str) -> Result<()> {
        self.text.push_str(text);
        Ok(())
    }

    pub fn char(&mut self, char: char) -> Result<()> {
        self.text.push(char);
        Ok(())
    }

    /// Quicker than [`Self::display`].
    pub fn integer(&mut self, number: i64) -> Result<()> {
        self.text(itoa::Buffer::new().format(number))
    }

    pub fn display(&mut self, shown: impl Display) -> Result<()> {
        // Writing to a `String` cannot fail.
        let _ = write!(self.text, "{shown}");
        Ok(())
    }

    /// Writes a string in double quotes, with a backslash for each of its `escapes`.
    pub fn quoted(&mut self, chars: impl Iterator<Item = char>, escapes: Escapes) -> Result<()> {
        self.quoted_with(chars, escapes, Self::char)
    }

    /// Like [`Self::quoted`], but `control` writes the control characters that have no escape.
    pub fn quoted_with(
        &mut self,
        chars: impl Iterator<Item = char>,
        escapes: Escapes,
        control: fn(&mut Self, char) -> Result<()>,
    ) -> Result<()> {
        check_output(chars.size_hint().0)?;
        self.char('"')?;
        for char in chars {
            match escape_letter(char, escapes) {
                Some(letter) => self.text.extend(['\\', letter]),
                None if char.is_control() => control(self, char)?,
                None => self.text.push(char),
            }
        }
        self.char('"')
    }

    /// Writes each part with `write`, laid out by `[open, separator, close]`.
    pub fn joined<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        parts: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.text(open)?;
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                self.text(separator)?;
            }
            write(self, part)?;
        }
        self.text(close)
    }

    /// Writes values laid out by `[open, separator, close]`.
    pub fn sequence(&mut self, layout: [&str; 3], values: &[Value]) -> Result<()> {
        self.joined(layout, values, Self::value)
    }

    /// Writes keys and values as `{key: value, key: value}`.
    pub fn entries<'a>(
        &mut self,
        entries: impl IntoIterator<Item = (&'a Value, &'a Value)>,
    ) -> Result<()> {
        self.joined(["{", ", ", "}"], entries, |out, (key, value)| {
            out.joined(["", ": ", ""], [key, value], Self::value)
        })
    }

    /// Writes a list in parentheses, with `dot` before a tail that is no list.
    pub fn list(&mut self, list: &Value, dot: &str) -> Result<()> {
        let distinct = list::length_before_cycle(list);
        let mut elements = list::iter(list);
        let shown = elements.by_ref().take(distinct.unwrap_or(usize::MAX));
        self.joined(["(", " ", ""], shown, |printer, element| printer.value(&element))?;
        let tail = elements.into_rest()?;
        if !tail.is_nil() {
            self.text(dot)?;
            if distinct.is_some() { self.text(CYCLE) } else { self.value(&tail) }?;
        }
        self.text(")")
    }
}
