//! Gives a page that was saved from the web its code blocks and line breaks back.
//!
//! In such a page code begins on the fence's line, or a transcript is run together on one line,
//! in a code span or as a quote. Once restored, it is read like any other document.

use super::transcript::after_prompt;
use super::{marker, trim};
use crate::document::Span;
use crate::language::Language;
use crate::lexer::Kind;
use crate::markdown::{Attributes, CodeBlock, Form, Listing, Outline, Prose, ProseKind};
use crate::text::{line_start, lines};

/// How many `>` may turn out to be an operator in one entry. Each costs a parse of the entry.
const MOST_FALSE_PROMPTS: usize = 8;

/// Adds to an outline the code that lost its markup.
pub(crate) fn restore_blocks<'a>(text: &'a str, outline: &mut Outline<'a>, languages: &[Language]) {
    restore_first_lines(text, &mut outline.blocks, languages);
    let page = Page { text, languages, has_blocks: !outline.blocks.is_empty() };
    let mut restored: Vec<CodeBlock<'a>> = Vec::new();
    for prose in &outline.prose {
        if restored.last().is_none_or(|last| last.listing.span().end <= prose.span.start) {
            restored.extend(page.block(prose, &outline.blocks));
        }
    }
    if restored.is_empty() {
        return;
    }
    for heading in &mut outline.headings {
        heading.text.truncate(heading.text.find(" ```").unwrap_or(heading.text.len()));
    }
    outline.blocks.append(&mut restored);
    outline.blocks.sort_by_cached_key(CodeBlock::start);
}

/// Moves code from the fence's line into the block. Where most fences have code there, all do.
fn restore_first_lines<'a>(text: &'a str, blocks: &mut [CodeBlock<'a>], languages: &[Language]) {
    let untagged_info = |block: &CodeBlock<'_>| {
        let Form::Fenced { info } = &block.form else { return None };
        let info = trim(text, info.clone());
        let tag = text[info.clone()].split([' ', ',', '{', '[']).next()?;
        (!info.is_empty() && !languages.iter().any(|it| it.is_called(tag))).then_some(info)
    };
    let with_code =
        blocks.iter().filter_map(untagged_info).filter(|it| is_code(&text[it.clone()], languages));
    let all_have_code = 2 * with_code.count() > blocks.len().max(2);
    for block in blocks {
        if let Some(info) =
            untagged_info(block).filter(|it| all_have_code || is_code(&text[it.clone()], languages))
        {
            let mut listing = Listing::of(text, info.clone());
            listing.insert("\n", info.end);
            listing.append(&block.listing, 0..block.listing.text().len());
            (block.listing, block.form) = (listing, Form::Fenced { info: info.start..info.start });
        }
    }
}

/// Whether an info string cannot be a tag with settings, such as `c++ title="a (b)" {1,3}`.
fn is_code(info: &str, languages: &[Language]) -> bool {
    let unquoted = info.split("=\"").next().unwrap_or(info);
    let after_tag = info.trim_start_matches(|c: char| c.is_alphanumeric() || "+-_#.".contains(c));
    info.starts_with(['(', '[', '"', '\'', '>', ';', '#'])
        || after_tag.starts_with(['(', '['])
        || !info.starts_with('{')
            && [" = ", " := ", " # ", ") {"].iter().any(|it| unquoted.contains(it))
        || languages.iter().any(|it| {
            after_prompt(info, it).is_some()
                || marker::search(unquoted, 0, &it.syntax).next().is_some()
        })
}

struct Page<'a, 'b> {
    text: &'a str,
    languages: &'b [Language],
    /// Whether the markup of code blocks is intact, so that a quote is only a quote.
    has_blocks: bool,
}

impl<'a> Page<'a, '_> {
    fn block(&self, prose: &Prose, blocks: &[CodeBlock<'a>]) -> Option<CodeBlock<'a>> {
        let (span, form) = match prose.kind {
            ProseKind::CodeSpan => self.code_span(prose.span.clone())?,
            ProseKind::Paragraph => self.paragraph(prose.span.clone(), blocks)?,
            ProseKind::Html => return None,
        };
        let listing = Listing::of(self.text, span);
        Some(CodeBlock { listing, form, quoted: true, attributes: Attributes::default() })
    }

    fn code_span(&self, span: Span) -> Option<(Span, Form)> {
        let source = &self.text[span.clone()];
        let ticks = source.len() - source.trim_start_matches('`').len();
        let inside = trim(self.text, span.start + ticks..span.end - ticks);
        let code = &self.text[inside.clone()];
        let has_marker = |language: &Language| {
            marker::search(code, 0, &language.syntax).any(|it| it.span.start > 0)
        };
        let is_code = match ticks {
            1 | 2 => !self.has_blocks && self.is_prompted(code),
            _ => {
                self.is_prompted(code)
                    || !code.contains('\n') && self.languages.iter().any(has_marker)
            }
        };
        is_code.then_some((inside, Form::Inline { doubtful: ticks < 3 }))
    }

    /// Markdown takes the `>` of a prompt for a quote, and the `>>>` of another for three.
    fn paragraph(&self, span: Span, blocks: &[CodeBlock<'a>]) -> Option<(Span, Form)> {
        let start = line_start(self.text, span.start);
        let first = lines(self.text, start).next()?;
        let line = &self.text[first.clone()];
        let code = self.languages.iter().find_map(|language| after_prompt(line, language))?;
        let is_text = |line: &Span| !self.text[line.clone()].trim().is_empty();
        let is_alone = !lines(self.text, first.end + 1).next().is_some_and(|it| is_text(&it));
        let is_plain_quote = line[..line.len() - code.len()].trim() == ">";
        if is_plain_quote || is_alone && !line.starts_with('>') {
            let is_candidate = !is_plain_quote || !self.has_blocks;
            return is_candidate
                .then(|| (trim(self.text, start..span.end), Form::Inline { doubtful: true }));
        }
        // What was printed can look like any Markdown, so the transcript runs to a blank line.
        let next_block = blocks.get(blocks.partition_point(|it| it.start() < start));
        let limit = next_block.map_or(self.text.len(), |it| line_start(self.text, it.start()));
        let end = lines(&self.text[..limit], start).take_while(is_text).last()?.end;
        let is_prose = |line: &str| !line.contains(['(', '[', '=', '+', '*', '"']);
        let is_transcript = end > first.end && !self.text[start..end].lines().all(is_prose);
        is_transcript.then_some((start..end, Form::Indented))
    }

    fn is_prompted(&self, code: &str) -> bool {
        self.languages.iter().any(|language| after_prompt(code, language).is_some())
    }
}

/// Puts each prompt, and each result, of a run-together transcript on a line of its own.
///
/// Of a `doubtful` one, only entries that end in a literal and do not read like prose are kept.
pub(super) fn restore_lines<'a>(
    listing: &Listing<'a>,
    language: &Language,
    doubtful: bool,
) -> Listing<'a> {
    let Some(code) = after_prompt(listing.text(), language) else {
        return if doubtful { listing.blank() } else { listing.clone() };
    };
    let code_start = listing.text().len() - code.len();
    let listing = &end_comments(listing, language);
    let run = Run { text: listing.text(), language };
    let mut restored = listing.blank();
    let mut add = |part: Span| {
        restored.append(listing, part.clone());
        restored.insert("\n", listing.locate(part).end);
    };
    let pieces = run.pieces(code_start);
    let (mut prompt, mut rest) = (0, &pieces[..]);
    while !rest.is_empty() {
        let prompts = (0..rest.len()).filter(|&index| run.is_prompt(&rest[index]));
        let mut ends = prompts.take(MOST_FALSE_PROMPTS).chain([rest.len()]);
        let ends_in_value = |&end: &usize| {
            end > 1 && run.is_literal(&rest[end - 1]) && run.split(&rest[..end]).is_some()
        };
        let end = ends.find(ends_in_value).unwrap_or(rest.len());
        let entry = &rest[..end];
        match run.split(entry) {
            Some(split) if !doubtful || run.is_plainly_example(entry, split) => {
                add(prompt..entry[split - 1].end);
                add(extent(&entry[split..]));
            }
            None if !doubtful => add(prompt..extent(entry).end),
            _ => {}
        }
        prompt = rest.get(end).map_or(0, |piece| piece.start);
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    restored
}

/// A comment inside brackets cannot have run to the end: its line ended before the next bracket.
fn end_comments<'a>(listing: &Listing<'a>, language: &Language) -> Listing<'a> {
    let text = listing.text();
    let (mut ended, mut copied, mut depth) = (listing.blank(), 0, 0);
    let mut tokens = language.lexer.tokens(text);
    let mut comments = 0..MOST_FALSE_PROMPTS;
    while let Some(token) = tokens.next() {
        depth = token.kind.depth_after(depth);
        if token.kind == Kind::LineComment
            && depth > 0
            && token.span.end == text.len()
            && comments.next().is_some()
        {
            let brackets = language.syntax.brackets.iter().flat_map(|(open, close)| [open, close]);
            let Some(length) = brackets.filter_map(|it| text[token.span.clone()].find(it)).min()
            else {
                break;
            };
            let at = token.span.start + length;
            ended.append(listing, copied..at);
            ended.insert("\n", listing.locate(at..at).end);
            (copied, tokens) = (at, language.lexer.tokens_from(text, at));
        }
    }
    ended.append(listing, copied..text.len());
    ended
}

/// A run-together transcript.
struct Run<'a> {
    text: &'a str,
    language: &'a Language,
}

impl Run<'_> {
    /// The stretches between the white space outside brackets.
    fn pieces(&self, from: usize) -> Vec<Span> {
        let (mut pieces, mut depth) = (Vec::<Span>::new(), 0);
        for token in self.language.lexer.tokens_from(self.text, from) {
            match pieces.last_mut() {
                _ if token.kind == Kind::Space && depth == 0 => {}
                Some(piece) if piece.end == token.span.start => piece.end = token.span.end,
                _ => pieces.push(token.span),
            }
            depth = token.kind.depth_after(depth);
        }
        pieces
    }

    /// How many of an entry's pieces are its code: a first group that only literals can follow,
    /// or else all but the last piece.
    fn split(&self, entry: &[Span]) -> Option<usize> {
        let [first, second, ..] = entry else { return None };
        let is_call = self.first_kind(first) == Some(Kind::Open) && self.is_literal(second);
        let splits = [1].into_iter().filter(|_| is_call).chain([entry.len() - 1]);
        splits.into_iter().find(|&split| self.language.parses(&self.text[extent(&entry[..split])]))
    }

    fn is_plainly_example(&self, entry: &[Span], split: usize) -> bool {
        let code = extent(&entry[..split]);
        let has_link = self.text[code.clone()].contains("](");
        // Where any words in a row parse, only a single expression is a sign of code.
        (split == 1 || !self.language.parses("1 1"))
            && self.is_literal(&extent(&entry[split..]))
            && !has_link
            && (self.text[code.clone()].starts_with('(') || !self.is_literal(&code))
            && self.text[code].contains(['(', '[', '{', '"', '@', '+', '*'])
    }

    fn is_prompt(&self, piece: &Span) -> bool {
        after_prompt(&self.text[piece.clone()], self.language) == Some("")
    }

    fn is_literal(&self, piece: &Span) -> bool {
        self.language.is_literal(&self.text[piece.clone()])
    }

    fn first_kind(&self, piece: &Span) -> Option<Kind> {
        self.language.lexer.tokens(&self.text[piece.clone()]).next().map(|token| token.kind)
    }
}

/// From the start of the first piece to the end of the last, of which there is at least one.
fn extent(pieces: &[Span]) -> Span {
    pieces[0].start..pieces[pieces.len() - 1].end
}
