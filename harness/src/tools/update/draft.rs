//! The edits to one document, and the check that they leave its examples as they are.

use std::mem::discriminant;

use super::file::SavedFile;
use super::layout::Edit;
use super::plan::{self, Refusal};
use crate::model::{Block, Check, Document, Step, StepIndex, Verdict};
use crate::read::{self, scan};
use crate::run::Results;

pub(super) struct Draft {
    /// An index into the report's documents.
    pub document: usize,
    pub file: SavedFile,
    /// In the order of the document.
    pub rewrites: Vec<Rewrite>,
    /// The failures that stay, each as an index into the document's results.
    pub refusals: Vec<(usize, Refusal)>,
}

/// A new expectation for one example.
pub(super) struct Rewrite {
    pub place: StepIndex,
    /// An index into the document's results.
    pub result: usize,
    pub edits: Vec<Edit>,
}

impl Draft {
    /// Plans each failing example's edits, from the first engine on which it fails.
    pub fn new(report: &Results, document: usize, file: SavedFile) -> Self {
        let judged = &report.documents[document];
        let mut draft = Self { document, file, rewrites: Vec::new(), refusals: Vec::new() };
        let mut last = None;
        for (result, example) in report.examples_of(judged).enumerate() {
            let Verdict::Failed(failure) = example.verdict else { continue };
            let place = judged.results[result].place;
            if last.replace(place) == Some(place) {
                continue;
            }
            match plan::edits(example, failure) {
                Ok(edits) if edits.iter().all(|edit| draft.file.can_hold(&edit.text)) => {
                    draft.rewrites.push(Rewrite { place, result, edits });
                }
                Ok(_) => draft.refusals.push((result, Refusal::Unencodable)),
                Err(refusal) => draft.refusals.push((result, refusal)),
            }
        }
        draft
    }

    pub fn edits(&self) -> impl Iterator<Item = &Edit> {
        self.rewrites.iter().flat_map(|rewrite| &rewrite.edits)
    }

    /// The file's new bytes, given the text of its document.
    pub fn revised(&self, text: &str) -> Vec<u8> {
        self.file.edited(text, self.edits())
    }

    /// Turns some rewrites into refusals.
    pub fn withdraw(&mut self, refusal: Refusal, mut which: impl FnMut(&Rewrite) -> bool) {
        let withdrawn = self.rewrites.extract_if(.., |rewrite| which(rewrite));
        self.refusals.extend(withdrawn.map(|rewrite| (rewrite.result, refusal)));
        self.refusals.sort_by_key(|&(result, _)| result);
    }

    /// Withdraws rewrites until the new text has the examples of the old, and gives its document
    /// unless none is left.
    pub fn rescan(&mut self, old: &Document, options: &read::Options) -> Option<Document> {
        while !self.rewrites.is_empty() {
            let new = scan::scan(&self.file.source, self.revised(&old.text), options).ok();
            let Some(changed) = self.first_change(old, new.as_ref()) else { return new };
            // Text is read from the top, so the nearest edit above a change is its cause.
            let above = self.rewrites.partition_point(|rewrite| rewrite.place <= changed);
            let cause = self.rewrites[above.saturating_sub(1)].place;
            self.withdraw(Refusal::ChangesExamples, |rewrite| rewrite.place == cause);
        }
        None
    }

    /// Where the new document first departs from the old one, if it does: the step that changed, or
    /// the one before a step that appeared or vanished.
    fn first_change(&self, old: &Document, new: Option<&Document>) -> Option<StepIndex> {
        let mut new_steps = new.into_iter().flat_map(Document::steps).peekable();
        let mut rewritten = self.rewrites.iter().map(|rewrite| rewrite.place).peekable();
        let mut previous = StepIndex { block: 0, step: 0 };
        for (place, block, step) in old.steps() {
            let is_rewritten = rewritten.next_if_eq(&place).is_some();
            let Some((_, new_block, new_step)) =
                new_steps.next_if(|(.., next)| next.code == step.code)
            else {
                return Some(previous);
            };
            if !is_same((block, step), (new_block, new_step), is_rewritten) {
                return Some(place);
            }
            previous = place;
        }
        new_steps.peek().map(|_| previous)
    }
}

/// Whether two steps with the same code are one example, but for a rewritten expectation.
fn is_same(old: (&Block, &Step), new: (&Block, &Step), is_rewritten: bool) -> bool {
    let ((old_block, old), (new_block, new)) = (old, new);
    let same_check = match (&old.check, &new.check) {
        (Check::Blank(_), Check::Value(_) | Check::Approximate(_)) => is_rewritten,
        (old, new) => {
            discriminant(old) == discriminant(new)
                && (is_rewritten || old.expected() == new.expected())
        }
    };
    same_check
        && old.id == new.id
        && old_block.lang == new_block.lang
        && old_block.mode == new_block.mode
}
