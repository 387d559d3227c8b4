//! Sets the code of a transcript apart from prompts that touch it, as in `>'(a b)`.

use crate::language::Language;
use crate::model::{Listing, lines};

/// The listing with a space after each prompt, or `None` unless it opens with one that lacks it.
///
/// Only a language with a reader can tell such a line from a quotation or from data.
pub(super) fn mend<'a>(listing: &Listing<'a>, language: &Language) -> Option<Listing<'a>> {
    let text = listing.text();
    let first = text.trim_start().lines().next()?;
    let (prompt, code) = split(first, language)?;
    let is_code = || language.lexer.is_open(code) || language.parses(code);
    if !language.can_be_read() || !is_code() {
        return None;
    }
    let (mut mended, mut copied) = (listing.blank(), 0);
    for line in lines(text, 0) {
        let found = split(text[line.clone()].trim_start(), language);
        if let Some((_, code)) = found.filter(|&(other, _)| other == prompt) {
            let at = line.end - code.len();
            mended.append(listing, copied..at);
            mended.insert(" ", listing.locate(at..at).start);
            copied = at;
        }
    }
    mended.append(listing, copied..text.len());
    Some(mended)
}

/// Whether a block is a transcript only once it is mended.
pub(crate) fn has_only_tight_prompts(listing: &Listing<'_>, language: &Language) -> bool {
    mend(listing, language).is_some()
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
