//! Reads the escapes of a string literal, and writes new text into one.

use super::tokens::Literal;
use crate::model::{Listing, Span, line_start};
use crate::read::formats::Replacement;

/// What a backslash starts.
enum Escape {
    Character(char),
    /// A line break that is not part of the string.
    Continuation,
    /// No escape: the backslash stands for itself.
    Backslash,
    /// A character by its Unicode name, or a surrogate.
    Unreadable,
}

/// Adds the content of a literal to a listing, and returns where in that listing it has escapes
/// that cannot be read.
pub(super) fn decode(text: &str, literal: &Literal, listing: &mut Listing<'_>) -> Vec<usize> {
    let Span { start: mut copied, end } = literal.body;
    let (mut at, mut unreadable) = (copied, Vec::new());
    while !literal.is_raw
        && let Some(length) = text[at..end].find('\\')
    {
        let start = at + length;
        let (escape, length) = escape(&text[start..end]);
        at = start + length;
        match escape {
            Escape::Backslash => continue,
            Escape::Unreadable => {
                unreadable.push(listing.text().len() + start - copied);
                continue;
            }
            Escape::Continuation => listing.copy(copied..start),
            Escape::Character(character) => {
                listing.copy(copied..start);
                listing.replace(start..at, character.encode_utf8(&mut [0; 4]));
            }
        }
        copied = at;
    }
    listing.copy(copied..end);
    unreadable
}

/// The escape that a text starts with, and its length.
fn escape(text: &str) -> (Escape, usize) {
    const LETTERS: &[u8] = b"\\'\"abfnrtv";
    const MEANINGS: &[u8] = b"\\'\"\x07\x08\x0c\n\r\t\x0b";
    let number = |digits: Span, radix| {
        let number =
            text.get(digits.clone()).and_then(|each| u32::from_str_radix(each, radix).ok());
        match number.and_then(char::from_u32) {
            Some(character) => (Escape::Character(character), digits.end),
            None => (Escape::Unreadable, 1),
        }
    };
    let is_octal = |byte: &u8| matches!(byte, b'0'..=b'7');
    match text.as_bytes().get(1) {
        Some(b'\n') => (Escape::Continuation, 2),
        Some(b'x') => number(2..4, 16),
        Some(b'u') => number(2..6, 16),
        Some(b'U') => number(2..10, 16),
        Some(b'N') => (Escape::Unreadable, 1),
        Some(b'0'..=b'7') => {
            number(1..1 + text.bytes().skip(1).take(3).take_while(is_octal).count(), 8)
        }
        next => match LETTERS.iter().position(|letter| Some(letter) == next) {
            Some(index) => (Escape::Character(MEANINGS[index].into()), 2),
            None => (Escape::Backslash, 1),
        },
    }
}

/// New text as its docstring must spell it. A character that the old text escaped stays escaped.
pub(super) fn encode(replacement: &Replacement<'_>) -> Result<String, &'static str> {
    let Replacement { document, text, span, .. } = replacement;
    let literal = enclosing(replacement).ok_or("the docstring is not one triple-quoted string")?;
    if text.lines().any(|line| line.trim_start().contains('\t')) {
        return Err("doctest reads a tab in a docstring as spaces");
    }
    let mark = char::from(literal.quote.as_bytes()[0]);
    let touches_end = document[span.end..].starts_with(mark) && text.ends_with(mark);
    let may_close = text.contains(literal.quote) || touches_end;
    let is_hidden = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    if literal.is_raw {
        let escapes_end = span.end == literal.body.end && text.ends_with('\\');
        if may_close || escapes_end || text.contains(is_hidden) {
            return Err("a raw docstring cannot hold the result");
        }
        return Ok((*text).to_owned());
    }
    let spellings = spellings(&document[span.clone()]);
    let mut encoded = String::new();
    for character in text.chars() {
        if let Some((_, spelling)) = spellings.iter().find(|(known, _)| *known == character) {
            encoded.push_str(spelling);
        } else if character == '\\' || (character == mark && may_close) {
            encoded.extend(['\\', character]);
        } else if is_hidden(character) {
            encoded.push_str(&format!("\\x{:02x}", u32::from(character)));
        } else {
            encoded.push(character);
        }
    }
    Ok(encoded)
}

/// The visible characters that a part of a literal escapes, each with its first spelling.
fn spellings(mut text: &str) -> Vec<(char, &str)> {
    let mut found: Vec<(char, &str)> = Vec::new();
    while let Some(start) = text.find('\\') {
        let (escape, length) = escape(&text[start..]);
        if let Escape::Character(character) = escape
            && !character.is_ascii_whitespace()
            && found.iter().all(|(known, _)| *known != character)
        {
            found.push((character, &text[start..start + length]));
        }
        text = &text[start + length..];
    }
    found
}

/// The triple-quoted literal around the text that is replaced. It is looked for backwards, so that
/// an edit costs no more than its docstring is long.
fn enclosing(replacement: &Replacement<'_>) -> Option<Literal> {
    let Replacement { document, block, span, .. } = replacement;
    let may_open = |&at: &usize| {
        let before = document[line_start(document, at)..at].trim_end_matches(['r', 'R', 'u', 'U']);
        before.trim().is_empty() || before.trim_end().ends_with(['=', ':', '(', ','])
    };
    let quotes = memchr::memrchr2_iter(b'"', b'\'', &document.as_bytes()[..block.start]);
    quotes
        .filter(|&at| ["\"\"\"", "'''"].iter().any(|quote| document[at..].starts_with(quote)))
        .filter(may_open)
        .take(2)
        .map(|at| Literal::at(document, at))
        .find(|literal| literal.body.end >= span.end)
}
