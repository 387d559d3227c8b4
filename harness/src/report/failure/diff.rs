//! Diffs an expected text against an actual one, in bounded time and space.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::report::Tone;
use crate::report::styled::{ends, head, tail};

/// A line up to this many bytes long is shown whole.
const WHOLE_LINE: usize = 120;
/// The bytes kept of an unchanged stretch of a longer line.
const CONTEXT: usize = 40;
/// The most words, or lines, that are compared from the first difference on.
const COMPARED: usize = 200;
const CONTEXT_LINES: usize = 2;
const LINES_SHOWN: usize = 40;

/// One line of a diff, its sign included.
pub(crate) type Line = Vec<(Tone, String)>;

/// One side of a diff of words.
struct Side {
    line: Line,
    same: Tone,
    changed: Tone,
    /// How many more bytes there is room for.
    room: usize,
}

impl Side {
    fn new(sign: &str, same: Tone, changed: Tone) -> Self {
        Self { line: vec![(same, sign.to_owned())], same, changed, room: WHOLE_LINE + 1 }
    }

    fn push(&mut self, tone: Tone, text: &str) {
        if self.room > 0 && !text.is_empty() {
            self.line.push((tone, head(text, self.room - 1).into_owned()));
            self.room = self.room.saturating_sub(text.len());
        }
    }
}

/// Two one-line texts, word by word. If they are long, `focus` says from where in each to look.
pub(super) fn words(expected: &str, actual: &str, focus: (usize, usize)) -> [Line; 2] {
    let long = expected.len().max(actual.len()) >= WHOLE_LINE;
    let shared = shared_start(&expected[focus.0..], &actual[focus.1..]);
    let (old_start, new_start) = if long { (focus.0 + shared, focus.1 + shared) } else { (0, 0) };
    let mut old = Side::new("- ", Tone::Expected, Tone::Missing);
    let mut new = Side::new("+ ", Tone::Actual, Tone::Extra);
    old.push(old.same, &tail(&expected[..old_start], CONTEXT));
    new.push(new.same, &tail(&actual[..new_start], CONTEXT));
    let (old_words, old_rest) = split(&expected[old_start..]);
    let (new_words, new_rest) = split(&actual[new_start..]);
    let changes = capture_diff_slices(Algorithm::Myers, &old_words, &new_words);
    for (side, words) in [(&mut old, &old_words), (&mut new, &new_words)] {
        for change in &changes {
            let range =
                if side.same == Tone::Expected { change.old_range() } else { change.new_range() };
            let tone = if change.tag() == DiffTag::Equal { side.same } else { side.changed };
            side.push(tone, &words[range].concat());
        }
    }
    old.push(old.same, old_rest);
    new.push(new.same, new_rest);
    [old.line, new.line]
}

/// Two texts, line by line; a line that changed into another is compared word by word.
pub(super) fn lines(expected: &str, actual: &str) -> Vec<Line> {
    let (old, new): (Vec<&str>, Vec<&str>) = (expected.lines().collect(), actual.lines().collect());
    let shared = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let window = |lines: &[&'_ str]| {
        shared.saturating_sub(CONTEXT_LINES + 1)..lines.len().min(shared + COMPARED)
    };
    let cut_short = old.len().max(new.len()) > shared + COMPARED;
    let (old, new) = (&old[window(&old)], &new[window(&new)]);
    let mut shown = Vec::new();
    for change in capture_diff_slices(Algorithm::Myers, old, new) {
        let (old, new) = (&old[change.old_range()], &new[change.new_range()]);
        if change.tag() == DiffTag::Equal {
            unchanged(old, shown.is_empty() && shared > CONTEXT_LINES + 1, &mut shown);
        } else if old.len() == new.len() {
            let (old, new): (Vec<_>, Vec<_>) =
                old.iter().zip(new).map(|(old, new)| words(old, new, (0, 0)).into()).unzip();
            shown.extend(old.into_iter().chain(new));
        } else {
            let whole =
                |tone, sign, line: &str| vec![(tone, format!("{sign} {}", head(line, WHOLE_LINE)))];
            shown.extend(
                old.iter().take(LINES_SHOWN / 2).map(|line| whole(Tone::Expected, '-', line)),
            );
            shown.extend((old.len() > LINES_SHOWN / 2).then(gap));
            shown.extend(new.iter().map(|line| whole(Tone::Actual, '+', line)));
        }
    }
    if cut_short || shown.len() > LINES_SHOWN {
        shown.truncate(LINES_SHOWN);
        shown.push(gap());
    }
    shown
}

fn unchanged(lines: &[&str], first_is_gap: bool, shown: &mut Vec<Line>) {
    // The bar keeps the text from starting a line, where a CI service would look for a command.
    let plain = |line: &&str| {
        let text = format!(" {}", ends(line, WHOLE_LINE));
        vec![(Tone::Gutter, "|".to_owned()), (Tone::Plain, text.trim_end().to_owned())]
    };
    if first_is_gap {
        shown.push(gap());
        shown.extend(lines[1..].iter().map(plain));
    } else if lines.len() > 2 * CONTEXT_LINES + 1 {
        shown.extend(lines[..CONTEXT_LINES].iter().map(plain));
        shown.push(gap());
        shown.extend(lines[lines.len() - CONTEXT_LINES..].iter().map(plain));
    } else {
        shown.extend(lines.iter().map(plain));
    }
}

fn gap() -> Line {
    vec![(Tone::Gutter, "| …".to_owned())]
}

/// The length of the start that two texts share, without a word that the two continue differently.
fn shared_start(a: &str, b: &str) -> usize {
    let shared =
        a.floor_char_boundary(a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count());
    let whole_words = a[..shared].trim_end_matches(char::is_alphanumeric).len();
    if shared - whole_words < CONTEXT { whole_words } else { shared }
}

/// The first words and single other characters of a text, and the rest of it.
fn split(mut text: &str) -> (Vec<&str>, &str) {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next().filter(|_| words.len() < COMPARED) {
        let word = text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
        let (word, rest) = text.split_at(word.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    (words, text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(line: &Line) -> String {
        line.iter().map(|(_, text)| text.as_str()).collect()
    }

    #[test]
    fn only_the_changed_word_is_stressed() {
        let [old, new] = words("[10, 20, 30]", "[10, 21, 30]", (0, 0));
        assert!(old.contains(&(Tone::Missing, "20".to_owned())), "{old:?}");
        assert!(new.contains(&(Tone::Extra, "21".to_owned())), "{new:?}");
    }

    #[test]
    fn a_long_text_is_shown_around_its_first_difference() {
        let numbers = |odd: usize| {
            (0..5000).map(|n| format!("{}\n", if n == 2500 { odd } else { n })).collect::<String>()
        };
        let shown: Vec<String> = lines(&numbers(1), &numbers(2)).iter().map(text).collect();
        assert_eq!(shown[..7], ["| …", "| 2498", "| 2499", "- 1", "+ 2", "| 2501", "| 2502"]);
        assert!(shown.len() < 12, "{shown:?}");
    }
}
