//! Recognises fences, and finds those that are indented too far to be fences in CommonMark.

use crate::model::{CodeBlock, Form, Span, line_end, lines};
use crate::read::formats::indentation;

/// The run of backticks or tildes that starts a line, if it is long enough to be a fence.
pub(in crate::read::formats) fn opening(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let length = line.len() - line.trim_start_matches(mark).len();
    (length >= 3).then(|| &line[..length])
}

/// Whether a line would be taken for the fence that closes a block, given the text after its code.
pub(super) fn would_close(line: &str, after_block: &str) -> bool {
    let fence = opening(after_block.trim_start_matches([' ', '\t', '\n', '>']));
    fence.is_some_and(|fence| closes(fence, line))
}

/// Whether a line closes the block that `fence` opened.
pub(in crate::read::formats) fn closes(fence: &str, line: &str) -> bool {
    let line = line.trim();
    opening(line) == Some(line) && line.starts_with(fence)
}

/// The first line of code that repeats the block's fence with a tag, a sign of an unclosed block.
pub(super) fn reopening(fence: &str, code: &str) -> Option<Span> {
    let starts = code.match_indices(fence.chars().next()?).map(|(at, _)| at);
    let starts = starts.filter(|&at| at == 0 || code.as_bytes()[at - 1] == b'\n');
    starts.map(|at| at..line_end(code, at)).find(|line| {
        code[line.clone()]
            .strip_prefix(fence)
            .is_some_and(|info| info.starts_with(char::is_alphabetic))
    })
}

/// Cuts an indented block into the fenced blocks that it holds and the code between them.
pub(super) fn unfold<'a>(block: CodeBlock<'a>, blocks: &mut Vec<CodeBlock<'a>>) {
    let text = block.listing.text();
    let part = |listing, form| CodeBlock {
        quoted: block.quoted,
        attributes: block.attributes.clone(),
        ..CodeBlock::new(listing, form)
    };
    let mut rest = lines(text, 0);
    let mut taken = 0;
    let mut parts = Vec::new();
    // The text beside an indented fence is often the HTML around it, which is no code.
    let plain = |span: Span| {
        let listing = block.listing.part(span);
        (!listing.text().trim_start().starts_with('<')).then(|| part(listing, Form::Indented))
    };
    while let Some(line) = rest.next() {
        let body = text[line.clone()].trim_start();
        let Some(fence) = opening(body).filter(|fence| !body[fence.len()..].contains('`')) else {
            continue;
        };
        let indent = line.len() - body.len();
        // With no closing fence, it is more likely a rule or an underline in some output.
        let Some(closing) = rest.find(|inner| closes(fence, &text[inner.clone()])) else { break };
        let mut listing = block.listing.blank();
        for inner in lines(&text[..closing.start], line.end + 1) {
            let margin = indent.min(indentation::of(&text[inner.clone()]).len());
            listing.append(&block.listing, inner.start + margin..inner.end + 1);
        }
        parts.extend(plain(taken..line.start));
        let info = block.listing.locate(line.start + indent + fence.len()..line.end);
        parts.push(part(listing, Form::Delimited { header: info }));
        taken = text.len().min(closing.end + 1);
    }
    if taken == 0 {
        drop(rest);
        return blocks.push(block);
    }
    parts.extend(plain(taken..text.len()));
    blocks.append(&mut parts);
}
