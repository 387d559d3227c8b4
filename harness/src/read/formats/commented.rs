//! Finds the marks and the code in comments that a format's own parser does not report.

use regex::regex;

use super::indentation;
use crate::classify::marks::prose::{self, Comment};
use crate::classify::marks::rules::COMMENTED_OUT;
use crate::model::{Extent, HiddenCode, Listing, Mark, Outline, ProseKind, Span, line_end, lines};

/// Marks all that is inside a `{/* … */}` of several lines.
pub(super) fn mark_mdx_comments(text: &str, outline: &mut Outline<'_>) {
    if !text.contains("{/*") {
        return;
    }
    let spans = outline.prose.iter().filter(|part| part.kind == ProseKind::CodeSpan);
    let blocks = outline.blocks.iter().map(|block| block.start()..block.listing.span().end);
    let mut code: Vec<Span> = spans.map(|part| part.span.clone()).chain(blocks).collect();
    code.sort_by_key(|span| span.start);
    let mut end = 0;
    for (start, opener) in text.match_indices("{/*") {
        if start < end || is_within(&code, start) {
            continue;
        }
        let rest = &text[start + opener.len()..];
        let Some(length) = rest.find("*/") else { break };
        end = start + opener.len() + length;
        let is_set_up =
            rest.trim_start().get(..5).is_some_and(|it| it.eq_ignore_ascii_case("semeq"));
        if !is_set_up && rest[length + 2..].trim_start().starts_with('}') {
            outline.marks.push(Mark::new(&COMMENTED_OUT, start..end, Extent::Span(start..end)));
        }
    }
}

/// Reads semeq's marks in the line comments of a module, outside its examples.
pub(super) fn read_source_comments(text: &str, token: &str, outline: &mut Outline<'_>) {
    if !text.contains("semeq") {
        return;
    }
    let code: Vec<Span> = outline.blocks.iter().map(|block| block.listing.span()).collect();
    for place in lines(text, 0).filter(|line| !is_within(&code, line.start)) {
        let said = text[place.clone()].trim_start().strip_prefix(token);
        if let Some(text) = said.filter(|said| said.trim_start().starts_with("semeq")) {
            let comment = Comment { text, place, next: &|| Extent::NextBlock };
            prose::read(&comment, &mut outline.marks, &mut outline.notices);
        }
    }
}

/// Whether a byte is in one of some spans, which are in order.
fn is_within(spans: &[Span], at: usize) -> bool {
    spans[..spans.partition_point(|span| span.start <= at)].last().is_some_and(|span| at < span.end)
}

/// The code that a reStructuredText directive at a byte is for: its indented body, or else the
/// next paragraph together with what is indented below that.
pub(super) fn below_directive(source: &Listing<'_>, line: &Span) -> Extent {
    let text = source.text();
    let indent = |line: &Span| indentation::width(indentation::of(&text[line.clone()]));
    let is_blank = |line: &Span| text[line.clone()].trim().is_empty();
    let mut below = lines(text, line.end + 1).skip_while(is_blank).peekable();
    let mut end = line.end;
    while let Some(next) = below.next_if(|next| !is_blank(next) && indent(next) <= indent(line)) {
        end = next.end;
    }
    let body = below.filter(|next| !is_blank(next)).take_while(|next| indent(next) > indent(line));
    Extent::Span(source.locate(line.start..body.last().map_or(end, |last| last.end)))
}

/// Sybil's `invisible-code-block`, if that is what a comment is. Its first line names the language.
pub(super) fn hidden_code<'a>(source: &Listing<'a>, comment: Span) -> Option<HiddenCode<'a>> {
    let text = &source.text()[..comment.end];
    if !text[comment.start..].contains("invisible-code-block") {
        return None;
    }
    let header = regex!(r"^[\s;-]*invisible-code-block:{0,2}[ \t]*(\S+)[ \t]*\n");
    let found = header.captures(&text[comment.start..])?;
    let tag = found.get(1)?.range();
    let start = line_end(text, comment.start + tag.end) + 1;
    let end = text.trim_end_matches('-').trim_end().len().max(start);
    let tag = source.original(comment.start + tag.start..comment.start + tag.end);
    Some(HiddenCode { tag, listing: indentation::dedented(source, start..end) })
}
