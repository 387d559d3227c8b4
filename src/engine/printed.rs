//! Lets an expectation be about what code printed, where the code has no value of its own to show.

use semeq_harness::{Answer, Outcome, Request};

use super::language::Language;
use super::print::to_text;
use super::value::Value;

/// Puts what the last statement printed, which starts at the byte `earlier` of the output, in place
/// of the empty value of `outcome`: unless that value is expected, or the output has its own markers.
pub fn compare(
    language: &dyn Language,
    request: &Request<'_>,
    earlier: usize,
    outcome: &mut Outcome,
) {
    let (Some(expected), None) = (request.expected, request.expected_output) else { return };
    let start = if request.transcript { 0 } else { earlier };
    let Some(printed) = outcome.output[start..].strip_suffix('\n') else { return };
    let show = |value: &Value| to_text(value, language.style()).ok();
    let as_data = |text: &str| show(&language.literal(text).ok()?);
    // Text that is spelled otherwise than the value that it reads as was printed as a string.
    let data = as_data(printed).filter(|data| data == printed);
    if request.transcript {
        if data.is_some() && data == as_data(expected) {
            outcome.matches = Some(true);
        }
        return;
    }
    let first_word = expected.split([' ', ',']).next().unwrap_or_default();
    if language.literal(first_word).is_ok_and(|value| value.is_nil()) {
        return;
    }
    let data = data.filter(|_| !expected.starts_with(['"', '\'']));
    if let Some(shown) = data.or_else(|| show(&printed.into())) {
        outcome.matches = (printed == expected).then_some(true);
        outcome.answer = Answer::Value(shown);
    }
}
