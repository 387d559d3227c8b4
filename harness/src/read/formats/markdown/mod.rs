//! Markdown: CommonMark, with front matter, footnotes, `<pre>`, MDX components, MkDocs admonitions,
//! MyST directives, and the cells of Quarto and R Markdown.

mod attributes;
mod cell;
pub(super) mod fence;
mod front_matter;
mod mask;
mod myst;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

pub(super) use self::attributes::read_info_string;
use self::myst::Content;
use super::directive::Directives;
use super::heading::OpenHeading;
use super::{DocumentFormat, FormatKind, Replacement, commented, html, rst};
use crate::language::Language;
use crate::model::{
    CodeBlock, Form, Listing, Notice, Outline, Prose, ProseKind, Role, Span, line_end, line_start,
};
use crate::read::saved_page;

pub(super) const FORMAT: DocumentFormat = DocumentFormat {
    extensions: &["md", "markdown", "mdx", "txt", "qmd", "rmd"],
    kind: FormatKind::Prose,
    outline: |text, languages, _| Ok(outline(text, languages)),
    advice: "put the example in a fence",
    ends_block: fence::would_close,
    encode,
};

/// How many directives deep Markdown is read. A directive below that is taken for code.
const DEEPEST_NESTING: usize = 8;

fn outline<'a>(text: &'a str, languages: &[Language]) -> Outline<'a> {
    let front_matter = front_matter::read(text).unwrap_or_default();
    let outline = Outline { lang: front_matter.lang, ..Outline::default() };
    let mut outliner = Outliner { languages, outline, ..Outliner::default() };
    outliner.read(&Listing::of(text, 0..text.len()), front_matter.end);
    let Outliner { mut outline, directives, mut foreign, .. } = outliner;
    directives.finish(&mut outline);
    saved_page::restore_blocks(text, &mut outline, languages, !foreign.blocks.is_empty());
    let evaluates = cell::evaluates(&text[..front_matter.end]).unwrap_or(true);
    for block in &mut outline.blocks {
        if let Form::Delimited { header } = &block.form {
            let info = &text[header.clone()];
            read_info_string(info, block);
            cell::read(info, block, evaluates);
        }
    }
    for block in &mut foreign.blocks {
        block.attributes.numbered_apart |= block.attributes.role != Role::Shown;
    }
    if !foreign.blocks.is_empty() || !foreign.prose.is_empty() {
        outline.blocks.append(&mut foreign.blocks);
        outline.blocks.sort_by_cached_key(CodeBlock::start);
        outline.prose.append(&mut foreign.prose);
        outline.prose.sort_by_key(|prose| prose.span.start);
    }
    commented::mark_mdx_comments(text, &mut outline);
    outline
}

/// Escapes new text as HTML if it goes into a `<pre>`. Other blocks have no escapes.
fn encode(replacement: &Replacement<'_>) -> Result<String, &'static str> {
    let Replacement { document, block, span, .. } = replacement;
    let mut after = document[block.end.max(span.end)..].trim_start_matches([' ', '\t', '\n', '>']);
    while let Some((name, rest)) = after.strip_prefix('<').and_then(|tag| tag.split_once('>')) {
        if name.trim_end().eq_ignore_ascii_case("/pre") {
            return html::encode(replacement);
        }
        after = rest.trim_start_matches([' ', '\t', '\n', '>']);
    }
    super::verbatim(replacement)
}

/// Builds an outline from the parser's events. Their spans are those of a source, which is the
/// document or the content of a directive.
#[derive(Default)]
struct Outliner<'a, 'l> {
    languages: &'l [Language],
    outline: Outline<'a>,
    /// The blocks and prose of embedded HTML, reStructuredText and MyST. Markdown's rules skip
    /// them.
    foreign: Outline<'a>,
    directives: Directives,
    /// How many directives hold the source.
    depth: usize,
    quotes: usize,
    block: Option<CodeBlock<'a>>,
    heading: OpenHeading,
    /// The HTML since a `<pre` that has not been closed yet.
    preformatted: Option<Listing<'a>>,
}

impl<'a> Outliner<'a, '_> {
    fn read(&mut self, source: &Listing<'a>, start: usize) {
        let masked = mask::mask(source.text());
        let parser = Parser::new_ext(&masked[start..], Options::ENABLE_FOOTNOTES);
        for (event, span) in parser.into_offset_iter() {
            self.event(source, event, start + span.start..start + span.end);
        }
    }

    fn event(&mut self, source: &Listing<'a>, event: Event<'_>, span: Span) {
        match event {
            Event::Start(Tag::BlockQuote(_)) => self.quotes += 1,
            Event::End(TagEnd::BlockQuote(_)) => self.quotes -= 1,
            Event::Start(Tag::CodeBlock(kind)) => self.open_block(source, &kind, span.start),
            Event::End(TagEnd::CodeBlock) => self.close_block(source, span),
            // A masked tag is parsed as a heading.
            Event::Start(Tag::Heading { .. }) if source.text()[span.clone()].starts_with('<') => {
                self.html(source, span.clone());
                self.html_line(source, span);
                self.close_preformatted();
            }
            Event::Start(Tag::Heading { level, .. }) if self.depth == 0 => {
                self.directives.end_section(&mut self.outline.notices);
                self.heading.open(level as usize, span);
            }
            Event::End(TagEnd::Heading(_)) => self.outline.headings.extend(self.heading.close()),
            Event::Start(Tag::Paragraph) => {
                self.prose(ProseKind::Paragraph, source.locate(span.clone()));
                attributes::read_percent_comments(
                    &mut self.directives,
                    source,
                    span,
                    &mut self.outline,
                );
            }
            Event::Start(Tag::HtmlBlock) => self.html(source, span),
            Event::Html(_) => self.html_line(source, span),
            Event::End(TagEnd::HtmlBlock) => self.close_preformatted(),
            Event::InlineHtml(_) => self.read_directives(source, span),
            Event::Code(_) => self.code_span(source, span),
            Event::Text(text) => match &mut self.block {
                // If a list's margin ends inside a tab, the rest is spaces that the source lacks.
                Some(block) if text.len() != span.len() => {
                    block.listing.insert(&text, source.locate(span).start);
                }
                Some(block) => block.listing.append(source, span),
                None => self.heading.add(&text),
            },
            Event::SoftBreak | Event::HardBreak => self.heading.add(" "),
            _ => {}
        }
    }

    fn new_block(&self, listing: Listing<'a>, form: Form) -> CodeBlock<'a> {
        CodeBlock { quoted: self.quotes > 0, ..CodeBlock::new(listing, form) }
    }

    fn open_block(&mut self, source: &Listing<'a>, kind: &CodeBlockKind<'_>, start: usize) {
        let form = if kind.is_fenced() {
            let end = line_end(source.text(), start);
            let info = source.text()[start..end].trim_start();
            let info = info.trim_start_matches(info.chars().next().unwrap_or('`'));
            Form::Delimited { header: source.locate(end - info.len()..end) }
        } else {
            Form::Indented
        };
        self.block = Some(self.new_block(source.blank(), form));
    }

    fn close_block(&mut self, source: &Listing<'a>, span: Span) {
        let Some(mut block) = self.block.take() else { return };
        let Form::Delimited { header: info } = &block.form else { return self.indented(block) };
        let (text, span) = (source.document(), source.locate(span));
        let after_code = block.listing.span().end.max(info.end).min(span.end);
        let opening = text[span.start..info.start].trim_start();
        let closes = |c: char| matches!(c, '`' | '~') || opening.starts_with(c);
        if !text[after_code..span.end].contains(closes) {
            let warning = Notice::warning("this fence is never closed", span.start..info.end);
            self.outline.notices.push(warning);
        }
        if let Some(inner) = fence::reopening(opening, block.listing.text()) {
            let message = "this fence is inside a block; is the block above it not closed?";
            self.outline.notices.push(Notice::warning(message, block.listing.locate(inner)));
        }
        if let Some(directive) = myst::directive(text, info.clone()) {
            let body = block.listing.text();
            directive.add_reference(body, self.directives.pending(), &mut self.outline);
        }
        match myst::content(text, info.clone(), block.listing.text(), self.languages) {
            Some(Content::Code(directive)) => {
                let (attributes, notices) = (self.directives.take(), &mut self.outline.notices);
                let code = myst::block(&directive, &block.listing, attributes, notices);
                self.foreign.blocks.push(CodeBlock { quoted: block.quoted, ..code });
            }
            Some(Content::Rst) => {
                let part = rst::outline(&block.listing, self.languages, &mut self.directives);
                self.add_foreign(part);
            }
            Some(Content::Markdown) if self.depth < DEEPEST_NESTING => {
                self.depth += 1;
                self.read(&block.listing, 0);
                self.depth -= 1;
            }
            Some(Content::Markdown) | None => {
                block.attributes = self.directives.take();
                self.outline.blocks.push(block);
            }
        }
    }

    fn indented(&mut self, block: CodeBlock<'a>) {
        let attributes = self.directives.take();
        fence::unfold(CodeBlock { attributes, ..block }, &mut self.outline.blocks);
    }

    /// Adds a part that is in another format. Its headings name no section of the document.
    fn add_foreign(&mut self, mut part: Outline<'a>) {
        self.foreign.blocks.append(&mut part.blocks);
        self.foreign.prose.append(&mut part.prose);
        self.outline.notices.append(&mut part.notices);
        self.outline.marks.append(&mut part.marks);
        self.outline.hidden.append(&mut part.hidden);
        self.outline.includes.append(&mut part.includes);
        self.outline.modules.append(&mut part.modules);
    }

    fn code_span(&mut self, source: &Listing<'a>, span: Span) {
        let text = source.text();
        let code = &text[span.clone()];
        self.heading.add(code);
        // A fence that is indented under a line of prose is parsed as a code span.
        if code.starts_with("```") && code.contains('\n') {
            let line = line_start(text, span.start);
            if text[line..span.start].trim().is_empty() {
                return self.indented(self.new_block(source.part(line..span.end), Form::Indented));
            }
        }
        self.prose(ProseKind::CodeSpan, source.locate(span));
    }

    fn prose(&mut self, kind: ProseKind, span: Span) {
        self.outline.prose.push(Prose { kind, span });
    }

    fn html(&mut self, source: &Listing<'a>, span: Span) {
        if mask::has_preformatted(&source.text()[span.clone()]) {
            self.preformatted.get_or_insert_with(|| source.blank());
        } else {
            self.read_directives(source, span.clone());
        }
        self.prose(ProseKind::Html, source.locate(span));
    }

    fn html_line(&mut self, source: &Listing<'a>, span: Span) {
        if let Some(listing) = &mut self.preformatted {
            listing.append(source, span);
        }
    }

    fn close_preformatted(&mut self) {
        let Some(listing) = self.preformatted.take() else { return };
        let mut part = html::outline(&listing, self.languages, &mut self.directives);
        for block in &mut part.blocks {
            (block.quoted, block.attributes.numbered_apart) = (true, true);
        }
        self.add_foreign(part);
    }

    fn read_directives(&mut self, source: &Listing<'a>, span: Span) {
        attributes::read_directives(&mut self.directives, source, span, &mut self.outline);
    }
}
