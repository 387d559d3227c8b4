//! Markers in the middle of a statement, where the code cannot be cut.

use super::Cutter;
use crate::classify::displaced;
use crate::classify::reading::{Expectation, Reading};
use crate::language::Kind;
use crate::model::{Check, Origin, line_end, line_start, trim};

impl Cutter<'_, '_> {
    /// Whether a marker is a comment inside brackets that close later, as in a callback, or in an
    /// indented body that goes on.
    pub(super) fn is_inside_statement(&mut self, marker: usize) -> bool {
        let Reading { text, language, .. } = *self.reading;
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

    /// Takes a marker inside a statement for all that the statement prints, if it may be that.
    pub(super) fn inner_marker(&mut self, expectation: Expectation) -> usize {
        let code_end = self.code.as_ref().map_or(0, |code| code.span.end);
        let end = displaced::end_after_print(self.reading, code_end, expectation.end, self.depth);
        let (Some(end), Some(code), Check::Value(_)) = (end, &mut self.code, &expectation.check)
        else {
            return self.skip_inner(expectation);
        };
        code.span.end = end;
        // It is placed at its print, and not at the top of the statement.
        code.expression =
            trim(self.reading.text, line_start(self.reading.text, code_end)..code_end).start;
        self.expect(expectation);
        self.set_origin(Origin::Nested);
        line_end(self.reading.text, end)
    }

    /// Counts a marker inside a statement as skipped. The statement goes on.
    pub(super) fn skip_inner(&mut self, Expectation { check, end }: Expectation) -> usize {
        let text = self.reading.text;
        let code_end = self.code.as_ref().map_or(0, |code| code.span.end);
        let code = trim(text, line_start(text, code_end)..code_end);
        self.reading.skip_next("its marker stands in the middle of a statement");
        self.reading.step(text[code.clone()].to_owned(), code.start..end, check, None);
        line_end(text, end)
    }
}
