//! Reads text into forms: lines become lists, and infix operators move to the front.

use std::vec::IntoIter;

use super::{UNSPEC, name_of, too_large};
use crate::engine::brackets::{Brackets, ListReader};
use crate::engine::cursor::{Cursor, Escapes, code_point};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::kernel::list;
use crate::engine::limits::nest;
use crate::engine::value::Value;

pub const ESCAPES: Escapes = &[('"', '"'), ('\\', '\\'), ('n', '\n'), ('t', '\t')];

/// The operators, tightest level first.
const LEVELS: [&[&str]; 4] = [
    &[".", "*", "lt", "le", "eq", "ne", "ge", "gt"],
    &["+", "-"],
    &["=+", "+=", "=-", "-="],
    &["and", "or", ":=", "="],
];
/// The operators that take nothing to their right.
const POSTFIX: &[&str] = &["=-", "-="];
/// The operators that take everything to their right.
const ASSIGNMENTS: &[&str] = &[":=", "="];

const LIST: Brackets = Brackets {
    noun: "bracket",
    close: ')',
    is_dot: |text| word(text) == "&",
    is_stray: |text| text.starts_with([')', ']', '}']) || word(text) == "&",
};
const ARRAY: Brackets = Brackets { close: ']', is_dot: |_| false, ..LIST };

/// Whether infix operators are rewritten.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Code,
    Data,
}

/// The form of each line of `source`.
pub fn program(source: &str) -> Result<Vec<Value>> {
    Reader::whole(source, |reader| reader.lines(Mode::Code))
}

/// The one datum that `text` holds.
pub fn literal(text: &str) -> Result {
    Reader::whole(text, |reader| reader.item(Mode::Data))
}

struct Reader<'a> {
    cursor: Cursor<'a>,
}

impl<'a> ListReader<'a> for Reader<'a> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn next_token(&mut self) -> Result<Option<char>> {
        Ok(self.skip_space())
    }
}

impl<'a> Reader<'a> {
    /// Reads all of `source` with `read`, and gives a syntax error its condition's name.
    fn whole<T>(source: &'a str, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut reader = Self { cursor: Cursor::new(source) };
        let result = read(&mut reader).and_then(|read| match reader.skip_space() {
            None => Ok(read),
            Some(_) => Err(reader.cursor.expected("the end of the code")),
        });
        result.map_err(|error| match error.kind {
            Kind::Syntax => Error::new(Kind::Syntax, format!("^read-error: {}", error.message)),
            _ => error,
        })
    }

    /// Skips spaces and a comment, and gives the character that follows, which may end the line.
    fn skip_blanks(&mut self) -> Option<char> {
        self.cursor.take_while(|char| char != '\n' && char.is_whitespace());
        if self.cursor.eat(";") {
            self.cursor.skip_line();
        }
        self.cursor.peek()
    }

    /// Like [`Self::skip_blanks`], across lines.
    fn skip_space(&mut self) -> Option<char> {
        while self.skip_blanks() == Some('\n') {
            self.cursor.bump();
        }
        self.cursor.peek()
    }

    fn lines(&mut self, mode: Mode) -> Result<Vec<Value>> {
        let mut lines = Vec::new();
        while !matches!(self.skip_space(), None | Some('}')) {
            lines.push(self.line(mode)?);
        }
        Ok(lines)
    }

    fn line(&mut self, mode: Mode) -> Result {
        let mut items = vec![self.item(mode)?];
        loop {
            let unfinished = items[1..].last().is_some_and(is_infix);
            match if unfinished { self.skip_space() } else { self.skip_blanks() } {
                None | Some('\n' | '}') if items.len() == 1 => return Ok(items.remove(0)),
                None | Some('\n' | '}') => return form(items, mode, self.cursor),
                Some(_) => items.push(self.item(mode)?),
            }
        }
    }

    fn item(&mut self, mode: Mode) -> Result {
        nest(|| {
            let next = self.skip_space();
            let start = self.cursor;
            if self.cursor.eat("(") {
                self.list(start, mode)
            } else if self.cursor.eat("#[") {
                let (elements, _) =
                    self.bracketed(start, &ARRAY, |reader| reader.item(Mode::Data))?;
                self.cursor.bump();
                Ok(elements.into())
            } else if self.cursor.eat("{") {
                let lines = self.lines(mode)?;
                self.cursor.bump().ok_or_else(|| start.error("this bracket is never closed"))?;
                Ok(Value::cons(Value::symbol("block"), list::of(lines)?))
            } else if self.cursor.eat("'") {
                list::of([Value::symbol("quote"), self.item(Mode::Data)?])
            } else if self.cursor.eat("#\\") {
                self.cursor
                    .bump()
                    .map(Value::from)
                    .ok_or_else(|| self.cursor.expected("a character"))
            } else if next == Some('"') {
                self.string()
            } else {
                self.atom()
            }
        })
    }

    fn list(&mut self, start: Cursor<'_>, mode: Mode) -> Result {
        let (items, tail) = self.bracketed(start, &LIST, |reader| reader.item(mode))?;
        let end = self.cursor;
        self.cursor.bump();
        match tail {
            Some(tail) => list::onto(items, tail),
            None => form(items.into_iter().collect(), mode, end),
        }
    }

    fn string(&mut self) -> Result {
        let text = self.cursor.string('"', |cursor, text| {
            let meaning = cursor.escape(ESCAPES);
            text.push(meaning.ok_or_else(|| cursor.expected(r#"`"`, `\`, `n` or `t` after `\`"#))?);
            Ok(())
        });
        text.map(Value::from)
    }

    fn atom(&mut self) -> Result {
        let start = self.cursor;
        Ok(match self.cursor.advance(word(start.rest()).len()) {
            "" | "&" => return Err(start.expected("a value")),
            "#t" => true.into(),
            "#f" => false.into(),
            "#n" => Value::Nil,
            word if word == UNSPEC.name => Value::Token(&UNSPEC),
            word if word.starts_with('#') => word
                .strip_prefix("#U+")
                .and_then(code_point)
                .ok_or_else(|| start.error(format_args!("`{word}` is not a constant")))?
                .into(),
            word if starts_like_a_number(word) => number(word)?,
            word => Value::symbol(word),
        })
    }
}

/// The list of `items`, with its operators rewritten if it is code. They stop at `end`.
fn form(mut items: Vec<Value>, mode: Mode, end: Cursor<'_>) -> Result {
    if mode == Mode::Data || !items.iter().skip(1).any(is_operator) {
        return list::of(items);
    }
    for level in LEVELS {
        items = rewrite(level, &mut items.into_iter(), end)?;
    }
    unless_single(items)
}

/// Replaces each `left operator right` of one level by `(operator left right)`.
fn rewrite(level: &[&str], items: &mut IntoIter<Value>, end: Cursor<'_>) -> Result<Vec<Value>> {
    let mut done = Vec::new();
    while let Some(item) = items.next() {
        // An assignment starts a line of its own, whose first item is no operator.
        if is_among(&item, level)
            && let Some(left) = done.pop_if(|left| !is_among(left, ASSIGNMENTS))
        {
            let right = if is_among(&item, POSTFIX) {
                None
            } else if is_among(&item, ASSIGNMENTS) && items.len() > 0 {
                Some(unless_single(nest(|| rewrite(level, items, end))?)?)
            } else {
                Some(items.next().ok_or_else(|| end.expected("an operand"))?)
            };
            done.push(list::of([meaning(item), left].into_iter().chain(right))?);
        } else {
            done.push(item);
        }
    }
    Ok(done)
}

/// The function or form that an operator stands for.
fn meaning(operator: Value) -> Value {
    Value::symbol(match name_of(&operator) {
        Some("=+") => "array-push!",
        Some("+=") => "array-unshift!",
        Some("=-") => "array-pop!",
        Some("-=") => "array-shift!",
        _ => return operator,
    })
}

/// The list of `items`, or the item itself if there is only one.
fn unless_single(items: Vec<Value>) -> Result {
    <[Value; 1]>::try_from(items).map_or_else(list::of, |[only]| Ok(only))
}

fn is_among(item: &Value, names: &[&str]) -> bool {
    name_of(item).is_some_and(|name| names.contains(&name))
}

fn is_operator(item: &Value) -> bool {
    LEVELS.iter().any(|level| is_among(item, level))
}

fn is_infix(item: &Value) -> bool {
    is_operator(item) && !is_among(item, POSTFIX)
}

/// The word that `text` starts with. A dot is a word of its own, except within a number.
fn word(text: &str) -> &str {
    let numeric = starts_like_a_number(text);
    let ends = |char: char| match char {
        '(' | ')' | '[' | ']' | '{' | '}' | '"' | '\'' | ';' => true,
        '.' => !numeric,
        _ => char.is_whitespace(),
    };
    if text.starts_with('.') { "." } else { text.split(ends).next().unwrap_or(text) }
}

fn starts_like_a_number(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..])
}

/// The number that `word` spells, or else its symbol.
fn number(word: &str) -> Result {
    if word[1..].bytes().all(|byte| byte.is_ascii_digit()) {
        return word.parse().map(Value::Int).map_err(|_| too_large());
    }
    match word.parse::<f64>() {
        Ok(real) if real.is_finite() => Ok(real.into()),
        Ok(_) => Err(too_large()),
        Err(_) => Ok(Value::symbol(word)),
    }
}
