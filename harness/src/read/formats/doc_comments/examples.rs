//! Cuts the examples out of one doc comment.

use crate::model::{
    CodeBlock, Form, Leniency, Listing, Notice, Outline, Span, is_among, lines, trim,
};
use crate::read::formats::markdown::{fence, read_info_string};

/// The tags that end an example even inside a fence, where any other may be a decorator.
const NEVER_CODE: [&str; 4] = ["example", "param", "returns", "return"];
/// A fence with one of these tags is read as an untagged one, in the module's own language.
const OWN_TAGS: [&str; 2] = ["ts", "typescript"];

/// Adds the examples of a comment to an outline.
pub(super) fn read<'a>(
    text: &'a str,
    comment: Span,
    leniency: Leniency,
    outline: &mut Outline<'a>,
) {
    if !text[comment.clone()].starts_with("/**") {
        let message = "this comment is not checked, since a doc comment starts with `/**`";
        outline.notices.push(Notice::warning(message, comment.start..comment.start + 2));
        return;
    }
    let lines = without_margins(text, comment.start + 3..comment.end - 2);
    let mut rest = lines.as_slice();
    while let Some((first, others)) = rest.split_first() {
        let body;
        (body, rest) = others.split_at(section_length(text, first, others));
        if let Some(("example", after)) = tag(text[first.clone()].trim_start()) {
            read_example(text, first.end - after.len()..first.end, body, outline);
        } else if leniency == Leniency::Inferred {
            let (section, known) =
                ([std::slice::from_ref(first), body].concat(), outline.blocks.len());
            read_fences(text, &section, outline);
            for CodeBlock { attributes, .. } in &mut outline.blocks[known..] {
                attributes.numbered_apart = true;
            }
        }
    }
}

/// The name of the tag that a line starts with, and what follows it.
pub(super) fn tag(line: &str) -> Option<(&str, &str)> {
    let rest = line.strip_prefix('@')?;
    let (name, after) =
        rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()));
    (!name.is_empty() && !after.starts_with(['(', '.', '/'])).then_some((name, after))
}

fn without_margins(text: &str, body: Span) -> Vec<Span> {
    let mut all: Vec<Span> = lines(&text[..body.end], body.start).collect();
    let mut later = all.iter().skip(1).map(|line| text[line.clone()].trim());
    if later.find(|line| !line.is_empty()).is_some_and(|line| line.starts_with('*')) {
        for line in &mut all[1..] {
            if let Some(content) = text[line.clone()].trim_start().strip_prefix('*') {
                line.start = line.end - content.len();
            }
        }
    }
    // Some comments end in `**/`.
    if let Some(last) = all.last_mut() {
        last.end = last.start + text[last.clone()].trim_end_matches('*').len();
    }
    all
}

/// How many of the lines after a section's first come before the next tag.
fn section_length(text: &str, first: &Span, others: &[Span]) -> usize {
    let first = text[first.clone()].trim();
    let mut fence = fence::opening(tag(first).map_or(first, |(_, after)| after.trim_start()));
    let is_next_tag = |line: &Span| {
        let line = text[line.clone()].trim();
        match fence {
            Some(open) if fence::closes(open, line) => fence = None,
            Some(_) => {}
            None => fence = fence::opening(line),
        }
        tag(line).is_some_and(|(name, _)| fence.is_none() || NEVER_CODE.contains(&name))
    };
    others.iter().position(is_next_tag).unwrap_or(others.len())
}

/// Reads an example from the rest of its tag's line and the lines below.
fn read_example<'a>(text: &'a str, head: Span, body: &[Span], outline: &mut Outline<'a>) {
    let header = head.start..head.start;
    let mut all: Vec<Span> = [head].into_iter().chain(body.iter().cloned()).collect();
    drop_caption(text, &mut all);
    if !all.iter().any(|line| opening(text, line).is_some()) {
        let (first, below) = (trim(text, all[0].clone()), &all[1..]);
        let is_title = !text[first.clone()].contains(['(', '=', ';', '/', '{', '[', '>'])
            && below.iter().any(|line| !text[line.clone()].trim().is_empty());
        let mut listing = Listing::new(text);
        if !is_title && !first.is_empty() {
            add_line(&mut listing, text, first);
        }
        add_dedented(&mut listing, text, below);
        outline.blocks.extend(block(listing, header));
        return;
    }
    read_fences(text, &all, outline);
}

fn opening<'a>(text: &'a str, line: &Span) -> Option<&'a str> {
    fence::opening(text[line.clone()].trim_start())
}

/// Reads the fenced code among some lines.
fn read_fences<'a>(text: &'a str, mut rest: &[Span], outline: &mut Outline<'a>) {
    while let Some((line, below)) = rest.split_first() {
        rest = below;
        let Some(fence) = opening(text, line) else { continue };
        let end = below.iter().position(|line| fence::closes(fence, &text[line.clone()]));
        let code = &below[..end.unwrap_or(below.len())];
        rest = below.get(code.len() + 1..).unwrap_or_default();
        let mut listing = Listing::new(text);
        add_dedented(&mut listing, text, code);
        let line = trim(text, line.clone());
        let info = line.start + fence.len()..line.end;
        if let Some(mut block) = block(listing, info.clone()) {
            read_info_string(&text[info], &mut block);
            block.tag = block.tag.filter(|tag| !is_among(&OWN_TAGS, tag.name));
            outline.blocks.push(block);
        }
    }
}

/// Empties the lines of a `<caption>` that starts an example.
fn drop_caption(text: &str, lines: &mut [Span]) {
    const END: &str = "</caption>";
    let mut written =
        lines.iter().map(|line| text[line.clone()].trim()).filter(|line| !line.is_empty());
    if !written.next().is_some_and(|line| line.starts_with("<caption>")) {
        return;
    }
    let last = lines.iter().position(|line| text[line.clone()].contains(END)).unwrap_or(0);
    for line in &mut lines[..=last] {
        line.start =
            text[line.clone()].find(END).map_or(line.end, |at| line.start + at + END.len());
    }
}

fn add_dedented(listing: &mut Listing<'_>, text: &str, lines: &[Span]) {
    let is_blank = |line: &&Span| text[(*line).clone()].trim().is_empty();
    let indent =
        |line: &Span| line.len() - text[line.clone()].trim_start_matches([' ', '\t']).len();
    let margin = lines.iter().filter(|line| !is_blank(line)).map(indent).min().unwrap_or(0);
    let end = lines.iter().rposition(|line| !is_blank(&line)).map_or(0, |last| last + 1);
    for line in lines[..end].iter().skip_while(is_blank) {
        add_line(listing, text, line.start + margin.min(indent(line))..line.end);
    }
}

fn add_line(listing: &mut Listing<'_>, text: &str, line: Span) {
    if text[line.end..].starts_with('\n') {
        listing.copy(line.start..line.end + 1);
    } else {
        listing.copy(line.clone());
        listing.insert("\n", line.end);
    }
}

fn block(listing: Listing<'_>, header: Span) -> Option<CodeBlock<'_>> {
    if listing.text().is_empty() {
        return None;
    }
    let mut block = CodeBlock::new(listing, Form::Delimited { header });
    block.attributes.scoped = true;
    Some(block)
}
