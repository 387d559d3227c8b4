//! The difference between two versions of a file, in the form that `diff -u` gives.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::{Ink, Page, Tone};

/// After this long, a coarser diff is good enough.
const PATIENCE: Duration = Duration::from_secs(2);

/// The diff, which is empty if the texts are equal.
pub(crate) fn unified_diff(path: &str, old: &str, new: &str, ink: Ink) -> String {
    let mut page = Page::new(ink);
    if old != new {
        page.put(Tone::Strong, &format!("--- {path}")).end_line();
        page.put(Tone::Strong, &format!("+++ {path}")).end_line();
    }
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    for hunk in diff.unified_diff().context_radius(1).iter_hunks() {
        page.put(Tone::Gutter, &hunk.header().to_string()).end_line();
        for change in hunk.iter_changes() {
            let tone = match change.tag() {
                ChangeTag::Equal => Tone::Plain,
                ChangeTag::Delete => Tone::Expected,
                ChangeTag::Insert => Tone::Actual,
            };
            let line = format!("{}{}", change.tag(), change.value().trim_end_matches('\n'));
            page.put(tone, &line).end_line();
            if change.missing_newline() {
                page.plain("\\ No newline at end of file").end_line();
            }
        }
    }
    page.text
}
