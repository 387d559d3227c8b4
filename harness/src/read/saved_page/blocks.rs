//! Gives a saved page its code blocks back.
//!
//! ````text
//! ```xs = [1, 2]           code on the fence's line
//! `arc> (+ 1 2) 3`         a transcript in a code span
//! > [1, 2] reverse [2, 1]  a transcript whose prompt is taken for a quote
//! ````

use crate::classify::marker;
use crate::language::Language;
use crate::model::{
    Attributes, CodeBlock, Form, Listing, Outline, Prose, ProseKind, Span, is_sentence, line_start,
    lines, trim,
};

/// Characters that can start code but not a fence's tag.
const CODE_STARTS: [char; 7] = ['(', '[', '"', '\'', '>', ';', '#'];
/// Text that occurs in code but not in a fence's tag or settings.
const CODE_PHRASES: [&str; 4] = [" = ", " := ", " # ", ") {"];
/// Characters that are common in a transcript and rare in a quotation.
const CODE_SIGNS: [char; 6] = ['(', '[', '=', '+', '*', '"'];

/// Adds to an outline the code that lost its markup. `has_other_blocks` says that the document has
/// blocks which are not in the outline, such as `<pre>` elements.
pub(crate) fn restore_blocks<'a>(
    text: &'a str,
    outline: &mut Outline<'a>,
    languages: &[Language],
    has_other_blocks: bool,
) {
    restore_first_lines(text, &mut outline.blocks, languages);
    let page =
        SavedPage { text, languages, has_blocks: has_other_blocks || !outline.blocks.is_empty() };
    let mut restored: Vec<CodeBlock<'a>> = Vec::new();
    for prose in &outline.prose {
        if restored.last().is_none_or(|last| last.listing.span().end <= prose.span.start) {
            restored.extend(page.block(prose, &outline.blocks));
        }
    }
    if restored.is_empty() {
        return;
    }
    // A heading that lost its line break has the code below it in its text.
    for heading in &mut outline.headings {
        heading.text.truncate(heading.text.find(" ```").unwrap_or(heading.text.len()));
    }
    outline.blocks.append(&mut restored);
    outline.blocks.sort_by_cached_key(CodeBlock::start);
}

/// Moves code from the fence's line into the block. If most fences have code there, all do.
fn restore_first_lines<'a>(text: &'a str, blocks: &mut [CodeBlock<'a>], languages: &[Language]) {
    let untagged_info = |block: &CodeBlock<'_>| {
        let Form::Delimited { header: info } = &block.form else { return None };
        let info = trim(text, info.clone());
        let tag = text[info.clone()].split([' ', ',', '{', '[']).next()?;
        (!info.is_empty() && !languages.iter().any(|language| language.is_called(tag)))
            .then_some(info)
    };
    let with_code = blocks
        .iter()
        .filter_map(untagged_info)
        .filter(|info| is_code(&text[info.clone()], languages));
    let all_have_code = 2 * with_code.count() > blocks.len().max(2);
    for block in blocks {
        if let Some(info) = untagged_info(block)
            .filter(|info| all_have_code || is_code(&text[info.clone()], languages))
        {
            let mut listing = Listing::of(text, info.clone());
            listing.insert("\n", info.end);
            listing.append(&block.listing, 0..block.listing.text().len());
            block.listing = listing;
            block.form = Form::Delimited { header: info.start..info.start };
        }
    }
}

/// Whether an info string cannot be a tag with settings, such as `c++ title="a (b)" {1,3}`.
fn is_code(info: &str, languages: &[Language]) -> bool {
    let unquoted = info.split("=\"").next().unwrap_or(info);
    let after_tag = info.trim_start_matches(|c: char| c.is_alphanumeric() || "+-_#.".contains(c));
    info.starts_with(CODE_STARTS)
        || after_tag.starts_with(['(', '['])
        || !info.starts_with('{') && CODE_PHRASES.iter().any(|phrase| unquoted.contains(phrase))
        || languages.iter().any(|language| {
            language.after_prompt(info).is_some()
                || marker::search(unquoted, 0, language).next().is_some()
        })
}

struct SavedPage<'a, 'b> {
    text: &'a str,
    languages: &'b [Language],
    /// Whether the markup of code blocks is intact, so that a quote is only a quote.
    has_blocks: bool,
}

impl<'a> SavedPage<'a, '_> {
    fn block(&self, prose: &Prose, blocks: &[CodeBlock<'a>]) -> Option<CodeBlock<'a>> {
        let (span, form) = match prose.kind {
            ProseKind::CodeSpan => self.code_span(prose.span.clone())?,
            ProseKind::Paragraph => self.paragraph(prose.span.clone(), blocks)?,
            ProseKind::Html => return None,
        };
        let listing = Listing::of(self.text, span);
        let numbered_apart = form == Form::Indented && !listing.text().contains(CODE_SIGNS);
        let attributes = Attributes { numbered_apart, ..Attributes::default() };
        Some(CodeBlock { quoted: true, attributes, ..CodeBlock::new(listing, form) })
    }

    fn code_span(&self, span: Span) -> Option<(Span, Form)> {
        let source = &self.text[span.clone()];
        let ticks = source.len() - source.trim_start_matches('`').len();
        let inside = trim(self.text, span.start + ticks..span.end - ticks);
        let code = &self.text[inside.clone()];
        let has_marker = |language: &Language| {
            marker::search(code, 0, language).any(|marker| marker.span.start > 0)
        };
        let is_code = match ticks {
            1 | 2 => !self.has_blocks && self.is_prompted(code),
            _ => {
                self.is_prompted(code)
                    || !code.contains('\n') && self.languages.iter().any(has_marker)
            }
        };
        is_code.then_some((inside, Form::Inline { may_be_prose: ticks < 3 }))
    }

    /// Finds a transcript in a paragraph. Markdown reads the prompts `>` and `>>>` as quotes.
    fn paragraph(&self, span: Span, blocks: &[CodeBlock<'a>]) -> Option<(Span, Form)> {
        let start = line_start(self.text, span.start);
        let first = lines(self.text, start).next()?;
        let line = &self.text[first.clone()];
        let code = self.languages.iter().find_map(|language| language.after_prompt(line))?;
        let is_text = |line: &Span| !self.text[line.clone()].trim().is_empty();
        let is_alone = !lines(self.text, first.end + 1).next().is_some_and(|next| is_text(&next));
        let is_plain_quote = line[..line.len() - code.len()].trim() == ">";
        if is_plain_quote || is_alone && !line.starts_with('>') {
            let is_candidate = !is_plain_quote || !self.has_blocks;
            return is_candidate
                .then(|| (trim(self.text, start..span.end), Form::Inline { may_be_prose: true }));
        }
        // What was printed can look like any Markdown, so the transcript runs to a blank line.
        let next_block = blocks.get(blocks.partition_point(|block| block.start() < start));
        let limit =
            next_block.map_or(self.text.len(), |block| line_start(self.text, block.start()));
        let end = lines(&self.text[..limit], start).take_while(is_text).last()?.end;
        let is_result =
            |line: &str| !line.trim_start().starts_with('>') && !is_sentence(line.trim());
        let source = &self.text[start..end];
        let is_transcript = end > first.end
            && (source.contains(CODE_SIGNS) || source.lines().skip(1).any(is_result));
        is_transcript.then_some((start..end, Form::Indented))
    }

    fn is_prompted(&self, code: &str) -> bool {
        self.languages.iter().any(|language| language.after_prompt(code).is_some())
    }
}
