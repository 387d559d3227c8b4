//! Cuts a value in brackets into the spans of its items, for reports and updates.
//!
//! This needs only a language's tokens, so it also serves those whose values are not trees.

use crate::language::{Kind, Language};
use crate::model::Span;

/// A pair of brackets, with the two ways in which its content may be cut into items.
#[derive(Default)]
pub(crate) struct Group {
    pub opening: Span,
    /// Empty, and at the end of the text, if the group is not closed.
    pub closing: Span,
    pub has_commas: bool,
    by_commas: Items,
    by_spaces: Items,
}

#[derive(Default)]
struct Items {
    spans: Vec<Span>,
    /// Whether the next token belongs to the last item.
    is_open: bool,
}

impl Group {
    /// The last outermost group in a part of a text.
    pub fn last_in(text: &str, span: Span, language: &Language) -> Option<Self> {
        let (mut last, mut depth) = (None, 0);
        for token in language.lexer.tokens_from(&text[..span.end], span.start) {
            match (token.kind, depth, &mut last) {
                (Kind::Open, 0, _) => {
                    let closing = span.end..span.end;
                    last = Some(Self { opening: token.span, closing, ..Self::default() });
                }
                (_, 0, _) | (_, _, None) => {}
                (Kind::Close, 1, Some(group)) => group.closing = token.span,
                (_, 1, Some(group)) if &text[token.span.clone()] == "," => {
                    (group.has_commas, group.by_commas.is_open) = (true, false);
                }
                // `key: value` is one item.
                (Kind::Space, _, Some(group)) => {
                    group.by_spaces.is_open &= depth > 1 || text[..token.span.start].ends_with(':');
                }
                (_, _, Some(group)) => {
                    group.by_commas.add(token.span.clone());
                    group.by_spaces.add(token.span);
                }
            }
            depth = token.kind.depth_after(depth);
        }
        last
    }

    pub fn items(&self, by_commas: bool) -> &[Span] {
        if by_commas { &self.by_commas.spans } else { &self.by_spaces.spans }
    }
}

impl Items {
    fn add(&mut self, token: Span) {
        match self.spans.last_mut() {
            Some(last) if self.is_open => last.end = token.end,
            _ => self.spans.push(token),
        }
        self.is_open = true;
    }
}
