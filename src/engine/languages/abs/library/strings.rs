//! The builtins on strings, and those that give the text of any value.

use super::{number, printer, type_name};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{ANY, Native};
use crate::engine::kernel::text::{self, append, read};
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("type", 1..=1, |_, args| Ok(type_name(&args[0]).into())),
    Native::new("str", 1..=1, |_, args| printer::text(&args[0]).map(Value::Str)),
    Native::new("echo", 0..=ANY, |machine, args| {
        machine.print(&(line(args)? + "\n"))?;
        Ok(Value::Nil)
    }),
    Native::new("split", 1..=2, |_, args| {
        let whole = read(&args[0])?;
        Ok(Value::from(match args.get(1) {
            Some(separator) => text::fields(text::split(whole, separator.str()?))?,
            None => text::fields(whole.split_whitespace())?,
        }))
    }),
    Native::new("lines", 1..=1, |_, args| {
        Ok(text::fields(read(&args[0])?.split(['\n', '\r', '\x0c']))?.into())
    }),
    Native::new("upper", 1..=1, |_, args| recased(&args[0], text::upper)),
    Native::new("lower", 1..=1, |_, args| recased(&args[0], text::lower)),
    Native::new("trim", 1..=1, |_, args| Ok(read(&args[0])?.trim_matches(' ').into())),
    Native::new("repeat", 2..=2, |_, args| {
        let piece = read(&args[0])?;
        let times = usize::try_from(args[1].float()? as i64)
            .map_err(|_| Error::not("a count", &args[1]))?;
        Ok(text::repeat(piece, times)?.into())
    }),
    Native::new("replace", 3..=3, |_, args| {
        let (whole, old) = two_strings(args)?;
        Ok(text::replace(whole, old, args[2].str()?, usize::MAX)?.into())
    }),
    Native::new("prefix", 2..=2, |_, args| two_strings(args).map(|(a, b)| a.starts_with(b).into())),
    Native::new("suffix", 2..=2, |_, args| two_strings(args).map(|(a, b)| a.ends_with(b).into())),
    Native::new("index", 2..=2, |_, args| {
        two_strings(args).map(|(text, part)| text.find(part).map_or(Value::Nil, number))
    }),
];

fn two_strings(args: &[Value]) -> Result<(&str, &str)> {
    Ok((read(&args[0])?, args[1].str()?))
}

fn recased(string: &Value, case: fn(char) -> char) -> Result {
    Ok(text::collect(read(string)?.chars().map(case))?.into())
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
