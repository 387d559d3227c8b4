//! `fmt` and `echo`, which fill in a format by the conventions of Go's `Sprintf`. A format that
//! does not fit its arguments is no error: the fault is written into the text, after `%!`.

use super::printer;
use crate::engine::cursor::Cursor;
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Native};
use crate::engine::kernel::text::{self, append, read};
use crate::engine::print::to_text;
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("fmt", 1..=ANY, |_, args| Ok(fill(read(&args[0])?, &args[1..])?.into())),
    Native::new("echo", 0..=ANY, |machine, args| {
        if let [format, fillers @ ..] = args {
            machine.print(&fill(&printer::text(format)?, fillers)?)?;
        }
        machine.print("\n").map(|()| Value::Nil)
    }),
];

/// Rust's formatting takes no more decimals, and no float has so many that are not zero.
const MOST_DECIMALS: usize = 1100;

fn fill(format: &str, fillers: &[Value]) -> Result<String> {
    let (mut cursor, mut fillers, mut filled) =
        (Cursor::new(format), fillers.iter(), String::new());
    loop {
        append(&mut filled, cursor.take_while(|char| char != '%'))?;
        if !cursor.eat("%") {
            break;
        }
        let layout = Layout::read(&mut cursor);
        let piece = match cursor.bump() {
            None => "%!(NOVERB)".to_owned(),
            Some('%') => "%".to_owned(),
            Some(verb) => match fillers.next() {
                Some(filler) => layout.apply(verb, filler)?,
                None => format!("%!{verb}(MISSING)"),
            },
        };
        append(&mut filled, &piece)?;
    }
    if fillers.len() > 0 {
        let surplus = text::join(fillers, ", string=", printer::text)?;
        append(&mut filled, &format!("%!(EXTRA string={surplus})"))?;
    }
    Ok(filled)
}

/// What stands between a `%` and its verb.
struct Layout<'a> {
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
}

impl<'a> Layout<'a> {
    fn read(cursor: &mut Cursor<'a>) -> Self {
        let count = |cursor: &mut Cursor<'_>| match cursor.take_while(|char| char.is_ascii_digit())
        {
            "" => 0,
            digits => digits.parse().unwrap_or(usize::MAX),
        };
        let flags = cursor.take_while(|char| "+- 0".contains(char));
        Self { flags, width: count(cursor), precision: cursor.eat(".").then(|| count(cursor)) }
    }

    fn apply(&self, verb: char, filler: &Value) -> Result<String> {
        if let Ok(number) = filler.float()
            && let Some(digits) = self.digits(verb, number.abs())?
        {
            let positive = ["+", " "].into_iter().find(|flag| self.flags.contains(flag));
            return self.padded(if number < 0.0 { "-" } else { positive.unwrap_or("") }, &digits);
        }
        let whole = printer::text(filler)?;
        let kept = self.precision.map_or(&*whole, |most| &whole[..text::offset(&whole, most)]);
        match verb {
            's' | 'v' => self.padded("", kept),
            'q' => self.padded("", &to_text(&kept.into(), printer::quoted)?),
            _ => Ok(format!("%!{verb}(string={whole})")),
        }
    }

    /// A number without its sign, if the verb is one for such a number.
    fn digits(&self, verb: char, size: f64) -> Result<Option<String>> {
        let wanted = self.precision.unwrap_or(6);
        let decimals = wanted.min(MOST_DECIMALS);
        let zeros = || text::repeat("0", wanted - decimals);
        let integer = size as u64;
        let digits = match verb {
            _ if !size.is_finite() => return Ok(None),
            'f' => return Ok(Some(format!("{size:.decimals$}") + &zeros()?)),
            'e' => {
                let written = format!("{size:.decimals$e}");
                let (mantissa, exponent) = written.split_once('e').unwrap_or_default();
                let exponent: i32 = exponent.parse().unwrap_or_default();
                return Ok(Some(format!("{mantissa}{}e{exponent:+03}", zeros()?)));
            }
            _ if integer as f64 != size => return Ok(None),
            'd' => format!("{integer}"),
            'b' => format!("{integer:b}"),
            'o' => format!("{integer:o}"),
            'x' => format!("{integer:x}"),
            'X' => format!("{integer:X}"),
            _ => return Ok(None),
        };
        let missing = self.precision.unwrap_or(0).saturating_sub(digits.len());
        Ok(Some(text::repeat("0", missing)? + &digits))
    }

    fn padded(&self, sign: &str, body: &str) -> Result<String> {
        let missing = self.width.saturating_sub(sign.len() + body.chars().count());
        Ok(if self.flags.contains('-') {
            [sign, body, &text::repeat(" ", missing)?].concat()
        } else if self.flags.contains('0') {
            [sign, &text::repeat("0", missing)?, body].concat()
        } else {
            [&text::repeat(" ", missing)?, sign, body].concat()
        })
    }
}
