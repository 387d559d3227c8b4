//! Tells what a MyST directive holds: code, reStructuredText, or more Markdown.
//!
//! ````text
//! ```{code-block} python
//! :caption: Sums
//! ````

use super::attributes::read_marks;
use super::fence;
use crate::language::Language;
use crate::model::{Attributes, CodeBlock, Listing, Notice, Span, is_among};
use crate::read::formats::directive::{set, words};
use crate::read::formats::sphinx::Directive;
use crate::read::text::margin_length;

/// The names under which Markdown is only shown.
const QUOTATIONS: [&str; 4] = ["markdown", "md", "verbatim", "raw"];

pub(super) enum Content<'a> {
    Code(Directive<'a>),
    Rst,
    Markdown,
}

/// The directive that an info string such as `{name} argument` opens.
pub(super) fn directive(text: &str, info: Span) -> Option<Directive<'_>> {
    let (name, argument) = text[info.clone()].trim().strip_prefix('{')?.split_once('}')?;
    let is_name = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | ':'));
    is_name.then_some(Directive { name, argument: argument.trim(), header: info })
}

/// What a fenced block holds, if it is a directive that may have examples.
pub(super) fn content<'a>(
    text: &'a str,
    info: Span,
    body: &str,
    languages: &[Language],
) -> Option<Content<'a>> {
    let directive = directive(text, info)?;
    if directive.holds_code() {
        return Some(Content::Code(directive));
    }
    if directive.name == "eval-rst" {
        return Some(Content::Rst);
    }
    let is_code = is_among(&QUOTATIONS, directive.name)
        || languages.iter().any(|language| language.is_called(directive.name));
    let is_fence = |line: &str| fence::opening(&line[margin_length(line)..]).is_some();
    (!is_code && body.lines().any(is_fence)).then_some(Content::Markdown)
}

/// The block of a directive that holds code. As after any fence, attributes may follow a language.
pub(super) fn block<'a>(
    directive: &Directive<'a>,
    body: &Listing<'a>,
    mut attributes: Attributes,
    notices: &mut Vec<Notice>,
) -> CodeBlock<'a> {
    if !directive.is_test() {
        for word in words(directive.argument) {
            set(&mut attributes, word);
        }
    }
    let mut block = directive.block(body, 0..body.text().len(), attributes, notices);
    if !directive.is_test() {
        notices.extend(read_marks(directive.argument, &mut block, &directive.header));
    }
    block
}
