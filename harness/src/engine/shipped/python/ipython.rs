//! Rewrites an IPython session as a plain transcript.
//!
//! ```text
//! In [1]: def half(n):        >>> def half(n):
//!    ...:     return n / 2    ...     return n / 2
//!
//! In [2]: half(3)             >>> half(3)
//! Out[2]: 1.5                 1.5
//! ```

use crate::classify::doctest::BLANK_LINE;
use crate::language::Language;
use crate::model::{Listing, Span, lines};

/// How IPython's report of an error ends its first line, and how doctest's does without the colon.
const TRACEBACK: &str = "Traceback (most recent call last)";

/// See [`Profile::normalize`](crate::language::Profile::normalize).
pub(super) fn normalize<'a>(listing: &Listing<'a>, _: &Language) -> Option<Listing<'a>> {
    let text = listing.text();
    if !text.contains("In [") {
        return None;
    }
    let lines: Vec<Span> = lines(text, 0).collect();
    let is_input = |line: &Span| after_number(text[line.clone()].trim_start(), "In [").is_some();
    let first = lines.iter().position(is_input)?;
    // A transcript may show such a line as its output.
    if lines.iter().any(|line| text[line.clone()].trim_start().starts_with(">>> ")) {
        return None;
    }
    let mut plain = Plain { session: listing, listing: listing.blank(), margin: 0 };
    plain.listing.append(listing, 0..lines[first].start);
    for cell in lines[first..].chunk_by(|_, next| !is_input(next)) {
        plain.cell(cell);
    }
    Some(plain.listing)
}

/// What follows a prompt such as `In [3]: ` or `In [ ]: `.
fn after_number<'a>(line: &'a str, opener: &str) -> Option<&'a str> {
    let number = line.strip_prefix(opener)?;
    let rest =
        number.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ').strip_prefix("]:")?;
    Some(rest.strip_prefix(' ').unwrap_or(rest))
}

/// What follows `   ...: `, which has more dots below a longer prompt in old versions.
fn after_dots(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix("...")?.trim_start_matches('.').strip_prefix(':')?;
    Some(rest.strip_prefix(' ').unwrap_or(rest))
}

/// The transcript that is being written.
struct Plain<'s, 'a> {
    session: &'s Listing<'a>,
    listing: Listing<'a>,
    /// How far the prompt of the current cell is indented.
    margin: usize,
}

impl<'s> Plain<'s, '_> {
    /// Takes in an input and all below it.
    fn cell(&mut self, lines: &[Span]) {
        let first = self.text(&lines[0]);
        self.margin = first.len() - first.trim_start().len();
        self.line(">>> ", after_number(first.trim_start(), "In [").unwrap_or_default(), &lines[0]);
        let mut below = &lines[1..];
        while let [line, later @ ..] = below
            && let Some(code) = after_dots(self.text(line))
        {
            self.line("... ", code, line);
            below = later;
        }
        let is_text = |line: &Span| !self.text(line).trim().is_empty();
        let is_shown =
            |line: &Span| is_text(line) && !self.text(line).trim_start().starts_with("# ");
        let below = &below[..below.iter().rposition(is_shown).map_or(0, |last| last + 1)];
        match below.iter().position(|line| self.text(line).trim_end().ends_with(TRACEBACK)) {
            Some(header) => self.error(&below[header..]),
            None => self.output(below),
        }
    }

    /// Takes in printed lines and an echo. IPython puts blank lines before `Out`.
    fn output(&mut self, lines: &[Span]) {
        for run in
            lines.split_inclusive(|line| !self.session.text()[line.clone()].trim().is_empty())
        {
            let Some((line, blanks)) = run.split_last() else { continue };
            match after_number(self.unindented(line), "Out[") {
                Some(echo) if echo.trim().is_empty() => {}
                Some(echo) => self.line("", echo, line),
                None => {
                    blanks.iter().for_each(|blank| self.line(BLANK_LINE, "", blank));
                    self.line("", self.unindented(line), line);
                }
            }
        }
    }

    /// Takes in the report of an error, which starts and ends with the error's name.
    fn error(&mut self, lines: &[Span]) {
        let name = self.text(&lines[0]).split_whitespace().next().unwrap_or_default();
        let end = lines[1..].iter().rposition(|line| self.unindented(line).starts_with(name));
        self.line(&format!("{TRACEBACK}:"), "", &lines[0]);
        for line in &lines[end.map_or(lines.len(), |end| end + 1)..] {
            self.line("", self.unindented(line), line);
        }
    }

    /// Adds a line: a prefix that stands for the start of the session's line, and `rest`, its end.
    fn line(&mut self, prefix: &str, rest: &str, line: &Span) {
        let start = line.end - rest.len();
        if !prefix.is_empty() {
            self.listing.replace(self.session.locate(line.start..start), prefix);
        }
        self.listing.append(self.session, start..self.session.text().len().min(line.end + 1));
    }

    fn text(&self, line: &Span) -> &'s str {
        &self.session.text()[line.clone()]
    }

    fn unindented(&self, line: &Span) -> &'s str {
        let text = self.text(line);
        &text[text.bytes().take(self.margin).take_while(u8::is_ascii_whitespace).count()..]
    }
}
