//! Reads what a fence or a `<!-- semeq: … -->` comment says about a block.

use regex::regex;

use crate::model::{CodeBlock, Form, Listing, Notice, Span, Tag};
use crate::read::formats::directive::{Directives, language_of, set, words};

const NAMES: [&str; 5] = ["skip", "ignore", "no_run", "isolate", "setup"];

/// What stands before the language in MyST, as in `{code-block} python`.
const MYST_DIRECTIVES: [&str; 4] = ["code", "code-block", "code-cell", "sourcecode"];

/// Takes a block's tag and attributes from what follows its fence.
pub(in crate::read::formats) fn read_info_string<'a>(info: &'a str, block: &mut CodeBlock<'a>) {
    let Form::Delimited { header: span } = block.form.clone() else { return };
    let mut others = words(info).filter(|word| !set(&mut block.attributes, word));
    let name = others.find(|word| !MYST_DIRECTIVES.contains(word)).map(language_of);
    let warning = |word| {
        let message =
            format!("`{word}` is not a known attribute; did you mean `{}`?", meant_by(word)?);
        Some(Notice::warning(message, span.clone()))
    };
    let warnings = others.filter_map(warning).collect();
    block.tag = name.filter(|name| !name.is_empty()).map(|name| Tag { name, span, warnings });
}

/// Applies the directives in a piece of HTML. A comment around hidden set-up has no `-->` here.
pub(super) fn read_directives(
    directives: &mut Directives,
    source: &Listing<'_>,
    html: Span,
    notices: &mut Vec<Notice>,
) {
    let text = &source.text()[html.clone()];
    if !text.as_bytes().windows(5).any(|word| word.eq_ignore_ascii_case(b"semeq")) {
        return;
    }
    let comment = regex!(r"(?s)(?:<!--|\{/\*)(\s*(?i-u:semeq).*?)(?:-->|\*/\}|\z)");
    for found in comment.captures_iter(text) {
        let span = html.start + found.get_match().start()..html.start + found.get_match().end();
        directives.read(&found[1], source.locate(span), notices);
    }
}

/// The attribute that an unknown word is probably a misspelling of.
fn meant_by(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase();
    NAMES.into_iter().find(|name| {
        let typos = if name.len() > 5 { 2 } else { 1 };
        word.len() < 2 * name.len()
            && (word.starts_with(&name[..4]) || strsim::osa_distance(&word, name) <= typos)
    })
}
