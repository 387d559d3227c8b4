//! Cuts ABS text into tokens.

use super::tree::{Node, Tree};
use crate::engine::cursor::{Cursor, Escapes};
use crate::engine::error::{Error, Result};
use crate::engine::limits::tick;

/// The escapes of a string in double quotes.
pub const ESCAPES: Escapes = &[('"', '"'), ('n', '\n'), ('r', '\r'), ('t', '\t')];

const KEYWORDS: &[&str] = &[
    "f", "if", "else", "for", "in", "while", "break", "continue", "return", "true", "false", "null",
];

/// Each comes before any that it starts with.
const SYMBOLS: &[&str] = &[
    ",", "(", ")", "[", "]", "{", "}", "...", "..", ".", ":", ";", "==", "=", "+=", "+", "-=", "-",
    "**=", "**", "*=", "*", "/=", "/", "%=", "%", "<=>", "<=", "<<", "<", ">=", ">>", ">", "!=",
    "!", "&&", "&", "||", "|", "^", "~", "?.",
];

/// The syntax that the engine leaves out, by how it starts.
const LEFT_OUT: &[(&str, &str)] =
    &[("`", "a shell command"), ("$(", "a shell command"), ("@", "a decorator")];

pub enum Token<'a> {
    Name(&'a str),
    Number(f64),
    Str(String),
    /// Punctuation, an operator or a keyword.
    Symbol(&'static str),
    End,
}

/// Skips white space and comments, and says whether a line ended.
pub fn skip_space(cursor: &mut Cursor<'_>) -> bool {
    let mut line_ended = false;
    loop {
        line_ended |= cursor.take_while(char::is_whitespace).contains('\n');
        if !cursor.eat("#") && !cursor.eat("//") {
            return line_ended;
        }
        cursor.skip_line();
    }
}

/// Reads the token that starts at the cursor.
pub fn token<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    tick()?;
    match cursor.peek() {
        None => Ok(Token::End),
        Some('0'..='9') => number(cursor).map(Token::Number),
        Some(quote @ ('"' | '\'')) => string(cursor, quote).map(Token::Str),
        Some(first) if first.is_alphabetic() || first == '_' => match word(cursor) {
            "defer" => Err(Error::unsupported("`defer`")),
            word => Ok(KEYWORDS
                .iter()
                .find(|keyword| **keyword == word)
                .map_or(Token::Name(word), |keyword| Token::Symbol(keyword))),
        },
        Some(_) => symbol(cursor).map(Token::Symbol),
    }
}

pub fn word<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.take_while(|char| char.is_alphanumeric() || char == '_')
}

fn symbol(cursor: &mut Cursor<'_>) -> Result<&'static str> {
    let rest = cursor.rest();
    let symbol = match rest.strip_prefix("!in") {
        Some(after) if after.starts_with(char::is_whitespace) => "!in",
        _ => SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)).unwrap_or(&""),
    };
    if symbol.is_empty() {
        let left_out = LEFT_OUT.iter().find(|(start, _)| rest.starts_with(start));
        let unknown = || cursor.expected("ABS code");
        return Err(left_out.map_or_else(unknown, |(_, what)| Error::unsupported(what)));
    }
    cursor.advance(symbol.len());
    Ok(symbol)
}

/// Reads a number from its first digit. An `_` after any digit means nothing.
pub fn number(cursor: &mut Cursor<'_>) -> Result<f64> {
    let start = *cursor;
    for prefixes in [&[""][..], &["."], &["e", "e-", "e+", "E", "E-", "E+"]] {
        if cursor.digits_after(prefixes) {
            cursor.take_while(|char| char.is_ascii_digit() || char == '_');
        }
    }
    let digits = cursor.since(start);
    match word(cursor) {
        "" => digits.replace('_', "").parse().map_err(|_| start.expected("a number")),
        "k" | "K" | "m" | "M" | "b" | "B" | "t" | "T" => Err(Error::unsupported("a number suffix")),
        rest => Err(start.error(format_args!("`{digits}{rest}` is not a number"))),
    }
}

/// The escapes of a string in these quotes.
pub fn escapes(quote: char) -> Escapes {
    if quote == '"' { ESCAPES } else { &[('\'', '\'')] }
}

/// Reads a string. A backslash that escapes nothing stays; a pair of them escapes nothing, and
/// stands for one only before the closing quote.
pub fn string(cursor: &mut Cursor<'_>, quote: char) -> Result<String> {
    cursor.string(quote, |cursor, text| {
        if cursor.eat("\\") {
            text.push_str(if cursor.peek() == Some(quote) { "\\" } else { "\\\\" });
        } else {
            text.push(cursor.escape(escapes(quote)).unwrap_or('\\'));
        }
        Ok(())
    })
}

/// The expression that a string stands for, given the `$name` and `${name}` in it.
pub fn template(text: &str) -> Result<Node> {
    let mut cursor = Cursor::new(text);
    let (mut pieces, mut plain) = (Vec::<Tree>::new(), String::new());
    loop {
        tick()?;
        plain.push_str(cursor.take_while(|char| char != '$'));
        if !cursor.eat("$") {
            break;
        }
        let mut ahead = cursor;
        let braced = ahead.eat("{");
        let name = word(&mut ahead);
        if name.is_empty() || (braced && !ahead.eat("}")) {
            plain.push('$');
        } else if plain.ends_with('\\') {
            plain.pop();
            plain.push('$');
        } else {
            let before = Node::Constant(std::mem::take(&mut plain).into());
            pieces.extend([before.into(), Node::Mention(name.into()).into()]);
            cursor = ahead;
        }
    }
    let last = Node::Constant(plain.into());
    if pieces.is_empty() {
        return Ok(last);
    }
    pieces.push(last.into());
    Ok(Node::Template(pieces))
}
