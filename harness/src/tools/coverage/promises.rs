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

/// How many bytes before a verb may deny it.
const DENIAL_REACH: usize = 64;
/// How many dotted parts an error's name may have.
const MOST_MODULES: usize = 16;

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

/// The names of errors that a text may show: each word, with and without the modules that a
/// traceback puts before it.
pub(super) fn names_in(text: &str) -> impl Iterator<Item = &str> {
    NAME.find_iter(text).flat_map(|word| {
        std::iter::successors(Some(word.as_str()), |name| Some(name.split_once('.')?.1))
            .take(MOST_MODULES)
    })
}

fn in_prose(prose: &str) -> impl Iterator<Item = (usize, &str)> {
    let sentences = FULL_STOP.split(prose).filter(|sentence| VERB.is_match(sentence));
    sentences.flat_map(in_sentence).map(|name| (name.as_ptr().addr() - prose.as_ptr().addr(), name))
}

fn in_sentence(sentence: &str) -> Vec<&str> {
    let verbs: Vec<usize> = VERB.find_iter(sentence).map(|verb| verb.start()).collect();
    let backticks: Vec<usize> = sentence.match_indices('`').map(|(at, _)| at).collect();
    let mut names = Vec::new();
    for found in PHRASES.iter().flat_map(|phrase| phrase.captures_iter(sentence)) {
        let Some(quoted) = found.get(1) else { continue };
        let count_before = |places: &[usize]| places.partition_point(|&at| at < quoted.start());
        let verb = verbs[..count_before(&verbs)].last().map_or(quoted.start(), |&verb| verb);
        let reach = sentence.floor_char_boundary(verb.saturating_sub(DENIAL_REACH));
        // A name starts a code span only after an even number of backticks.
        if count_before(&backticks).is_multiple_of(2) && !DENIED.is_match(&sentence[reach..verb]) {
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
    fn paragraphs_without_a_full_stop_each_promise_their_own() {
        let paragraph = |n| format!("f{n} raises `E{n}` when empty\n\ng never raises `F{n}`\n\n");
        let expected: Vec<String> = (0..3000).map(|n| format!("E{n}")).collect();
        assert_eq!(promised(&(0..3000).map(paragraph).collect::<String>()), expected);
    }

    #[test]
    fn other_prose_promises_nothing() {
        assert!(promised("`f` raises an error. A `Bad` error has a message.").is_empty());
        assert!(promised("It never raises a `Bad` error.").is_empty());
        assert!(promised("It raises the pitch; `a` is no error `b` here.").is_empty());
    }
}
