//! Tells a comment that describes a result from one that shows it wrongly.

use regex::regex;
use similar::TextDiff;

use super::{Case, Excuse};
use crate::classify::after_label;
use crate::compare::{commented, printed_text};
use crate::model::{
    Check, Confidence, Mismatch, Mode, Origin, ResultKind, SkipReason, is_sentence,
};

/// How alike one word and a result must be, from 0 to 1, to have something in common.
const ALIKE: f32 = 0.6;
/// A longer result is not compared letter by letter.
const LONGEST_WORD: usize = 200;

/// A name that nothing binds, or a file that is absent, leaves no result that could confirm a word.
pub(super) fn stray_word(case: &Case<'_>) -> Option<Excuse> {
    let word = case.step.check.expected().filter(|_| case.step.origin == Origin::Word)?;
    let is_stray = match case.outcome.reported_error() {
        Some(error) => super::why_not_runnable(&error).is_some(),
        None => {
            is_letters(word) && !is_related(word, result(case)?) || is_emoji_for_data(case, word)
        }
    };
    (is_stray && !case.word_matched).then_some(Excuse::Prose)
}

/// `Array<string>`, or `[marlin, trout]` for objects that the example gives no such names.
pub(super) fn sketch(case: &Case<'_>) -> Option<Excuse> {
    let (claim, value, language) = (case.claim()?, case.value()?, case.comparer.language);
    let is_known = |word: &str| {
        let mut codes = case.block.steps.iter().map(|step| &step.code);
        language.profile.constants.contains(&word)
            || codes.any(|code| language.words(code).any(|own| own == word))
    };
    // A word that is an item or a field's value, and neither a key nor a class.
    let mut items = regex!(r"[\[,:]\s*([A-Za-z]\w*)\s*[,\]}]").captures_iter(claim);
    let names_objects = claim.starts_with(['[', '{'])
        && !claim.contains(|c: char| c.is_numeric() || "'\"`".contains(c))
        && value.get(1..).is_some_and(|inside| inside.contains('{'))
        && items.any(|item| !is_known(&item[1]));
    let has_lead_in = claim.split_once(['[', '{']).is_some_and(|(words, _)| {
        is_sentence(words) && words.starts_with(char::is_lowercase) && after_label(claim).is_none()
    });
    let is_type = language.profile.inference.is_some_and(|it| (it.spells_type)(claim));
    let is_text = case.outcome.facts.as_ref()?.text.is_some()
        || has_lead_in && printed_text(case.outcome).is_some();
    let reason = SkipReason::new("its comment sketches the result, and is no value", "")
        .with_advice("write the result itself");
    (case.may_be_excused() && !is_text && (names_objects || has_lead_in || is_type))
        .then_some(Excuse::Unchecked(reason))
}

/// Types are not checked, so code with such an error runs.
pub(super) fn type_error(case: &Case<'_>) -> Option<Excuse> {
    let names_type_error = case.comparer.language.profile.inference?.names_type_error;
    let has_types = case.block.dialect.is_some() || case.block.mode == Mode::Scoped;
    let reason = SkipReason::new("it shows an error of the type checker", "");
    (has_types && case.mismatch == Mismatch::NoError && names_type_error(case.claim()?))
        .then_some(Excuse::Unchecked(reason))
}

/// `Logs 'a' then 'b'`, if that has all that was printed, in order.
fn narrates_output(claim: &str, printed: &str) -> bool {
    const VERBS: [&str; 6] = ["logs", "prints", "outputs", "then", "returns", "logged"];
    let mut told = words(claim);
    words(claim).any(|word| VERBS.contains(&&*word) && words(printed).all(|own| own != word))
        && words(printed).next().is_some()
        && words(printed).all(|word| told.any(|own| own == word))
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
        _ if printed_text(case.outcome).is_some_and(|it| narrates_output(claim, it)) => true,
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
                && !claim.starts_with(['[', '{', '\'', '"', '`'])
                && (is_sentence(claim) || claim.split_once(' ').is_some_and(|it| is_sentence(it.1)))
                && case.comparer.language.literal_before_words(claim).is_none()
                && !case
                    .comparer
                    .literals(claim)
                    .iter()
                    .skip(1)
                    .any(|it| !it.starts_with(char::is_alphabetic))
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

/// `✅` beside a value that is no text.
fn is_emoji_for_data(case: &Case<'_>, word: &str) -> bool {
    !word.is_ascii()
        && words(word).next().is_none()
        && case.outcome.facts.as_ref().is_some_and(|facts| facts.text.is_none())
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
