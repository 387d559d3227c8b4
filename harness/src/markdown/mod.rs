//! From text to code blocks: the Markdown structure of a document, in no language's terms.

mod attributes;
pub(crate) mod fence;
mod front_matter;
mod listing;
mod mask;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

pub(crate) use attributes::Attributes;
pub(crate) use listing::Listing;

use crate::document::{Heading, Notice, Span};
use crate::text::{line_end, line_start};

/// The parts of a document that may bear on its examples, each kind in order.
#[derive(Default)]
pub(crate) struct Outline<'a> {
    /// The `lang` of the front matter.
    pub lang: Option<&'a str>,
    pub headings: Vec<Heading>,
    pub blocks: Vec<CodeBlock<'a>>,
    pub prose: Vec<Prose>,
    pub notices: Vec<Notice>,
}

/// Code, and what the document says about it.
pub(crate) struct CodeBlock<'a> {
    pub listing: Listing<'a>,
    pub form: Form,
    /// Whether it is inside a quote.
    pub quoted: bool,
    /// What directives say. A fence's own attributes are in its info string.
    pub attributes: Attributes,
}

impl CodeBlock<'_> {
    /// A place on the block's first line, which is that of its fence if it has one.
    pub fn start(&self) -> usize {
        match &self.form {
            Form::Fenced { info } => info.start,
            Form::Indented | Form::Inline { .. } => self.listing.span().start,
        }
    }
}

/// How a block is set off from prose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Indented,
    Fenced {
        /// The rest of the opening fence's line.
        info: Span,
    },
    /// Within a line of prose.
    Inline {
        /// Whether it may be prose itself.
        doubtful: bool,
    },
}

/// A stretch outside the code blocks.
pub(crate) struct Prose {
    pub kind: ProseKind,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ProseKind {
    Paragraph,
    /// With its backticks.
    CodeSpan,
    Html,
}

pub(crate) fn outline(text: &str) -> Outline<'_> {
    let front_matter = front_matter::read(text).unwrap_or_default();
    let outline = Outline { lang: front_matter.lang, ..Outline::default() };
    let mut walk = Walk { text, outline, ..Walk::default() };
    let (masked, start) = (mask::mask(text), front_matter.end);
    for (event, span) in
        Parser::new_ext(&masked[start..], Options::ENABLE_FOOTNOTES).into_offset_iter()
    {
        walk.event(event, start + span.start..start + span.end);
    }
    walk.drop_directive();
    walk.outline
}

#[derive(Default)]
struct Walk<'a> {
    text: &'a str,
    outline: Outline<'a>,
    quotes: usize,
    block: Option<CodeBlock<'a>>,
    heading: Option<Heading>,
    /// What directives have said of the next block, and where the last of them is.
    attributes: Attributes,
    directive: Option<Span>,
}

impl<'a> Walk<'a> {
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
        CodeBlock { listing, form, quoted: self.quotes > 0, attributes }
    }

    fn open_block(&mut self, kind: &CodeBlockKind<'_>, start: usize) {
        let form = if kind.is_fenced() {
            let end = line_end(self.text, start);
            let line = self.text[start..end].trim_start();
            Form::Fenced { info: end - line.len() + fence::opening(line).map_or(0, str::len)..end }
        } else {
            Form::Indented
        };
        self.block = Some(self.new_block(Listing::new(self.text), form));
    }

    fn close_block(&mut self, span: Span) {
        let Some(block) = self.block.take() else { return };
        let Form::Fenced { info } = &block.form else {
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
        let found = self.attributes.read_directives(self.text, span, &mut self.outline.notices);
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
