//! Tells the definitions of a literate document from its other code without expectations.
//!
//! ```text
//! ends: (fn- xs ([] (hd xs) (last xs)))
//! ```

use crate::language::{Kind, Language};
use crate::model::{CodeBlock, Form};

/// Follows a document's definitions, one of which may be split over several blocks.
#[derive(Default)]
pub(super) struct LiterateSource {
    depth: usize,
    /// Whether the last block ended between a name and its value.
    after_name: bool,
}

impl LiterateSource {
    /// Takes a block that has no expectation, if it holds definitions.
    ///
    /// An indented block always does. A fenced one is as likely to be ordinary code, so it must
    /// start with a name and its sign, or carry on from the block before it.
    pub fn take(&mut self, block: &CodeBlock<'_>, language: &Language) -> bool {
        let (Some(sign), false) = (language.profile.definition_sign, block.quoted) else {
            return false;
        };
        let text = block.listing.text();
        let code = || language.lexer.tokens(text).filter(|token| token.kind.is_code());
        let starts_with_name = || {
            let Some(first) = code().next() else { return false };
            let tokens = language.lexer.tokens_from(text, first.span.start);
            let mut name = tokens
                .take_while(|token| matches!(token.kind, Kind::Word | Kind::Symbol | Kind::String));
            name.any(|token| &text[token.span] == sign)
        };
        let is_implied = block.form == Form::Indented && !block.attributes.setup;
        let holds_definitions =
            is_implied || self.depth > 0 || self.after_name || starts_with_name();
        if holds_definitions {
            for token in code() {
                self.depth = token.kind.depth_after(self.depth);
                self.after_name = &text[token.span] == sign;
            }
        }
        holds_definitions
    }
}
