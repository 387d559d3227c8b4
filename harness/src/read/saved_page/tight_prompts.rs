//! Puts a space between a prompt and the code that touches it, as in `>'(a b)`.

use crate::language::Language;
use crate::model::{Listing, Span, lines};

/// The listing with a space after each prompt, or `None` unless it opens with one that lacks it.
///
/// Only a language with a reader can tell such a line from a quotation or from data.
pub(super) fn repair<'a>(listing: &Listing<'a>, language: &Language) -> Option<Listing<'a>> {
    let text = listing.text();
    let first = text.trim_start().lines().next()?;
    let (prompt, code) = split(first, language)?;
    let is_code = || language.lexer.is_open(code) || language.parses(code);
    if !language.can_be_read() || !is_code() {
        return None;
    }
    let gap = |line: Span| {
        let (other, code) = split(text[line.clone()].trim_start(), language)?;
        (other == prompt).then_some((line.end - code.len()..line.end - code.len(), " "))
    };
    Some(listing.edited(lines(text, 0).filter_map(gap)))
}

/// Whether a block is a transcript only after [`repair`].
pub(crate) fn has_only_tight_prompts(listing: &Listing<'_>, language: &Language) -> bool {
    repair(listing, language).is_some()
        && listing.text().lines().all(|line| language.after_prompt(line).is_none())
}

/// A line's prompt and the code that touches it. `>=` and `>>` are operators.
fn split<'l, 't>(line: &'t str, language: &'l Language) -> Option<(&'l str, &'t str)> {
    language.profile.prompts.iter().filter(|prompt| prompt.ends_with('>')).find_map(|prompt| {
        let code = line.strip_prefix(prompt.as_str())?;
        let touches = code.starts_with(|c: char| !c.is_whitespace() && !matches!(c, '=' | '>'));
        touches.then_some((prompt.as_str(), code))
    })
}
