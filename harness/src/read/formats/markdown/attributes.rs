//! Reads what a fence or a `<!-- semeq: … -->` comment says about a block.

use std::sync::LazyLock;

use regex::Regex;

use crate::model::{Attributes, CodeBlock, Form, Notice, Span, Tag};

const NAMES: [&str; 5] = ["skip", "ignore", "no_run", "isolate", "setup"];

/// What stands before the language in MyST, as in `{code-block} python`.
const MYST_DIRECTIVES: [&str; 4] = ["code", "code-block", "code-cell", "sourcecode"];

/// Takes a block's tag and attributes from its fence.
pub(super) fn read_info_string<'a>(text: &'a str, block: &mut CodeBlock<'a>) {
    let Form::Delimited { header: span } = block.form.clone() else { return };
    let mut others = words(&text[span.clone()]).filter(|word| !set(&mut block.attributes, word));
    let name = others.find(|word| !MYST_DIRECTIVES.contains(word)).map(language_of);
    let warning = |word| {
        let message =
            format!("`{word}` is not a known attribute; did you mean `{}`?", meant_by(word)?);
        Some(Notice::warning(message, span.clone()))
    };
    let warnings = others.filter_map(warning).collect();
    block.tag = name.filter(|name| !name.is_empty()).map(|name| Tag { name, span, warnings });
}

/// Takes in the directives in a piece of HTML, and returns the place of the last that is sound.
pub(super) fn read_directives(
    attributes: &mut Attributes,
    text: &str,
    html: Span,
    notices: &mut Vec<Notice>,
) -> Option<Span> {
    static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(
                r"(?s)(?:<!--|\{/\*)\s*(?i-u:semeq)(?:\s*:(.*?)|[\s-]+(?:skip|ignore|isolate|setup)\s*)(?:-->|\*/\})",
            )
            .expect("the pattern is valid")
    });
    let source = &text[html.clone()];
    if !source.as_bytes().windows(5).any(|word| word.eq_ignore_ascii_case(b"semeq")) {
        return None;
    }
    let mut last = None;
    for found in DIRECTIVE.captures_iter(source) {
        let span = html.start + found.get_match().start()..html.start + found.get_match().end();
        let said = found.get(1).map_or("", |words| words.as_str());
        // Words after a sound one are the writer's reason for it.
        let known = words(said).take_while(|word| set(attributes, word)).count();
        if known > 0 {
            last = Some(span);
        } else {
            let message = "this directive is not understood: write `<!-- semeq: skip -->`, or `isolate` or `setup`";
            notices.push(Notice::warning(message, span));
        }
    }
    last
}

/// The attribute that an unknown word is probably a slip for.
fn meant_by(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase();
    NAMES.into_iter().find(|name| {
        let slips = if name.len() > 5 { 2 } else { 1 };
        word.len() < 2 * name.len()
            && (word.starts_with(&name[..4]) || strsim::osa_distance(&word, name) <= slips)
    })
}

/// Sets the attribute that a word names, if it names one.
fn set(attributes: &mut Attributes, word: &str) -> bool {
    let is = |name: &str| word.eq_ignore_ascii_case(name);
    let attribute = if ["skip", "ignore", "no_run", "no-run"].into_iter().any(is) {
        &mut attributes.skip
    } else if is("isolate") {
        &mut attributes.isolate
    } else if is("setup") {
        &mut attributes.setup
    } else {
        return false;
    };
    *attribute = true;
    true
}

/// The language in a tag such as `language-js`, `js:a.js`, `js[a.js]` or `python-repl`.
fn language_of(tag: &str) -> &str {
    let tag = tag.split([':', '[']).next().unwrap_or(tag);
    let tag =
        ["language-", "lang-"].iter().find_map(|prefix| tag.strip_prefix(prefix)).unwrap_or(tag);
    ["-repl", "-console", "-session"]
        .iter()
        .find_map(|suffix| tag.strip_suffix(suffix))
        .unwrap_or(tag)
}

/// The bare words of `js,ignore title="a b"` or `{.js .ignore}`. Settings and
/// `#names` are for other tools.
fn words(info: &str) -> impl Iterator<Item = &str> {
    let mut quote = None;
    let separates = move |c: char| {
        match quote {
            None if matches!(c, '"' | '\'') => quote = Some(c),
            Some(open) if open == c => quote = None,
            _ => {}
        }
        quote.is_none() && (c.is_whitespace() || matches!(c, ',' | '{' | '}'))
    };
    let words = info.split(separates).map(|word| word.trim_start_matches('.'));
    words.filter(|word| !word.is_empty() && !word.starts_with('#') && !word.contains('='))
}
