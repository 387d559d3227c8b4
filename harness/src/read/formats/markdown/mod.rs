//! Markdown: CommonMark, with front matter, footnotes, MDX components and MkDocs admonitions.

mod attributes;
mod fence;
mod front_matter;
mod mask;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::{DocumentFormat, FormatKind};
use crate::language::Language;
use crate::model::{
    Attributes, CodeBlock, Form, Heading, Listing, Notice, Outline, Prose, ProseKind, Span,
    line_end, line_start,
};
use crate::read::saved_page;

pub(super) const FORMAT: DocumentFormat = DocumentFormat {
    extensions: &["md", "markdown", "mdx", "txt", "qmd", "rmd"],
    kind: FormatKind::Prose,
    outline: |text, languages| Ok(outline(text, languages)),
    advice: "put the example in a fence",
    ends_block: fence::would_close,
    encode: super::verbatim,
};

fn outline<'a>(text: &'a str, languages: &[Language]) -> Outline<'a> {
    let front_matter = front_matter::read(text).unwrap_or_default();
    let outline = Outline { lang: front_matter.lang, ..Outline::default() };
    let mut outliner = Outliner { text, outline, ..Outliner::default() };
    let masked = mask::mask(text);
    let start = front_matter.end;
    let parser = Parser::new_ext(&masked[start..], Options::ENABLE_FOOTNOTES);
    for (event, span) in parser.into_offset_iter() {
        outliner.event(event, start + span.start..start + span.end);
    }
    outliner.drop_directive();
    let mut outline = outliner.outline;
    saved_page::restore_blocks(text, &mut outline, languages);
    for block in &mut outline.blocks {
        attributes::read_info_string(text, block);
    }
    outline
}

/// Builds an outline from the parser's events.
#[derive(Default)]
struct Outliner<'a> {
    text: &'a str,
    outline: Outline<'a>,
    quotes: usize,
    block: Option<CodeBlock<'a>>,
    heading: Option<Heading>,
    /// What directives have said of the next block, and where the last of them is.
    attributes: Attributes,
    directive: Option<Span>,
}

impl<'a> Outliner<'a> {
    fn event(&mut self, event: Event<'_>, span: Span) {
        match event {
            Event::Start(Tag::BlockQuote(_)) => self.quotes += 1,
            Event::End(TagEnd::BlockQuote(_)) => self.quotes -= 1,
            Event::Start(Tag::CodeBlock(kind)) => self.open_block(&kind, span.start),
            Event::End(TagEnd::CodeBlock) => self.close_block(span),
            // A masked tag is parsed as a heading.
            Event::Start(Tag::Heading { .. }) if self.text[span.clone()].starts_with('<') => {
                self.html(span);
            }
            Event::Start(Tag::Heading { level, .. }) => {
                self.drop_directive();
                self.heading = Some(Heading { level: level as usize, text: String::new(), span });
            }
            Event::End(TagEnd::Heading(_)) => self.close_heading(),
            Event::Start(Tag::Paragraph) => self.prose(ProseKind::Paragraph, span),
            Event::Start(Tag::HtmlBlock) => self.html(span),
            Event::InlineHtml(_) => self.directives(span),
            Event::Code(_) => self.code_span(span),
            Event::Text(text) => match &mut self.block {
                // What is left of a tab that a container used part of has no bytes of its own.
                Some(block) if text.len() != span.len() => block.listing.insert(&text, span.start),
                Some(block) => block.listing.copy(span),
                None => self.title(&text),
            },
            Event::SoftBreak | Event::HardBreak => self.title(" "),
            _ => {}
        }
    }

    fn new_block(&mut self, listing: Listing<'a>, form: Form) -> CodeBlock<'a> {
        self.directive = None;
        let attributes = std::mem::take(&mut self.attributes);
        CodeBlock { quoted: self.quotes > 0, attributes, ..CodeBlock::new(listing, form) }
    }

    fn open_block(&mut self, kind: &CodeBlockKind<'_>, start: usize) {
        let form = if kind.is_fenced() {
            let end = line_end(self.text, start);
            let line = self.text[start..end].trim_start();
            Form::Delimited {
                header: end - line.len() + fence::opening(line).map_or(0, str::len)..end,
            }
        } else {
            Form::Indented
        };
        self.block = Some(self.new_block(Listing::new(self.text), form));
    }

    fn close_block(&mut self, span: Span) {
        let Some(block) = self.block.take() else { return };
        let Form::Delimited { header: info } = &block.form else {
            return fence::unfold(block, &mut self.outline.blocks);
        };
        let after_code = block.listing.span().end.max(info.end).min(span.end);
        if !self.text[after_code..span.end].contains(['`', '~']) {
            self.outline
                .notices
                .push(Notice::warning("this fence is never closed", span.start..info.end));
        }
        let opening = &self.text[span.start..info.start];
        if let Some(inner) = fence::reopening(opening.trim_start(), block.listing.text()) {
            let message = "this fence is inside a block; is the block above it not closed?";
            self.outline.notices.push(Notice::warning(message, block.listing.locate(inner)));
        }
        self.outline.blocks.push(block);
    }

    fn code_span(&mut self, span: Span) {
        let source = &self.text[span.clone()];
        self.title(source);
        // A fence that is indented under a line of prose is parsed as a code span.
        if source.starts_with("```") && source.contains('\n') {
            let line = line_start(self.text, span.start);
            if self.text[line..span.start].trim().is_empty() {
                let listing = Listing::of(self.text, line..span.end);
                let block = self.new_block(listing, Form::Indented);
                return fence::unfold(block, &mut self.outline.blocks);
            }
        }
        self.prose(ProseKind::CodeSpan, span);
    }

    fn title(&mut self, words: &str) {
        if let Some(heading) = &mut self.heading {
            heading.text += words;
        }
    }

    fn close_heading(&mut self) {
        if let Some(heading) = self.heading.take() {
            let text = heading.text.split_whitespace().collect::<Vec<_>>().join(" ");
            self.outline.headings.push(Heading { text, ..heading });
        }
    }

    fn prose(&mut self, kind: ProseKind, span: Span) {
        self.outline.prose.push(Prose { kind, span });
    }

    fn html(&mut self, span: Span) {
        self.directives(span.clone());
        self.prose(ProseKind::Html, span);
    }

    fn directives(&mut self, span: Span) {
        let found = attributes::read_directives(
            &mut self.attributes,
            self.text,
            span,
            &mut self.outline.notices,
        );
        self.directive = found.or(self.directive.take());
    }

    /// A directive reaches no further than its section.
    fn drop_directive(&mut self) {
        self.attributes = Attributes::default();
        let unused = self.directive.take();
        let message = "no code block follows this directive in its section";
        self.outline.notices.extend(unused.map(|span| Notice::warning(message, span)));
    }
}
