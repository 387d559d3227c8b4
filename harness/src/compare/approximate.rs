//! Compares values whose numbers need agree only in the digits written.

use std::fmt::Write;

use super::Comparer;
use crate::language::Kind;
use crate::model::Span;

/// A number as someone wrote it.
struct Number<'a> {
    text: &'a str,
    value: f64,
    /// What one in its last digit is worth.
    unit: f64,
}

impl Comparer<'_> {
    /// Whether the actual value, with its numbers rounded, is the written one.
    pub fn close(self, written: &str, actual: &str) -> bool {
        let (written_shape, wanted) = self.shape(written);
        let (actual_shape, found) = self.shape(actual);
        // Reading a value sorts its keys but forgets how its numbers were written, so each number
        // goes through the reader as its index.
        let (written_shape, actual_shape) =
            match (self.canonical(&written_shape), self.canonical(&actual_shape)) {
                (Some(written), Some(actual)) => (written, actual),
                _ => (written_shape, actual_shape),
            };
        let index = |token: &str| token.parse::<usize>().ok();
        let (mut left, mut right) = (self.tokens(&written_shape), self.tokens(&actual_shape));
        loop {
            let (a, b) = match (left.next(), right.next()) {
                (Some(a), Some(b)) => (a, b),
                (a, b) => return a == b,
            };
            let numbers =
                index(a).and_then(|a| wanted.get(a)).zip(index(b).and_then(|b| found.get(b)));
            if !numbers.map_or(a == b, |(wanted, found)| wanted.is_rounded_from(found)) {
                return false;
            }
        }
    }

    /// The actual value, with each number rounded to the decimals of the written one in its place.
    pub fn rounded(self, written: &str, actual: &str) -> String {
        let (_, wanted) = self.shape(written);
        let mut models = wanted.iter().chain(wanted.last().into_iter().cycle());
        self.replace_numbers(actual, |number, text| {
            let rounded = models.next().and_then(|model| number.rounded_like(model));
            text.push_str(rounded.as_deref().unwrap_or(number.text));
        })
    }

    /// The text with each number replaced by its index, and the numbers.
    fn shape(self, text: &str) -> (String, Vec<Number<'_>>) {
        let mut numbers = Vec::new();
        let shape = self.replace_numbers(text, |number, shape| {
            // Writing to a `String` cannot fail.
            let _ = write!(shape, "{}", numbers.len());
            numbers.push(number);
        });
        (shape, numbers)
    }

    /// The text with what `put` appends in place of each number.
    fn replace_numbers<'t>(
        self,
        text: &'t str,
        mut put: impl FnMut(Number<'t>, &mut String),
    ) -> String {
        let (mut replaced, mut copied) = (String::new(), 0);
        for token in self.language.lexer.tokens(text) {
            if token.span.start >= copied
                && matches!(token.kind, Kind::Word | Kind::Symbol)
                && let Some((span, number)) = number_at(text, token.span.start)
            {
                replaced += &text[copied..span.start];
                put(number, &mut replaced);
                copied = span.end;
            }
        }
        replaced + &text[copied..]
    }
}

fn is_in_number(c: char) -> bool {
    c.is_alphanumeric() || "+-./_".contains(c)
}

/// The number that starts at a byte, unless that is the middle of a word.
fn number_at(text: &str, start: usize) -> Option<(Span, Number<'_>)> {
    if text[..start].ends_with(is_in_number) {
        return None;
    }
    let length = text[start..].find(|c| !is_in_number(c)).unwrap_or(text.len() - start);
    let span = start..start + length;
    Some((span.clone(), Number::parse(&text[span])?))
}

impl<'a> Number<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let finite = |text: &str| text.parse::<f64>().ok().filter(|value| value.is_finite());
        if let Some((above, below)) = text.split_once('/') {
            return Some(Self { text, value: finite(above)? / finite(below)?, unit: 0.0 });
        }
        let value = finite(text)?;
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        let unit = finite(&format!(
            "1e{}",
            exponent.parse::<i64>().ok()?.saturating_sub_unsigned(decimals as u64)
        ))?;
        Some(Self { text, value, unit })
    }

    /// The number with the decimals of another, unless that adds digits or leaves only zeros.
    fn rounded_like(&self, model: &Self) -> Option<String> {
        let decimals = |number: &Self| {
            let digits = number.text.split_once('.').map_or("", |(_, digits)| digits);
            (!number.text.contains(['e', 'E', '/'])).then_some(digits.len())
        };
        let places = decimals(model).filter(|&places| Some(places) < decimals(self))?;
        Some(format!("{:.places$}", self.value))
            .filter(|rounded| rounded.contains(|c| matches!(c, '1'..='9')))
    }

    fn is_rounded_from(&self, actual: &Self) -> bool {
        let is_whole = |number: &Self| !number.text.contains(['.', 'e', 'E', '/']);
        if is_whole(self) && is_whole(actual) {
            // Large integers lose digits as floats.
            return self.text == actual.text
                || self.value == actual.value && self.value.abs() < 1e15;
        }
        let noise = self.value.abs() * f64::EPSILON;
        (self.value - actual.value).abs() <= self.unit / 2.0 + noise
    }
}
