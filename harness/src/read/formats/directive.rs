//! The comments in which a document tells semeq how to run its next block, such as `semeq: skip`.

use std::sync::LazyLock;

use regex::Regex;

use crate::model::{Attributes, Notice, Span};

/// What directives have said of the next block.
#[derive(Default)]
pub(super) struct Directives {
    attributes: Attributes,
    /// Where the last of them is.
    place: Option<Span>,
}

impl Directives {
    /// Takes in the text of a comment, without its delimiters, if it is addressed to semeq.
    pub fn read(&mut self, comment: &str, place: Span, notices: &mut Vec<Notice>) {
        static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"(?s)^\s*(?i-u:semeq)(?:\s*:(.*)|[\s-]+(?:skip|ignore|isolate|setup)\s*)$")
                .expect("the pattern is valid")
        });
        static CONDITION: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"(?s)^[\s,]*(?:(?:setup|isolate)[\s,]+)*(skip\s+if\s+(\S.*))")
                .expect("the pattern is valid")
        });
        let Some(found) = DIRECTIVE.captures(comment) else { return };
        let mut said = found.get(1).map_or("", |words| words.as_str());
        let condition = CONDITION.captures(said).and_then(|found| found.get(1).zip(found.get(2)));
        if let Some((clause, code)) = condition {
            self.attributes.skip_if = Some(code.as_str().trim_end().to_owned());
            said = &said[..clause.start()];
        }
        // Words after a sound one are the writer's reason for it.
        let known = words(said).take_while(|word| set(&mut self.attributes, word)).count();
        if known > 0 || condition.is_some() {
            self.place = Some(place);
        } else {
            let message = "this directive is not understood: write `<!-- semeq: skip -->`, or `isolate` or `setup`";
            notices.push(Notice::warning(message, place));
        }
    }

    /// The attributes of a block that starts here.
    pub fn take(&mut self) -> Attributes {
        std::mem::take(self).attributes
    }

    /// A directive reaches no further than its section.
    pub fn end_section(&mut self, notices: &mut Vec<Notice>) {
        let message = "no code block follows this directive in its section";
        notices.extend(std::mem::take(self).place.map(|place| Notice::warning(message, place)));
    }
}

/// Sets the attribute that a word names, if it names one.
pub(super) fn set(attributes: &mut Attributes, word: &str) -> bool {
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

/// The bare words of `js,ignore title="a b"` or `{.js .ignore}`. Settings, `#names` and
/// `[titles]` are for other tools.
pub(super) fn words(info: &str) -> impl Iterator<Item = &str> {
    let mut closer = None;
    let separates = move |c: char| {
        match closer {
            None if matches!(c, '"' | '\'') => closer = Some(c),
            None if c == '[' => closer = Some(']'),
            Some(awaited) if awaited == c => closer = None,
            _ => {}
        }
        closer.is_none() && (c.is_whitespace() || matches!(c, ',' | '{' | '}'))
    };
    let words = info.split(separates).map(|word| word.trim_start_matches('.'));
    words.filter(|word| !word.is_empty() && !word.starts_with('#') && !word.contains('='))
}

/// The language in a tag such as `language-js`, `js:a.js`, `js[a.js]` or `python-repl`.
pub(super) fn language_of(tag: &str) -> &str {
    let tag = tag.split([':', '[']).next().unwrap_or(tag);
    let tag =
        ["language-", "lang-"].iter().find_map(|prefix| tag.strip_prefix(prefix)).unwrap_or(tag);
    ["-repl", "-console", "-session"]
        .iter()
        .find_map(|suffix| tag.strip_suffix(suffix))
        .unwrap_or(tag)
}
