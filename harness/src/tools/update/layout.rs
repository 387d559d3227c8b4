//! Fits new text into the place of an expectation, among the prefixes and remarks around it.

use std::path::Path;

use similar::{Algorithm, capture_diff_slices};
use unicode_width::UnicodeWidthChar;

use super::plan::Refusal;
use crate::language::{Kind, Language};
use crate::model::{Block, Document, Span, Written, line_end, line_start};
use crate::read::formats::{DocumentFormat, Replacement};
use crate::read::notations::doctest::{BLANK_LINE, TRACEBACK};
use crate::read::saved_page;

/// The most tokens of two values that are aligned by a diff, which can take quadratic time.
const MOST_ALIGNED: usize = 2000;

/// New text for a part of a document. Its line breaks are `\n`.
#[derive(Debug)]
pub(super) struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub document: &'a Document,
    pub block: &'a Block,
    pub language: &'a Language,
}

impl Layout<'_> {
    /// Replaces the value after a marker or in a result comment. A value that was wrapped over
    /// several lines stays wrapped at the same items, if the new one allows.
    pub fn value(&self, written: &Written, value: &str) -> Result<Vec<Edit>, Refusal> {
        let old = self.cut(written, self.language.without_remark(&written.text).len());
        if let Some(lines) = self.lines(&old).filter(|lines| lines.len() > 1) {
            if let Some(parts) = self.wrapped(&lines, value) {
                let edit = |(span, part): (Span, &str)| Edit { span, text: part.to_owned() };
                return Ok(lines.into_iter().zip(parts).map(edit).collect());
            }
            let text = &self.document.text;
            let has_remark =
                |line: &Span| !text[line.end..line_end(text, line.end)].trim().is_empty();
            if lines[..lines.len() - 1].iter().any(has_remark) {
                return Err(Refusal::InnerComments);
            }
        }
        let start = old.span.start;
        let text = join(value, || self.continuation(start));
        Ok(vec![self.spaced(old.span, text)])
    }

    /// Replaces the lines after `;>`, or those of a block of output.
    pub fn printed(&self, written: &Written, output: &str) -> Result<Edit, Refusal> {
        let (text, span) = (&self.document.text, written.span.clone());
        if span.start >= self.block.span.end && !text[..span.start].trim_end().ends_with(";>") {
            return self.output_block(written, output);
        }
        if text[span.clone()].matches('\n').count() > written.text.matches('\n').count() {
            return Err(Refusal::InnerComments);
        }
        let prefix = || {
            let last = self.cut(written, line_start(&written.text, written.text.len())).span.end;
            self.indentation(text[..last].rfind(";>").unwrap_or(last)) + ";> "
        };
        let lines = join(output.trim_end(), prefix);
        Ok(self.spaced(span, lines))
    }

    fn output_block(&self, written: &Written, output: &str) -> Result<Edit, Refusal> {
        let (text, span) = (&self.document.text, written.span.clone());
        if span.is_empty() {
            return Err(Refusal::Format("it shows no output; write a `testoutput` with any text"));
        }
        if written.text.contains(TRACEBACK) {
            return Err(Refusal::ErrorToValue);
        }
        let ends_block = DocumentFormat::of(Path::new(&self.document.path)).ends_block;
        if output.lines().any(|line| ends_block(line, &text[span.end..])) {
            return Err(Refusal::ClosesFence);
        }
        let margin = || text[line_start(text, span.start)..span.start].to_owned();
        Ok(Edit { text: join(output.trim_end(), margin), span })
    }

    /// Replaces what a transcript shows.
    pub fn transcript(&self, written: &Written, shown: &str) -> Result<Edit, Refusal> {
        let last = &written.text[line_start(&written.text, written.text.len())..];
        let value = self.language.without_remark(last);
        let remark = if self.language.is_literal(value) { last.len() - value.len() } else { 0 };
        let span = self.cut(written, written.text.len() - remark).span;
        let shown = shown.strip_suffix('\n').unwrap_or(shown);
        if self.block.margin.is_none() {
            return Ok(Edit { span, text: saved_page::on_one_line(shown) });
        }
        let lines = shown.split('\n');
        let ends_block = DocumentFormat::of(Path::new(&self.document.path)).ends_block;
        if lines.clone().any(|line| ends_block(line, &self.document.text[self.block.span.end..])) {
            return Err(Refusal::ClosesFence);
        }
        let is_doctest = self.language.habits.doctest;
        let lines = lines.map(|line| if is_doctest && line.is_empty() { BLANK_LINE } else { line });
        let text = &self.document.text;
        let prefix = || text[line_start(text, span.start)..span.start].to_owned();
        Ok(Edit { text: join(&lines.collect::<Vec<_>>().join("\n"), prefix), span })
    }

    /// An edit as the document's format must hold it.
    pub fn encoded(&self, Edit { span, text }: Edit) -> Result<Edit, Refusal> {
        let (document, block) = (self.document.text.as_str(), self.block.span.clone());
        let replacement = Replacement { document, block, span: span.clone(), text: &text };
        let encode = DocumentFormat::of(Path::new(&self.document.path)).encode;
        Ok(Edit { span, text: encode(&replacement).map_err(Refusal::Format)? })
    }

    /// Where each line of an expectation is in the document, but for the empty ones.
    pub fn lines(&self, written: &Written) -> Option<Vec<Span>> {
        let text = &self.document.text[..written.span.end];
        let (mut spans, mut at) = (Vec::new(), written.span.start);
        for line in written.text.split('\n') {
            let source = text.get(at..)?.split('\n').next()?;
            let start = at + source.find(line)?;
            spans.extend((!line.is_empty()).then_some(start..start + line.len()));
            at += source.len() + 1;
        }
        Some(spans)
    }

    /// The first `length` bytes of an expectation. Its end is found by characters, since a space in
    /// its text may be a no-break space in the document.
    pub fn cut(&self, written: &Written, length: usize) -> Written {
        let mut source = self.document.text[written.span.clone()].chars();
        source.by_ref().rev().take(written.text[length..].chars().count()).for_each(drop);
        let span = written.span.start..written.span.start + source.as_str().len();
        Written { text: written.text[..length].to_owned(), span }
    }

    /// An edit that keeps its text apart from the marker and from any remark.
    fn spaced(&self, span: Span, mut text: String) -> Edit {
        let document = &self.document.text;
        let is_solid = |c: char| !c.is_whitespace();
        if text.starts_with(|c| c != '\n') && span.is_empty() {
            if document[..span.start].ends_with(is_solid) {
                text.insert(0, ' ');
            }
            if document[span.end..].starts_with(is_solid) {
                text.push(' ');
            }
        }
        Edit { span, text }
    }

    /// What goes before the later lines of a value: its comment token under the first one, and
    /// spaces up to the value's column.
    ///
    /// ```text
    /// > grid()  //=> [1,
    /// >         //    2]
    /// ```
    fn continuation(&self, value: usize) -> String {
        let text = &self.document.text;
        let line = line_start(text, value);
        let up_to_arrow = text[line..value].trim_end().trim_end_matches(['=', '>', '~']).trim_end();
        let mut tokens = self.language.lexis.line_comments.iter().map(String::as_str);
        let token = tokens.find(|token| up_to_arrow.ends_with(token)).unwrap_or(";");
        let comment = line + up_to_arrow.trim_end_matches(token).len()..line + up_to_arrow.len();
        let arrow_width = text[comment.end..value].chars().count();
        // A value that would touch its marker is given a space.
        let spaces = arrow_width + usize::from(!text[..value].ends_with(char::is_whitespace));
        format!("{}{}{:spaces$}", self.indentation(comment.start), &text[comment], "")
    }

    /// What starts a line in the same containers, up to the column of a byte.
    fn indentation(&self, offset: usize) -> String {
        let text = &self.document.text;
        let mut margin = self.block.margin.as_deref().unwrap_or_default().chars();
        let mut indentation = String::new();
        for character in text[line_start(text, offset)..offset].chars() {
            if margin.next() == Some(character) || character == '\t' {
                indentation.push(character);
            } else {
                indentation.extend(std::iter::repeat_n(' ', character.width().unwrap_or(0)));
            }
        }
        indentation
    }

    /// A value in as many parts as there are lines, each starting where its line does in the old.
    fn wrapped<'v>(&self, lines: &[Span], value: &'v str) -> Option<Vec<&'v str>> {
        let lexer = &self.language.lexer;
        if value.contains('\n') {
            return Some(value.lines().map(str::trim).collect::<Vec<_>>())
                .filter(|parts| parts.len() == lines.len());
        }
        let (mut old, mut breaks) = (Vec::new(), Vec::new());
        for line in lines.iter().map(|line| &self.document.text[line.clone()]) {
            breaks.push(old.len());
            old.extend(
                lexer
                    .tokens(line)
                    .filter(|token| token.kind != Kind::Space)
                    .map(|token| &line[token.span]),
            );
        }
        // A line can start only after a space inside brackets.
        let (mut new, mut starts, mut depth) = (Vec::new(), Vec::new(), 0);
        for token in lexer.tokens(value) {
            depth = token.kind.depth_after(depth);
            match token.kind {
                Kind::Space => starts.extend((depth > 0).then_some((new.len(), token.span.end))),
                _ => new.push(&value[token.span]),
            }
        }
        let (mut starts, mut parts, mut from) = (starts.into_iter(), Vec::new(), 0);
        for wanted in align(&old, &new, &breaks[1..]) {
            let (_, start) = starts.find(|&(index, _)| index >= wanted)?;
            parts.push(value[from..start].trim_end());
            from = start;
        }
        parts.push(&value[from..]);
        Some(parts)
    }
}

/// The places among the new tokens that answer to some places among the old.
fn align(old: &[&str], new: &[&str], places: &[usize]) -> Vec<usize> {
    if old.len() == new.len() || old.len().max(new.len()) > MOST_ALIGNED {
        return places.to_vec();
    }
    let changes = capture_diff_slices(Algorithm::Myers, old, new);
    let moved = |&place: &usize| {
        let change = changes.iter().find(|change| change.old_range().contains(&place));
        change.map_or(new.len(), |change| {
            change.new_range().end.min(change.new_range().start + place - change.old_range().start)
        })
    };
    places.iter().map(moved).collect()
}

/// The text with a prefix before each line but the first. No empty line ends in spaces.
fn join(text: &str, prefix: impl FnOnce() -> String) -> String {
    let Some((first, later)) = text.split_once('\n') else { return text.to_owned() };
    let (mut joined, prefix) = (first.to_owned(), prefix());
    for line in later.split('\n') {
        joined.extend(["\n", if line.is_empty() { prefix.trim_end() } else { &prefix }, line]);
    }
    joined
}
