//! doctest's options, as a comment, a block or a project turns them on and off.
//!
//! ```text
//! >>> list(range(20))  # doctest: +ELLIPSIS, -NORMALIZE_WHITESPACE
//! ```

use super::marks::code::is_unclear;
use crate::language::{Kind, Language};
use crate::model::Leniency;

/// doctest's own options, then pytest's, then semeq's. Those about reports have no effect on a verdict.
const KNOWN: [&str; 15] = [
    "DONT_ACCEPT_TRUE_FOR_1",
    "DONT_ACCEPT_BLANKLINE",
    "NORMALIZE_WHITESPACE",
    "ELLIPSIS",
    "SKIP",
    "IGNORE_EXCEPTION_DETAIL",
    "REPORT_UDIFF",
    "REPORT_CDIFF",
    "REPORT_NDIFF",
    "REPORT_ONLY_FIRST_FAILURE",
    "FAIL_FAST",
    "NUMBER",
    "ALLOW_UNICODE",
    "ALLOW_BYTES",
    "ALLOW_NO_MODULE",
];

/// The options of pytest-doctestplus and of xdoctest, which are known under inference.
const INFERRED: [&str; 6] = [
    "IGNORE_OUTPUT",
    "IGNORE_WANT",
    "NORMALIZE_REPR",
    "FLOAT_CMP",
    "IGNORE_WARNINGS",
    "SHOW_WARNINGS",
];

/// A switch for each known option in some code, such as `doctest.ELLIPSIS | doctest.SKIP`.
pub(crate) fn switches_named_in(code: &str) -> impl Iterator<Item = String> {
    let words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
    let known = words.filter(|word| KNOWN.contains(word) || INFERRED.contains(word));
    known.map(|word| format!("+{word}"))
}

/// The switches that apply to an example, such as `+ELLIPSIS`. The last for an option wins.
pub(crate) struct DoctestOptions<'a>(Vec<&'a str>);

impl<'a> From<&'a [String]> for DoctestOptions<'a> {
    fn from(switches: &'a [String]) -> Self {
        Self(switches.iter().map(String::as_str).collect())
    }
}

impl<'a> DoctestOptions<'a> {
    /// The switches of a block, and then those in the comments of an example's code.
    pub fn new(of_block: &'a [String], code: &'a str, language: &Language) -> Self {
        let Self(mut switches) = of_block.into();
        if code.contains("doctest:") {
            let comments =
                language.lexer.tokens(code).filter(|token| token.kind == Kind::LineComment);
            let lists =
                comments.filter_map(|token| Some(code[token.span].split_once("doctest:")?.1));
            let words = lists.flat_map(|list| list.split([',', ' ', '\t']));
            switches.extend(words.filter(|word| !word.is_empty()));
        }
        Self(switches)
    }

    pub fn has(&self, option: &str) -> bool {
        debug_assert!(KNOWN.contains(&option) || INFERRED.contains(&option));
        let last = self.0.iter().rfind(|switch| switch.get(1..) == Some(option));
        last.is_some_and(|switch| switch.starts_with('+'))
    }

    /// A warning for each switch that means nothing here. Under inference, those about skipping are
    /// marks, which have warnings of their own.
    pub fn warnings(&self, leniency: Leniency) -> impl Iterator<Item = String> {
        let is_known = move |switch: &&&str| {
            let name = switch.strip_prefix(['+', '-']);
            let is_mark =
                || is_unclear(name.unwrap_or(switch)) || name.is_none() && switch.ends_with(')');
            name.is_some_and(|name| KNOWN.contains(&name))
                || leniency == Leniency::Inferred
                    && (name.is_some_and(|name| INFERRED.contains(&name)) || is_mark())
        };
        self.0.iter().filter(move |switch| !is_known(switch)).map(|switch| {
            let name = switch.trim_start_matches(['+', '-']).to_uppercase();
            let meant = KNOWN.iter().find(|known| strsim::osa_distance(known, &name) <= 2);
            let advice =
                meant.map(|known| format!("; did you mean `+{known}`?")).unwrap_or_default();
            format!("`{switch}` is not a doctest option that semeq knows, so it is ignored{advice}")
        })
    }
}
