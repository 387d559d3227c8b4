//! Finds the names that a document describes, and those that its code mentions.

use std::collections::HashSet;
use std::path::Path;

use crate::language::{Kind, Language};
use crate::model::{Document, Mode};
use crate::read::formats::{DocumentFormat, FormatKind};
use crate::read::saved_page;

/// What may stand between the names in a heading that has nothing but names.
const JOINERS: [&str; 3] = ["and", "or", "function"];

/// The names that headings, signatures and literate definitions document, with their byte offsets.
pub(super) fn documented(
    document: &Document,
    language: &Language,
    in_library: impl Fn(&str) -> bool,
) -> Vec<(usize, String)> {
    let mut names = Vec::new();
    let is_source = DocumentFormat::of(Path::new(&document.path)).kind == FormatKind::Source;
    for heading in &document.headings {
        // In source, a heading is an item. A private or special one is not called by its name.
        let item = Some(called(&heading.text)).filter(|name| name.starts_with(char::is_alphabetic));
        let found =
            if is_source { Vec::from_iter(item) } else { in_heading(&heading.text, &in_library) };
        names.extend(found.into_iter().map(|name| (heading.span.start, name.to_owned())));
    }
    for (offset, signature) in saved_page::signatures(document) {
        let name = called(signature);
        if in_library(name) {
            names.push((offset, name.to_owned()));
        }
    }
    let Some(reader) = language.reader() else { return names };
    let definitions = document
        .blocks
        .iter()
        .filter(|block| block.mode == Mode::Definitions && block.lang == language.name);
    for step in definitions.flat_map(|block| &block.steps) {
        let line_ends: Vec<usize> = step.code.match_indices('\n').map(|(at, _)| at).collect();
        for (name, offset) in reader.defined_names(&step.code) {
            // The code has lost its margin, but not its lines.
            let breaks = line_ends.partition_point(|&end| end < offset);
            names.push((document.line_span(document.line(step.span.start) + breaks).start, name));
        }
    }
    names
}

/// The names in a heading that is only code spans, a call such as `take(n)`, or a library's word.
fn in_heading<'a>(heading: &'a str, in_library: &impl Fn(&str) -> bool) -> Vec<&'a str> {
    let heading = heading.trim_start_matches(['#', ' ']);
    if !heading.contains('`') {
        let name = called(heading);
        let is_call =
            heading[heading.len().min(name.len())..].starts_with('(') && heading.ends_with(')');
        return Vec::from_iter((is_call || in_library(heading)).then_some(name));
    }
    let mut between =
        heading.split('`').step_by(2).flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
    let only_names = between.all(|word| word.is_empty() || JOINERS.contains(&word));
    let name = |span: &'a str| {
        let known = if in_library(span) {
            Some(span)
        } else {
            Some(called(span)).filter(|name| in_library(name))
        };
        known.or_else(|| Some(called(span)).filter(|name| only_names && !name.is_empty()))
    };
    heading.split('`').skip(1).step_by(2).filter_map(name).collect()
}

/// The function in a signature: `take` in `(take n xs)`, `take(n)` and `xs.take(n)`.
fn called(signature: &str) -> &str {
    let name = signature.trim_start_matches('(').split(['(', ')', ' ']).next().unwrap_or_default();
    name.rsplit('.').find(|part| !part.is_empty()).unwrap_or(name)
}

/// The words of the code, and its runs of words and symbols such as `empty?`. Strings and comments
/// hold none.
pub(super) fn mentioned<'a>(language: &Language, code: &'a str, names: &mut HashSet<&'a str>) {
    let tokens: Vec<_> = language.lexer.tokens(code).collect();
    let is_part = |kind| matches!(kind, Kind::Word | Kind::Symbol);
    for run in tokens
        .chunk_by(|a, b| is_part(a.kind) && is_part(b.kind))
        .filter(|run| is_part(run[0].kind))
    {
        names.insert(&code[run[0].span.start..run[run.len() - 1].span.end]);
        names.extend(
            run.iter()
                .filter(|token| token.kind == Kind::Word)
                .map(|token| &code[token.span.clone()]),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(heading: &str) -> Vec<&str> {
        in_heading(heading, &|name| ["len", "at:put:"].contains(&name))
    }

    #[test]
    fn a_heading_names_functions_in_several_ways() {
        assert_eq!(names("`all?`, `(any? f xs)` and `xs.none(f)`"), ["all?", "any?", "none"]);
        assert_eq!(names("# chunk(size)"), ["chunk"]);
        assert_eq!(names("len"), ["len"]);
        assert_eq!(names("Replacing with `at:put:`"), ["at:put:"]);
    }

    #[test]
    fn a_heading_in_prose_names_nothing() {
        for heading in ["Sorting", "Using `--literate`", "Sets (unordered)", ""] {
            assert!(names(heading).is_empty(), "{heading}");
        }
    }
}
