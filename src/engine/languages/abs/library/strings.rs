//! The builtins on strings, and those that give the text of any value.

use super::{append, number, printer, string, type_name};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Native};
use crate::engine::limits::{reserve, tick};
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[
    Native::new("type", 1..=1, |_, args| Ok(type_name(&args[0]).into())),
    Native::new("str", 1..=1, |_, args| printer::text(&args[0]).map(Value::Str)),
    Native::new("echo", 0..=ANY, |machine, args| {
        machine.print(&(line(args)? + "\n"))?;
        Ok(Value::Nil)
    }),
    Native::new("split", 1..=2, |_, args| match args.get(1) {
        Some(separator) => pieces(string(&args[0])?.split(separator.str()?.as_str())),
        None => pieces(string(&args[0])?.split_whitespace()),
    }),
    Native::new("lines", 1..=1, |_, args| pieces(string(&args[0])?.split(['\n', '\r']))),
    Native::new("upper", 1..=1, |_, args| recased(string(&args[0])?, char::to_uppercase)),
    Native::new("lower", 1..=1, |_, args| recased(string(&args[0])?, char::to_lowercase)),
    Native::new("trim", 1..=1, |_, args| Ok(string(&args[0])?.trim_matches(' ').into())),
    Native::new("repeat", 2..=2, |_, args| {
        let text = string(&args[0])?;
        let times = usize::try_from(args[1].float()? as i64)
            .map_err(|_| Error::not("a count", &args[1]))?;
        reserve::<u8>(text.len().saturating_mul(times))?;
        Ok(text.repeat(times).into())
    }),
    Native::new("replace", 3..=3, |_, args| {
        let ((text, old), new) = (two_strings(args)?, args[2].str()?);
        let mut replaced = String::new();
        for (index, kept) in text.split(old).enumerate() {
            append(&mut replaced, if index == 0 { "" } else { new })?;
            append(&mut replaced, kept)?;
        }
        Ok(replaced.into())
    }),
    Native::new("prefix", 2..=2, |_, args| two_strings(args).map(|(a, b)| a.starts_with(b).into())),
    Native::new("suffix", 2..=2, |_, args| two_strings(args).map(|(a, b)| a.ends_with(b).into())),
    Native::new("index", 2..=2, |_, args| {
        two_strings(args).map(|(text, part)| text.find(part).map_or(Value::Nil, number))
    }),
];

fn two_strings(args: &[Value]) -> Result<(&str, &str)> {
    Ok((string(&args[0])?, args[1].str()?))
}

/// An array of the pieces that are not empty.
fn pieces<'a>(pieces: impl Iterator<Item = &'a str>) -> Result {
    let mut kept = Items::default();
    for piece in pieces {
        tick()?;
        if !piece.is_empty() {
            kept.push(piece.into())?;
        }
    }
    Ok(kept.into())
}

/// Changes case letter for letter, so one that would become two, like `ß`, stays.
fn recased<Case: ExactSizeIterator<Item = char>>(text: &str, case: fn(char) -> Case) -> Result {
    reserve::<u8>(text.len())?;
    let change = |char| Some(case(char)).filter(|it| it.len() == 1).and_then(|mut it| it.next());
    let changed = text.chars().map(|char| tick().map(|()| change(char).unwrap_or(char)));
    changed.collect::<Result<String>>().map(Value::from)
}

/// The text of the first argument, with those of any others in place of each `%s`.
fn line(args: &[Value]) -> Result<String> {
    let Some((format, fillers)) = args.split_first() else { return Ok(String::new()) };
    let format = printer::text(format)?;
    let mut parts = format.splitn(fillers.len() + 1, "%s");
    let mut line = parts.next().unwrap_or_default().to_owned();
    for filler in fillers {
        let no_place = || Error::new(Kind::Arity, "no `%s` is left for").about(filler.clone());
        append(&mut line, &printer::text(filler)?)?;
        append(&mut line, parts.next().ok_or_else(no_place)?)?;
    }
    Ok(line)
}
