//! Matchers for a Python transcript that shows more than a prompt echoes, or shows it elsewhere.
//! Each restates the transcript or the outcome, and has the table compare them again.
//!
//! ```text
//! >>> total = 2 + 3        >>> total > 1        >>> {}.get(1)        >>> log.warning("late")
//! 5                        # Output: True       None                 late
//! ```

use regex::regex;

use super::{Case, Comparison, doctest};
use crate::classify::after_label;
use crate::classify::doctest_options::DoctestOptions;
use crate::language::{Kind, Language};
use crate::model::{Answer, Check, Excerpt, Facts, Outcome, ResultKind, Step};

impl<'a> Case<'a> {
    /// The lines below the prompt, and the facts of its outcome.
    fn prompt(&self) -> Option<(&'a str, &'a Facts)> {
        self.informal().zip(self.outcome.facts.as_deref())
    }

    /// Whether the step would pass with other lines below its prompt, and a changed outcome.
    fn passes_as(&self, shown: &str, change: impl FnOnce(&mut Outcome, &mut Facts)) -> bool {
        let check = Check::Transcript(Excerpt { text: shown.to_owned(), span: 0..0 });
        let mut outcome = self.outcome.clone();
        let mut facts = outcome.facts.take().unwrap_or_default();
        change(&mut outcome, &mut facts);
        outcome.facts = Some(facts);
        self.comparer.compare(&Step { check, ..self.step.clone() }, &outcome).1 == Comparison::Pass
    }
}

/// The marks are those of scipy-doctest, beside the code or in the result.
pub(super) fn may_vary(case: &Case<'_>) -> bool {
    let Some((shown, _)) = case.informal().zip(case.value()) else { return false };
    let (code, lexer) = (&case.step.code, &case.comparer.language.lexer);
    let has_mark = |text: &str| {
        let mark = || regex!(r"(?m)(?:^|\s)# ?(?:may vary|(?:[Rr]andom|uninitialized) *$)");
        text.contains('#') && mark().is_match(text)
    };
    let comments = || lexer.tokens(code).filter(|token| token.kind == Kind::LineComment);
    has_mark(shown) || code.contains('#') && comments().any(|token| has_mark(&code[token.span]))
}

/// The lines may also be about something else, such as a warning, since a prompt echoes no assignment.
pub(super) fn shows_assigned(case: &Case<'_>) -> bool {
    let Some((shown, Facts { assigned: true, .. })) = case.prompt() else { return false };
    case.passes_as(shown, |_, facts| facts.assigned = false)
        || case.passes_as(shown, |outcome, facts| {
            outcome.answer = Answer::Value(String::new());
            (facts.assigned, facts.tree, facts.text) = (false, None, None);
        })
}

pub(super) fn shows_none(case: &Case<'_>) -> bool {
    let Some((shown, Facts { result: ResultKind::None, .. })) = case.prompt() else { return false };
    shown.contains("None")
        && case.passes_as(shown, |outcome, facts| {
            (outcome.answer, facts.result) = (Answer::Value("None".into()), ResultKind::Value);
        })
}

pub(super) fn shows_as_xdoctest(case: &Case<'_>) -> bool {
    let Some(((shown, facts), value)) = case.prompt().zip(case.value()) else { return false };
    let Case { comparer, step, outcome, .. } = *case;
    let options = DoctestOptions::new(comparer.options, &step.code, comparer.language);
    options.has("NORMALIZE_REPR")
        && [Some(value), facts.text.as_deref(), Some(&outcome.output)]
            .into_iter()
            .flatten()
            .any(|part| !part.is_empty() && doctest::shows(shown, part, &options))
}

pub(super) fn shows_comment(case: &Case<'_>) -> bool {
    let result = case.informal().and_then(|shown| commented(shown, case.comparer.language));
    // Taking off one comment token after another would have no bound.
    result.is_some_and(|(it, _)| {
        !it.is_empty() && !it.starts_with('#') && case.passes_as(&it, |_, _| {})
    })
}

/// The text of lines that are all comments, without a label or a reason, and whether it is sure to be a result.
pub(crate) fn commented(shown: &str, language: &Language) -> Option<(String, bool)> {
    let words =
        |line| language.after_comment_token(line).map(|it| it.strip_prefix(' ').unwrap_or(it));
    let text = shown.lines().map(words).collect::<Option<Vec<_>>>()?.join("\n");
    let (result, is_sure) = after_label(&text).unwrap_or((&text, false));
    let result = result.split(" because ").next().unwrap_or(result);
    Some((result.to_owned(), is_sure || language.spells_literal(result)))
}

/// The order of the two streams is not known, and neither is the place of a warning.
pub(super) fn shows_standard_error(case: &Case<'_>) -> bool {
    let Some((shown, facts)) = case.prompt().filter(|(_, it)| !it.error_output.is_empty()) else {
        return false;
    };
    let warning = regex!(r"(?m)^(?:\S.*:[0-9]+: )?([\w.]*Warning: .*)(?:\n  \S.*)?");
    let [shown, errors] = [shown, &facts.error_output].map(|it| warning.replace_all(it, "$1"));
    let output = &case.outcome.output;
    let passes = |shown: &str, output: String| {
        case.passes_as(shown, |outcome, facts| {
            outcome.output = output;
            facts.error_output.clear();
        })
    };
    // pytest-doctestplus shows warnings below the value.
    let above = shown.strip_suffix(errors.trim_end()).and_then(|it| it.strip_suffix('\n'));
    passes(&shown, format!("{errors}{output}"))
        || passes(&shown, format!("{output}{errors}"))
        || above.is_some_and(|above| passes(above, output.clone()))
}

/// As in xdoctest, the lines may start at any of the prompts above.
pub(super) fn shows_earlier_output(case: &Case<'_>) -> bool {
    let Some((shown, facts)) = case.prompt().filter(|(_, it)| !it.earlier_output.is_empty()) else {
        return false;
    };
    let earlier: Vec<&str> = facts.earlier_output.split_inclusive('\n').collect();
    let wanted = shown.lines().count().saturating_sub(case.outcome.transcript().lines().count());
    [0, earlier.len().saturating_sub(wanted)].into_iter().any(|start| {
        case.passes_as(shown, |outcome, facts| {
            outcome.output.insert_str(0, &earlier[start..].concat());
            facts.earlier_output.clear();
        })
    })
}
