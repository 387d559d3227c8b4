//! The rules that make prose of a comment.

use regex::regex;

use super::Candidate;
use crate::classify::parser::{BlockParser, Comment, Meaning};
use crate::language::Language;
use crate::model::is_among;

const PRAGMAS: &str = "semeq: eslint prettier- @ noqa nosec type: rubocop: TODO FIXME doctest: \
    xdoctest: pragma: pylint: pyright: mypy: ruff: fmt: isort:";
/// The words after which an error is one that the code might raise, and not one that it does.
const CONDITIONS: [&str; 9] =
    ["if", "when", "unless", "on", "for", "otherwise", "instead", "in", "or"];

pub(in crate::classify) fn is_pragma(candidate: &Candidate<'_, '_>) -> bool {
    let words = &candidate.parser.text[candidate.context.words.clone()];
    PRAGMAS.split(' ').any(|pragma| words.starts_with(pragma))
}

pub(in crate::classify) fn is_for_site(candidate: &Candidate<'_, '_>) -> bool {
    is_site_comment(
        &candidate.parser.text[candidate.context.words.clone()],
        candidate.parser.language,
    )
}

/// Whether a comment's text is an annotation, a highlight or the bound of an excerpt.
pub(super) fn is_site_comment(words: &str, language: &Language) -> bool {
    let pattern = regex!(
        r"(?x)^(?: \([0-9]+\)!? | (?:<[0-9]+>\ ?)+ | (?:\[!code\ [^\]]+\]\ ?)+ | \^[?|]
            | [a-z]+-next-line | highlight-(?:line|start|end) | -+cut[a-z-]*
            | -+8<-+\ \[.* | \[(?:START|END)\ .* | ANCHOR(?:_END)?:.* | \#(?:end)?region\b.* )$"
    );
    let signs = ["highlight-", "-next-line", "ANCHOR"];
    let may_be = words.starts_with(['(', '<', '[', '^', '-', '#'])
        || signs.iter().any(|it| words.contains(it));
    // In a Lisp, `(1)` is a list.
    let is_list = words.ends_with(')') && language.profile.literals.parentheses == Some("");
    may_be && !is_list && pattern.is_match(words)
}

/// Whether the words before any colon or quote have a condition.
pub(super) fn has_condition(text: &str) -> bool {
    let words = text.split([':', '"', '\'']).next().unwrap_or_default();
    words.split_whitespace().any(|word| is_among(&CONDITIONS, word))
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
