//! reStructuredText, with Sphinx's directives.
//!
//! Code is found a line at a time, at any depth, so that the body of an unknown directive or of a
//! comment hides no example. doctest finds those too. Code in a comment gets a skip mark.

mod line;

use unicode_width::UnicodeWidthStr;

use self::line::{Line, backticked};
use super::directive::{Directives, language_of};
use super::sphinx::{self, Directive};
use super::{DocumentFormat, FormatKind, commented, indentation};
use crate::classify::marks::prose::Comment;
use crate::classify::marks::rules::COMMENTED_OUT;
use crate::language::Language;
use crate::model::{
    CodeBlock, Extent, Form, Heading, Listing, Mark, Notice, Outline, Prose, ProseKind, Role, Span,
    SphinxTest, Tag,
};

pub(super) const FORMAT: DocumentFormat = DocumentFormat {
    extensions: &["rst", "rest"],
    kind: FormatKind::Prose,
    outline: |text, languages, _| Ok(super::outline_whole(text, languages, outline)),
    advice: "put the example in a `code-block` directive",
    ends_block: |_, _| false,
    encode: super::verbatim,
};

const DOCTEST_PROMPT: &str = ">>>";
/// Markdown's fence. It is not reStructuredText, but is often written by mistake.
const FENCE: &str = "```";
/// How far the body of a directive is usually indented.
const DIRECTIVE_INDENT: usize = 3;
/// An underline that is this long makes a title, even if the title is longer.
const LONG_UNDERLINE: usize = 4;

/// Outlines all of a document, or a part of one in another format.
pub(super) fn outline<'a>(
    source: &Listing<'a>,
    languages: &[Language],
    directives: &mut Directives,
) -> Outline<'a> {
    let mut outliner = Outliner {
        source,
        text: source.text(),
        languages,
        directives,
        outline: Outline { prompts_choose: true, ..Outline::default() },
        title_styles: Vec::new(),
        highlight: None,
        has_tests: false,
        has_closing_fence: true,
        comment_end: 0,
    };
    let mut at = 0;
    while let Some(line) = Line::at(source.text(), at) {
        let (blocks, is_commented) = (outliner.outline.blocks.len(), at < outliner.comment_end);
        at = if line.is_blank() { line.next() } else { outliner.element(&line) };
        if is_commented && outliner.outline.blocks.len() > blocks {
            outliner.mark_as_commented(&line);
        }
    }
    if outliner.has_tests {
        let blocks = outliner.outline.blocks.iter_mut().map(|block| &mut block.attributes);
        blocks.filter(|said| said.options.is_empty()).for_each(sphinx::use_default_options);
    }
    outliner.outline
}

/// Each method that reads an element returns where the next may start.
struct Outliner<'a, 's> {
    source: &'s Listing<'a>,
    text: &'s str,
    languages: &'s [Language],
    directives: &'s mut Directives,
    outline: Outline<'a>,
    /// Each underline's character and whether it has an overline, in the order of their levels.
    title_styles: Vec<(char, bool)>,
    /// The language of blocks that name none.
    highlight: Option<&'a str>,
    /// Whether Sphinx's test directives are used, so that Sphinx is what runs the document.
    has_tests: bool,
    /// False once no closing fence is left, so that the search for one is not repeated.
    has_closing_fence: bool,
    /// Where the body of the last comment ends.
    comment_end: usize,
}

impl<'a, 's> Outliner<'a, 's> {
    fn element(&mut self, line: &Line<'s>) -> usize {
        if let Some(markup) = line.explicit_markup() {
            return self.explicit_markup(line, markup);
        }
        if !is_doctest(line)
            && let Some(next) = self.title(line)
        {
            return next;
        }
        // A prompt of one character is as likely to start a quotation.
        let has_prompt = |language: &Language| {
            let code = language.after_prompt(line.body);
            code.is_some_and(|code| line.body[..line.body.len() - code.len()].trim().len() > 1)
        };
        if is_doctest(line) || self.languages.iter().any(has_prompt) {
            return self.doctest_block(line);
        }
        self.fence(line).unwrap_or_else(|| self.paragraph(line))
    }

    fn lines_after(&self, line: &Line<'s>) -> impl Iterator<Item = Line<'s>> + use<'s> {
        let text = self.text;
        std::iter::successors(Line::at(text, line.next()), move |line| Line::at(text, line.next()))
    }

    /// The lines below one that are indented beyond a column.
    fn indented_below(&self, line: &Line<'s>, column: usize) -> Span {
        let start = line.next().min(self.text.len());
        let filled = self.lines_after(line).filter(|line| !line.is_blank());
        let last = filled.take_while(|line| line.indent > column).last();
        start..last.map_or(start, |last| last.next().min(self.text.len()))
    }

    fn title(&mut self, first: &Line<'s>) -> Option<usize> {
        let mut below = self.lines_after(first);
        let overline = first.adornment();
        let title = if overline.is_some() { below.next()? } else { first.clone() };
        let underline = below.next()?;
        let sign = underline.adornment()?;
        let words = self.text[title.span.clone()].trim();
        let is_title = !words.is_empty()
            && overline.map_or(title.indent == 0, |over| over == sign && underline.body != FENCE)
            && underline.body.len() >= words.width().min(LONG_UNDERLINE);
        if !is_title {
            return None;
        }
        let style = (sign, overline.is_some());
        if !self.title_styles.contains(&style) {
            self.title_styles.push(style);
        }
        let level =
            1 + self.title_styles.iter().take_while(|&&known| known != style).count().min(5);
        let span = self.source.locate(first.span.start..underline.span.end);
        self.directives.end_section(&mut self.outline.notices);
        self.outline.headings.push(Heading { level, text: line::plain_title(words), span });
        self.code_spans(title.span);
        Some(underline.next())
    }

    fn explicit_markup(&mut self, line: &Line<'s>, markup: &str) -> usize {
        let header = self.source.locate(line.body_span());
        let is_name = |(name, _): &(&str, &str)| !name.trim_end().contains(char::is_whitespace);
        let Some((name, argument)) = markup.split_once("::").filter(is_name) else {
            self.comment(line, markup);
            return line.next();
        };
        let end = line.body_span().end;
        let original = |part: Span| self.source.original(part).trim();
        let directive = Directive {
            name: original(end - markup.len()..end - markup.len() + name.len()),
            argument: original(end - argument.len()..end),
            header,
        };
        if directive.holds_code() {
            let body = self.indented_below(line, line.column);
            let (attributes, notices) = (self.directives.take(), &mut self.outline.notices);
            let mut block = directive.block(self.source, body.clone(), attributes, notices);
            block.tag =
                block.tag.or(self.highlight.map(|name| Tag::new(name, directive.header.clone())));
            self.has_tests |= directive.is_test();
            self.outline.blocks.push(block);
            return body.end.max(line.next());
        }
        let below = &self.text[line.next().min(self.text.len())..];
        directive.add_reference(below, self.directives.pending(), &mut self.outline);
        if directive.name == "highlight" {
            self.highlight =
                Some(directive.argument).filter(|name| !matches!(*name, "" | "default"));
        } else if directive.name == "semeq" {
            self.directives.read(
                &format!("semeq:{argument}"),
                directive.header,
                &mut self.outline.notices,
            );
        } else if directive.name == "invisible-code-block" {
            self.comment(line, markup);
        } else if self.read_mark(line, markup) {
            return line.next();
        } else if directive.argument.starts_with(DOCTEST_PROMPT) {
            self.warn_of_prompt(line);
        } else if argument.ends_with("::") {
            return self.literal(line, line.column + DIRECTIVE_INDENT);
        }
        self.code_spans(line.body_span());
        line.next()
    }

    /// Applies a comment or an unknown directive if it is addressed to a tool, and says whether it is.
    fn read_mark(&mut self, line: &Line<'s>, text: &str) -> bool {
        let (source, place) = (self.source, self.source.locate(line.body_span()));
        let next = &|| commented::below_directive(source, &line.span);
        self.directives.read_comment(&Comment { text, place, next }, &mut self.outline.notices)
    }

    /// Reads explicit markup that is no directive. Targets, footnotes and substitutions are no
    /// comments, and an empty comment has no body if a blank line follows it.
    fn comment(&mut self, line: &Line<'s>, markup: &str) {
        let is_empty =
            markup.is_empty() && self.lines_after(line).next().is_none_or(|it| it.is_blank());
        if is_empty || markup.starts_with(['_', '[', '|']) || self.read_mark(line, markup) {
            return;
        }
        if line.start >= self.comment_end {
            let end = self.indented_below(line, line.column).end;
            let start = line.body_span().end - markup.len();
            match commented::hidden_code(self.source, start..end) {
                Some(code) => self.outline.hidden.push(code),
                None => self.comment_end = end,
            }
        }
    }

    /// Marks the last block, which starts at a line inside a comment. doctest runs the prompts there,
    /// and those that show no result are the usual way to hide its set-up.
    fn mark_as_commented(&mut self, first: &Line<'s>) {
        let Some(block) = self.outline.blocks.last() else { return };
        let (text, span) = (block.listing.text(), block.listing.span());
        let mark = Mark::new(&COMMENTED_OUT, span.clone(), Extent::Span(span));
        let is_test = block.attributes.role != Role::Shown
            || first.explicit_markup().is_some_and(|markup| markup.starts_with("doctest"));
        let is_input = |line: &str| line.starts_with(DOCTEST_PROMPT) || line.starts_with("...");
        if is_test || !text.contains(DOCTEST_PROMPT) {
            self.outline.marks.push(mark);
        } else if !is_doctest(first) || !text.lines().all(is_input) {
            self.outline.marks.push(mark.inferred());
        }
    }

    fn doctest_block(&mut self, first: &Line<'s>) -> usize {
        let next = self.transcript(first, None);
        if let Some(block) = self.outline.blocks.last_mut() {
            block.attributes.sphinx_test = Some(SphinxTest::Paragraph);
        }
        next
    }

    /// A transcript runs to a blank line.
    fn transcript(&mut self, first: &Line<'s>, language: Option<&'a str>) -> usize {
        let mut listing = self.source.blank();
        let mut next = first.next();
        listing.append(self.source, first.start..next.min(self.text.len()));
        // The body of a footnote need not be indented as far as its first word.
        let second = self.lines_after(first).next().filter(|line| line.indent > first.indent);
        let column = second.map_or(first.column, |line| line.indent.min(first.column));
        let is_shown = |line: &Line<'_>| !line.is_blank() && line.indent >= column;
        for line in self.lines_after(first).take_while(is_shown) {
            next = line.next();
            indentation::append_line(&mut listing, self.source, line.span, column);
        }
        self.add(listing, first.start..first.start, language);
        next
    }

    fn fence(&mut self, first: &Line<'s>) -> Option<usize> {
        let info = first.body.strip_prefix(FENCE).filter(|info| !info.contains('`'))?;
        let is_closing = |line: &Line<'_>| line.body == FENCE;
        let closing = self.has_closing_fence.then(|| self.lines_after(first).find(is_closing))?;
        self.has_closing_fence = closing.is_some();
        let closing = closing?;
        let header = first.start + FENCE.len()..first.start + FENCE.len() + info.len();
        let listing = indentation::dedented(self.source, first.next()..closing.span.start);
        self.add(listing, header.clone(), None);
        let (block, info) = (self.outline.blocks.last_mut()?, self.source.original(header));
        super::markdown::read_info_string(info, block);
        Some(closing.next())
    }

    fn paragraph(&mut self, first: &Line<'s>) -> usize {
        let goes_on = |line: &Line<'_>| {
            let starts_element = is_doctest(line)
                || line.is_item()
                || line.explicit_markup().is_some()
                || line.body.starts_with(FENCE);
            !line.is_blank() && line.indent == first.column && !starts_element
        };
        let later = self.lines_after(first).take_while(goes_on);
        let mut last = first.clone();
        for line in std::iter::once(first.clone()).chain(later) {
            if line.has_inner_prompt() {
                self.warn_of_prompt(&line);
            }
            last = line;
        }
        let span = first.start..last.body_span().end;
        let kind = ProseKind::Paragraph;
        self.outline.prose.push(Prose { kind, span: self.source.locate(span.clone()) });
        self.code_spans(span);
        if last.body.ends_with("::") { self.literal(&last, last.column) } else { last.next() }
    }

    /// The block that a line which ends in `::` introduces, if there is one.
    fn literal(&mut self, introduction: &Line<'s>, column: usize) -> usize {
        let mut body = self.indented_below(introduction, column);
        if body.is_empty() {
            // In a quoted literal block, lines start with `>` or `$` and are not indented.
            let below = self.lines_after(introduction).skip_while(Line::is_blank);
            let is_quoted =
                |line: &Line<'_>| line.body.starts_with("> ") || line.body.starts_with("$ ");
            let Some(first) = below.take(1).find(is_quoted) else { return introduction.next() };
            return self.transcript(&first, self.highlight);
        }
        let listing = indentation::dedented(self.source, body.clone());
        body.start = introduction.body_span().end;
        self.add(listing, body.start..body.start, self.highlight);
        body.end
    }

    fn add(&mut self, listing: Listing<'a>, header: Span, language: Option<&'a str>) {
        let header = self.source.locate(header);
        let tag = language.map(|name| Tag::new(language_of(name), header.clone()));
        let block = CodeBlock::new(listing, Form::Delimited { header });
        self.outline.blocks.push(CodeBlock { tag, attributes: self.directives.take(), ..block });
    }

    fn code_spans(&mut self, part: Span) {
        if !self.text[part.clone()].contains('`') {
            return;
        }
        for found in backticked().find_iter(&self.text[part.clone()]) {
            let span = self.source.locate(part.start + found.start()..part.start + found.end());
            self.outline.prose.push(Prose { kind: ProseKind::CodeSpan, span });
        }
    }

    fn warn_of_prompt(&mut self, line: &Line<'_>) {
        let message = "this prompt does not start its line, so nothing is checked here";
        self.outline.notices.push(Notice::warning(message, self.source.locate(line.body_span())));
    }
}

/// Whether a line starts with `>>>`. With more `>`, it is a rule or an underline.
fn is_doctest(line: &Line<'_>) -> bool {
    line.body.strip_prefix(DOCTEST_PROMPT).is_some_and(|code| !code.starts_with('>'))
}
