//! The builtins that change the case of letters, and the way that words are joined.

use crate::engine::error::Result;
use crate::engine::eval::Native;
use crate::engine::kernel::text::{self, lower, read, upper};
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("upper", 1..=1, |_, args| string_of(read(&args[0])?.chars().map(upper))),
    Native::new("lower", 1..=1, |_, args| string_of(read(&args[0])?.chars().map(lower))),
    Native::new("title", 1..=1, |_, args| {
        let is_in_word = |char: char| char.is_alphanumeric() || char == '_';
        string_of(with_neighbours(read(&args[0])?).map(|(before, char, _)| {
            if before.is_some_and(is_in_word) { char } else { upper(char) }
        }))
    }),
    Native::new("camel", 1..=1, |_, args| {
        let chars = with_neighbours(read(&args[0])?.trim());
        string_of(chars.filter_map(|(before, char, _)| match before {
            _ if !char.is_alphanumeric() => None,
            None => Some(lower(char)),
            Some(before) if is_separator(before) || before.is_numeric() => Some(upper(char)),
            Some(_) => Some(char),
        }))
    }),
    Native::new("snake", 1..=1, |_, args| delimited(read(&args[0])?, '_')),
    Native::new("kebab", 1..=1, |_, args| delimited(read(&args[0])?, '-')),
];

fn string_of(chars: impl Iterator<Item = char>) -> Result {
    text::collect(chars).map(Value::from)
}

/// Each character, between the one before it and the one after it.
fn with_neighbours(text: &str) -> impl Iterator<Item = (Option<char>, char, Option<char>)> {
    text.char_indices().map(|(offset, char)| {
        (text[..offset].chars().next_back(), char, text[offset..].chars().nth(1))
    })
}

fn is_separator(char: char) -> bool {
    matches!(char, ' ' | '_' | '-' | '.')
}

/// Lower case, with `delimiter` for each separator and between words that touch.
fn delimited(words: &str, delimiter: char) -> Result {
    string_of(with_neighbours(words.trim()).flat_map(|(before, char, after)| {
        let gap = before.is_some_and(|before| starts_word(before, char, after));
        gap.then_some(delimiter).into_iter().chain([if is_separator(char) {
            delimiter
        } else {
            lower(char)
        }])
    }))
}

/// Whether `char` starts a word with no separator, as in `aB`, `a1`, `1a` and `ABc`.
fn starts_word(before: char, char: char, after: Option<char>) -> bool {
    if !before.is_alphanumeric() || !char.is_alphanumeric() {
        return false;
    }
    let ends_capitals = before.is_uppercase() && after.is_some_and(char::is_lowercase);
    before.is_numeric() != char.is_numeric()
        || char.is_uppercase() && (before.is_lowercase() || ends_capitals)
}
