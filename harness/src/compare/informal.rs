//! Matchers for a Python transcript that was written for readers, and never for doctest.
//!
//! ```text
//! >>> list(range(99))
//! [0, 1, ...]                       an elision, with no option
//! >>> Point(1, 2)
//! Point(x=1,                        a value on several lines
//!       y=2)  # a remark
//! >>> object()
//! <object object at 0x7f3a10>       another address
//! >>> parse('{')
//! ParseError: unclosed ...          an error with no traceback, and without its module
//! ```

use std::sync::LazyLock;

use regex::{Regex, regex};

use super::{Case, Form, end_of_traceback, terminal};
use crate::classify::doctest::BLANK_LINE;
use crate::model::Check;
use crate::value::matches_with_gaps;

const ELISION: &str = "...";

impl<'a> Case<'a> {
    /// The lines below a prompt, if there are any.
    pub(super) fn informal(&self) -> Option<&'a str> {
        let Form::Doctest(shown) = self.form else { return None };
        matches!(self.step.check, Check::Transcript(_)).then_some(shown)
    }
}

pub(super) fn shows_value(case: &Case<'_>) -> bool {
    let Some((wanted, echo)) = case.informal().zip(case.value()) else { return false };
    let (language, output) = (case.comparer.language, &case.outcome.output);
    let got = evened(format!("{output}{echo}").lines());
    let comment = |line| language.after_comment_token(line)?.strip_prefix(' ');
    let uncommented = wanted.lines().filter(|line| comment(line).is_none());
    // A comment that states the result cannot be left out as a remark.
    let is_stated = terminal::commented(wanted, language).is_some_and(|(_, is_sure)| is_sure);
    let before_remark = |line| {
        let line = language.before_spaced_comment(line);
        regex!(r" #[A-Za-z]+,? [A-Za-z]").find(line).map_or(line, |remark| &line[..remark.start()])
    };
    let readings = [
        evened(wanted.lines()),
        evened(
            if is_stated {
                wanted.lines().collect()
            } else {
                Vec::from_iter(uncommented.map(before_remark))
            }
            .into_iter(),
        ),
        evened(wanted.lines().map(|line| comment(line).unwrap_or(line))),
    ];
    readings.iter().filter(|reading| *reading != ELISION).any(|reading| {
        matches_with_gaps(reading, ELISION, &got)
            || output.is_empty() && case.comparer.same(reading, &got)
    })
}

pub(super) fn shows_error(case: &Case<'_>) -> bool {
    let Some(shown) = case.informal() else { return false };
    case.names_error() || case.names_error_before_words() || has_wrapped_error(case, shown)
}

/// Whether a traceback ends in the error that was raised, with other line breaks in its message.
fn has_wrapped_error(case: &Case<'_>, shown: &str) -> bool {
    let words = |text: &str| evened(text.lines()).split_whitespace().collect::<Vec<_>>().join(" ");
    let wanted = end_of_traceback(shown).and_then(|error| error.split_once(':'));
    wanted.zip(case.raised()).is_some_and(|((name, message), raised)| {
        raised.has_name(name) && matches_with_gaps(&words(message), ELISION, &words(raised.message))
    })
}

/// Lines without what no reader can see or predict: white space at their ends, addresses, and
/// the name that a tool gives to an example's file.
pub(crate) fn evened<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    static ADDRESS: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(" at 0x[0-9a-fA-F]+").expect("the pattern is valid"));
    let lines = lines.map(str::trim_end).map(|line| if line == BLANK_LINE { "" } else { line });
    let text = lines.collect::<Vec<_>>().join("\n");
    let text = ADDRESS.replace_all(text.trim_end().trim_start_matches('\n'), " at 0x");
    let file =
        regex!(r"<(?:stdin|console|example(?: [0-9]+)?|(?:doctest |i?python-input-)[^<>\n]*)>");
    file.replace_all(&text, "<stdin>").into_owned()
}
