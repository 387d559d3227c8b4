//! The difference between two versions of a file, in the form that `diff -u` gives.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::{Medium, StyledText, Tone};

/// After this long, a coarser diff is good enough.
const TIME_LIMIT: Duration = Duration::from_secs(2);

/// The diff, which is empty if the texts are equal.
pub(crate) fn unified_diff(path: &str, old: &str, new: &str, medium: Medium) -> String {
    let mut page = StyledText::new(medium);
    if old != new {
        page.put(Tone::Strong, &format!("--- {path}")).end_line();
        page.put(Tone::Strong, &format!("+++ {path}")).end_line();
    }
    let diff = TextDiff::configure().timeout(TIME_LIMIT).diff_lines(old, new);
    for hunk in diff.unified_diff().context_radius(1).iter_hunks() {
        page.put(Tone::Gutter, &hunk.header().to_string()).end_line();
        for change in hunk.iter_changes() {
            let tone = match change.tag() {
                ChangeTag::Equal => Tone::Plain,
                ChangeTag::Delete => Tone::Expected,
                ChangeTag::Insert => Tone::Actual,
            };
            line(page.put(tone, &change.tag().to_string()), tone, change.value());
        }
    }
    page.text
}

/// Ends a line of the diff. Tabs, a byte-order mark and CRLF cannot steer a terminal, and `patch`
/// needs them as they are.
fn line(page: &mut StyledText, tone: Tone, line: &str) {
    const KEPT: [char; 2] = ['\t', '\u{feff}'];
    let body = line.trim_end_matches(['\r', '\n']);
    for piece in body.split_inclusive(KEPT) {
        let words = piece.trim_end_matches(KEPT);
        page.put(tone, words).text += &piece[words.len()..];
    }
    page.text += match &line[body.len()..] {
        "" => "\n\\ No newline at end of file\n",
        "\r\n" => "\r\n",
        _ => "\n",
    };
}
