//! The comments in which a document tells semeq how to run its next block, such as `semeq: skip`.

use regex::regex;

use crate::classify::marks::prose::{self, Comment};
use crate::classify::marks::rules::UNCLEAR_MARK;
use crate::classify::marks::timeout;
use crate::model::{Attributes, Extent, Mark, Notice, Outline, Span};

/// The attributes that directives have set for the next block, and the document's skip marks.
#[derive(Default)]
pub(super) struct Directives {
    attributes: Attributes,
    /// Where the last of them is.
    place: Option<Span>,
    marks: Vec<Mark>,
}

impl Directives {
    /// Applies a comment, given without its delimiters, if it is a directive or a skip mark.
    pub fn read(&mut self, text: &str, place: Span, notices: &mut Vec<Notice>) {
        self.read_comment(&Comment { text, place, next: &|| Extent::NextBlock }, notices);
    }

    /// Likewise, and says whether it is one.
    pub fn read_comment(&mut self, comment: &Comment<'_>, notices: &mut Vec<Notice>) -> bool {
        let is_understood = self.set_attributes(comment.text, comment.place.clone(), notices);
        if is_understood == Some(true) {
            return true;
        }
        let count = self.marks.len();
        let is_mark = prose::read(comment, &mut self.marks, notices);
        let is_unclear = self.marks.get(count).is_some_and(|mark| *mark.rule == UNCLEAR_MARK);
        if is_understood.is_some() && (!is_mark || is_unclear) {
            let message = "this directive is not understood: write `<!-- semeq: skip -->`, or `isolate` or `setup`";
            notices.push(Notice::warning(message, comment.place.clone()));
        }
        is_mark || is_understood.is_some()
    }

    /// If a comment is addressed to semeq, says whether it has attributes for the next block.
    fn set_attributes(
        &mut self,
        comment: &str,
        place: Span,
        notices: &mut Vec<Notice>,
    ) -> Option<bool> {
        comment.trim_start().get(..5).filter(|name| name.eq_ignore_ascii_case("semeq"))?;
        let directive =
            regex!(r"(?s)^\s*(?i-u:semeq)(?:\s*:(.*)|[\s-]+(?:skip|ignore|isolate|setup)\s*)$");
        let found = directive.captures(comment)?;
        let mut said = found.get(1).map_or("", |words| words.as_str());
        let skip_if =
            regex!(r"(?s)^[\s,]*(?:(?:setup|isolate|timeout=\S+)[\s,]+)*(skip\s+if\s+(\S.*))");
        let condition = skip_if.captures(said).and_then(|found| found.get(1).zip(found.get(2)));
        if let Some((clause, code)) = condition {
            self.attributes.skip_if = Some(code.as_str().trim_end().to_owned());
            said = &said[..clause.start()];
        }
        // Words after the known ones are the writer's reason, as in `semeq: skip needs a server`.
        let known = words(said).take_while(|word| set(&mut self.attributes, word)).count();
        let limit = items(said).find_map(timeout);
        match &limit {
            Some(Ok(limit)) => self.attributes.timeout = Some(*limit),
            Some(Err(problem)) => notices.push(Notice::warning(problem, place.clone())),
            None => {}
        }
        let is_understood = known > 0 || condition.is_some() || limit.is_some();
        if is_understood {
            self.place = Some(place);
        }
        Some(is_understood)
    }

    /// The attributes that wait for the next block.
    pub fn pending(&self) -> &Attributes {
        &self.attributes
    }

    /// The attributes of a block that starts here.
    pub fn take(&mut self) -> Attributes {
        self.place = None;
        std::mem::take(&mut self.attributes)
    }

    /// Warns of a directive that no block has followed, since it applies only within its section.
    pub fn end_section(&mut self, notices: &mut Vec<Notice>) {
        let message = "no code block follows this directive in its section";
        notices.extend(self.place.take().map(|place| Notice::warning(message, place)));
        self.take();
    }

    /// Ends the document.
    pub fn finish(mut self, outline: &mut Outline<'_>) {
        self.end_section(&mut outline.notices);
        outline.marks.append(&mut self.marks);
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
    items(info).filter(|word| !word.starts_with('#') && !word.contains('='))
}

/// The words and the settings of an info string.
pub(super) fn items(info: &str) -> impl Iterator<Item = &str> {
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
    words.filter(|word| !word.is_empty())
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
