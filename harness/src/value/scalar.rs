//! Reads numbers and strings, so that all spellings of one give the same [`Scalar`].

use std::str::Chars;

use super::Shape;
use super::pieces::Piece;
use crate::language::{Kind, LiteralSyntax};

/// A value that has no parts. Two are the same value if they are equal.
#[derive(Debug, Hash, PartialEq, Eq)]
pub(super) enum Scalar {
    /// Such as `None` or `true`.
    Constant(String),
    /// Its decimal digits.
    Integer(String),
    /// Its bits, so that `-0.0` is not `0.0`.
    Float(u64),
    /// A number of another type, with its suffix, such as `1.5M` or `1/2`.
    OtherNumber(String),
    /// Its content as UTF-8, unless escapes spell something else.
    String(Vec<u8>),
    Bytes(Vec<u8>),
    /// Such as `:name`.
    Keyword(Vec<u8>),
}

/// Reads `-1_000`, `0xff`, `1.5e3` or `2n`.
pub(super) fn number(text: &str, syntax: &LiteralSyntax) -> Option<Scalar> {
    let signs: &[char] = if syntax.only_floats { &['-'] } else { &['-', '+'] };
    let unsigned = text.strip_prefix(signs).unwrap_or(text);
    let sign = if text.starts_with('-') { "-" } else { "" };
    if !unsigned.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let whole = unsigned.strip_suffix(syntax.integer_suffix).unwrap_or(unsigned);
    let is_float = syntax.only_floats && whole == unsigned;
    let digits = whole.replace('_', "").to_ascii_lowercase();
    let in_radix = |digits, radix| Some(u128::from_str_radix(digits, radix).ok()?.to_string());
    let is_decimal = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
    let integer = match digits.as_bytes() {
        [b'0', b'x', ..] => in_radix(&digits[2..], 16)?,
        [b'0', b'o', ..] => in_radix(&digits[2..], 8)?,
        [b'0', b'b', ..] => in_radix(&digits[2..], 2)?,
        [b'0', b'0'..=b'9', ..] => in_radix(&digits, 8).filter(|_| syntax.leading_zero_is_octal)?,
        _ if is_decimal(&digits) => digits,
        _ if let Ok(float) = format!("{sign}{digits}").parse::<f64>() => {
            return (whole == unsigned).then_some(Scalar::Float(float.to_bits()));
        }
        _ => {
            let (amount, mark) = text.split_at(text.find(syntax.number_marks)?);
            let amount = if amount.contains('.') && !amount.contains(['e', 'E']) {
                amount.trim_end_matches('0').trim_end_matches('.')
            } else {
                amount
            };
            return (amount.parse::<f64>().is_ok() && is_decimal(mark.get(1..)?))
                .then(|| Scalar::OtherNumber(format!("{amount}{mark}")));
        }
    };
    Some(match &*integer {
        _ if is_float => Scalar::Float(format!("{sign}{integer}").parse::<f64>().ok()?.to_bits()),
        "0" => Scalar::Integer(integer),
        _ => Scalar::Integer(format!("{sign}{integer}")),
    })
}

/// Reads `3.14...` or `5.55...e-17`.
pub(super) fn first_digits(text: &str) -> Option<Shape<'_>> {
    let (digits, rest) = text.split_once("...").or_else(|| text.split_once('…'))?;
    let (whole, decimals) = digits.strip_prefix('-').unwrap_or(digits).split_once('.')?;
    let exponent =
        if rest.is_empty() { None } else { Some(rest.strip_prefix(['e', 'E'])?.parse().ok()?) };
    let is_number = |part: &&str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit());
    [whole, decimals].iter().all(is_number).then_some(Shape::Digits { digits, exponent })
}

/// Reads one string, or several that are joined: `'a' + "b"`, or in Python `b'a' b'b'`.
pub(super) fn string(mut pieces: &[Piece<'_>], syntax: &LiteralSyntax) -> Option<Scalar> {
    let mut content = Vec::new();
    loop {
        let (prefix, quoted, rest) = match pieces {
            [quoted, rest @ ..] if quoted.kind == Kind::String => (String::new(), quoted, rest),
            [prefix, quoted, rest @ ..] if prefix.span.end == quoted.span.start => {
                let prefix = prefix.text.to_ascii_lowercase();
                syntax.string_prefixes.contains(&&*prefix).then_some((prefix, quoted, rest))?
            }
            _ => return None,
        };
        unquote(quoted.text, &prefix, syntax, &mut content)?;
        pieces = match rest {
            [] if prefix.contains('b') => return Some(Scalar::Bytes(content)),
            [] => return Some(Scalar::String(content)),
            _ if syntax.string_joiner?.is_empty() => rest,
            [joiner, rest @ ..] => (joiner.text == syntax.string_joiner?).then_some(rest)?,
        };
    }
}

/// Appends the content of a quoted string.
fn unquote(text: &str, prefix: &str, syntax: &LiteralSyntax, content: &mut Vec<u8>) -> Option<()> {
    let inside = |quote: &str| text.strip_prefix(quote)?.strip_suffix(quote);
    // Ruby's `%q(…)` is a plain string with delimiters of any kind.
    let percent = text.strip_prefix("%q").and_then(|rest| rest.get(1..rest.len().checked_sub(1)?));
    let mut rest =
        percent.or_else(|| ["'''", "\"\"\"", "'", "\"", "`"].into_iter().find_map(inside))?.chars();
    let is_plain =
        percent.is_some() || syntax.plain_quote.is_some_and(|quote| text.starts_with(quote));
    let has_bytes = syntax.escapes_are_bytes || prefix.contains('b');
    while let Some(character) = rest.next() {
        let code = match (character, rest.clone().next()) {
            ('\\', Some('\\' | '\'')) if is_plain => rest.next()?.into(),
            ('\\', Some(_)) if is_plain || prefix.contains('r') => character.into(),
            ('\\', Some('\n')) => {
                rest.next();
                continue;
            }
            ('\\', Some(letter)) if has_bytes && matches!(letter, 'x' | '0'..='7') => {
                content.push(escape(&mut rest, syntax)?.try_into().ok()?);
                continue;
            }
            ('\\', _) => escape(&mut rest, syntax)?,
            _ => character.into(),
        };
        match char::from_u32(code) {
            Some(character) => content.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            // Half of a surrogate pair. No UTF-8 has the first of these bytes.
            None => content.extend([0xff].into_iter().chain(code.to_be_bytes())),
        }
    }
    Some(())
}

/// Reads what follows a backslash, and gives the code of its character.
fn escape(rest: &mut Chars<'_>, syntax: &LiteralSyntax) -> Option<u32> {
    let text = rest.as_str();
    let hex = |digits: &str| u32::from_str_radix(digits, 16).ok();
    let letter = text.chars().next()?;
    let (code, length) = match letter {
        'u' if let Some(braced) = text.strip_prefix("u{") => {
            let (digits, _) = braced.split_once('}')?;
            (hex(digits)?, digits.len() + 3)
        }
        'u' => {
            let first = hex(text.get(1..5)?)?;
            let second = text.get(5..11).and_then(|next| hex(next.strip_prefix("\\u")?));
            match (first, second) {
                (0xd800..0xdc00, Some(low @ 0xdc00..0xe000)) => {
                    (0x10000 + ((first - 0xd800) << 10) + low - 0xdc00, 11)
                }
                _ => (first, 5),
            }
        }
        'x' => (hex(text.get(1..3)?)?, 3),
        '0'..='7' => {
            let length = text.bytes().take(3).take_while(|it| matches!(it, b'0'..=b'7')).count();
            (u32::from_str_radix(&text[..length], 8).ok()?, length)
        }
        'U' if syntax.escapes.contains('U') => (hex(text.get(1..9)?)?, 9),
        _ if syntax.escapes.contains(letter) => {
            (b"\x07\x08\x1b\x0c\n\r \t\x0b"["abefnrstv".find(letter)?].into(), 1)
        }
        _ if syntax.keeps_unknown_escapes && !"\\'\"".contains(letter) => ('\\'.into(), 0),
        _ => (letter.into(), letter.len_utf8()),
    };
    *rest = text[length..].chars();
    Some(code)
}
