//! The rules that make prose of a comment.

use super::Candidate;
use crate::classify::parser::{BlockParser, Comment, Meaning};
use crate::model::is_among;

const PRAGMAS: [&str; 10] =
    ["semeq:", "eslint", "prettier-", "@", "noqa", "nosec", "type:", "rubocop:", "TODO", "FIXME"];
/// The words after which an error is one that the code might raise, and not one that it does.
const CONDITIONS: [&str; 9] =
    ["if", "when", "unless", "on", "for", "otherwise", "instead", "in", "or"];

pub(in crate::classify) fn is_pragma(candidate: &Candidate<'_, '_>) -> bool {
    let words = &candidate.parser.text[candidate.context.words.clone()];
    PRAGMAS.iter().any(|pragma| words.starts_with(pragma))
}

/// As in `throws TypeError if it is empty`.
pub(in crate::classify) fn is_conditional_error(candidate: &Candidate<'_, '_>) -> bool {
    let Some(words) = candidate.adjacent_text() else { return false };
    let is_verb_and_name = |start: &str| {
        let error = candidate.parser.language.claimed_error(start, |_| false);
        error.is_some_and(|error| error.message.is_empty() && error.name != start)
            && !start.ends_with(':')
    };
    words.match_indices(' ').take(3).any(|(at, _)| {
        let next = words[at..].split_whitespace().next().unwrap_or_default();
        is_among(&CONDITIONS, next) && is_verb_and_name(&words[..at])
    })
}

pub(in crate::classify) fn is_distant(candidate: &Candidate<'_, '_>) -> bool {
    candidate.context.gap > 0
}

pub(in crate::classify) fn has_no_statement(
    _: &mut BlockParser<'_>,
    comment: &Comment,
) -> Option<Meaning> {
    comment.expression.is_none().then_some(Meaning::Prose)
}
