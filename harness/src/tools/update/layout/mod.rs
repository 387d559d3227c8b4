//! Fits new text into the place of an expectation, among the prefixes and remarks around it.

mod wrapping;

use std::path::Path;

use unicode_width::UnicodeWidthChar;

use super::refusal::Refusal;
use crate::language::{Kind, Language};
use crate::model::{Block, Document, Excerpt, Span, line_end, line_start, lines, trim};
use crate::read::formats::{DocumentFormat, Replacement};
use crate::read::saved_page;

const MARKUP: Refusal =
    Refusal::Format("its lines cannot be told from the escapes or markup in them");

/// New text for a part of a document. Its line breaks are `\n`.
#[derive(Debug)]
pub(super) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    /// How many more lines the new text has than the old.
    pub fn lines_gained(&self, document: &Document) -> isize {
        let old = document.line(self.span.end) - document.line(self.span.start);
        self.text.matches('\n').count() as isize - old as isize
    }
}

#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub document: &'a Document,
    pub block: &'a Block,
    pub language: &'a Language,
}

impl Layout<'_> {
    /// Replaces a value, which is the first `length` bytes after a marker or in a comment. One that
    /// was wrapped over several lines stays wrapped at the same items, if the new one allows.
    pub fn value(
        &self,
        written: &Excerpt,
        length: usize,
        value: &str,
    ) -> Result<Vec<Edit>, Refusal> {
        let (span, remark) = self.cut(written, length);
        let mut tokens = self.language.lexer.tokens(&written.text[..length]);
        if tokens.any(|token| token.kind == Kind::BlockComment) {
            return Err(Refusal::InnerComments);
        }
        if written.text[..length].contains('\n') {
            let lines = self.lines(&written.text[..length], span.clone()).ok_or(MARKUP)?;
            if let Some(parts) = self.wrapped(&lines, value) {
                return self.line_by_line(lines, &parts, self.language.spells_plain_data(value));
            }
            self.check_no_remarks(&lines)?;
        }
        let text = match value.contains('\n').then(|| self.comment_before(span.start)).flatten() {
            Some(comment) => join(value, || self.continuation(comment, span.start)),
            None => value.lines().map(str::trim).collect::<Vec<_>>().join(" "),
        };
        Ok(vec![self.spaced(span, text + remark)])
    }

    /// Replaces printed text after a marker. Each later line starts as the old second line did, or
    /// else with the marker again.
    pub fn stacked(&self, written: &Excerpt, length: usize, new: &str) -> Result<Edit, Refusal> {
        let text = &self.document.text;
        let (span, remark) = self.cut(written, length);
        let old = &written.text[..length];
        let lines = if old.contains('\n') {
            self.lines(old, span.clone()).ok_or(MARKUP)?
        } else {
            Vec::new()
        };
        self.check_no_remarks(&lines)?;
        if lines.iter().rev().skip(1).any(|line| {
            let line = &text[line.clone()];
            self.language.before_spaced_comment(line) != line
        }) {
            return Err(Refusal::InnerComments);
        }
        let prefix = match (lines.get(1), self.comment_before(span.start)) {
            (Some(second), _) => text[line_start(text, second.start)..second.start].to_owned(),
            (None, Some(comment)) if text[comment.end..span.start].trim_end().ends_with('>') => {
                format!(
                    "{}{} ",
                    self.indentation(comment.start),
                    text[comment.start..span.start].trim_end()
                )
            }
            (None, Some(comment)) => self.continuation(comment, span.start),
            (None, None) if new.contains('\n') => return Err(Refusal::ChangesExamples),
            (None, None) => String::new(),
        };
        Ok(self.spaced(span, join(new, || prefix) + remark))
    }

    /// Whether printed lines stand after `;>`, rather than in a block of their own.
    pub fn is_marked_output(&self, written: &Excerpt) -> bool {
        written.span.start < self.block.span.end
            || self.document.text[..written.span.start].trim_end().ends_with(";>")
    }

    /// Replaces the lines after `;>`, or those of a block of output.
    pub fn printed(&self, written: &Excerpt, output: &str) -> Result<Edit, Refusal> {
        let (text, span) = (&self.document.text, written.span.clone());
        if !self.is_marked_output(written) {
            if span.is_empty() {
                return Err(Refusal::Format(
                    "it shows no output; write a `testoutput` with any text",
                ));
            }
            return self.whole_lines(span.clone(), output, span.end);
        }
        if text[span.clone()].matches('\n').count() > written.text.matches('\n').count() {
            return Err(Refusal::InnerComments);
        }
        let prefix = || {
            let last = self.cut(written, line_start(&written.text, written.text.len())).0.end;
            self.indentation(text[..last].rfind(";>").unwrap_or(last)) + ";> "
        };
        Ok(self.spaced(span, join(output, prefix)))
    }

    /// Replaces the first `length` bytes of what a transcript shows.
    pub fn transcript(
        &self,
        written: &Excerpt,
        length: usize,
        shown: &str,
    ) -> Result<Edit, Refusal> {
        let (span, remark) = self.cut(written, length);
        if self.block.margin.is_none() {
            return Ok(Edit { span, text: saved_page::on_one_line(shown) + remark });
        }
        self.whole_lines(span, &format!("{shown}{remark}"), self.block.span.end)
    }

    /// Replaces a part of an expectation. It must reach the end if it has several lines.
    pub fn part(&self, written: &Excerpt, part: Span, new: &str) -> Result<Edit, Refusal> {
        let (text, old) = (&self.document.text, &written.text);
        if part.start == 0 && !new.contains('\n') {
            let (span, rest) = self.cut(written, part.end);
            if !rest.contains('\n') {
                return Ok(Edit { span, text: format!("{new}{rest}") });
            }
        }
        let mut sources = lines(&text[..written.span.end], written.span.start);
        let source = sources.nth(old[..part.start].matches('\n').count()).ok_or(MARKUP)?;
        let line = line_start(old, part.start)..line_end(old, part.start);
        let found = text[source.clone()].rfind(&old[line.clone()]).ok_or(MARKUP)?;
        let start = source.start + found + (part.start - line.start);
        let end = if part.end <= line.end { start + part.len() } else { written.span.end };
        self.whole_lines(start..end, new, self.block.span.end)
    }

    /// Replaces some lines of a block. Each new line gets the margin of the first old one.
    fn whole_lines(&self, span: Span, new: &str, block_end: usize) -> Result<Edit, Refusal> {
        let text = &self.document.text;
        let ends_block = DocumentFormat::of(Path::new(&self.document.path)).ends_block;
        if new.lines().any(|line| ends_block(line, &text[block_end..])) {
            return Err(Refusal::ClosesFence);
        }
        let margin = || text[line_start(text, span.start)..span.start].to_owned();
        Ok(Edit { text: join(new, margin), span })
    }

    /// Whether an edit would repeat the line that already stands below it, as a transcript's text
    /// or as a comment.
    pub fn is_repeated_below(&self, edit: &Edit, is_prompted: bool) -> bool {
        let text = &self.document.text[..self.block.span.end.max(edit.span.end)];
        let margin = self.block.margin.as_deref().unwrap_or_default().trim_end();
        let below = text[edit.span.end..].lines().skip(1);
        let next = below
            .map(|line| line.strip_prefix(margin).unwrap_or(line).trim())
            .find(|line| !line.is_empty());
        let shown = if is_prompted {
            next
        } else {
            next.and_then(|line| self.language.after_comment_token(line))
        };
        let Some(shown) = shown.map(str::trim).filter(|shown| !shown.is_empty()) else {
            return false;
        };
        let old_lines = text[edit.span.clone()].matches('\n').count() + 1;
        let is_same = |line: &str| {
            line.strip_suffix(shown).is_some_and(|lead| !lead.contains(char::is_alphanumeric))
        };
        edit.text.lines().skip(old_lines).any(is_same)
    }

    /// Makes an edit, with the new text escaped as the document's format requires.
    pub fn encoded(&self, Edit { span, text }: Edit) -> Result<Edit, Refusal> {
        let (document, block) = (self.document.text.as_str(), self.block.span.clone());
        let replacement = Replacement { document, block, span: span.clone(), text: &text };
        let encode = DocumentFormat::of(Path::new(&self.document.path)).encode;
        Ok(Edit { span, text: encode(&replacement).map_err(Refusal::Format)? })
    }

    /// The span of each non-empty line of a text, within a part of the document.
    fn lines(&self, written: &str, span: Span) -> Option<Vec<Span>> {
        let text = &self.document.text[..span.end];
        let (mut spans, mut at) = (Vec::new(), span.start);
        for (index, line) in written.split('\n').enumerate() {
            let source = text.get(at..)?.split('\n').next()?;
            // A line such as `/` would also be found in the `//` before it.
            let start = match source.trim_end().strip_suffix(line) {
                Some(before) if index > 0 => at + before.len(),
                _ => at + source.find(line)?,
            };
            spans.extend(
                Some(trim(text, start..start + line.len())).filter(|span| !span.is_empty()),
            );
            at += source.len() + 1;
        }
        Some(spans)
    }

    fn check_no_remarks(&self, lines: &[Span]) -> Result<(), Refusal> {
        let text = &self.document.text;
        let has_remark = |line: &Span| !text[line.end..line_end(text, line.end)].trim().is_empty();
        let has_comment_line = |pair: &[Span]| {
            let (above, below) = (line_end(text, pair[0].end), line_start(text, pair[1].start));
            text[above..below].contains(char::is_alphanumeric)
        };
        if lines.iter().rev().skip(1).any(has_remark) || lines.windows(2).any(has_comment_line) {
            Err(Refusal::InnerComments)
        } else {
            Ok(())
        }
    }

    /// The span of the first `length` bytes of an expectation. If escapes or markup hide where they
    /// end, returns the span of the whole expectation, and the rest of its text to write back.
    fn cut<'w>(&self, written: &'w Excerpt, length: usize) -> (Span, &'w str) {
        let rest = &written.text[length..];
        let mut source = self.document.text[written.span.clone()].chars();
        // A space in the text may be a no-break space in the document.
        let is_same = |wanted: char| {
            source.next_back().is_some_and(|c| c == wanted || c.is_whitespace() && wanted == ' ')
        };
        if rest.chars().rev().all(is_same) {
            (written.span.start..written.span.start + source.as_str().len(), "")
        } else {
            (written.span.clone(), rest)
        }
    }

    /// An edit with a space added where its text would touch the marker or a remark.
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

    /// The token that opens the line comment in which a value starts, if it is in one.
    fn comment_before(&self, value: usize) -> Option<Span> {
        let text = &self.document.text;
        let line = line_start(text, value);
        let before = &text[line..value];
        let tokens = self.language.lexical.line_comments.iter().map(String::as_str).chain([";"]);
        let (at, token) = tokens.filter_map(|token| Some((before.rfind(token)?, token))).max()?;
        let start = before[..at].trim_end_matches(|c| token.contains(c)).len();
        let is_block = |(open, _): &(String, String)| before[at..].contains(open.as_str());
        let in_block = self.language.lexical.block_comments.iter().any(is_block);
        (!in_block).then_some(line + start..line + at + token.len())
    }

    /// What goes before the later lines of a value: its comment token under the first one, and
    /// spaces up to the value's column.
    ///
    /// ```text
    /// > grid()  //=> [1,
    /// >         //    2]
    /// ```
    fn continuation(&self, comment: Span, value: usize) -> String {
        let text = &self.document.text;
        let arrow_width = text[comment.end..value].chars().count();
        // A value that would touch its marker is given a space.
        let spaces = arrow_width + usize::from(!text[..value].ends_with(char::is_whitespace));
        format!("{}{}{:spaces$}", self.indentation(comment.start), &text[comment], "")
    }

    /// The prefix that aligns a new line with a byte: the `>` of any block quote, and spaces.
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
