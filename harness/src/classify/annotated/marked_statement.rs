//! Gives a statement with a skip mark steps of its own, so that the code around it still runs.

use super::{Splitter, continues_chain};
use crate::classify::marks::code::{self, Scope, Switch};
use crate::classify::parser::BlockParser;
use crate::classify::rules;
use crate::language::{Kind, Token};
use crate::model::{Check, Extent, Span, line_end, line_start, lines};

/// The words with which a line that is not indented carries on the statement above.
const CONTINUATIONS: [&str; 10] =
    ["else", "elif", "elsif", "except", "finally", "catch", "rescue", "ensure", "when", "end"];

/// The top-level statement that is being read, or the last one.
#[derive(Default)]
pub(super) struct Statement {
    /// It is empty before the first token.
    span: Span,
    indent: usize,
    /// Where the statement before it ends.
    previous_end: usize,
    /// Where the last of its lines starts that is not indented.
    last_line: usize,
    /// The indexes of the marks that cover it.
    marks: Vec<usize>,
    /// The indexes of the marks that cover the next statement.
    marks_of_next: Vec<usize>,
}

impl Splitter<'_, '_> {
    /// Takes a token of code, with the indentation before it if it is the first on its line.
    #[inline]
    pub(super) fn follow_statement(&mut self, token: &Token, indent: Option<usize>) {
        let start = token.span.start;
        if let Some(indent) = indent.filter(|_| self.depth == 0) {
            if self.starts_statement(start, indent) {
                if !self.statement.marks.is_empty() {
                    self.end_step();
                }
                let Statement { span, marks_of_next: marks, .. } =
                    std::mem::take(&mut self.statement);
                let (span, previous_end) = (start..start, span.end);
                self.statement =
                    Statement { span, indent, previous_end, marks, ..Statement::default() };
            }
            if indent <= self.statement.indent {
                self.statement.last_line = start;
            }
        }
        self.statement.span.end = token.span.end;
        for &index in &self.statement.marks {
            let span = self.parser.listing.locate(self.statement.span.clone());
            self.parser.found.marks[index].extent = Extent::Span(span);
        }
    }

    /// Whether the code at a byte, which is outside all brackets, starts a statement.
    fn starts_statement(&self, start: usize, indent: usize) -> bool {
        let (text, statement) = (self.parser.text, &self.statement);
        if statement.span.is_empty() {
            return true;
        }
        let (above, code) = (&text[statement.span.clone()], &text[start..]);
        let word = code.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or(code);
        let is_decorated = text[statement.last_line..].starts_with('@')
            && (code.starts_with('@') || ["def", "class", "async", "export"].contains(&word))
            && !text[statement.last_line..statement.span.end].contains(" = ");
        let is_unfinished = above.ends_with(['\\', ',', '.', '=', '&', '|'])
            || [" +", " -", "=>"].iter().any(|sign| above.ends_with(sign));
        let is_clause = CONTINUATIONS.contains(&word) && !code[word.len()..].starts_with(" = ");
        indent <= statement.indent
            && !(is_decorated || is_unfinished || is_clause || continues_chain(code))
    }

    /// Whether the statement has a `<` that is yet to be closed, as that of a list of types may be.
    pub(super) fn has_open_angle_bracket(&self) -> bool {
        let code = &self.parser.text[self.statement.span.clone()];
        let opens =
            code.match_indices('<').filter(|&(at, _)| !code[at + 1..].starts_with([' ', '=', '<']));
        self.code.is_some()
            && opens.count() + code.matches("=>").count() > code.matches('>').count()
    }

    /// Obeys any marks in a comment.
    pub(super) fn read_marks(&mut self, comment: Span, trails_code: bool) {
        let BlockParser { text, language, leniency, listing, .. } = *self.parser;
        let Some(found) = code::read(&text[comment.clone()], trails_code, language) else {
            return;
        };
        let is_for_statement = |it: &Switch| matches!(it, Switch::Off(_, _, Scope::Statement));
        let is_for_next = found.is_whole_comment
            && !trails_code
            && self.is_between_statements(&comment, found.list.iter().any(is_for_statement));
        let first = self.parser.found.marks.len();
        // A prompt's code is read without inference, and is one step in any case.
        let is_timeout = |switch: &Switch| matches!(switch, Switch::Timeout(_));
        if found.leniency > leniency || found.list.iter().all(is_timeout) {
            let statement = Extent::Span(listing.locate(self.statement.span.clone()));
            self.parser.switch(
                found,
                comment,
                if is_for_next { &Extent::NextExample } else { &statement },
            );
        } else if is_for_next {
            self.end_step();
            self.parser.switch(found, comment, &Extent::NextExample);
            let marks = &self.parser.found.marks;
            let waiting =
                (first..marks.len()).filter(|&at| marks[at].extent == Extent::NextExample);
            self.statement.marks_of_next.extend(waiting);
        } else {
            self.split_before_statement();
            let statement = listing.locate(self.statement.span.clone());
            self.parser.switch(found, comment, &Extent::Span(statement.clone()));
            for (index, mark) in self.parser.found.marks.iter_mut().enumerate().skip(first) {
                match (mark.is_open(), &mut mark.extent) {
                    (true, Extent::Span(region)) => region.start = statement.start,
                    _ => self.statement.marks.push(index),
                }
            }
        }
    }

    /// Whether a comment on a line of its own is no part of the statement above. One that skips a
    /// statement must also have code right below it, or else it is taken for the statement above.
    fn is_between_statements(&self, comment: &Span, is_for_statement: bool) -> bool {
        let BlockParser { text, language, .. } = *self.parser;
        let below = line_end(text, comment.end);
        let is_code = |line: &Span| {
            !text[line.clone()].trim().is_empty() && !self.parser.is_comment_line(line)
        };
        let is_above_code = lines(text, below + 1).next().is_some_and(|line| is_code(&line));
        let follows_blank = text[..line_start(text, comment.start)].ends_with("\n\n");
        let next = language.lexer.tokens_from(text, below).find(|token| token.kind.is_code());
        let starts = |Token { span, kind }: Token| {
            let indent = span.start - line_start(text, span.start);
            kind != Kind::Close && self.starts_statement(span.start, indent)
        };
        self.statement.span.is_empty()
            || self.depth == 0
                && next.is_none_or(starts)
                && (is_above_code || follows_blank || !is_for_statement)
    }

    fn end_step(&mut self) {
        self.claim_statement();
        self.finish(Check::Setup);
    }

    /// Makes set-up of the code that no expectation has claimed, as far as the current statement.
    fn split_before_statement(&mut self) {
        let Statement { ref span, previous_end, .. } = self.statement;
        let Some(code) = self.code.as_mut().filter(|code| code.span.start < span.start) else {
            return;
        };
        let before = code.span.start..previous_end;
        (code.span.start, code.expression) = (span.start, code.expression.max(span.start));
        self.step(before.clone(), before, Check::Setup, &rules::SET_UP);
    }
}
