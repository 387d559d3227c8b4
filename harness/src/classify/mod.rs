//! From a code block to steps.
//!
//! A block is annotated code, a transcript, or each in turn. [`annotated`] and [`transcript`] cut it
//! into pieces of code, and ask the notations in [`table`] what is expected of each.

mod annotated;
pub(crate) mod commands;
mod displaced;
pub(crate) mod doctest;
pub(crate) mod doctest_options;
mod inferred;
mod lookahead;
mod marked;
pub(crate) mod marker;
mod near_miss;
mod reading;
mod repl;
mod result_comment;
mod table;
mod transcript;
mod value;

pub(crate) use reading::BlockSteps;
use reading::Reading;

use crate::language::Language;
use crate::model::Listing;

/// Reads the steps of a block, in whichever notations it uses.
pub(crate) fn read(listing: &Listing<'_>, language: &Language, infer: bool) -> BlockSteps {
    let normalized =
        language.profile.normalize.and_then(|rewrite| rewrite(listing, language, infer));
    let listing = normalized.as_ref().unwrap_or(listing);
    let mut found = BlockSteps::default();
    // Growing the steps of a long block piecemeal would touch twice the memory.
    found.steps.reserve(listing.text().lines().filter(|line| !line.is_empty()).count());
    let mut reading = Reading { listing, text: listing.text(), language, infer, found: &mut found };
    if table::whole_block(&mut reading) {
        return found;
    }
    let mut at = 0;
    while at < reading.text.len() {
        at = annotated::read(&mut reading, at);
        at = transcript::read(&mut reading, at);
    }
    found
}
