//! The difference between two versions of a file, in the form that `diff -u` gives.

use std::time::Duration;

use similar::udiff::UnifiedHunkHeader;
use similar::{ChangeTag, DiffOp, TextDiff, group_diff_ops};

use super::{Medium, StyledText, Tone};

/// After this long, a coarser diff is good enough.
const TIME_LIMIT: Duration = Duration::from_secs(2);
const CONTEXT_LINES: usize = 1;

/// The diff, which is empty if the texts are equal.
pub(crate) fn unified_diff(path: &str, old: &str, new: &str, medium: Medium) -> String {
    let diff = TextDiff::configure().timeout(TIME_LIMIT).diff_lines(old, new);
    known_diff(path, [diff.old_slices(), diff.new_slices()], diff.ops().to_vec(), medium)
}

/// The diff of the old and the new lines, for a caller that knows which of them changed.
pub(crate) fn known_diff(
    path: &str,
    [old, new]: [&[&str]; 2],
    changes: Vec<DiffOp>,
    medium: Medium,
) -> String {
    let mut page = StyledText::new(medium);
    let hunks = group_diff_ops(changes, CONTEXT_LINES);
    if !hunks.is_empty() {
        page.put(Tone::Strong, &format!("--- {path}")).end_line();
        page.put(Tone::Strong, &format!("+++ {path}")).end_line();
    }
    for hunk in hunks {
        page.put(Tone::Gutter, &UnifiedHunkHeader::new(&hunk).to_string()).end_line();
        for change in hunk.iter().flat_map(|change| change.iter_changes(old, new)) {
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
