//! Warns of examples that stand outside the code blocks, where nothing checks them.

use crate::language::Language;
use crate::model::{Block, Notice, Prose, ProseKind, Span};
use crate::read::notations::marker;

/// Warns of markers in raw HTML, and of those in prose that follow something like code.
pub(super) fn outside_code(
    text: &str,
    blocks: &[Block],
    prose: &[Prose],
    language: &Language,
    advice: &str,
) -> Vec<Notice> {
    let spans_of =
        |kind| prose.iter().filter(move |part| part.kind == kind).map(|part| part.span.clone());
    let html: Vec<Span> = spans_of(ProseKind::Html).collect();
    let mentions =
        spans_of(ProseKind::CodeSpan).filter(|span| !text[span.clone()].starts_with("```"));
    let mut code: Vec<Span> =
        blocks.iter().map(|block| block.span.clone()).chain(mentions).collect();
    code.sort_by_key(|span| span.start);
    code.push(text.len()..text.len());

    let (mut notices, mut at) = (Vec::new(), 0);
    for span in code {
        let gap = &text[..span.start.max(at)];
        let may_hold_one = gap[at..].contains(';') || gap[at..].contains("=>");
        for marker in marker::search(gap, if may_hold_one { at } else { gap.len() }, language) {
            let start = marker.span.start;
            let before = gap[at..start].trim_end_matches(|c: char| c.is_whitespace() || c == '>');
            let position = if html
                .get(html.partition_point(|span| span.end <= start))
                .is_some_and(|span| span.start <= start)
            {
                "in raw HTML"
            } else if before.ends_with([')', ']', '}', '"'])
                || before.ends_with(|c: char| c.is_ascii_digit())
                || is_laid_out_as_code(text, &marker.span)
            {
                "not in a code block"
            } else {
                continue;
            };
            let message =
                format!("this marker is {position}, so nothing is checked here; {advice}");
            notices.push(Notice::warning(message, marker.span));
        }
        at = at.max(span.end);
    }
    notices
}

/// Whether a marker has at most a word before it on its line and one after, as in no sentence.
fn is_laid_out_as_code(text: &str, marker: &Span) -> bool {
    const NEAR: usize = 80;
    let before = &text[text.ceil_char_boundary(marker.start.saturating_sub(NEAR))..marker.start];
    let after = &text[marker.end..text.floor_char_boundary(marker.end + NEAR)];
    let words = |line: Option<&str>| {
        line.unwrap_or_default().split_whitespace().filter(|word| *word != ">").count()
    };
    words(before.rsplit('\n').next()) <= 1 && words(after.split('\n').next()) == 1
}
