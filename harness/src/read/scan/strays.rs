//! Warns of examples that stand where nothing checks them.

use crate::classify::marker;
use crate::language::Language;
use crate::model::{Block, Listing, Notice, Prose, ProseKind, Span, lines, trim};
use crate::read::Options;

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
    let code = blocks.iter().map(|block| block.span.clone()).chain(mentions).collect();

    let mut notices = Vec::new();
    for Span { start: at, end } in gaps(text, code) {
        let gap = &text[..end];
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
    }
    notices
}

/// Warns of each run of lines outside the blocks that has a prompt of a language which is run, and
/// something below that.
pub(super) fn prompts(
    text: &str,
    blocks: &[Block],
    options: &Options,
    advice: &str,
) -> Vec<Notice> {
    let is_prompted = |line: &Span| {
        let mut languages = options.languages.iter().filter(|language| options.can_run(language));
        languages.any(|language| {
            let line = &text[line.clone()];
            language.profile.commands.is_none()
                && language.has_telling_prompt(line)
                && language.after_prompt(line).is_some()
        })
    };
    let mut notices = Vec::new();
    for gap in gaps(text, blocks.iter().map(|block| block.span.clone()).collect()) {
        let mut in_comment = false;
        let is_shown = |line: &Span| {
            let source = &text[line.clone()];
            in_comment = (in_comment || source.contains("<!--")) && !source.contains("-->");
            !in_comment
        };
        let lines: Vec<Span> = lines(&text[..gap.end], gap.start).filter(is_shown).collect();
        for run in lines.split(|line| text[line.clone()].trim().is_empty()) {
            let above_last = run.split_last().map_or(run, |(_, above)| above);
            if let Some(line) = above_last.iter().find(|line| is_prompted(line)) {
                let message = format!(
                    "this prompt is not in a code block, so nothing is checked here; {advice}"
                );
                notices.push(Notice::warning(message, trim(text, line.clone())));
            }
        }
    }
    notices
}

/// Warns of the first of doctest's prompts in a block that was not read as a transcript.
pub(super) fn unread_prompt(listing: &Listing<'_>, language: &Language) -> Option<Notice> {
    let text = Some(listing.text()).filter(|_| language.profile.doctest)?;
    let line = lines(text, 0).find(|line| language.has_telling_prompt(&text[line.clone()]))?;
    let flaw = match language.after_prompt(&text[line.clone()]) {
        Some(_) => "stands inside other code",
        None => "has no space after it",
    };
    let message = format!("this prompt {flaw}, so nothing is checked here");
    Some(Notice::warning(message, listing.locate(trim(text, line))))
}

/// The parts of a text that lie outside some spans.
fn gaps(text: &str, mut spans: Vec<Span>) -> impl Iterator<Item = Span> {
    spans.sort_by_key(|span| span.start);
    spans.push(text.len()..text.len());
    spans.into_iter().scan(0, |at, span| {
        let gap = *at..span.start.max(*at);
        *at = span.end.max(*at);
        Some(gap)
    })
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
