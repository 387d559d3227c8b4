//! The builtins on strings, and those that give the text of any value.

use foldhash::HashSet;

use super::{number, printer, type_name};
use crate::engine::error::{Error, Result};
use crate::engine::eval::Native;
use crate::engine::kernel::json;
use crate::engine::kernel::text::{self, read};
use crate::engine::limits::tick;
use crate::engine::value::{Text, Value};

pub static NATIVES: &[Native] = &[
    Native::new("type", 1..=1, |_, args| Ok(type_name(&args[0]).into())),
    Native::new("str", 1..=1, |_, args| printer::text(&args[0]).map(Value::Str)),
    Native::new("json", 1..=1, |_, args| match read(&args[0])?.trim() {
        "" => Ok("".into()),
        written => json::parse(written),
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
    Native::new("trim", 1..=1, |_, args| Ok(read(&args[0])?.trim_matches(' ').into())),
    Native::new("repeat", 2..=2, |_, args| {
        let piece = read(&args[0])?;
        let times = usize::try_from(args[1].float()? as i64)
            .map_err(|_| Error::not("a count", &args[1]))?;
        Ok(text::repeat(piece, times)?.into())
    }),
    Native::new("trim_by", 2..=2, |_, args| {
        let (whole, unwanted) = (read(&args[0])?, characters(&args[1])?);
        Ok(whole.trim_matches(|char| unwanted.contains(&char)).into())
    }),
    Native::new("any", 2..=2, |_, args| {
        let (whole, wanted) = (read(&args[0])?, characters(&args[1])?);
        Ok(whole.contains(|char| wanted.contains(&char)).into())
    }),
    Native::new("replace", 3..=4, |_, args| {
        let (whole, new) = (args[0].str()?.clone(), args[2].str()?);
        let most = args.get(3).map_or(Ok(-1.0), Value::float)?;
        let most = usize::try_from(most as i64).unwrap_or(usize::MAX);
        let replace = |whole: Text, old: &str| Ok(text::replace(&whole, old, new, most)?.into());
        Ok(Value::Str(match &args[1] {
            Value::Array(olds) => {
                olds.iter().try_fold(whole, |whole, old| replace(whole, &printer::text(&old)?))?
            }
            old => replace(whole, old.str()?)?,
        }))
    }),
    Native::new("prefix", 2..=2, |_, args| two_strings(args).map(|(a, b)| a.starts_with(b).into())),
    Native::new("suffix", 2..=2, |_, args| two_strings(args).map(|(a, b)| a.ends_with(b).into())),
    Native::new("index", 2..=2, |_, args| {
        two_strings(args).map(|(text, part)| text.find(part).map_or(Value::Nil, number))
    }),
    Native::new("last_index", 2..=2, |_, args| {
        two_strings(args).map(|(text, part)| text.rfind(part).map_or(Value::Nil, number))
    }),
];

fn two_strings(args: &[Value]) -> Result<(&str, &str)> {
    Ok((read(&args[0])?, read(&args[1])?))
}

fn characters(string: &Value) -> Result<HashSet<char>> {
    read(string)?.chars().map(|char| tick().map(|()| char)).collect()
}
