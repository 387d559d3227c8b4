//! Whole strings: the text of a value, JSON, tests, splitting and normal forms.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::super::printer;
use super::sets::comparing;
use super::values::predicate;
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Native};
use crate::engine::kernel::text::{self, read};
use crate::engine::kernel::{fold, json};
use crate::engine::limits::tick;
use crate::engine::print::to_text;
use crate::engine::value::Value;

/// A test of the whole string, which comes second, for the part that comes first.
macro_rules! test {
    ($names:literal, $method:ident) => {
        Native::new($names, 2..=2, |_, args| {
            let part = read(&args[0])?;
            Ok(read(&args[1])?.$method(part).into())
        })
    };
}

macro_rules! normal_form {
    ($names:literal, $form:ident) => {
        Native::new($names, 1..=1, |_, args| Ok(text::collect(read(&args[0])?.$form())?.into()))
    };
}

pub static NATIVES: &[Native] = &[
    comparing("str p.toString p.stringConcat", 0..=ANY, |_, args| {
        Ok(text::join(&*args, "", shown)?.into())
    }),
    comparing("inspect!", 1..=1, |machine, args| {
        machine.print(&(to_text(&args[0], printer::plain)? + "\n"))?;
        Ok(args[0].take())
    }),
    comparing("toJSON", 1..=1, |_, args| Ok(to_text(&args[0], printer::json)?.into())),
    Native::new("fromJSON", 1..=1, |_, args| json::parse(args[0].str()?)),
    predicate!("emptyString?", |value| matches!(value, Value::Str(text) if text.is_empty())),
    test!("substring?", contains),
    test!("startsWith?", starts_with),
    test!("endsWith?", ends_with),
    Native::new("replace", 3..=3, |_, args| {
        let (old, new) = (args[0].str()?, args[1].str()?);
        Ok(text::replace(read(&args[2])?, old, new, usize::MAX)?.into())
    }),
    Native::new("splitString", 2..=2, |_, args| {
        let separator = args[0].str()?;
        let pieces = text::split(read(&args[1])?, separator);
        Ok(fold::map(pieces, |piece| tick().map(|()| piece.into()))?.into())
    }),
    Native::new("trim", 1..=1, |_, args| Ok(read(&args[0])?.trim().into())),
    Native::new("lines", 1..=1, |_, args| {
        Ok(text::fields(read(&args[0])?.lines().map(str::trim))?.into())
    }),
    Native::new("words", 1..=1, |_, args| {
        Ok(text::fields(read(&args[0])?.split_whitespace())?.into())
    }),
    normal_form!("normalizeNFC p.stringNFC", nfc),
    normal_form!("normalizeNFD p.stringNFD", nfd),
    normal_form!("normalizeNFKC p.stringNFKC", nfkc),
    normal_form!("normalizeNFKD p.stringNFKD", nfkd),
];

/// A string as it is, and anything else in the plain style.
fn shown(value: &Value) -> Result<Cow<'_, str>> {
    Ok(match value {
        Value::Str(text) => text.as_str().into(),
        _ => to_text(value, printer::plain)?.into(),
    })
}
