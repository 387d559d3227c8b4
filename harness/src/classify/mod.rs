//! The parse and classify phases: splits a code block into steps, and decides what each comment is.
//!
//! A block is annotated code, a transcript, or each in turn. [`annotated`] and [`transcript`] split
//! it into pieces of code, and the table in [`rules`] says what is expected of each.

mod annotated;
pub(crate) mod commands;
pub(crate) mod doctest;
pub(crate) mod doctest_options;
mod inferred;
mod lookahead;
mod marked;
pub(crate) mod marker;
pub(crate) mod marks;
mod near_miss;
mod parser;
mod repl;
mod result_comment;
pub(crate) mod rules;
pub(crate) mod skips;
mod transcript;
mod value;

pub(crate) use inferred::after_label;
use parser::BlockParser;
pub(crate) use parser::BlockSteps;

use crate::language::Language;
use crate::model::{Leniency, Listing};

/// Reads the steps of a block, in whichever notations it uses.
pub(crate) fn read(listing: &Listing<'_>, language: &Language, leniency: Leniency) -> BlockSteps {
    let normalize = language.profile.normalize.filter(|(least, _)| *least <= leniency);
    let normalized = normalize.and_then(|(_, rewrite)| rewrite(listing, language));
    let listing = normalized.as_ref().unwrap_or(listing);
    let plain = inferred::without_notations(listing).filter(|_| leniency == Leniency::Inferred);
    let listing = plain.as_ref().unwrap_or(listing);
    let mut found = BlockSteps::default();
    // Growing the steps of a long block piecemeal would touch twice the memory.
    found.steps.reserve(listing.text().lines().filter(|line| !line.is_empty()).count());
    let mut parser =
        BlockParser { listing, text: listing.text(), language, leniency, found: &mut found };
    if rules::whole_block(&mut parser) {
        parser.switch_by_steps();
        return found;
    }
    let mut at = 0;
    while at < parser.text.len() {
        at = annotated::read(&mut parser, at);
        at = transcript::read(&mut parser, at);
    }
    found
}
