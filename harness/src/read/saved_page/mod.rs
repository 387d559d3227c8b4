//! The rules for pages that were saved from the web, and lost markup and line breaks on the way.
//!
//! Other stages call these functions, and have no such rules of their own.

mod blocks;
mod run_together;
mod spaces;
mod tight_prompts;

use std::borrow::Cow;

pub(crate) use blocks::restore_blocks;
pub(crate) use tight_prompts::has_only_tight_prompts;

use crate::language::{Kind, Language};
use crate::model::{CodeBlock, Document, Form, Listing, Span, lines};

/// A block's code with the spaces and line breaks that it had.
pub(crate) fn restored<'a, 'b>(
    block: &'b CodeBlock<'a>,
    language: &Language,
) -> Cow<'b, Listing<'a>> {
    // The output of a command is compared as it stands, and may start with anything.
    if language.profile.commands.is_some() {
        return Cow::Borrowed(&block.listing);
    }
    let listing =
        spaces::repair(&block.listing, language).map_or(Cow::Borrowed(&block.listing), Cow::Owned);
    match block.form {
        Form::Inline { may_be_prose } => {
            Cow::Owned(run_together::restore_lines(&listing, language, may_be_prose))
        }
        Form::Indented | Form::Delimited { .. } => {
            tight_prompts::repair(&listing, language).map_or(listing, Cow::Owned)
        }
    }
}

/// Whether a restored block could as well be a quotation. Such blocks count only if together they
/// clearly read as code.
pub(crate) fn may_be_prose(block: &CodeBlock<'_>) -> bool {
    block.form == Form::Inline { may_be_prose: true }
}

/// The value in a result whose lines were run together: `3` in `a b 3`, if `a\nb\n` was printed.
pub(crate) fn after_output_on_one_line<'a>(shown: &'a str, output: &str) -> Option<&'a str> {
    let mut rest = shown;
    for line in output.split_inclusive('\n') {
        let printed = line.trim();
        rest = rest.strip_prefix(printed)?;
        if line.ends_with('\n') {
            let next = rest.trim_start_matches([' ', '\t']);
            let is_set_off = next.is_empty() || next.len() < rest.len() || printed.is_empty();
            rest = is_set_off.then_some(next)?;
        }
    }
    Some(rest.trim())
}

/// The note on a failing one-line result whose code also printed something.
pub(crate) const READ_AS_RUN_TOGETHER: &str =
    "the expectation is one line, so it was read as the printed lines and the value run together";

/// A note for code that does not parse because a lost line break put its end in a comment.
pub(crate) fn lost_line_break(code: &str, language: &Language) -> Option<&'static str> {
    let (code, lexer) = (code.trim(), &language.lexer);
    let comment_hides_code = !code.contains('\n')
        && lexer.is_open(code)
        && lexer.tokens(code).any(|token| token.kind == Kind::LineComment);
    comment_hides_code.then_some("a comment runs to the end of the code's one line: the line break after it seems to have been lost")
}

/// A result's lines joined by spaces, for a transcript that stands within a line of prose.
pub(crate) fn on_one_line(shown: &str) -> String {
    shown.split('\n').map(str::trim).collect::<Vec<_>>().join(" ")
}

/// The offset and text of each signature that stands for a lost heading, as in `function take n`.
pub(crate) fn signatures(document: &Document) -> impl Iterator<Item = (usize, &str)> {
    let is_prose = |at: &usize| {
        let next = document.blocks.partition_point(|block| block.span.end <= *at);
        document.blocks.get(next).is_none_or(|block| !block.span.contains(at))
    };
    let signature = |line: Span| Some((line.start, document.text[line].strip_prefix("function ")?));
    lines(&document.text, 0).filter_map(signature).filter(move |(at, _)| is_prose(at))
}
