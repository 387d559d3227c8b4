//! Recognises fences, and finds those that are indented too far to be fences in CommonMark.

use super::{CodeBlock, Form};
use crate::document::Span;
use crate::text::{line_end, lines};

/// The run of backticks or tildes that starts a line, if it is long enough to be a fence.
pub(crate) fn opening(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let length = line.len() - line.trim_start_matches(mark).len();
    (length >= 3).then(|| &line[..length])
}

/// The first line of some code that is the block's own fence with a tag, which cannot close it.
pub(super) fn reopening(fence: &str, code: &str) -> Option<Span> {
    let starts = code.match_indices(fence.chars().next()?).map(|(at, _)| at);
    let starts = starts.filter(|&at| at == 0 || code.as_bytes()[at - 1] == b'\n');
    starts.map(|at| at..line_end(code, at)).find(|line| {
        code[line.clone()].strip_prefix(fence).is_some_and(|it| it.starts_with(char::is_alphabetic))
    })
}

/// Cuts an indented block into the fenced blocks that it holds and the code between them.
pub(super) fn unfold<'a>(block: CodeBlock<'a>, blocks: &mut Vec<CodeBlock<'a>>) {
    let text = block.listing.text();
    let part = |listing, form| CodeBlock { listing, form, ..block };
    let mut lines = lines(text, 0);
    let mut taken = 0;
    let mut parts = Vec::new();
    // Beside an indented fence there is often the indented HTML that it is in.
    let plain = |span: Span| {
        let mut listing = block.listing.blank();
        listing.append(&block.listing, span);
        (!listing.text().trim_start().starts_with('<')).then(|| part(listing, Form::Indented))
    };
    while let Some(line) = lines.next() {
        let body = text[line.clone()].trim_start();
        let Some(fence) = opening(body).filter(|it| !body[it.len()..].contains('`')) else {
            continue;
        };
        let indent = line.len() - body.len();
        let mut listing = block.listing.blank();
        let closing = lines.find(|inner| {
            let content = text[inner.clone()].trim_start_matches([' ', '\t']);
            let closes = opening(content)
                .is_some_and(|it| it.starts_with(fence) && it == content.trim_end());
            if !closes {
                let start = inner.start + indent.min(inner.len() - content.len());
                listing.append(&block.listing, start..text.len().min(inner.end + 1));
            }
            closes
        });
        // Without its partner it is more likely a rule or an underline in some output.
        let Some(closing) = closing else { break };
        parts.extend(plain(taken..line.start));
        let info = block.listing.locate(line.start + indent + fence.len()..line.end);
        parts.push(part(listing, Form::Fenced { info }));
        taken = text.len().min(closing.end + 1);
    }
    if taken == 0 {
        drop(lines);
        return blocks.push(block);
    }
    parts.extend(plain(taken..text.len()));
    blocks.append(&mut parts);
}
