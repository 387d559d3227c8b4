//! The elements of a string: characters, code points and bytes.
//!
//! Jaspr leaves it to the platform what a unit is. Here it is a character, so the functions on
//! units are other names for those on characters.

use super::search::or_minus_one;
use super::{bad_args, integer, natural, number};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{Depth, Native};
use crate::engine::kernel::text::{self, offset, read};
use crate::engine::kernel::{fold, slice};
use crate::engine::limits::{scanned, tick};
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("char unit p.stringUnicodeCharAt", 2..=2, |_, args| {
        Ok(one_or_none(char_at(integer(&args[0])?, read(&args[1])?)))
    }),
    Native::new("codePoint p.stringUnicodeCodePointAt", 2..=2, |_, args| {
        Ok(char_at(integer(&args[0])?, read(&args[1])?).map_or(Value::Nil, code_point))
    }),
    Native::new("byte", 2..=2, |_, args| {
        let (index, bytes) = (integer(&args[0])?, args[1].str()?.as_bytes());
        Ok(slice::position(index, bytes.len()).map_or(Value::Nil, |at| number(bytes[at].into())))
    }),
    Native::new(
        "chars units codePoints p.stringUnicodeLength p.stringNativeLength",
        1..=1,
        |_, args| Ok(number(read(&args[0])?.chars().count())),
    ),
    Native::new("bytes", 1..=1, |_, args| Ok(number(args[0].str()?.len()))),
    Native::new("toChars toUnits p.stringUnicodeChars p.stringNativeChars", 1..=1, |_, args| {
        array_of(args[0].str()?.chars(), |char| one_or_none(Some(char)))
    }),
    Native::new("toCodePoints p.stringUnicodeCodePoints", 1..=1, |_, args| {
        array_of(args[0].str()?.chars(), code_point)
    }),
    Native::new("toBytes", 1..=1, |_, args| {
        array_of(args[0].str()?.bytes(), |byte| number(byte.into()))
    }),
    Native::new("fromChars fromUnits p.stringNativeFromChars", 1..=1, |_, args| {
        Ok(text::join(args[0].array()?.items().iter(), "", read)?.into())
    })
    .needs(Depth::Elements),
    Native::new("fromCodePoints p.stringUnicodeFromCodePoints", 1..=1, |_, args| {
        let to_char = |code| char::from_u32(u32::try_from(code).ok()?);
        Ok(text::collect(codes(&args[0], "a code point", to_char)?)?.into())
    })
    .needs(Depth::Elements),
    Native::new("fromBytes", 1..=1, |_, args| {
        let bytes = codes(&args[0], "a byte", |code| u8::try_from(code).ok())?;
        String::from_utf8(bytes).map(Value::from).map_err(|_| bad_args("not UTF-8"))
    })
    .needs(Depth::Elements),
    Native::new("sliceChars sliceUnits", 2..=3, |_, args| match args {
        [start, end, string] => between(integer(start)?, integer(end)?, string),
        _ => between(integer(&args[0])?, i64::MAX, &args[1]),
    }),
    Native::new("charIndexOf unitIndexOf", 2..=3, |_, args| {
        let (part, start, whole) = search_of(args)?;
        Ok(or_minus_one(first_index(part, start.unwrap_or(0), whole)))
    }),
    Native::new("lastCharIndexOf lastUnitIndexOf", 2..=3, |_, args| {
        let (part, start, whole) = search_of(args)?;
        Ok(or_minus_one(last_index(part, start.unwrap_or(usize::MAX), whole)))
    }),
    Native::new("charIndexesOf unitIndexesOf", 2..=2, |_, args| {
        let (part, _, whole) = search_of(args)?;
        Ok(indexes(part, whole)?.into())
    }),
    // These take their numbers as JavaScript's methods on strings do.
    Native::new("p.stringNativeCharAt", 2..=2, |_, args| {
        let (index, whole) = (args[0].float()? as i64, read(&args[1])?);
        Ok(one_or_none(char_at(index, whole).filter(|_| index >= 0)))
    }),
    Native::new("p.stringUnicodeSlice p.stringNativeSlice", 3..=3, |_, args| {
        between(args[0].float()? as i64, args[1].float()? as i64, &args[2])
    }),
    Native::new("p.stringNativeIndexOf", 3..=3, |_, args| primitive_search(args, first_index)),
    Native::new("p.stringNativeLastIndexOf", 3..=3, |_, args| primitive_search(args, last_index)),
];

/// A negative index counts from the end.
fn char_at(index: i64, whole: &str) -> Option<char> {
    match usize::try_from(index) {
        Ok(before) => whole.chars().nth(before),
        Err(_) => whole.chars().nth_back(slice::count(-(index + 1))),
    }
}

/// A string of one character, or the empty one.
fn one_or_none(char: Option<char>) -> Value {
    char.map_or_else(|| "".into(), |char| Value::from(&*char.encode_utf8(&mut [0; 4])))
}

fn code_point(char: char) -> Value {
    f64::from(u32::from(char)).into()
}

fn array_of<T>(elements: impl Iterator<Item = T>, to_value: fn(T) -> Value) -> Result {
    Ok(fold::map(elements, |element| tick().map(|()| to_value(element)))?.into())
}

/// What `decode` makes of each integer in an array.
fn codes<T>(array: &Value, expected: &str, decode: fn(usize) -> Option<T>) -> Result<Vec<T>> {
    let decoded = array.array()?.iter().map(|code| {
        tick()?;
        natural(&code).ok().and_then(decode).ok_or_else(|| Error::not(expected, &code))
    });
    decoded.collect()
}

fn between(start: i64, end: i64, string: &Value) -> Result {
    let whole = read(string)?;
    let length = whole.chars().count();
    let [start, end] = [start, end].map(|index| offset(whole, slice::boundary(index, length)));
    Ok(whole[start.min(end)..end].into())
}

/// The arguments `part start whole`, of which `start` is optional.
fn search_of(args: &[Value]) -> Result<(&str, Option<usize>, &str)> {
    let start = if let [_, start, _] = args { Some(natural(start)?) } else { None };
    Ok((args[0].str()?, start, read(&args[args.len() - 1])?))
}

/// For the arguments `part whole start`.
fn primitive_search(args: &[Value], search: fn(&str, usize, &str) -> Option<usize>) -> Result {
    Ok(or_minus_one(search(args[0].str()?, args[2].float()? as usize, read(&args[1])?)))
}

/// The first index from `start` on at which `part` occurs.
fn first_index(part: &str, start: usize, whole: &str) -> Option<usize> {
    let skipped = offset(whole, start);
    let found = skipped + whole[skipped..].find(part)?;
    Some(whole[..found].chars().count())
}

/// The last index up to `start` at which `part` occurs.
fn last_index(part: &str, start: usize, whole: &str) -> Option<usize> {
    let end = whole.floor_char_boundary(offset(whole, start) + part.len());
    Some(whole[..whole[..end].rfind(part)?].chars().count())
}

/// Every index at which `part` occurs, also where two occurrences overlap.
fn indexes(part: &str, whole: &str) -> Result<Items> {
    let offsets = whole.char_indices().map(|(offset, _)| offset).chain([whole.len()]);
    let mut indexes = Items::default();
    for (index, offset) in offsets.enumerate() {
        scanned(part.len());
        tick()?;
        if whole[offset..].starts_with(part) {
            indexes.push(number(index))?;
        }
    }
    Ok(indexes)
}
