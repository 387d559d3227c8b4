//! Reads text as forms, which are ordinary values.

use super::{library, string, symbol};
use crate::engine::brackets::{Brackets, ListReader};
use crate::engine::cursor::{Cursor, Escapes, code_point};
use crate::engine::error::{Error, Result};
use crate::engine::kernel::{list, number};
use crate::engine::limits::nest;
use crate::engine::value::{Items, Value};

pub const ESCAPES: Escapes = &[('"', '"'), ('\\', '\\'), ('n', '\n'), ('r', '\r'), ('t', '\t')];

/// The characters that are written by name after `#\`.
pub const CHARACTER_NAMES: &[(&str, char)] =
    &[("space", ' '), ("newline", '\n'), ("return", '\r'), ("tab", '\t'), ("nul", '\0')];

/// Each prefix, and the head of the list that it abbreviates.
const PREFIXES: [(&str, &str); 4] =
    [("'", "quote"), ("`", "quasiquote"), (",@", "unquote-splicing"), (",", "unquote")];

/// What may come before the digits of a number, and their base.
const RADIXES: [(&str, u32); 3] = [("#b", 2), ("#o", 8), ("#x", 16)];

const ROUND: Brackets = Brackets {
    noun: "list",
    close: ')',
    is_dot: |text| text.strip_prefix('.').is_some_and(|after| !after.starts_with(is_in_word)),
    is_stray: |text| text.starts_with([')', ']']),
};
const SQUARE: Brackets = Brackets { close: ']', ..ROUND };

/// All the forms of `source`.
pub fn program(source: &str) -> Result<Items> {
    let mut reader = Reader { cursor: Cursor::new(source) };
    let mut forms = Items::default();
    while reader.next_token()?.is_some() {
        forms.push(reader.form()?)?;
    }
    Ok(forms)
}

/// The only form of `text`.
pub fn literal(text: &str) -> Result {
    let mut reader = Reader { cursor: Cursor::new(text) };
    let form = reader.form()?;
    match reader.next_token()? {
        None => Ok(form),
        Some(_) => Err(reader.cursor.expected("the end of the value")),
    }
}

/// The first form of `text` if there is one, and how many bytes were read.
pub fn first_form(text: &str) -> Result<(Option<Value>, usize)> {
    let mut reader = Reader { cursor: Cursor::new(text) };
    let form = match reader.next_token()? {
        Some(_) => Some(reader.form()?),
        None => None,
    };
    Ok((form, reader.cursor.before().len()))
}

/// The number or the symbol that `word` spells.
pub fn atom(word: &str) -> Result {
    number(word).unwrap_or_else(|| Ok(symbol(word)))
}

/// The number that `word` spells, if it has the shape of one.
pub fn number(word: &str) -> Option<Result> {
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    match word {
        "+inf.0" => Some(Ok(f64::INFINITY.into())),
        "-inf.0" => Some(Ok(f64::NEG_INFINITY.into())),
        "+nan.0" => Some(Ok(f64::NAN.into())),
        _ if !unsigned.starts_with(|char: char| char.is_ascii_digit() || char == '.') => None,
        _ => exact(10, word).or_else(|| word.parse().ok().map(|float: f64| Ok(float.into()))),
    }
}

/// Like [`number`], with digits in the base `radix`.
pub fn number_in(radix: u32, word: &str) -> Option<Result> {
    match radix {
        10 => number(word),
        _ if word.contains('.') && exact(radix, &word.replacen('.', "", 1)).is_some() => {
            Some(Err(Error::unsupported("a float in another base than 10")))
        }
        _ => exact(radix, word),
    }
}

/// The integer or the ratio that `word` spells, if it has the shape of one.
fn exact(radix: u32, word: &str) -> Option<Result> {
    let is_digits = |text: &str| !text.is_empty() && text.chars().all(|char| char.is_digit(radix));
    let (numerator, denominator) = word.split_once('/').unwrap_or((word, "1"));
    if !is_digits(numerator.strip_prefix(['+', '-']).unwrap_or(numerator))
        || !is_digits(denominator)
    {
        return None;
    }
    let whole =
        |text| i64::from_str_radix(text, radix).map(i128::from).map_err(|_| number::overflow());
    Some(whole(numerator).and_then(|top| number::ratio(top, whole(denominator)?)))
}

/// Whether `char` stands for itself inside a symbol.
pub fn is_plain(char: char) -> bool {
    !char.is_whitespace() && !"()[]{}\"'`,;|\\".contains(char)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
}

impl<'a> ListReader<'a> for Reader<'a> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }

    fn next_token(&mut self) -> Result<Option<char>> {
        self.cursor.skip_space(";", ["#|", "|#"])?;
        Ok(self.cursor.peek())
    }
}

impl Reader<'_> {
    fn form(&mut self) -> Result {
        nest(|| match self.next_token()? {
            Some('(') => self.list(&ROUND),
            Some('[') => list::of([symbol("fn"), list::of([symbol("_")])?, self.list(&SQUARE)?]),
            Some('"') => Ok(string(&self.cursor.string('"', escape)?)),
            Some('#') => self.after_hash(),
            _ => match PREFIXES.iter().find(|(prefix, _)| self.cursor.eat(prefix)) {
                Some((_, head)) => list::of([symbol(head), self.form()?]),
                None => self.word(),
            },
        })
    }

    fn list(&mut self, brackets: &Brackets) -> Result {
        let start = self.cursor;
        self.cursor.bump();
        let (elements, tail) = self.bracketed(start, brackets, Self::form)?;
        self.cursor.bump();
        list::onto(elements, tail.unwrap_or_default())
    }

    fn after_hash(&mut self) -> Result {
        let start = self.cursor;
        if self.cursor.eat("#\\") {
            let character = self.character().map(Value::from);
            return character.ok_or_else(|| start.error("no character has this name"));
        }
        if let Some((_, radix)) = RADIXES.iter().find(|(prefix, _)| self.cursor.eat(prefix)) {
            let number = number_in(*radix, self.cursor.take_while(is_plain));
            return number
                .unwrap_or_else(|| Err(start.error(format_args!("not a number in base {radix}"))));
        }
        if !self.cursor.eat("#hash(") {
            return Err(start.error("expected `#\\` or `#hash(`"));
        }
        // An entry is no level of nesting, as it is none where a table is printed.
        let (entries, tail) =
            self.bracketed(start, &ROUND, |reader| match reader.next_token()? {
                Some('(') => reader.list(&ROUND),
                _ => reader.form(),
            })?;
        self.cursor.bump();
        let table = library::new_table();
        for entry in entries.into_iter().chain(tail) {
            let entry = entry.pair().map_err(|_| start.error("an entry is `(key . value)`"))?;
            library::store(&table, &entry.head(), entry.tail())?;
        }
        Ok(table)
    }

    fn character(&mut self) -> Option<char> {
        let text = self.cursor.rest();
        let first = self.cursor.bump()?;
        let more = self.cursor.take_while(|char| first.is_alphabetic() && char.is_alphanumeric());
        let name = &text[..first.len_utf8() + more.len()];
        match CHARACTER_NAMES.iter().find(|(known, _)| *known == name) {
            Some(&(_, named)) => Some(named),
            None if more.is_empty() => Some(first),
            None => code_point(name.strip_prefix('u')?),
        }
    }

    /// A number or a symbol. Bars and backslashes make it a symbol, whatever it spells.
    fn word(&mut self) -> Result {
        let start = self.cursor;
        let word = self.cursor.take_while(is_plain);
        if !self.cursor.rest().starts_with(is_in_word) {
            return match word {
                "" | "." => Err(start.expected("an expression")),
                _ => match atom(word) {
                    Err(error) if error.is_catchable() => Err(start.error(&error.message)),
                    atom => atom,
                },
            };
        }
        let mut name = word.to_owned();
        while self.cursor.rest().starts_with(is_in_word) {
            if self.cursor.eat("|") {
                name += self.cursor.take_while(|char| char != '|');
                self.cursor
                    .bump()
                    .ok_or_else(|| start.error("this symbol's bar is never closed"))?;
            } else {
                self.cursor.eat("\\");
                name.push(self.cursor.bump().ok_or_else(|| self.cursor.expected("a character"))?);
            }
        }
        Ok(symbol(&name))
    }
}

fn is_in_word(char: char) -> bool {
    is_plain(char) || char == '|' || char == '\\'
}

fn escape(cursor: &mut Cursor<'_>, text: &mut String) -> Result<()> {
    let start = *cursor;
    let meaning = if cursor.eat("u") {
        let digits = cursor.rest().bytes().take(4).take_while(u8::is_ascii_hexdigit).count();
        code_point(cursor.advance(digits))
    } else {
        cursor.escape(ESCAPES)
    };
    text.push(meaning.ok_or_else(|| start.error("unknown escape"))?);
    Ok(())
}
