//! Finds a docstring's examples as doctest does: each prompt, up to the next blank line.

use crate::model::{Listing, Span, lines};
use crate::read::formats::indentation::TAB;

const PROMPT: &str = ">>>";

/// The lines of a docstring's examples. A blank line ends each, or the end of a Markdown fence.
pub(super) fn example_lines(docstring: &str) -> Vec<Span> {
    let (mut found, mut in_example, mut in_fence) = (Vec::new(), false, false);
    for line in lines(docstring, 0) {
        let content = docstring[line.clone()].trim_matches([' ', '\t']);
        if content.starts_with("```") && (in_fence || !in_example) {
            (in_fence, in_example) = (!in_fence, false);
        } else {
            in_example = content.starts_with(PROMPT) || (in_example && !content.is_empty());
        }
        if in_example {
            found.push(line);
        }
    }
    found
}

/// Those lines as a transcript, with a blank line for the prose and with tabs as spaces.
pub(super) fn transcript<'a>(docstring: &Listing<'a>, lines: &[Span]) -> Listing<'a> {
    let text = docstring.text();
    let mut listing = docstring.blank();
    for (index, line) in lines.iter().enumerate() {
        let (mut at, mut column) = (line.start, 0);
        while let Some(length) = text[at..line.end].find('\t') {
            listing.append(docstring, at..at + length);
            column += text[at..at + length].chars().count();
            at += length + 1;
            let width = TAB - column % TAB;
            listing.replace(docstring.locate(at - 1..at), &" ".repeat(width));
            column += width;
        }
        let next = lines.get(index + 1);
        listing.append(docstring, at..line.end + usize::from(next.is_some()));
        if let Some(next) = next.filter(|next| next.start > line.end + 1) {
            listing.append(docstring, next.start - 1..next.start);
        }
    }
    listing
}
