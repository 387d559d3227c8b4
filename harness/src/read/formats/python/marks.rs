//! The skip marks of a docstring that stand outside its examples.

use crate::classify::marks::prose::{self, Comment};
use crate::classify::marks::rules::{DOCTESTPLUS_REQUIRES_LIST, DOCTESTPLUS_SKIP_LIST};
use crate::classify::marks::{adapter_call, quoted};
use crate::model::{CodeBlock, Extent, Listing, Mark, Rule, Span, lines, trim};
use crate::read::formats::commented;

/// A variable of pytest-doctestplus, its rule, and the adapter's function that reads it.
pub(super) type List = (&'static str, &'static Rule, &'static str);

/// The variables that a module mentions. A module may compute them, so they are read at run time.
pub(super) fn lists(text: &str) -> Vec<List> {
    let lists = [
        ("__doctest_skip__", &DOCTESTPLUS_SKIP_LIST, "is_skipped"),
        ("__doctest_requires__", &DOCTESTPLUS_REQUIRES_LIST, "lacks_listed"),
    ];
    lists.into_iter().filter(|(variable, ..)| text.contains(variable)).collect()
}

/// Marks the docstring of an item such as `Tally.bump`. The module's own has an empty name.
pub(super) fn mark_if_listed(block: &mut CodeBlock<'_>, item: &str, lists: &[List]) {
    let arguments = format!("{}, globals()", quoted(if item.is_empty() { "." } else { item }));
    for &(_, rule, function) in lists {
        let mark = Mark::new(rule, block.listing.span(), Extent::Span(block.listing.span()));
        let condition = Some(adapter_call(function, &arguments));
        block.attributes.marks.push(Mark { condition, ..mark });
    }
}

/// The marks in a docstring's reStructuredText, such as `.. doctest-skip::`. None reaches beyond it.
/// Its code ends at the document's byte `end`.
pub(super) fn in_prose(docstring: &Listing<'_>, examples: &[Span], end: usize) -> Vec<Mark> {
    let (source, mut marks) = (docstring.text(), Vec::new());
    for line in lines(source, 0) {
        let Some(text) = source[line.clone()].trim_start().strip_prefix(".. ") else { continue };
        if examples.binary_search_by_key(&line.start, |example| example.start).is_err() {
            let place = docstring.locate(trim(source, line.clone()));
            let next = &|| commented::below_directive(docstring, &line);
            prose::read(&Comment { text, place, next }, &mut marks, &mut Vec::new());
        }
    }
    marks.retain(|mark| mark.place.start < end);
    marks.iter_mut().for_each(|mark| mark.close(docstring.span().end));
    marks
}
