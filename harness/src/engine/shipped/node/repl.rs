//! Reads the notations of Node's prompt: error codes, `|` and `.exit`.

use crate::engine::shipped::rewrite::Rewrite;
use crate::language::{Kind, Language, ShownError};
use crate::model::{Listing, lines, trim};

/// Reads an error whose name has a code or a kind after it, as in `TypeError [ERR_INVALID_URL]: …`.
pub(super) fn titled_error(text: &str) -> Option<ShownError<'_>> {
    let text =
        ["Uncaught", "throws"].iter().find_map(|lead| text.strip_prefix(lead)).unwrap_or(text);
    let line = text.trim_start_matches([':', ' ', '\n']).lines().next()?;
    let (name, message) = line.split_once(": ").unwrap_or((line, ""));
    let (class, code) = name.strip_suffix(']')?.split_once(" [")?;
    let is_word = |word: &str| word.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_code = code.starts_with("ERR_") || code.ends_with("Error");
    (is_word(class) && is_word(code) && is_code).then_some(ShownError { name, message })
}

/// Drops `.exit`, and replaces Node 24's continuation prompt `|` with `...`. Inside a template
/// literal, a `|` is a prompt only if the line that opened the literal had one too.
pub(super) fn normalize<'a>(listing: &Listing<'a>, language: &Language) -> Option<Listing<'a>> {
    /// Bounds the time, since the whole entry is scanned again after each line.
    const MAX_BYTES: usize = 1 << 14;
    let text = listing.text();
    let mut rewrite = Rewrite::new(listing);
    let mut typed = String::new();
    let ends_in_template = |code: &str| {
        language.lexer.tokens(code).last().is_some_and(|token| token.kind == Kind::Unclosed)
    };
    for line in lines(text, 0).map(|line| trim(text, line)) {
        let source = &text[line.clone()];
        if let Some(more) = source.strip_prefix('|')
            && typed.len() < MAX_BYTES
            && language.lexer.is_open(&typed)
            && (typed.contains('\n') || !ends_in_template(&typed))
        {
            rewrite.replace(line.start..line.start + 1, "...");
            typed.extend(["\n", more]);
            continue;
        }
        typed.clear();
        typed.extend(source.strip_prefix("> "));
        if typed == ".exit" {
            rewrite.replace(line.start + 1..line.end, "");
        }
    }
    rewrite.finish()
}
