//! Splits annotated code at its expectations: an example is all the code since the last of them.
//!
//! ```text
//! (= xs '(1 2))      ┐ the first example
//! (len xs)  ;= 2     ┘
//! (car xs)  ;= 1       the second
//! (= xs nil)           set-up
//! ```
//!
//! The code is tokenized a line at a time, so that a string or a bracket which one example leaves
//! open cannot swallow the examples after it.

mod marked_statement;
mod placement;

use self::marked_statement::Statement;
use super::lookahead::Lookahead;
use super::parser::{BlockParser, Comment, Expectation, Meaning};
use super::{marker, near_miss, rules};
use crate::language::{Kind, Token};
use crate::model::{Check, Excerpt, Origin, ProseComment, Rule, Span, Step, line_end, lines, trim};

/// What stands before a command, such as the one that starts an interpreter.
const COMMAND_PROMPT: &str = "$ ";

/// Reads from the start of a line up to a prompt or the end, and returns where it stopped.
pub(super) fn read(parser: &mut BlockParser<'_>, from: usize) -> usize {
    let text = parser.text;
    let ahead = Lookahead::new(text, parser.language);
    let mut splitter = Splitter {
        parser,
        ahead,
        code: None,
        printed: None,
        result_above: None,
        depth: 0,
        statement: Statement::default(),
    };
    let mut at = from;
    while at < text.len() {
        let line = at..line_end(text, at);
        if splitter.is_prompted(line.clone()) {
            // What stands before a first prompt is as often a banner or a command as it is code.
            splitter.code.take_if(|code| text[code.span.clone()].starts_with(COMMAND_PROMPT));
            splitter.finish(Check::OptionalSetup);
            return at;
        }
        at = splitter.result_below(line.clone()).unwrap_or_else(|| splitter.line(line)) + 1;
    }
    splitter.claim_statement();
    splitter.finish(Check::Setup);
    text.len()
}

struct Splitter<'a, 'b> {
    parser: &'a mut BlockParser<'b>,
    ahead: Lookahead<'b>,
    /// The code that no expectation has claimed yet.
    code: Option<Code>,
    /// The `;>` lines after that code, and where the last of them ends.
    printed: Option<(Excerpt, usize)>,
    /// A claim about the next statement, with the byte at which its comment starts.
    result_above: Option<(usize, &'static Rule, Expectation)>,
    /// How many brackets are open.
    depth: usize,
    statement: Statement,
}

struct Code {
    span: Span,
    /// Where the last expression starts.
    expression: usize,
    /// How far that expression's first line is indented.
    indent: usize,
    /// Whether that expression has come to an indented body.
    in_body: bool,
}

impl Code {
    fn expression(&self) -> Span {
        self.expression..self.span.end
    }
}

impl Splitter<'_, '_> {
    fn is_prompted(&self, line: Span) -> bool {
        let line = &self.parser.text[line];
        let continues = |code: &Code| line.len() - line.trim_start().len() > code.indent;
        self.depth == 0
            && self.parser.language.after_prompt(line).is_some()
            && !self.code.as_ref().is_some_and(continues)
            && !(line.trim_start().starts_with('>') && self.has_open_angle_bracket())
    }

    /// Takes lines that show the result of the code right above them, and returns where they end.
    fn result_below(&mut self, line: Span) -> Option<usize> {
        let expression = self.code.as_ref()?.expression();
        let is_right_below = || line_end(self.parser.text, expression.end) + 1 == line.start;
        if self.depth > 0 || self.printed.is_some() || !is_right_below() {
            return None;
        }
        let (rule, expectation) = rules::below_code(self.parser, expression, line)?;
        Some(self.expect(expectation, rule, Origin::Stated))
    }

    /// Reads a line, and any later ones that its tokens reach into. Returns where the last ends.
    fn line(&mut self, mut line: Span) -> usize {
        let BlockParser { text, language, .. } = *self.parser;
        // The line's indentation, until its first token of code is read.
        let mut indent = Some(0);
        let mut tokens = language.lexer.tokens_from(&text[..line.end], line.start);
        while let Some(mut token) = tokens.next() {
            if token.kind == Kind::Unclosed {
                let Some(whole) = self.ahead.search_whole_token(&token, self.depth) else {
                    return self.broken_line(line, &token, indent);
                };
                token = whole;
                line = token.span.end..line_end(text, token.span.end);
                tokens = language.lexer.tokens_from(&text[..line.end], line.start);
            }
            let rest = token.span.start..line.end;
            match token.kind {
                Kind::Space => indent = indent.map(|_| token.span.end - line.start),
                Kind::BlockComment => self.block_comment(token.span, indent.is_none()),
                Kind::LineComment => return self.comment(rest, indent.is_none()),
                Kind::Symbol if marker::starts_at(text, &token, language) => {
                    return self.comment(rest, indent.is_none());
                }
                Kind::Symbol => {
                    near_miss::in_code(self.parser, rest);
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
        self.follow_statement(token, indent);
        let start = token.span.start;
        let starts_statement = |code: &Code| {
            indent.is_some_and(|indent| indent <= code.indent)
                && !continues_chain(&self.parser.text[start..])
        };
        if indent.is_some()
            && self.depth == 0
            && self.parser.inference().is_some()
            && self.code.as_ref().is_some_and(starts_statement)
        {
            self.claim_statement();
        }
        let code = self.code.get_or_insert(Code {
            span: start..start,
            expression: start,
            indent: indent.unwrap_or(0),
            in_body: false,
        });
        if let (Some(indent), 0) = (indent, self.depth) {
            let BlockParser { text, language, .. } = *self.parser;
            if indent > code.indent {
                let bodies = language.profile.indented_bodies;
                code.in_body |=
                    bodies.is_some_and(|rule| text[..code.span.end].ends_with(rule.opener));
            } else if text.as_bytes()[start] != b'.' {
                *code = Code { span: code.span.clone(), expression: start, indent, in_body: false };
            }
        }
        code.span.end = token.span.end;
        self.depth = token.kind.depth_after(self.depth);
    }

    /// Reads a comment, and returns where the last line ends that it accounts for.
    fn comment(&mut self, span: Span, trails_code: bool) -> usize {
        self.read_marks(span.clone(), trails_code);
        let end = self.claim_or_prose(span.clone(), trails_code);
        // A result may go on over later lines, which may have marks too.
        lines(&self.parser.text[..end], span.end + 1).for_each(|line| self.read_marks(line, false));
        end
    }

    fn claim_or_prose(&mut self, span: Span, trails_code: bool) -> usize {
        if self.result_above.is_some()
            && !trails_code
            && self.depth == 0
            && !self.ahead.marker_follows(span.start)
        {
            self.claim_statement();
        }
        let comment = self.comment_at(span, false, trails_code);
        let (rule, meaning) = rules::comment(self.parser, &comment);
        if let (Some(code), true) =
            (&mut self.code, trails_code && self.parser.language.profile.guessed_comments)
        {
            // It may be no comment at all, so the engine is given it, as far as any marker.
            let end = match meaning {
                Meaning::Marker(marker, _) | Meaning::PrintedLine(marker, _) => marker,
                _ => comment.span.end,
            };
            code.span.end = self.parser.text[..end].trim_end().len();
        }
        match meaning {
            Meaning::Inferred(claim) => self.inferred(&comment, rule, claim),
            Meaning::Above(expectation) => {
                self.claim_statement();
                self.result_above = Some((comment.span.start, rule, expectation));
                comment.span.end
            }
            Meaning::OfVariable(name, claim) => self.variable_claim(&comment, rule, name, claim),
            Meaning::Marker(marker, _) | Meaning::PrintedLine(marker, _) if self.code.is_none() => {
                self.orphan(marker)
            }
            Meaning::Marker(marker, expectation) if self.is_inside_statement(marker) => {
                self.inner_marker(expectation)
            }
            Meaning::PrintedLine(marker, line) if self.is_inside_statement(marker) => {
                let (end, check) = (line.end, Check::Value(self.parser.written(line)));
                self.skip_inner(Expectation { check, end }, rule, Origin::Stated)
            }
            Meaning::PrintedLine(_, line) => self.printed_line(line),
            Meaning::Unmarked(expectation) if self.code_goes_on(&comment, &expectation) => {
                self.prose(&comment, &rules::NO_MARKER)
            }
            Meaning::Marker(_, expectation) | Meaning::Unmarked(expectation) => {
                self.expect(expectation, rule, Origin::Stated)
            }
            Meaning::Prose => self.prose(&comment, rule),
        }
    }

    /// Reads a block comment. One that code follows on its line is a part of that code.
    fn block_comment(&mut self, span: Span, trails_code: bool) {
        let text = self.parser.text;
        if !text[span.clone()].contains('\n') {
            self.read_marks(span.clone(), trails_code);
        }
        if text[span.end..line_end(text, span.end)].trim().is_empty() {
            let comment = self.comment_at(span, true, trails_code);
            match rules::comment(self.parser, &comment) {
                (rule, Meaning::Inferred(claim)) => self.inferred(&comment, rule, claim),
                (rule, _) => self.prose(&comment, rule),
            };
        }
    }

    fn comment_at(&self, span: Span, is_block: bool, trails_code: bool) -> Comment {
        let expression = self.code.as_ref().map(Code::expression);
        Comment { span, is_block, trails_code, expression, depth: self.depth }
    }

    /// Records that a comment is no claim, and returns where it ends.
    fn prose(&mut self, comment: &Comment, rule: &'static Rule) -> usize {
        let span = self.parser.listing.locate(comment.span.clone());
        self.parser.found.comments.push(ProseComment { span, rule });
        comment.span.end
    }

    /// Adds the step for some code, which may carry on a chain of calls from the step before.
    fn step(&mut self, code: Span, part: Span, check: Check, rule: &'static Rule) -> &mut Step {
        let code = &self.parser.text[code];
        let chained = self.parser.inference().is_some_and(|inference| inference.chains)
            && continues_chain(code)
            && !self.parser.found.steps.is_empty();
        let step = self.parser.step(code.to_owned(), part, check, rule);
        step.chained = chained;
        step
    }

    /// Whether a comment with no marker is prose, since its brackets close later, or since it is no
    /// literal and a marker follows to claim the code.
    fn code_goes_on(&mut self, comment: &Comment, expectation: &Expectation) -> bool {
        let is_weak = matches!(expectation.check, Check::Remark(_) | Check::Blank(_));
        self.depth > 0 && self.ahead.search_balance(comment.span.end, self.depth)
            || is_weak && self.ahead.marker_follows(comment.span.end)
    }

    /// Fails a marker that has no code before it.
    fn orphan(&mut self, marker: usize) -> usize {
        let text = self.parser.text;
        let end = line_end(text, marker);
        let check = Check::Malformed("no code stands before this marker in its block".into());
        self.parser.step(String::new(), trim(text, marker..end), check, &rules::MARKER);
        end
    }

    fn printed_line(&mut self, part: Span) -> usize {
        let line = self.parser.written(part.clone());
        let all = match self.printed.take() {
            Some((above, _)) => Excerpt {
                text: above.text + "\n" + &line.text,
                span: above.span.start..line.span.end,
            },
            None => line,
        };
        self.printed = Some((all, part.end));
        self.depth = 0;
        line_end(self.parser.text, part.end)
    }

    /// Ends the example at an expectation, and returns the end of its last line.
    fn expect(
        &mut self,
        Expectation { check, end }: Expectation,
        rule: &'static Rule,
        origin: Origin,
    ) -> usize {
        let output = self.printed.take().map(|(lines, _)| Box::new(lines));
        self.result_above = None;
        if let Some(Code { span, expression, .. }) = self.code.take() {
            let step = self.step(span, expression..end, check, rule);
            (step.output, step.origin) = (output, origin);
        }
        self.depth = 0;
        let rest = end..line_end(self.parser.text, end);
        near_miss::in_remark(self.parser, rest.clone());
        rest.end
    }

    /// Ends the code so far: as an example if it has printed lines, and otherwise as `set_up`.
    fn finish(&mut self, set_up: Check) {
        if let Some((_, end)) = self.printed {
            let expectation = Expectation { check: Check::AnyValue, end };
            self.expect(expectation, &rules::MARKER, Origin::Stated);
        } else if let Some(Code { span, .. }) = self.code.take() {
            self.step(span.clone(), span, set_up, &rules::SET_UP);
        }
    }

    /// Reads a line whose quotes do not pair up, so that only its looks show where its code ends.
    fn broken_line(&mut self, line: Span, open: &Token, indent: Option<usize>) -> usize {
        let BlockParser { text, language, .. } = *self.parser;
        let source = &text[line.clone()];
        let marker = marker::search(&text[..line.end], line.start, language).last();
        let tokens = language.lexical.line_comments.iter();
        let comment = tokens.filter_map(|token| source.rfind(&format!(" {token} "))).max();
        let annotation =
            marker.map(|marker| marker.span.start).or(comment.map(|at| line.start + at + 1));
        self.code(open, indent);
        let (Some(start), Some(code)) = (annotation, &mut self.code) else { return line.end };
        code.span.end = text[..start].trim_end().len().max(code.span.start);
        self.comment(start..line.end, true)
    }
}

/// Whether code starts as `.sort()` or `?.sort()` does.
fn continues_chain(code: &str) -> bool {
    let after_dot = code.trim_start_matches(['?', '&']).strip_prefix('.');
    after_dot.is_some_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() || "_$".contains(c)))
}
