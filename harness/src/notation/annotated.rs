//! Reads code that is annotated with its results: an example is the code since the last of them.
//!
//! The code is tokenized a line at a time, so that a string or a bracket which one example leaves
//! open cannot swallow the examples after it.

use super::marker::{self, Marker, Sign};
use super::value::{self, Expectation};
use super::{Reading, near_miss, result_comment, transcript};
use crate::document::{Check, Span, Written};
use crate::lexer::{Kind, Token, Tokens};
use crate::text::{line_end, line_start};

/// How often in a block the search for a closing token may be in vain. Each search can run to the
/// block's end, so without a bound a block of broken examples would take quadratic time.
const MOST_VAIN_SEARCHES: usize = 32;
/// How many comments and spaces are passed to reach the next code, for the same reason.
const MOST_TOKENS_AHEAD: usize = 256;
/// The words that carry a statement on after an indented body.
const CLAUSES: [&str; 4] = ["elif", "else", "except", "finally"];

/// Reads from the start of a line up to a prompt or the end, and returns where it stopped.
pub(super) fn read(reading: &mut Reading<'_>, from: usize) -> usize {
    let text = reading.text;
    let mut walk = Walk {
        reading,
        code: None,
        printed: None,
        depth: 0,
        sound_until: 0,
        nested_until: 0,
        vain_searches: 0,
    };
    let mut at = from;
    while at < text.len() {
        let line = at..line_end(text, at);
        if walk.is_prompted(line.clone()) {
            // What stands before a first prompt is as often a banner as it is code, and after a
            // shell's prompt it is the command that starts the interpreter.
            walk.code.take_if(|code| text[code.span.clone()].starts_with("$ "));
            walk.finish(Check::MayRun);
            return at;
        }
        at = walk.shown_result(line.clone()).unwrap_or_else(|| walk.line(line)) + 1;
    }
    walk.finish(Check::MustRun);
    text.len()
}

struct Walk<'a, 'b> {
    reading: &'a mut Reading<'b>,
    /// The code that no expectation has claimed yet.
    code: Option<Code>,
    /// The `;>` lines after that code, and where the last of them ends.
    printed: Option<(Written, usize)>,
    depth: usize,
    /// Everything that opens before here is known to close.
    sound_until: usize,
    /// Where the brackets close that the latest nested marker stands in.
    nested_until: usize,
    vain_searches: usize,
}

struct Code {
    span: Span,
    /// Where the last expression starts, and how far its line is indented.
    expression: usize,
    indent: usize,
    /// Whether that expression has come to an indented body, which a `:` opens.
    in_body: bool,
}

impl Walk<'_, '_> {
    fn is_prompted(&self, line: Span) -> bool {
        let line = &self.reading.text[line];
        let continues = |code: &Code| line.len() - line.trim_start().len() > code.indent;
        self.depth == 0
            && transcript::after_prompt(line, self.reading.language).is_some()
            && !self.code.as_ref().is_some_and(continues)
    }

    /// Takes lines that show the result of the code above them, and returns where they end.
    fn shown_result(&mut self, line: Span) -> Option<usize> {
        let code = self.code.as_ref().filter(|_| self.depth == 0 && self.printed.is_none())?;
        let expectation =
            result_comment::shown_below(self.reading, code.expression..code.span.end, line.start)?;
        Some(self.expect(expectation))
    }

    /// Reads a line, and any later ones that its tokens reach into. Returns where the last ends.
    fn line(&mut self, mut line: Span) -> usize {
        let Reading { text, language, .. } = *self.reading;
        let mut indent = Some(0);
        let mut tokens = language.lexer.tokens_from(&text[..line.end], line.start);
        while let Some(mut token) = tokens.next() {
            if token.kind == Kind::Unclosed {
                let Some(whole) = self.close(&token) else {
                    return self.broken_line(line, &token, indent);
                };
                token = whole;
                line = token.span.end..line_end(text, token.span.end);
                tokens = language.lexer.tokens_from(&text[..line.end], line.start);
            }
            match token.kind {
                Kind::Space => indent = indent.map(|_| token.span.end - line.start),
                Kind::BlockComment => {}
                Kind::LineComment => return self.comment(token.span, indent.is_none()),
                Kind::Symbol => {
                    if let Some(marker) = self.marker_at(&token) {
                        return self.marker(&marker);
                    }
                    near_miss::in_code(self.reading, token.span.start..line.end);
                    self.code(&token, indent.take());
                }
                _ => self.code(&token, indent.take()),
            }
        }
        line.end
    }

    /// Takes a token of code, with the indentation before it if it is the first on its line.
    #[inline]
    fn code(&mut self, token: &Token, indent: Option<usize>) {
        if self.printed.is_some() {
            self.finish(Check::AnyValue);
        }
        let start = token.span.start;
        let code = self.code.get_or_insert(Code {
            span: start..start,
            expression: start,
            indent: indent.unwrap_or(0),
            in_body: false,
        });
        if let Some(indent) = indent.filter(|_| self.depth == 0) {
            let text = self.reading.text;
            if indent > code.indent {
                code.in_body |= text[..code.span.end].ends_with(':');
            } else if text.as_bytes()[start] != b'.' {
                (code.expression, code.indent, code.in_body) = (start, indent, false);
            }
        }
        code.span.end = token.span.end;
        self.depth = token.kind.depth_after(self.depth);
    }

    fn marker_at(&self, token: &Token) -> Option<Marker> {
        let Reading { text, language, .. } = *self.reading;
        let may_be = token.kind == Kind::LineComment || text.as_bytes()[token.span.start] == b';';
        may_be.then(|| marker::at(text, token.span.start, &language.syntax))?
    }

    /// Whether a marker comes before any more code, and so claims the code so far.
    fn marker_follows(&self, from: usize) -> bool {
        let Reading { text, language, .. } = *self.reading;
        let mut ahead = language.lexer.tokens_from(text, from).take(MOST_TOKENS_AHEAD);
        let next = ahead.find(|token| token.kind.is_code() || self.marker_at(token).is_some());
        next.is_some_and(|token| self.marker_at(&token).is_some())
    }

    fn comment(&mut self, comment: Span, trails_code: bool) -> usize {
        let Reading { text, language, .. } = *self.reading;
        let line = &text[..comment.end];
        if let Some(marker) = marker::at(line, comment.start, &language.syntax) {
            return self.marker(&marker);
        }
        if let Some(marker) = marker::search(line, comment.start, &language.syntax).next() {
            let before = marker::after_comment_token(
                &text[comment.start..marker.span.start],
                &language.syntax,
            );
            if trails_code || before.is_some_and(|words| words.trim().is_empty()) {
                return self.marker(&marker);
            }
            near_miss::commented_out(self.reading, marker.span);
        } else if let Some(code) = &self.code
            && !near_miss::in_code(self.reading, comment.clone())
            && let Some(expectation) = result_comment::read(
                self.reading,
                code.expression..code.span.end,
                comment.clone(),
                self.depth,
            )
            && (self.depth == 0 || !self.closes(comment.end))
            && !(matches!(expectation.check, Check::Remark(_) | Check::Blank(_))
                && self.marker_follows(comment.end))
        {
            return self.expect(expectation);
        }
        comment.end
    }

    fn marker(&mut self, marker: &Marker) -> usize {
        let text = self.reading.text;
        if self.code.is_none() {
            let end = line_end(text, marker.span.end);
            let check = Check::Malformed("no code stands before this marker in its block".into());
            self.reading.step(
                String::new(),
                super::trim(text, marker.span.start..end),
                check,
                None,
            );
            return end;
        }
        if self.is_nested(marker) {
            let Expectation { check, end } = value::after_marker(self.reading, marker);
            let code = super::trim(text, line_start(text, self.code_end())..self.code_end());
            self.reading.skip_next("its marker stands in the middle of a statement");
            self.reading.step(text[code.clone()].to_owned(), code.start..end, check, None);
            return line_end(text, end);
        }
        if marker.sign != Sign::Printed {
            let expectation = value::after_marker(self.reading, marker);
            return self.expect(expectation);
        }
        let part = value::printed_line(text, marker);
        let line = self.reading.written(part.clone());
        let all = match self.printed.take() {
            Some((above, _)) => Written {
                text: above.text + "\n" + &line.text,
                span: above.span.start..line.span.end,
            },
            None => line,
        };
        self.printed = Some((all, part.end));
        self.depth = 0;
        line_end(text, part.end)
    }

    fn code_end(&self) -> usize {
        self.code.as_ref().map_or(0, |code| code.span.end)
    }

    /// Whether the marker is a comment inside brackets that close later, as in a callback, or in an
    /// indented body that goes on. In a language with a reader, that is an example's own mistake.
    fn is_nested(&mut self, marker: &Marker) -> bool {
        let Reading { text, language, .. } = *self.reading;
        if language.reader.is_some() {
            return false;
        }
        let mut tokens = language.lexer.tokens_from(text, marker.span.start);
        if tokens.next().is_none_or(|token| token.kind != Kind::LineComment) {
            return false;
        }
        if self.depth == 0 {
            let body = self.code.as_ref().filter(|code| code.in_body);
            return body.is_some_and(|code| goes_on(text, tokens, code.indent));
        }
        if marker.span.start >= self.nested_until && self.vain_searches < MOST_VAIN_SEARCHES {
            let mut depth = self.depth;
            let closing = tokens.find(|token| {
                depth = token.kind.depth_after(depth);
                depth == 0
            });
            self.vain_searches += usize::from(closing.is_none());
            self.nested_until = closing.map_or(0, |token| token.span.end);
        }
        marker.span.start < self.nested_until
    }

    /// Ends the example at an expectation, and returns the end of its last line.
    fn expect(&mut self, Expectation { check, end }: Expectation) -> usize {
        let output = self.printed.take().map(|(lines, _)| lines);
        if let Some(Code { span, expression, .. }) = self.code.take() {
            self.reading.step(self.reading.text[span].to_owned(), expression..end, check, output);
        }
        self.depth = 0;
        let rest = end..line_end(self.reading.text, end);
        near_miss::in_remark(self.reading, rest.clone());
        rest.end
    }

    /// Ends the code so far: as an example if it has printed lines, and otherwise as `set_up`.
    fn finish(&mut self, set_up: Check) {
        if let Some((_, end)) = self.printed {
            self.expect(Expectation { check: Check::AnyValue, end });
        } else if let Some(Code { span, .. }) = self.code.take() {
            self.reading.step(self.reading.text[span.clone()].to_owned(), span, set_up, None);
        }
    }

    /// The whole of a string or comment that is open at the end of its line, unless it was left
    /// open by mistake.
    fn close(&mut self, open: &Token) -> Option<Token> {
        let Reading { text, language, .. } = *self.reading;
        if self.vain_searches >= MOST_VAIN_SEARCHES {
            return None;
        }
        let whole = language.lexer.tokens_from(text, open.span.start).next()?;
        let is_single_line = whole == *open;
        (!is_single_line && (whole.kind == Kind::BlockComment || self.closes(open.span.start)))
            .then_some(whole)
    }

    /// Whether all that is open at a byte is closed before the next marker.
    fn closes(&mut self, from: usize) -> bool {
        let Reading { text, language, .. } = *self.reading;
        if from < self.sound_until || self.vain_searches >= MOST_VAIN_SEARCHES {
            return from < self.sound_until;
        }
        let (mut depth, mut end) = (self.depth, from);
        for token in language.lexer.tokens_from(text, from) {
            let at_marker = self.marker_at(&token).is_some();
            let source = &text[token.span.clone()];
            if depth == 0 && (at_marker || token.kind == Kind::Space && source.contains('\n')) {
                break;
            }
            // A quote with a word or group right after it opens a string; it only seems to close this one.
            let inside_out = token.kind == Kind::String
                && source.contains('\n')
                && text[token.span.end..]
                    .starts_with(|c: char| c.is_alphanumeric() || "([{".contains(c));
            if at_marker || inside_out || token.kind == Kind::Unclosed {
                depth += 1;
                break;
            }
            (depth, end) = (token.kind.depth_after(depth), token.span.end);
        }
        if depth == 0 {
            self.sound_until = end;
        } else {
            self.vain_searches += 1;
        }
        depth == 0
    }

    /// Reads a line whose quotes do not pair up, so that only its looks show where its code ends.
    fn broken_line(&mut self, line: Span, open: &Token, indent: Option<usize>) -> usize {
        let Reading { text, language, .. } = *self.reading;
        let syntax = &language.syntax;
        let source = &text[line.clone()];
        let marker = marker::search(&text[..line.end], line.start, syntax).last();
        let comment = syntax
            .line_comments
            .iter()
            .filter_map(|token| source.rfind(&format!(" {token} ")))
            .max();
        let annotation = marker.map(|it| it.span.start).or(comment.map(|at| line.start + at + 1));
        self.code(open, indent);
        let (Some(start), Some(code)) = (annotation, &mut self.code) else { return line.end };
        code.span.end = text[..start].trim_end().len().max(code.span.start);
        self.comment(start..line.end, true)
    }
}

/// Whether the next code belongs to a statement whose first line is indented so far.
fn goes_on(text: &str, tokens: Tokens<'_>, indent: usize) -> bool {
    tokens.take(MOST_TOKENS_AHEAD).find(|token| token.kind.is_code()).is_some_and(|next| {
        next.span.start - line_start(text, next.span.start) > indent
            || CLAUSES.contains(&&text[next.span])
    })
}
