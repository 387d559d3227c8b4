//! Strings: building them within the limits, splitting, replacing and changing case.

use std::ops::Deref;

use crate::engine::error::Result;
use crate::engine::limits::{reserve, scanned, tick};
use crate::engine::value::{Items, Value};

/// A string that is about to be read through, which counts against the time limit.
pub fn read(value: &Value) -> Result<&str> {
    let text = value.str()?;
    scanned(text.len());
    Ok(text)
}

/// Adds to a string that a program is building.
pub fn append(text: &mut String, piece: &str) -> Result<()> {
    scanned(piece.len());
    tick()?;
    reserve::<u8>(text.len() + piece.len())?;
    text.push_str(piece);
    Ok(())
}

/// A string of `chars`.
pub fn collect(chars: impl IntoIterator<Item = char>) -> Result<String> {
    let mut text = String::new();
    for char in chars {
        append(&mut text, char.encode_utf8(&mut [0; 4]))?;
    }
    Ok(text)
}

/// The text that `show` gives for each part, with `separator` between each two.
pub fn join<T, Shown: Deref<Target = str>>(
    parts: impl IntoIterator<Item = T>,
    separator: &str,
    mut show: impl FnMut(T) -> Result<Shown>,
) -> Result<String> {
    let mut text = String::new();
    for (index, part) in parts.into_iter().enumerate() {
        if index > 0 && !separator.is_empty() {
            append(&mut text, separator)?;
        }
        append(&mut text, &show(part)?)?;
    }
    Ok(text)
}

/// `text`, `times` times over.
pub fn repeat(text: &str, times: usize) -> Result<String> {
    reserve::<u8>(text.len().saturating_mul(times))?;
    Ok(text.repeat(times))
}

/// `text` with `new` for the first `most` occurrences of `old`. An empty `old` occurs on both sides
/// of every character.
pub fn replace(text: &str, old: &str, new: &str, most: usize) -> Result<String> {
    join(text.splitn(most.saturating_add(1), old), new, Ok)
}

/// The pieces between occurrences of `separator`, empty ones included. An empty separator lies
/// between each two characters.
pub fn split<'a>(text: &'a str, separator: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(separator).filter(|piece| !(separator.is_empty() && piece.is_empty()))
}

/// An array of the pieces that are not empty.
pub fn fields<'a>(pieces: impl IntoIterator<Item = &'a str>) -> Result<Items> {
    let mut fields = Items::default();
    for piece in pieces {
        tick()?;
        if !piece.is_empty() {
            fields.push(piece.into())?;
        }
    }
    Ok(fields)
}

/// The byte at which the character with this index starts, or the length if there is none.
pub fn offset(text: &str, index: usize) -> usize {
    text.char_indices().nth(index).map_or(text.len(), |(offset, _)| offset)
}

/// The upper case of a letter. One that would become two letters, like `ß`, stays.
pub fn upper(char: char) -> char {
    only(char.to_uppercase()).unwrap_or(char)
}

/// The lower case of a letter. One that would become two letters stays.
pub fn lower(char: char) -> char {
    only(char.to_lowercase()).unwrap_or(char)
}

fn only(mut chars: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if chars.len() == 1 { chars.next() } else { None }
}
