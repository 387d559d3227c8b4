//! The reasons for which a whole block is counted and not run.

use super::BlockSteps;
use crate::language::Language;
use crate::model::{Attributes, Caller, is_among};

/// The tags of what a terminal shows, which may be a transcript.
pub(crate) const SCREENS: [&str; 8] =
    ["console", "repl", "terminal", "output", "text", "txt", "plain", "plaintext"];
/// The tags of quoted documents, whose examples belong to them.
const QUOTATIONS: [&str; 5] = ["markdown", "md", "mdx", "diff", "patch"];

/// What is known of a block once it has been read.
pub(crate) struct BlockInfo<'a> {
    pub attributes: &'a Attributes,
    pub language: &'a Language,
    /// Its tag if no known language has that name, and empty if it has no language at all.
    pub unknown_tag: Option<&'a str>,
    /// The language of its prompts, if that is not the block's.
    pub prompt_language: Option<&'a str>,
    pub found: &'a BlockSteps,
    pub caller: Caller,
}

pub(super) fn is_marked(block: &BlockInfo<'_>) -> Option<String> {
    block.attributes.skip.then(|| "its block is marked to be skipped".into())
}

pub(super) fn is_not_runnable(block: &BlockInfo<'_>) -> Option<String> {
    block.attributes.why_not_run.map(Into::into)
}

pub(super) fn has_no_language(block: &BlockInfo<'_>) -> Option<String> {
    let advice = || block.caller.pass("lang");
    block
        .unknown_tag?
        .is_empty()
        .then(|| format!("its language is not known; tag the block or {}", advice()))
}

pub(super) fn is_only_shown(block: &BlockInfo<'_>) -> Option<String> {
    let tag = block.unknown_tag?;
    (is_among(&SCREENS, tag) || is_among(&QUOTATIONS, tag)).then(|| {
        format!("a `{tag}` block only shows it; to run it, tag the block with its language")
    })
}

pub(super) fn has_other_prompt(block: &BlockInfo<'_>) -> Option<String> {
    let name = block.prompt_language?;
    Some(format!("its prompt is {name}'s; to run it, tag the block `{name}`"))
}

pub(super) fn is_risky(block: &BlockInfo<'_>) -> Option<String> {
    let guard = block.language.profile.guard.filter(|_| !block.attributes.setup)?;
    block.found.steps.iter().find_map(|step| guard(&step.code)).map(Into::into)
}
