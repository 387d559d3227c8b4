//! Looks past a point in annotated code, to tell a construct that goes on from one left open by
//! mistake.
//!
//! ```text
//! (len "abc) ;= 3        a mistake: the example ends here, and fails alone
//! (len "two
//!       lines") ;= 15    a string that goes on
//! ```

use super::marker;
use crate::language::{Kind, Language, Token, Tokens};
use crate::model::line_start;

/// How often in a block a search may fail. Each can run to the block's end, so without a bound a
/// block of broken examples would take quadratic time.
const MOST_FAILED_SEARCHES: usize = 32;
/// How many comments and spaces are passed to reach the next code, for the same reason.
const MOST_TOKENS_AHEAD: usize = 256;

/// The searches in one block. It remembers their results, so that no text is searched twice.
pub(super) struct Lookahead<'a> {
    text: &'a str,
    language: &'a Language,
    /// All that opens before this byte closes before the next marker.
    balanced_until: usize,
    /// Where the outermost bracket closes that was last asked about.
    enclosed_until: usize,
    failed_searches: usize,
}

impl<'a> Lookahead<'a> {
    pub fn new(text: &'a str, language: &'a Language) -> Self {
        Self { text, language, balanced_until: 0, enclosed_until: 0, failed_searches: 0 }
    }

    /// Whether a marker comes before any more code.
    pub fn marker_follows(&self, from: usize) -> bool {
        let is_marker = |token: &Token| marker::starts_at(self.text, token, self.language);
        let mut ahead = self.tokens(from).take(MOST_TOKENS_AHEAD);
        ahead.find(|token| token.kind.is_code() || is_marker(token)).as_ref().is_some_and(is_marker)
    }

    /// The text from the next code on.
    pub fn next_code(&self, from: usize) -> &'a str {
        let next = self.tokens(from).take(MOST_TOKENS_AHEAD).find(|token| token.kind.is_code());
        next.map_or("", |token| &self.text[token.span.start..])
    }

    /// Whether the next code belongs to a statement whose first line is indented so far.
    pub fn body_goes_on(&self, from: usize, indent: usize) -> bool {
        let clauses =
            self.language.profile.indented_bodies.map_or(&[][..], |bodies| bodies.clauses);
        let next = self.tokens(from).take(MOST_TOKENS_AHEAD).find(|token| token.kind.is_code());
        next.is_some_and(|next| {
            next.span.start - line_start(self.text, next.span.start) > indent
                || clauses.contains(&&self.text[next.span])
        })
    }

    /// Searches for the ends of the `depth` brackets that are open at a byte, past any markers.
    pub fn search_closing_brackets(&mut self, from: usize, mut depth: usize) -> bool {
        if from >= self.enclosed_until && self.may_search() {
            let closing = self.tokens(from).find(|token| {
                depth = token.kind.depth_after(depth);
                depth == 0
            });
            self.failed_searches += usize::from(closing.is_none());
            self.enclosed_until = closing.map_or(0, |token| token.span.end);
        }
        from < self.enclosed_until
    }

    /// Searches for the whole of a string or comment that is open at the end of its line.
    pub fn search_whole_token(&mut self, open: &Token, depth: usize) -> Option<Token> {
        if !self.may_search() {
            return None;
        }
        let whole = self.tokens(open.span.start).next()?;
        let is_single_line = whole == *open;
        let goes_on = !is_single_line
            && (whole.kind == Kind::BlockComment || self.search_balance(open.span.start, depth));
        goes_on.then_some(whole)
    }

    /// Searches for a point, before the next marker, at which all that is open at a byte has closed.
    pub fn search_balance(&mut self, from: usize, depth: usize) -> bool {
        if from >= self.balanced_until && self.may_search() {
            match self.balance(from, depth) {
                Some(end) => {
                    self.balanced_until = end;
                    return true;
                }
                None => self.failed_searches += 1,
            }
        }
        from < self.balanced_until
    }

    fn balance(&self, from: usize, mut depth: usize) -> Option<usize> {
        let mut end = from;
        for token in self.tokens(from) {
            let is_marker = marker::starts_at(self.text, &token, self.language);
            let spans_lines = self.text[token.span.clone()].contains('\n');
            if depth == 0 && (is_marker || token.kind == Kind::Space && spans_lines) {
                break;
            }
            // A quote with a word or a group right after it opens a string; it only seems to close one.
            let opens_more = |next: char| next.is_alphanumeric() || "([{".contains(next);
            let is_inside_out = token.kind == Kind::String
                && spans_lines
                && self.text[token.span.end..].starts_with(opens_more);
            if is_marker || is_inside_out || token.kind == Kind::Unclosed {
                return None;
            }
            depth = token.kind.depth_after(depth);
            end = token.span.end;
        }
        (depth == 0).then_some(end)
    }

    fn may_search(&self) -> bool {
        self.failed_searches < MOST_FAILED_SEARCHES
    }

    fn tokens(&self, from: usize) -> Tokens<'a> {
        self.language.lexer.tokens_from(self.text, from)
    }
}
