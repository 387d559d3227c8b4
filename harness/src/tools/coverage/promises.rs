//! Finds the errors that prose promises, by the English around their names.

use std::sync::LazyLock;

use regex::Regex;

use crate::model::Document;

/// The end of a sentence. A blank line ends none: `Raises:` may stand a paragraph above the name.
static FULL_STOP: LazyLock<Regex> = LazyLock::new(|| pattern(r"[.!?]\s|\n#|\n\s*[-*|] "));
static VERB: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"\b([Rr]aise[sd]?|[Tt]hrow[sn]?|[Ss]ignals)\b"));
static DENIED: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"(\b(never|not|no|without|instead of|rather than)|n[’']t)\s+(an?\s+)?$")
});

/// The places of an error's name in a sentence with such a verb. Each has one group, the name.
static PHRASES: LazyLock<[Regex; 3]> = LazyLock::new(|| {
    const VERB: &str = r"\b(?:[Rr]aises?|[Tt]hrows?)";
    // Outside a code span, only what cannot be an English word is taken for a name.
    const BARE: &str = r"[A-Z][a-z]+[A-Z]\w*|[\^@][\w-]+|\w+(?:[-_]\w+)*[-_](?:error|exception)";
    [
        pattern(&format!(r"{VERB}\W?\s+(?:an?\s+|the\s+)?(`[^`\n]+`|{BARE})")),
        pattern(r"(`[^`\n]+`)\s+(?:error|exception|condition)\b"),
        pattern(r"(`[^`\n]+`)\s+(?:is|will be)\s+(?:raised|thrown)"),
    ]
});
/// The name within a code span such as `` `@(out-of-bounds: index)` ``.
static NAME: LazyLock<Regex> = LazyLock::new(|| pattern(r"\w+([-.]\w+)*"));

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the patterns are fixed and valid")
}

/// Each error that the prose names, after its byte offset, in order.
pub(super) fn find(document: &Document) -> Vec<(usize, &str)> {
    let mut code: Vec<_> = document.blocks.iter().map(|block| block.span.clone()).collect();
    code.push(document.text.len()..document.text.len());
    let (mut promises, mut start) = (Vec::new(), 0);
    for span in code {
        promises.extend(
            in_prose(&document.text[start..span.start.max(start)])
                .map(|(at, name)| (start + at, name)),
        );
        start = span.end.max(start);
    }
    promises.sort_unstable();
    promises.dedup();
    promises
}

/// Whether a text has an error's name as a whole word.
pub(super) fn is_named(name: &str, text: &str) -> bool {
    NAME.find_iter(text).any(|word| {
        // A traceback gives the name after its module's.
        word.as_str().strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    })
}

fn in_prose(prose: &str) -> impl Iterator<Item = (usize, &str)> {
    let sentences = FULL_STOP.split(prose).filter(|sentence| VERB.is_match(sentence));
    sentences.flat_map(in_sentence).map(|name| (name.as_ptr().addr() - prose.as_ptr().addr(), name))
}

fn in_sentence(sentence: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for found in PHRASES.iter().flat_map(|phrase| phrase.captures_iter(sentence)) {
        let Some(quoted) = found.get(1) else { continue };
        let before = &sentence[..quoted.start()];
        let verb = VERB.find_iter(before).last().map_or(before.len(), |verb| verb.start());
        // A name starts a code span only after an even number of backticks.
        if before.matches('`').count().is_multiple_of(2) && !DENIED.is_match(&before[..verb]) {
            names.extend(NAME.find(quoted.as_str()).map(|name| name.as_str()));
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    fn promised(prose: &str) -> Vec<String> {
        let document = Document::new(String::new(), String::new(), prose.to_owned());
        find(&document).into_iter().map(|(_, name)| name.to_owned()).collect()
    }

    #[test]
    fn an_error_is_found_in_each_phrasing() {
        let two = "`f` raises a `Bad` error for text, or a `Missing` error for nothing.";
        assert_eq!(promised(two), ["Bad", "Missing"]);
        assert_eq!(promised("Past the end, `@(too-far: i)`\n\nis raised."), ["too-far"]);
        assert_eq!(promised("Raises:\n\n^range-error\n\nfunction g"), ["range-error"]);
        assert_eq!(promised("It throws a TypeError on null."), ["TypeError"]);
    }

    #[test]
    fn other_prose_promises_nothing() {
        assert!(promised("`f` raises an error. A `Bad` error has a message.").is_empty());
        assert!(promised("It never raises a `Bad` error.").is_empty());
        assert!(promised("It raises the pitch; `a` is no error `b` here.").is_empty());
    }
}
