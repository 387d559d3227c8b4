//! Finds the errors that prose promises, in phrases such as "raises a `KeyError`".

use regex::{Regex, regex};

use crate::model::Document;

/// How many bytes before a verb are searched for a word such as `never`.
const DENIAL_REACH: usize = 64;
/// How many dotted parts an error's name may have.
const MAX_MODULES: usize = 16;

/// The places of an error's name in a sentence about raising. Each has one group, the name.
fn phrases() -> [&'static Regex; 3] {
    [
        // Outside a code span, only what cannot be an English word is taken for a name.
        regex!(
            r"(?x) \b(?:[Rr]aises?|[Tt]hrows?)\W? \s+ (?:an?\s+|the\s+)?
            (`[^`\n]+` | [A-Z][a-z]+[A-Z]\w* | [\^@][\w-]+ | \w+(?:[-_]\w+)*[-_](?:error|exception))"
        ),
        regex!(r"(`[^`\n]+`)\s+(?:error|exception|condition)\b"),
        regex!(r"(`[^`\n]+`)\s+(?:is|will be)\s+(?:raised|thrown)"),
    ]
}

/// The name within a code span such as `` `@(out-of-bounds: index)` ``.
fn name_pattern() -> &'static Regex {
    regex!(r"\w+([-.]\w+)*")
}

/// Each error that the prose names, with its byte offset, in order.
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
    name_pattern().find_iter(text).flat_map(|word| {
        std::iter::successors(Some(word.as_str()), |name| Some(name.split_once('.')?.1))
            .take(MAX_MODULES)
    })
}

fn in_prose(prose: &str) -> impl Iterator<Item = (usize, &str)> {
    // A blank line ends no sentence: `Raises:` may stand a paragraph above the name.
    let sentences = regex!(r"[.!?]\s|\n#|\n\s*[-*|] ").split(prose);
    sentences.flat_map(in_sentence).map(|name| (name.as_ptr().addr() - prose.as_ptr().addr(), name))
}

fn in_sentence(sentence: &str) -> Vec<&str> {
    let verb = regex!(r"\b([Rr]aise[sd]?|[Tt]hrow[sn]?|[Ss]ignals)\b");
    let denial = regex!(r"(\b(never|not|no|without|instead of|rather than)|n[’']t)\s+(an?\s+)?$");
    let verbs: Vec<usize> = verb.find_iter(sentence).map(|verb| verb.start()).collect();
    if verbs.is_empty() {
        return Vec::new();
    }
    let backticks: Vec<usize> = sentence.match_indices('`').map(|(at, _)| at).collect();
    let mut names = Vec::new();
    for found in phrases().into_iter().flat_map(|phrase| phrase.captures_iter(sentence)) {
        let Some(quoted) = found.get(1) else { continue };
        let count_before = |places: &[usize]| places.partition_point(|&at| at < quoted.start());
        let verb = verbs[..count_before(&verbs)].last().map_or(quoted.start(), |&verb| verb);
        let reach = sentence.floor_char_boundary(verb.saturating_sub(DENIAL_REACH));
        // A name starts a code span only after an even number of backticks.
        if count_before(&backticks).is_multiple_of(2) && !denial.is_match(&sentence[reach..verb]) {
            names.extend(name_pattern().find(quoted.as_str()).map(|name| name.as_str()));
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
