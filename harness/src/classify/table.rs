//! The notations: every way of writing what some code gives.

use super::reading::{Comment, Exchange, Expectation, Meaning, Reading};
use super::{commands, displaced, doctest, inferred, marked, near_miss, repl, result_comment};
use crate::language::{Language, Profile};
use crate::model::Span;

/// Each notation, after the habit that calls for it. In one position, the first to answer wins.
const NOTATIONS: &[(Habit, Position)] = &[
    (|profile| profile.commands.is_some(), Position::WholeBlock(commands::read)),
    (|_| true, Position::InComment(marked::read)),
    (|profile| profile.inference.is_some(), Position::InComment(displaced::above)),
    (|profile| profile.inference.is_some(), Position::InComment(inferred::read)),
    (|_| true, Position::InComment(near_miss::read)),
    (|profile| profile.result_comments, Position::InComment(result_comment::read)),
    (|profile| profile.inference.is_some(), Position::InBlockComment(inferred::read_block_comment)),
    (|profile| profile.inference.is_some(), Position::InStatement(inferred::assertion)),
    (
        |profile| !profile.error_prefixes.is_empty(),
        Position::BelowCode(result_comment::error_below),
    ),
    (|profile| profile.result_comments, Position::BelowCode(result_comment::text_below)),
    (|profile| profile.doctest, Position::BelowPrompt(doctest::read)),
    (|_| true, Position::BelowPrompt(repl::read)),
];

/// Whether a language has a habit.
type Habit = fn(&Profile) -> bool;

/// Where a notation puts its expectation, and the function that reads it there.
enum Position {
    /// It makes all of the block's steps, or says that the block is not in this notation.
    WholeBlock(fn(&mut Reading<'_>) -> bool),
    InComment(fn(&mut Reading<'_>, &Comment) -> Option<Meaning>),
    InBlockComment(fn(&mut Reading<'_>, &Comment) -> Option<Meaning>),
    /// It is given a top-level statement that nothing else has claimed.
    InStatement(fn(&Reading<'_>, Span) -> Option<Expectation>),
    /// It is given an expression, and the line right below it.
    BelowCode(fn(&Reading<'_>, Span, Span) -> Option<Expectation>),
    /// It makes the exchange's step.
    BelowPrompt(fn(&mut Reading<'_>, Exchange)),
}

fn in_use(language: &Language) -> impl Iterator<Item = &'static Position> {
    NOTATIONS.iter().filter(|(applies, _)| applies(&language.profile)).map(|(_, position)| position)
}

pub(super) fn whole_block(reading: &mut Reading<'_>) -> bool {
    in_use(reading.language)
        .any(|position| matches!(position, Position::WholeBlock(read) if read(reading)))
}

pub(super) fn in_comment(reading: &mut Reading<'_>, comment: &Comment) -> Option<Meaning> {
    in_use(reading.language).find_map(|position| match position {
        Position::InComment(read) => read(reading, comment),
        _ => None,
    })
}

pub(super) fn in_block_comment(reading: &mut Reading<'_>, comment: &Comment) -> Option<Meaning> {
    in_use(reading.language).find_map(|position| match position {
        Position::InBlockComment(read) => read(reading, comment),
        _ => None,
    })
}

pub(super) fn in_statement(reading: &Reading<'_>, statement: Span) -> Option<Expectation> {
    in_use(reading.language).find_map(|position| match position {
        Position::InStatement(read) => read(reading, statement.clone()),
        _ => None,
    })
}

pub(super) fn below_code(reading: &Reading<'_>, code: Span, line: Span) -> Option<Expectation> {
    in_use(reading.language).find_map(|position| match position {
        Position::BelowCode(read) => read(reading, code.clone(), line.clone()),
        _ => None,
    })
}

pub(super) fn below_prompt(reading: &mut Reading<'_>, exchange: Exchange) {
    for position in in_use(reading.language) {
        if let Position::BelowPrompt(read) = position {
            return read(reading, exchange);
        }
    }
}
