//! HTML: headings, and the text of `<pre>` elements without its entities and inner tags.

mod encode;
mod tokens;

pub(super) use self::encode::encode;
use self::tokens::{Element, Token};
use super::directive::{self, Directives, language_of};
use super::heading::OpenHeading;
use super::{DocumentFormat, FormatKind, indentation};
use crate::language::Language;
use crate::model::{CodeBlock, Form, Listing, Notice, Outline, Prose, ProseKind, Span, Tag, trim};

pub(super) const FORMAT: DocumentFormat = DocumentFormat {
    extensions: &["html", "htm", "xhtml"],
    kind: FormatKind::Rendered,
    outline: |text, languages, _| Ok(super::outline_whole(text, languages, outline)),
    advice: "put the example in a `<pre>` element",
    ends_block: |_, _| false,
    encode,
};

/// What starts a class that names a language, in the pages of the usual generators.
const CLASS_PREFIXES: [&str; 4] = ["language-", "lang-", "highlight-source-", "highlight-"];
/// The elements whose text is not prose.
const NOT_PROSE: [&str; 6] = ["code", "kbd", "samp", "tt", "script", "style"];
/// The elements that stand within a paragraph.
const INLINE: [&str; 8] = ["a", "b", "br", "code", "em", "i", "span", "strong"];
/// The classes of what a page shows beside code or a title: line numbers, labels and links to itself.
const DECORATIONS: [&str; 7] =
    ["linenos", "lineno", "ln", "lang", "filename", "headerlink", "hash-link"];
/// The style of a line number, where Pygments writes no classes.
const LINE_NUMBER_STYLE: &str = "padding-left: 5px; padding-right: 5px";

/// Outlines all of a document, or a part of one in another format.
pub(super) fn outline<'a>(
    source: &Listing<'a>,
    languages: &[Language],
    directives: &mut Directives,
) -> Outline<'a> {
    let mut outliner = Outliner {
        source,
        languages,
        directives,
        outline: Outline { prompts_choose: true, ..Outline::default() },
        block: None,
        heading: OpenHeading::default(),
        wrapper_tag: None,
        paragraph: None,
        code_span: None,
        decoration: None,
    };
    for (token, span) in tokens::read(source.text()) {
        outliner.token(token, span);
    }
    outliner.close_unclosed_block();
    outliner.outline.headings.extend(outliner.heading.close());
    outliner.outline.prose.sort_by_key(|prose| prose.span.start);
    outliner.outline
}

struct Outliner<'a, 's> {
    source: &'s Listing<'a>,
    languages: &'s [Language],
    directives: &'s mut Directives,
    outline: Outline<'a>,
    block: Option<CodeBlock<'a>>,
    heading: OpenHeading,
    /// The language in the class of a `<div>` or `<figure>`, for a `<pre>` that comes first in it.
    wrapper_tag: Option<Tag<'a>>,
    paragraph: Option<Span>,
    /// Where the open [`NOT_PROSE`] element starts, and whether it is displayed.
    code_span: Option<(usize, bool)>,
    /// The name of the open element that has one of [`DECORATIONS`].
    decoration: Option<String>,
}

impl<'a> Outliner<'a, '_> {
    fn token(&mut self, token: Token, span: Span) {
        // A cell of line numbers has a `<pre>` of its own.
        if self.decoration.as_deref() == Some("td") {
            self.decoration
                .take_if(|_| matches!(&token, Token::End(name) if name == "td" || name == "table"));
            return;
        }
        match token {
            Token::Start(element) => self.start(&element, span),
            Token::End(name) => self.end(&name, span),
            Token::Comment(comment) => {
                let place = self.source.locate(span);
                self.directives.read(&comment, place, &mut self.outline.notices);
            }
            Token::Text if self.decoration.is_some() => {}
            Token::Text => match &mut self.block {
                Some(block) => tokens::append_text(&mut block.listing, self.source, span),
                None => self.prose_text(span),
            },
        }
    }

    fn start(&mut self, element: &Element, span: Span) {
        let place = self.source.locate(span.clone());
        let name = element.name.as_str();
        self.end_paragraph_at(name);
        let style = element.style.clone().map_or("", |span| self.source.original(span));
        let is_decoration = self.classes(element).any(|class| DECORATIONS.contains(&class))
            || style.contains(LINE_NUMBER_STYLE);
        self.decoration = (is_decoration && matches!(name, "a" | "span")
            || name == "td" && self.classes(element).any(|class| class == "linenos"))
        .then(|| name.to_owned());
        if name == "pre" {
            self.close_unclosed_block();
            self.outline.headings.extend(self.heading.close());
            let mut block =
                CodeBlock::new(self.source.blank(), Form::Delimited { header: place.clone() });
            (block.tag, block.attributes) = (self.wrapper_tag.take(), self.directives.take());
            self.block = Some(block);
        } else if let Some(level) = heading_level(name) {
            self.close_unclosed_block();
            self.outline.headings.extend(self.heading.close());
            self.directives.end_section(&mut self.outline.notices);
            self.heading.open(level, place.clone());
        }
        let tag = self.language(element).map(|name| Tag::new(name, place.clone()));
        let classes = self.classes(element);
        match &mut self.block {
            Some(block) if matches!(name, "pre" | "code") => {
                block.tag = tag.or(block.tag.take());
                for class in classes {
                    directive::set(&mut block.attributes, class);
                }
            }
            Some(block) if name == "br" => block.listing.replace(place, "\n"),
            Some(_) => {}
            None if NOT_PROSE.contains(&name) => {
                self.code_span = Some((span.start, !matches!(name, "script" | "style")));
                self.heading.add("`");
            }
            None if matches!(name, "div" | "figure") => {
                self.wrapper_tag = tag.or(self.wrapper_tag.take());
            }
            None => {}
        }
    }

    fn end(&mut self, name: &str, span: Span) {
        self.decoration = None;
        self.end_paragraph_at(name);
        match &mut self.block {
            Some(_) if name == "pre" => self.close_block(),
            // Some highlighters make an element of each line, in place of a line break.
            Some(block) if name == "div" && !block.listing.text().ends_with('\n') => {
                block.listing.insert("\n", self.source.locate(span).start);
            }
            Some(_) => {}
            None if heading_level(name).is_some() => {
                self.outline.headings.extend(self.heading.close());
            }
            None if NOT_PROSE.contains(&name) => {
                self.heading.add("`");
                if let Some((start, _)) = self.code_span.take() {
                    self.prose(ProseKind::CodeSpan, start..span.end);
                }
            }
            None if name == "div" => self.wrapper_tag = None,
            None => {}
        }
    }

    fn classes(&self, element: &Element) -> impl Iterator<Item = &'a str> + use<'a> {
        let classes = element.class.clone().map_or("", |span| self.source.original(span));
        classes.split([' ', '\t', '\n', '"', '\'', ';']).filter(|class| !class.is_empty())
    }

    fn language(&self, element: &Element) -> Option<&'a str> {
        let is_known = |name: &&str| self.languages.iter().any(|language| language.is_called(name));
        let prefixed =
            |class: &'a str| CLASS_PREFIXES.iter().find_map(|prefix| class.strip_prefix(prefix));
        let stated =
            element.lang.clone().map(|span| self.source.original(span).trim_matches(['"', '\'']));
        let named = self
            .classes(element)
            .find_map(prefixed)
            .filter(|name| !matches!(*name, "" | "default"));
        named
            .or_else(|| stated.into_iter().chain(self.classes(element)).find(is_known))
            .map(language_of)
    }

    fn prose_text(&mut self, span: Span) {
        let words = trim(self.source.text(), span.clone());
        if self.code_span.is_some_and(|(_, is_displayed)| !is_displayed) {
            return;
        }
        let text = tokens::decode(&self.source.text()[span]);
        if self.heading.is_open() {
            return self.heading.add(&text);
        }
        if words.is_empty() {
            return;
        }
        self.wrapper_tag = None;
        self.paragraph.get_or_insert(words.clone()).end = words.end;
        let is_example = |line: &str| {
            self.languages.iter().filter_map(|language| language.after_prompt(line)).any(|code| {
                !code.trim().is_empty() && line[..line.len() - code.len()].trim().len() > 1
            })
        };
        if text.lines().any(is_example) {
            let message = "this prompt is not in a `<pre>` element, so nothing is checked here";
            self.outline.notices.push(Notice::warning(message, self.source.locate(words)));
        }
    }

    /// Ends the paragraph at a tag that cannot be inside one.
    fn end_paragraph_at(&mut self, name: &str) {
        if let Some(span) = self.paragraph.take_if(|_| !INLINE.contains(&name)) {
            self.prose(ProseKind::Paragraph, span);
        }
    }

    fn prose(&mut self, kind: ProseKind, span: Span) {
        self.outline.prose.push(Prose { kind, span: self.source.locate(span) });
    }

    fn close_block(&mut self) {
        if let Some(mut block) = self.block.take() {
            block.listing = indentation::dedented(&block.listing, 0..block.listing.text().len());
            self.outline.blocks.push(block);
        }
    }

    fn close_unclosed_block(&mut self) {
        if let Some(Form::Delimited { header }) = self.block.as_ref().map(|block| &block.form) {
            let message = "this `<pre>` is never closed";
            self.outline.notices.push(Notice::warning(message, header.clone()));
        }
        self.close_block();
    }
}

fn heading_level(name: &str) -> Option<usize> {
    name.strip_prefix('h')?.parse().ok().filter(|level| (1..=6).contains(level))
}
