//! Finds the statement that a claim is about, where that is not simply the code before it.

use super::{Code, Splitter, continues_chain};
use crate::classify::inferred::{equality, is_assertion, starts_with_call};
use crate::classify::parser::{
    BlockParser, Claim, Comment, Expectation, Placement, StatementClaim,
};
use crate::classify::{marker, rules};
use crate::language::Kind;
use crate::model::{Check, Origin, Rule, Span, line_end, line_start, lines, trim};

/// The signs that cannot end a statement, and those that cannot start one.
const UNFINISHED: [char; 9] = [',', '=', '+', '*', '&', '|', '\\', '.', ':'];
const CONTINUING: [&str; 6] = ["? ", ": ", "&& ", "|| ", "+ ", "?? "];
/// What starts a line that carries on a statement whose brackets have all closed.
const CLAUSES: [&str; 5] = [".", "else", "catch", "finally", "while"];
/// How many lines may close a statement after its marker.
const MOST_CLOSING_LINES: usize = 16;

impl Splitter<'_, '_> {
    /// Takes an inferred claim, and returns where the last line that it accounts for ends.
    pub(super) fn inferred(
        &mut self,
        comment: &Comment,
        rule: &'static Rule,
        claim: Claim,
    ) -> usize {
        // A bracket that never closes is a mistake, which must not swallow the claims after it.
        let is_enclosed =
            self.depth > 0 && self.ahead.search_closing_brackets(comment.span.start, self.depth);
        let Some(code) = &self.code else { return comment.span.end };
        let placement = self.placement(code, comment, &claim, is_enclosed);
        if let Some(rule) = rules::misplaced(&placement) {
            return self.prose(comment, rule);
        }
        let expectation = Expectation { check: Check::Value(claim.written), end: claim.end };
        if placement.is_nested {
            self.skip_inner(expectation, rule, claim.origin)
        } else {
            self.expect(expectation, rule, claim.origin)
        }
    }

    fn placement(
        &self,
        code: &Code,
        comment: &Comment,
        claim: &Claim,
        is_enclosed: bool,
    ) -> Placement {
        let BlockParser { text, language, .. } = *self.parser;
        let (source, start) = (&text[code.span.clone()], comment.span.start);
        let is_in_body = code.in_body
            && (comment.trails_code
                || start - line_start(text, start) > code.indent
                || self.ahead.body_goes_on(start, code.indent));
        let next = self.ahead.next_code(line_end(text, claim.end));
        let is_likely = claim.origin == Origin::Inferred;
        Placement {
            is_about_assertion: is_assertion(self.parser, code.expression())
                && language.claimed_error(&claim.written.text, |_| false).is_none()
                || !is_likely && equality::sides(self.parser, code.expression()).is_some(),
            has_marker: self.printed.is_some() || self.ahead.marker_follows(comment.span.end),
            goes_on: source.ends_with(UNFINISHED) && !source.ends_with("++")
                || CONTINUING.iter().any(|sign| next.starts_with(sign))
                || continues_chain(next) && !is_likely,
            is_nested: is_enclosed || is_in_body,
            ends_call: is_likely && comment.trails_code && source.ends_with([')', ';']),
        }
    }

    /// Ends the code so far, if its last statement has a result above it or is a claim by itself.
    pub(super) fn claim_statement(&mut self) {
        let code = self.code.as_ref().filter(|_| self.printed.is_none());
        let Some(statement) = code.map(Code::expression) else { return };
        if let Some((start, rule, Expectation { check, .. })) =
            self.result_above.take_if(|(start, ..)| *start < statement.start)
            && let Some(Code { span, .. }) = self.code.take()
        {
            let step = self.step(span.clone(), start..span.end, check, rule);
            step.origin = Origin::Inferred;
        } else if let Some((rule, claim)) = rules::statement(self.parser, statement.clone()) {
            let StatementClaim { expectation, code } = claim;
            self.expect(expectation, rule, Origin::Inferred);
            if let Some((code, step)) = code.zip(self.parser.found.steps.last_mut()) {
                step.code.replace_range(step.code.len() - statement.len().., &code);
            }
        }
    }

    /// Takes a comment's claim about a variable. The code above it becomes set-up.
    pub(super) fn variable_claim(
        &mut self,
        comment: &Comment,
        rule: &'static Rule,
        variable: Span,
        Expectation { check, end }: Expectation,
    ) -> usize {
        let text = self.parser.text;
        let next = self.ahead.next_code(line_end(text, end));
        if self.code.is_some() && self.ahead.marker_follows(line_end(text, end)) {
            return self.prose(comment, &rules::MARKER_FOLLOWS);
        }
        if self.code.as_ref().is_some_and(|code| text[code.span.clone()].ends_with(UNFINISHED))
            || continues_chain(next)
        {
            return self.prose(comment, &rules::UNFINISHED);
        }
        self.claim_statement();
        // The claim is shown with the statement above it, which has most likely made the value.
        let start = self.code.as_ref().map_or(variable.start, |code| code.expression);
        self.finish(Check::Setup);
        let step = self.parser.step(text[variable.clone()].into(), start..end, check, rule);
        step.origin = Origin::Inferred;
        line_end(text, end)
    }

    /// Whether a marker is a comment inside brackets that close later, as in a callback, or in an
    /// indented body that goes on.
    pub(super) fn is_inside_statement(&mut self, marker: usize) -> bool {
        let BlockParser { text, language, .. } = *self.parser;
        if !language.profile.markers_inside_statements {
            return false;
        }
        let token = language.lexer.tokens_from(text, marker).next();
        if token.is_none_or(|token| token.kind != Kind::LineComment) {
            return false;
        }
        if self.depth > 0 {
            return self.ahead.search_closing_brackets(marker, self.depth);
        }
        let code = self.code.as_ref();
        code.is_some_and(|code| code.in_body && self.ahead.body_goes_on(marker, code.indent))
    }

    /// Takes a marker inside a statement for all that the statement prints, or else skips it.
    pub(super) fn inner_marker(&mut self, expectation: Expectation) -> usize {
        let text = self.parser.text;
        let end = self.end_after_print(expectation.end);
        let (Some(end), Some(code), Check::Value(_)) = (end, &mut self.code, &expectation.check)
        else {
            return self.skip_inner(expectation, &rules::MARKER, Origin::Stated);
        };
        // The example is placed at its print, and not at the top of the statement.
        code.expression = trim(text, line_start(text, code.span.end)..code.span.end).start;
        code.span.end = end;
        self.expect(expectation, &rules::MARKER_IN_BODY, Origin::Nested);
        line_end(text, end)
    }

    /// Where the statement ends, if the code so far ends with a print, and the lines after its
    /// marker only close the brackets that are open.
    fn end_after_print(&self, marker_end: usize) -> Option<usize> {
        let BlockParser { text, language, .. } = *self.parser;
        let (prints, code_end) = (self.parser.inference()?.prints, self.code.as_ref()?.span.end);
        let last_line = text[line_start(text, code_end)..code_end].trim_start();
        let mut depth =
            Some(self.depth).filter(|&n| n > 0 && starts_with_call(last_line, prints))?;
        for line in lines(text, line_end(text, marker_end) + 1).take(MOST_CLOSING_LINES) {
            let line = trim(text, line);
            for (index, token) in language.lexer.tokens(&text[line.clone()]).enumerate() {
                if index == 0 && token.kind != Kind::Close || token.kind == Kind::LineComment {
                    return None;
                }
                depth = token.kind.depth_after(depth);
            }
            if depth == 0 {
                let next = text[line.end..].trim_start();
                let is_over = !CLAUSES.iter().any(|word| next.starts_with(word))
                    && marker::at(text, text.len() - next.len(), language).is_none();
                return is_over.then_some(line.end);
            }
        }
        None
    }

    /// Counts a result inside a statement as skipped. The statement goes on.
    pub(super) fn skip_inner(
        &mut self,
        Expectation { check, end }: Expectation,
        rule: &'static Rule,
        origin: Origin,
    ) -> usize {
        let text = self.parser.text;
        let code_end = self.code.as_ref().map_or(0, |code| code.span.end);
        let code = trim(text, line_start(text, code_end)..code_end);
        let reason = "its marker stands in the middle of a statement";
        self.parser.skip_next(&rules::INSIDE_STATEMENT, reason);
        self.parser.step(text[code.clone()].to_owned(), code.start..end, check, rule).origin =
            origin;
        line_end(text, end)
    }
}
