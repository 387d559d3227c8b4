//! Normalises line ends and margins, and maps offsets back to the text as it was saved.

use super::{BYTE_ORDER_MARK, NO_BREAK_SPACE};

/// Longest first. The first is what comes of converting a file to CRLF twice.
const LINE_ENDS: [&str; 4] = ["\r\r\n", "\r\n", "\r", "\n"];

/// The invisible characters that joined files, web editors and page breaks leave at a line's start.
const INVISIBLE: [char; 3] = [BYTE_ORDER_MARK, '\u{200b}', '\u{c}'];

/// The same lines, each ended by `\n`, with nothing invisible and no no-break space in its margin.
pub(crate) fn tidy(saved: String) -> String {
    let mut text = saved;
    if text.contains('\r') {
        text = LINE_ENDS[..3].iter().fold(text, |text, end| text.replace(end, "\n"));
    }
    if !text.contains(NO_BREAK_SPACE)
        && !INVISIBLE.iter().any(|&invisible| text.contains(invisible))
    {
        return text;
    }
    let mut tidied = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let line = line.trim_start_matches(INVISIBLE);
        let (margin, body) = line.split_at(margin_length(line));
        tidied.extend([&margin.replace(NO_BREAK_SPACE, " "), body]);
    }
    tidied
}

/// The length of the indentation, quote marks and list markers that start a line.
pub(crate) fn margin_length(line: &str) -> usize {
    const SPACES: [char; 3] = [' ', '\t', NO_BREAK_SPACE];
    let mut rest = line;
    loop {
        rest = rest.trim_start_matches(|c| c == '>' || SPACES.contains(&c));
        let unnumbered = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let bullets: &[char] =
            if unnumbered.len() < rest.len() { &['.', ')'] } else { &['-', '*', '+'] };
        match unnumbered.strip_prefix(bullets) {
            Some(item) if item.starts_with(SPACES) => rest = item,
            _ => return line.len() - rest.len(),
        }
    }
}

/// How the first line of a text as it was saved ends.
pub(crate) fn first_line_end(saved: &str) -> Option<&'static str> {
    let rest = &saved[saved.find(['\r', '\n'])?..];
    LINE_ENDS.into_iter().find(|end| rest.starts_with(end))
}

/// Finds places of a [tidied](tidy) text in the text as it was saved.
pub(crate) struct Realigner<'a> {
    saved: &'a str,
    tidied: &'a str,
    in_saved: usize,
    in_tidied: usize,
}

impl<'a> Realigner<'a> {
    pub fn new(saved: &'a str, tidied: &'a str) -> Self {
        Self { saved, tidied, in_saved: 0, in_tidied: 0 }
    }

    /// The saved text's offset for one of the tidied text. Offsets must come in ascending order.
    pub fn find(&mut self, offset: usize) -> usize {
        for character in self.tidied[self.in_tidied..offset].chars() {
            let mut rest = &self.saved[self.in_saved..];
            if !INVISIBLE.contains(&character) {
                rest = rest.trim_start_matches(INVISIBLE);
            }
            let length = match character {
                '\n' => first_line_end(rest).map_or(0, str::len),
                _ => rest.ceil_char_boundary(1),
            };
            self.in_saved = self.saved.len() - rest.len() + length;
        }
        self.in_tidied = offset;
        if self.tidied[..offset].ends_with('\n') {
            self.in_saved =
                self.saved.len() - self.saved[self.in_saved..].trim_start_matches(INVISIBLE).len();
        }
        self.in_saved
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_margins_and_line_ends_are_tidied_and_places_are_found_again() {
        let saved = "a\r\n\u{feff}>\u{a0}1.\u{a0}b\u{a0}c\r1\u{a0}000\n";
        let tidied = tidy(saved.into());
        assert_eq!(tidied, "a\n> 1. b\u{a0}c\n1\u{a0}000\n");
        let mut realigner = Realigner::new(saved, &tidied);
        assert_eq!(realigner.find(1), 1);
        for letter in ['b', 'c', '0'] {
            assert_eq!(Some(realigner.find(tidied.find(letter).unwrap())), saved.find(letter));
        }
    }
}
