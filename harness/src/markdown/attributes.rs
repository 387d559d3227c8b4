//! Reads what a fence or a `<!-- semeq: … -->` comment says about a block.

use std::sync::LazyLock;

use regex::Regex;

use crate::document::{Notice, Span};

/// How a block asks to be run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Attributes {
    pub skip: bool,
    pub isolate: bool,
    pub setup: bool,
}

const NAMES: [&str; 5] = ["skip", "ignore", "no_run", "isolate", "setup"];

/// What stands before the language in MyST, as in `{code-block} python`.
const MYST_DIRECTIVES: [&str; 4] = ["code", "code-block", "code-cell", "sourcecode"];

impl Attributes {
    /// Takes in a fence's info string, and returns its tag and the words that it did not know.
    pub fn read_info<'a>(&mut self, info: &'a str) -> (Option<&'a str>, Vec<&'a str>) {
        let mut unknown = words(info).filter(|word| !self.set(word));
        let tag = unknown.find(|word| !MYST_DIRECTIVES.contains(word)).map(language_of);
        (tag.filter(|tag| !tag.is_empty()), unknown.collect())
    }

    /// Takes in the directives in a piece of HTML, and returns the place of the last that is sound.
    pub(super) fn read_directives(
        &mut self,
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
        if !source.as_bytes().windows(5).any(|it| it.eq_ignore_ascii_case(b"semeq")) {
            return None;
        }
        let mut last = None;
        for found in DIRECTIVE.captures_iter(source) {
            let span = html.start + found.get_match().start()..html.start + found.get_match().end();
            let said = found.get(1).map_or("", |it| it.as_str());
            // Words after a sound one are the writer's reason for it.
            let known = words(said).take_while(|word| self.set(word)).count();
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
    pub fn meant_by(word: &str) -> Option<&'static str> {
        let word = word.to_ascii_lowercase();
        NAMES.into_iter().find(|name| {
            let slips = if name.len() > 5 { 2 } else { 1 };
            word.len() < 2 * name.len()
                && (word.starts_with(&name[..4]) || strsim::osa_distance(&word, name) <= slips)
        })
    }

    /// Sets the attribute that a word names, if it names one.
    fn set(&mut self, word: &str) -> bool {
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        let attribute = if ["skip", "ignore", "no_run", "no-run"].into_iter().any(is) {
            &mut self.skip
        } else if is("isolate") {
            &mut self.isolate
        } else if is("setup") {
            &mut self.setup
        } else {
            return false;
        };
        *attribute = true;
        true
    }
}

/// The language in a tag such as `language-js`, `js:a.js`, `js[a.js]` or `python-repl`.
fn language_of(tag: &str) -> &str {
    let tag = tag.split([':', '[']).next().unwrap_or(tag);
    let tag = ["language-", "lang-"].iter().find_map(|it| tag.strip_prefix(it)).unwrap_or(tag);
    ["-repl", "-console", "-session"].iter().find_map(|it| tag.strip_suffix(it)).unwrap_or(tag)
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
