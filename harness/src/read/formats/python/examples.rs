//! Finds a docstring's examples as doctest does: each prompt, up to the next blank line.

use crate::model::{CodeBlock, Form, Listing, Span, lines};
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

/// Those lines as blocks: one before each of some others and one after them, less the lines in those.
pub(super) fn transcripts<'a>(
    docstring: &Listing<'a>,
    lines: &[Span],
    others: &[CodeBlock<'a>],
) -> Vec<CodeBlock<'a>> {
    let others: Vec<Span> = others.iter().map(|other| other.listing.span()).collect();
    let mut runs = vec![Vec::new(); others.len() + 1];
    for line in lines {
        let place = docstring.locate(line.clone());
        let next = others.partition_point(|other| other.end <= place.start);
        if others.get(next).is_none_or(|other| place.end <= other.start) {
            runs[next].push(line.clone());
        }
    }
    let has_prompt = |listing: &Listing<'_>| {
        listing.text().lines().any(|line| line.trim_start().starts_with(">>> "))
    };
    let block = |listing: Listing<'a>| {
        let start = listing.span().start;
        CodeBlock::new(listing, Form::Delimited { header: start..start })
    };
    runs.iter().map(|run| transcript(docstring, run)).filter(has_prompt).map(block).collect()
}

/// Lines as a transcript, with a blank line for the prose and with tabs as spaces.
fn transcript<'a>(docstring: &Listing<'a>, lines: &[Span]) -> Listing<'a> {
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
