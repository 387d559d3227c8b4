//! The comments in which a document tells semeq how to run its next block, such as `semeq: skip`.

use regex::regex;

use crate::model::{Attributes, Notice, Span};

/// The attributes that directives have set for the next block.
#[derive(Default)]
pub(super) struct Directives {
    attributes: Attributes,
    /// Where the last of them is.
    place: Option<Span>,
}

impl Directives {
    /// Applies a comment, given without its delimiters, if it is a directive.
    pub fn read(&mut self, comment: &str, place: Span, notices: &mut Vec<Notice>) {
        let directive =
            regex!(r"(?s)^\s*(?i-u:semeq)(?:\s*:(.*)|[\s-]+(?:skip|ignore|isolate|setup)\s*)$");
        let Some(found) = directive.captures(comment) else { return };
        let mut said = found.get(1).map_or("", |words| words.as_str());
        let skip_if = regex!(r"(?s)^[\s,]*(?:(?:setup|isolate)[\s,]+)*(skip\s+if\s+(\S.*))");
        let condition = skip_if.captures(said).and_then(|found| found.get(1).zip(found.get(2)));
        if let Some((clause, code)) = condition {
            self.attributes.skip_if = Some(code.as_str().trim_end().to_owned());
            said = &said[..clause.start()];
        }
        // Words after the known ones are the writer's reason, as in `semeq: skip needs a server`.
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

    /// Warns of a directive that no block has followed, since it applies only within its section.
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
