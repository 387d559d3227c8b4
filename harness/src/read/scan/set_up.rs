//! Settles which of a block's code without an expectation is run, and whether its error is a failure.

use super::choice::Tagged;
use crate::classify::marks::PYTHON;
use crate::classify::{BlockSteps, rules};
use crate::model::{Block, Check, CodeBlock, Form, HiddenCode, Origin, Prose, ProseKind, Step};
use crate::read::Options;

/// Whether all that inference has found is one-word comments that may as well be prose: there are
/// fewer than two, or each is only letters.
pub(super) fn has_only_stray_words(found: &BlockSteps) -> bool {
    let claims = || found.steps.iter().filter(|step| step.check.is_example());
    let is_letters = |step: &Step| {
        step.check.expected().is_some_and(|word| word.chars().all(char::is_alphabetic))
    };
    claims().next().is_some()
        && claims().all(|step| step.origin == Origin::Word)
        && (claims().nth(1).is_none() || claims().all(is_letters))
}

pub(super) fn settle(
    found: &mut BlockSteps,
    tagged: &Tagged<'_>,
    lang: &String,
    options: &Options,
) {
    let is_declared = tagged.block.attributes.setup;
    let is_skipped =
        |index: usize| found.skips.binary_search_by_key(&index, |(skipped, ..)| *skipped).is_ok();
    let makes_block_run = |(index, step): (usize, &Step)| {
        step.check.is_example() && !(step.origin.is_inferred() && is_skipped(index))
    };
    let has_claim = found.steps.iter().enumerate().any(makes_block_run);
    let infers = options.infer && options.outside.contains(lang);
    let runs_all = options.all_blocks
        && options.runnable.as_ref().is_none_or(|runnable| runnable.contains(lang))
        && !lang.is_empty();
    for step in &mut found.steps {
        match step.check {
            Check::OptionalSetup | Check::Remark(_) if is_declared => step.check = Check::Setup,
            Check::Setup if is_declared => {}
            Check::Setup if runs_all && !has_claim && !found.is_prompted => {
                step.check = Check::AnyValue;
                step.origin = if tagged.is_assumed { Origin::Inferred } else { Origin::WholeBlock };
            }
            // Code above a first prompt may be a banner, and code after a last claim may be
            // pseudocode. Neither fails if it cannot be run.
            Check::OptionalSetup | Check::Setup if infers && (has_claim || found.is_prompted) => {
                step.check = Check::Setup;
                step.origin = Origin::Inferred;
            }
            Check::Setup if !has_claim && !runs_all => {
                (step.check, step.rule) = (Check::OptionalSetup, Some(&rules::NO_CLAIM));
            }
            // A bare prompt says little of a block's language.
            Check::Transcript(_) if tagged.is_assumed => step.origin = Origin::Inferred,
            _ => {}
        }
    }
}

/// Has each block that says `python` run whole, as set-up.
pub(super) fn run_as_sybil_does(text: &str, blocks: &mut [CodeBlock<'_>]) {
    for block in blocks {
        if let (Form::Delimited { header }, Some(tag)) = (&block.form, &block.tag) {
            // A literal block has its tag from `highlight`, and Sybil does not read it.
            block.attributes.setup |= tag.name == PYTHON && text[header.clone()].contains(PYTHON);
        }
    }
}

/// The block for the code of an `invisible-code-block`. It may use names from a `conftest.py`, so it
/// does not fail if it cannot be run.
pub(super) fn hidden(HiddenCode { tag, listing }: &HiddenCode<'_>, options: &Options) -> Block {
    let (code, span) = (listing.text().trim().to_owned(), listing.span());
    let step = Step {
        origin: Origin::Inferred,
        rule: Some(&rules::INVISIBLE_CODE),
        ..Step::new(code, span.clone(), Check::Setup)
    };
    Block { lang: options.name_of(tag), steps: vec![step], span, ..Block::default() }
}

/// Each code span that may be an import in an outside engine's language, as a block that is not run.
pub(super) fn imports_in_prose(text: &str, prose: &[Prose], options: &Options) -> Vec<Block> {
    let mut blocks = Vec::new();
    for Prose { span, .. } in prose.iter().filter(|part| part.kind == ProseKind::CodeSpan) {
        let code = text[span.clone()].trim_matches('`').trim();
        for (language, inference) in options.inferred_languages() {
            let mut words = code.split(|c: char| !c.is_alphanumeric());
            if code.contains([' ', '(']) && words.any(|word| inference.imports.contains(&word)) {
                let step = Step {
                    origin: Origin::Inferred,
                    rule: Some(&rules::IMPORT_IN_PROSE),
                    ..Step::new(code.to_owned(), span.clone(), Check::OptionalSetup)
                };
                blocks.push(Block {
                    lang: language.name.clone(),
                    steps: vec![step],
                    span: span.clone(),
                    ..Block::default()
                });
            }
        }
    }
    blocks
}
