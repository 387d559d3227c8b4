//! The blocks that a docstring's markup holds: fences, literal blocks and Sphinx's directives.
//!
//! ````text
//! """Adds two numbers.
//!
//! ```python
//! add(1, 2)  # 3
//! ```
//! """
//! ````

use regex::regex;

use crate::classify::marks::PYTHON;
use crate::classify::marks::prose::{self, Comment};
use crate::classify::marks::rules::COMMENTED_OUT;
use crate::language::Language;
use crate::model::{CodeBlock, Extent, Listing, Mark, Span, SphinxTest, is_among, lines};
use crate::read::formats::directive::Directives;
use crate::read::formats::{indentation, rst};

/// Whether some text may hold such a block.
pub(super) fn may_have_blocks(text: &str) -> bool {
    text.contains("```") || text.contains("::")
}

/// The blocks of Python in a docstring, in order. Those with prompts are left to doctest's rules,
/// unless their markup says how to run them. `examples` are the lines that those rules find.
pub(super) fn blocks<'a>(
    docstring: &Listing<'a>,
    examples: &[Span],
    languages: &[Language],
) -> Vec<CodeBlock<'a>> {
    let python = Language::named(languages, PYTHON);
    let dialects = python.profile.inference.map_or(&[][..], |inference| inference.dialects);
    let outline = rst::outline(&unindented(docstring), languages, &mut Directives::default());
    let examples: Vec<Span> = examples.iter().map(|line| docstring.locate(line.clone())).collect();
    let mut blocks = outline.blocks;
    blocks.retain(|block| {
        let (span, said) = (block.listing.span(), &block.attributes);
        let next = examples.get(examples.partition_point(|line| line.end <= span.start));
        let has_prompts = next.is_some_and(|line| line.start < span.end);
        let has_orders =
            said.skip || !said.marks.is_empty() || said.sphinx_test == Some(SphinxTest::Directive);
        let tag = block.tag.as_ref().map_or(PYTHON, |tag| tag.name);
        (python.is_called(tag) || is_among(dialects, tag))
            && (has_orders || !has_prompts && said.sphinx_test.is_none())
            && !span.is_empty()
    });
    let mut comments: Vec<Span> = outline.marks.into_iter().map(|mark| mark.place).collect();
    let mut marks = Vec::new();
    for found in regex!(r"(?s)<!--(.*?)-->").captures_iter(docstring.text()) {
        let place = docstring.locate(found.get_match().range());
        comments.push(place.clone());
        let comment = Comment { text: &found[1], place, next: &|| Extent::NextBlock };
        prose::read(&comment, &mut marks, &mut Vec::new());
    }
    marks.iter_mut().for_each(|mark| mark.close(docstring.span().end));
    for block in &mut blocks {
        let span = block.listing.span();
        if comments.iter().any(|comment| comment.contains(&span.start)) {
            marks.push(Mark::new(&COMMENTED_OUT, span.clone(), Extent::Span(span)));
        }
        block.attributes.marks.append(&mut marks);
    }
    blocks
}

/// A docstring without the margin that all but its first line have.
fn unindented<'a>(docstring: &Listing<'a>) -> Listing<'a> {
    let text = docstring.text();
    let counts = |line: &Span| line.end == text.len() || !text[line.clone()].trim().is_empty();
    let later = lines(text, 0).skip(1).filter(counts);
    let margin = later.map(|line| indentation::width(indentation::of(&text[line]))).min();
    let mut listing = docstring.blank();
    for line in lines(text, 0) {
        indentation::append_line(&mut listing, docstring, line, margin.unwrap_or(0));
    }
    listing
}
