//! Cuts Python source into logical lines of tokens, as finely as finding docstrings needs.
//!
//! It accepts more than Python does, which reports the rest when it imports the module.

use crate::model::{Span, line_end};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Word(Span),
    String(Literal),
    /// Any other ASCII character, and how many brackets are open before it.
    Symbol(u8, usize),
}

/// A string literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Literal {
    /// What stands between its quotes.
    pub body: Span,
    pub quote: &'static str,
    pub is_raw: bool,
    /// Whether it is a constant `str`, rather than bytes or an f-string.
    pub is_text: bool,
    pub is_closed: bool,
}

impl Literal {
    /// The literal whose opening quote is at a byte.
    pub fn at(text: &str, start: usize) -> Self {
        let bytes = text.as_bytes();
        let quotes = ["\"\"\"", "'''", "\"", "'"];
        let quote = quotes.into_iter().find(|quote| text[start..].starts_with(quote));
        let quote = quote.unwrap_or("'");
        let mut at = start + quote.len();
        let is_closed = loop {
            let stop = memchr::memchr3(b'\\', b'\n', quote.as_bytes()[0], &bytes[at..]);
            at = stop.map_or(bytes.len(), |length| at + length);
            match bytes.get(at) {
                None => break false,
                Some(b'\n') if quote.len() == 1 => break false,
                Some(b'\\') => at = bytes.len().min(at + 2),
                Some(_) if bytes[at..].starts_with(quote.as_bytes()) => break true,
                Some(_) => at += 1,
            }
        };
        let letters = bytes[..start].iter().rev().take(3).take_while(|byte| is_word(**byte));
        let prefix = bytes[start - letters.count()..start].to_ascii_lowercase();
        let is_prefix = prefix.len() < 3 && prefix.iter().all(|letter| b"rbuft".contains(letter));
        let has = |letters: &[u8]| is_prefix && letters.iter().any(|each| prefix.contains(each));
        let body = start + quote.len()..at;
        Self { body, quote, is_raw: has(b"r"), is_text: !has(b"bft"), is_closed }
    }

    fn end(&self) -> usize {
        self.body.end + if self.is_closed { self.quote.len() } else { 0 }
    }
}

/// A statement's line, with those that continue it.
#[derive(Default)]
pub(super) struct Line {
    pub indent: usize,
    pub tokens: Vec<Token>,
}

/// The logical lines of a source, without the empty ones.
pub(super) fn logical_lines(text: &str) -> impl Iterator<Item = Line> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let bytes = text.as_bytes();
        let (mut line, mut depth, mut physical_start) = (Line::default(), 0usize, at);
        while let Some(&byte) = bytes.get(at) {
            let start = at;
            at += 1;
            let token = match byte {
                b'\n' if depth == 0 && !line.tokens.is_empty() => break,
                b'\n' => {
                    physical_start = at;
                    continue;
                }
                b'#' => {
                    at = line_end(text, start);
                    continue;
                }
                b'\\' if bytes.get(at) == Some(&b'\n') => {
                    at += 1;
                    continue;
                }
                b'"' | b'\'' => {
                    let literal = Literal::at(text, start);
                    at = literal.end();
                    Token::String(literal)
                }
                _ if byte.is_ascii_whitespace() => continue,
                _ if is_word(byte) => {
                    at += bytes[at..].iter().take_while(|byte| is_word(**byte)).count();
                    // `def` is never in brackets, so one was miscounted, as in `f"{x["("]}"`.
                    if depth > 0 && matches!(&text[start..at], "def" | "class") {
                        at = text[..start].trim_end_matches([' ', '\t']).len();
                        break;
                    }
                    if at - start < 3 && matches!(bytes.get(at), Some(b'"' | b'\'')) {
                        let literal = Literal::at(text, at);
                        at = literal.end();
                        Token::String(literal)
                    } else {
                        Token::Word(start..at)
                    }
                }
                _ => Token::Symbol(byte, depth),
            };
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            if line.tokens.is_empty() {
                line.indent = start - physical_start;
            }
            line.tokens.push(token);
        }
        (!line.tokens.is_empty()).then_some(line)
    })
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
