//! Tells a comment that describes a result from one that shows it wrongly.

use similar::TextDiff;

use super::{Case, Excuse};
use crate::compare::{commented, printed_text};
use crate::model::{Check, Confidence, Mismatch, Origin, ResultKind, SkipReason, is_sentence};

/// How alike one word and a result must be, from 0 to 1, to have something in common.
const ALIKE: f32 = 0.6;
/// A longer result is not compared letter by letter.
const LONGEST_WORD: usize = 200;

/// A name that nothing binds, or a file that is absent, leaves no result that could confirm a word.
pub(super) fn stray_word(case: &Case<'_>) -> Option<Excuse> {
    let word = case.step.check.expected().filter(|_| case.step.origin == Origin::Word)?;
    let is_stray = match case.outcome.reported_error() {
        Some(error) => super::why_not_runnable(&error).is_some(),
        None => is_letters(word) && !is_related(word, result(case)?),
    };
    (is_stray && !case.word_matched).then_some(Excuse::Prose)
}

pub(super) fn description(case: &Case<'_>) -> Option<Excuse> {
    let reason = SkipReason::new("its comment is not the result, and reads as prose", "")
        .with_advice("write the result itself");
    (is_description(case) == Some(true) || is_remark_below_prompt(case) == Some(true))
        .then_some(Excuse::Unchecked(reason))
}

/// Whether all that a transcript shows is a comment, such as one that introduces the next prompt.
fn is_remark_below_prompt(case: &Case<'_>) -> Option<bool> {
    let Check::Transcript(shown) = &case.step.check else { return None };
    let (words, is_result) = commented(&shown.text, case.comparer.language)?;
    let result =
        result(case).filter(|it| case.comparer.language.after_comment_token(it).is_none())?;
    Some(!is_result && is_sentence(&words) && !is_related(&words, result))
}

fn is_description(case: &Case<'_>) -> Option<bool> {
    let (claim, result) = (case.claim()?, result(case)?);
    let facts = case.outcome.facts.as_ref()?;
    let is_text = facts.text.is_some() || printed_text(case.outcome).is_some();
    Some(match case.step.origin {
        // A neighbour that matches shows that the words in this block are results.
        Origin::Word if case.word_matched => is_letters(claim) && !is_text,
        Origin::Word => !is_related(claim, result),
        Origin::PrintedText => {
            is_sentence(claim) && !is_related(claim, result) || is_output_with_words(claim, result)
        }
        // Words may be the content of a string, and a function that has broken often gives nothing.
        origin => {
            origin.confidence() > Confidence::Tentative
                && case.mismatch == Mismatch::Value
                && (is_sentence(claim) || claim.split_once(' ').is_some_and(|it| is_sentence(it.1)))
                && case.comparer.language.literal_before_words(claim).is_none()
                && !is_text
                && facts.result == ResultKind::Value
        }
    })
}

/// What the statement printed, or else its value.
fn result<'a>(case: &Case<'a>) -> Option<&'a str> {
    let value = case.value()?;
    Some(printed_text(case.outcome).unwrap_or(value))
}

fn is_letters(word: &str) -> bool {
    word.chars().all(char::is_alphabetic)
}

/// Whether a result has half of a claim's words, or is spelt much like its one word.
fn is_related(claim: &str, result: &str) -> bool {
    let (wanted, got): (Vec<_>, Vec<_>) = (words(claim).collect(), words(result).collect());
    let is_alike = || TextDiff::from_chars(&wanted.concat(), &got.concat()).ratio() >= ALIKE;
    2 * wanted.iter().filter(|word| got.contains(word)).count() >= wanted.len()
        || !claim.contains(' ') && claim.len().max(result.len()) <= LONGEST_WORD && is_alike()
}

/// Whether a comment is the output with a sentence after it, or with a label before it.
fn is_output_with_words(claim: &str, printed: &str) -> bool {
    let after = claim.strip_prefix(printed.trim()).and_then(|rest| rest.strip_prefix([' ', ',']));
    // Such a comment is informal, and may leave out quotes, or the suffix of a number such as `1n`.
    let plain = |word: String| match word.starts_with(char::is_numeric) {
        true => word.trim_end_matches(char::is_alphabetic).to_owned(),
        false => word,
    };
    after.is_some_and(|rest| is_sentence(rest.trim()))
        || claim.split_once(": ").is_some_and(|(label, shown)| {
            is_letters(label)
                && words(shown).map(plain).eq(words(printed).map(plain))
                && shown.matches('-').eq(printed.matches('-'))
        })
}

/// The words and numbers of a text, in lower case.
fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}
