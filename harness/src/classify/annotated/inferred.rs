//! Decides which statement an inferred claim is about, if it is about any.

use super::{Code, Cutter, continues_chain};
use crate::classify::reading::{Comment, Expectation, Meaning};
use crate::classify::table;
use crate::model::{Origin, Span, line_end, line_start};

/// The signs that cannot end a statement, and those that cannot start one.
const UNFINISHED: [char; 9] = [',', '=', '+', '*', '&', '|', '\\', '.', ':'];
const CONTINUING: [&str; 6] = ["? ", ": ", "&& ", "|| ", "+ ", "?? "];

impl Cutter<'_, '_> {
    pub(super) fn block_comment(&mut self, span: Span, trails_code: bool) {
        let text = self.reading.text;
        let ends_line = text[span.end..line_end(text, span.end)].trim().is_empty();
        let comment = Comment {
            span,
            trails_code,
            expression: self.code.as_ref().map(Code::expression),
            depth: self.depth,
        };
        if ends_line
            && let Some(Meaning::Inferred(origin, expectation)) =
                table::in_block_comment(self.reading, &comment)
        {
            self.inferred(&comment, origin, expectation);
        }
    }

    /// Takes an inferred claim if it follows a complete top-level statement. Inside a statement, a
    /// result beside a call is counted as skipped, and anything else is prose.
    pub(super) fn inferred(
        &mut self,
        comment: &Comment,
        origin: Origin,
        expectation: Expectation,
    ) -> usize {
        let (text, start) = (self.reading.text, comment.span.start);
        let Some(code) = self
            .code
            .as_ref()
            .filter(|_| self.printed.is_none() && !self.ahead.marker_follows(comment.span.end))
        else {
            return comment.span.end;
        };
        let source = &text[code.span.clone()];
        let is_in_body = code.in_body
            && (comment.trails_code
                || start - line_start(text, start) > code.indent
                || self.ahead.body_goes_on(start, code.indent));
        let next = self.ahead.next_code(line_end(text, expectation.end));
        let goes_on = source.ends_with(UNFINISHED) && !source.ends_with("++")
            || CONTINUING.iter().any(|sign| next.starts_with(sign))
            || continues_chain(next) && origin != Origin::Inferred;
        let end = if self.depth == 0 && !is_in_body && !goes_on {
            self.expect(expectation)
        } else if origin == Origin::Inferred
            && source.ends_with([')', ';'])
            && comment.trails_code
            && !goes_on
        {
            self.skip_inner(expectation)
        } else {
            return comment.span.end;
        };
        self.set_origin(origin);
        end
    }

    /// Ends the code so far if its last statement is a claim by itself.
    pub(super) fn claim_statement(&mut self) {
        let statement = self.code.as_ref().filter(|_| self.printed.is_none()).map(Code::expression);
        let is_below = |(start, _): &mut (usize, Expectation)| {
            statement.as_ref().is_some_and(|code| *start < code.start)
        };
        if let Some((start, Expectation { check, .. })) = self.announced.take_if(is_below)
            && let Some(Code { span, .. }) = self.code.take()
        {
            self.step(span.clone(), start..span.end, check, None);
            self.set_origin(Origin::Inferred);
        } else if let Some(expectation) =
            statement.and_then(|statement| table::in_statement(self.reading, statement))
        {
            self.expect(expectation);
            self.set_origin(Origin::Inferred);
        }
    }

    pub(super) fn set_origin(&mut self, origin: Origin) {
        if let Some(step) = self.reading.found.steps.last_mut() {
            step.origin = origin;
        }
    }
}
