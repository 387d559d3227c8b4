//! Cuts source text into tokens, and notes where each stands on its line.

use crate::engine::cursor::{Cursor, Escapes};
use crate::engine::error::{Error, Result};
use crate::engine::kernel::number::overflow;
use crate::engine::limits::tick;
use crate::engine::value::Value;

pub const ESCAPES: Escapes =
    &[('n', '\n'), ('t', '\t'), ('r', '\r'), ('\\', '\\'), ('"', '"'), ('\'', '\'')];

#[derive(Clone, PartialEq)]
pub enum Token<'a> {
    Literal(Value),
    Name(&'a str),
    Operator(&'a str),
    /// `name:` or `&name:`, with its colon.
    Keyword(&'a str),
    /// The selector of a particle that is all holes, such as `@at:put:`.
    Selector(&'a str),
    /// A bracket, `|`, `,` for either separator, or `@` before a parenthesis.
    Mark(char),
    End,
}

/// One token and the text after it. Clone it to look ahead.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub token: Token<'a>,
    pub start: Cursor<'a>,
    pub column: usize,
    pub starts_line: bool,
    after: Cursor<'a>,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Result<Self> {
        let start = Cursor::new(source);
        let mut tokens =
            Self { token: Token::End, start, column: 0, starts_line: true, after: start };
        tokens.advance()?;
        Ok(tokens)
    }

    /// Moves to the next token, and gives the one that was current.
    pub fn advance(&mut self) -> Result<Token<'a>> {
        tick()?;
        let gap = self.after;
        self.after.skip_space("--", ["{-", "-}"])?;
        for char in self.after.since(self.start).chars() {
            self.column = if char == '\n' { 0 } else { self.column + 1 };
        }
        self.starts_line = self.after.since(gap).contains('\n');
        self.start = self.after;
        let next = token(&mut self.after)?;
        Ok(std::mem::replace(&mut self.token, next))
    }
}

pub fn is_operator(word: &str) -> bool {
    word.chars().all(is_operator_char)
}

fn is_operator_char(char: char) -> bool {
    matches!(char, '!' | '#'..='&' | '*' | '+' | '-'..='/' | '<'..='@' | '\\' | '^' | '|' | '~')
}

fn is_word_char(char: char) -> bool {
    char.is_alphanumeric() || char == '_' || is_operator_char(char)
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|char: char| char.is_ascii_digit())
}

fn token<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    let rest = cursor.rest();
    let Some(first) = cursor.peek() else { return Ok(Token::End) };
    Ok(match first {
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' => {
            cursor.bump();
            Token::Mark(if first == ';' { ',' } else { first })
        }
        '"' => Token::Literal(string(cursor)?.into()),
        '$' => Token::Literal(character(cursor)?.into()),
        '@' => particle(cursor)?,
        '\'' | '`' => return Err(Error::unsupported("quoting code")),
        ':' if rest.starts_with(":=") => return Err(Error::unsupported("defining a method")),
        _ if starts_with_digit(rest.strip_prefix(['+', '-']).unwrap_or(rest)) => {
            Token::Literal(number(cursor)?)
        }
        _ => word(cursor)?,
    })
}

fn word<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    let start = *cursor;
    Ok(match cursor.take_while(is_word_char) {
        "" => return Err(cursor.expected("a name, a literal or an operator")),
        "|" => Token::Mark('|'),
        word if is_operator(word) => Token::Operator(word),
        word if cursor.eat(":") => Token::Keyword(&start.rest()[..=word.len()]),
        word if word.starts_with(['&', '~']) => return Err(start.expected("a name")),
        "True" => Token::Literal(true.into()),
        "False" => Token::Literal(false.into()),
        "Infinity" => Token::Literal(f64::INFINITY.into()),
        "-Infinity" => Token::Literal(f64::NEG_INFINITY.into()),
        "NaN" => Token::Literal(f64::NAN.into()),
        word => Token::Name(word),
    })
}

fn particle<'a>(cursor: &mut Cursor<'a>) -> Result<Token<'a>> {
    cursor.bump();
    if cursor.peek() == Some('(') {
        return Ok(Token::Mark('@'));
    }
    let start = *cursor;
    let selector = cursor.take_while(|char| is_word_char(char) || char == ':');
    let well_formed = (selector.ends_with(':') || !selector.contains(':'))
        && selector.split_terminator(':').all(|word| !word.is_empty() && !starts_with_digit(word));
    if selector.is_empty() || !well_formed {
        return Err(start.expected("a selector after `@`"));
    }
    Ok(Token::Selector(selector))
}

fn number(cursor: &mut Cursor<'_>) -> Result {
    let start = *cursor;
    let sign = if cursor.take_while(|char| matches!(char, '+' | '-')) == "-" { -1 } else { 1 };
    let radix = if cursor.eat("0x") || cursor.eat("0X") { 16 } else { 10 };
    let digits = cursor.take_while(|char| char.is_digit(radix));
    if digits.is_empty() {
        return Err(cursor.expected("a digit"));
    }
    if cursor.digits_after(&["/"]) {
        return Err(Error::unsupported("a rational number"));
    }
    let value = if radix == 10 && cursor.fraction_and_exponent() {
        cursor.since(start).parse::<f64>().ok().map(Value::from)
    } else {
        let magnitude = i128::from_str_radix(digits, radix).ok();
        magnitude.and_then(|magnitude| (sign * magnitude).try_into().ok()).map(Value::Int)
    };
    value.ok_or_else(overflow)
}

fn string(cursor: &mut Cursor<'_>) -> Result<String> {
    cursor.string('"', |cursor, text| {
        // `\&` stands for nothing: it ends a decimal escape before a digit.
        if !cursor.eat("&") {
            text.push(escape(cursor)?);
        }
        Ok(())
    })
}

fn character(cursor: &mut Cursor<'_>) -> Result<char> {
    cursor.bump();
    match cursor.bump() {
        Some('\\') => escape(cursor),
        // An expected value is trimmed, which takes the space from `$ `.
        char => Ok(char.unwrap_or(' ')),
    }
}

fn escape(cursor: &mut Cursor<'_>) -> Result<char> {
    let start = *cursor;
    let named = cursor.escape(ESCAPES);
    named
        .or_else(|| char::from_u32(cursor.take_while(|char| char.is_ascii_digit()).parse().ok()?))
        .ok_or_else(|| start.expected("an escape letter or a character's code"))
}
