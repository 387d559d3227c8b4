//! The edits to one document, and the check that they leave its examples as they are.

use std::collections::{BTreeSet, HashMap};
use std::mem::discriminant;

use super::file::SavedFile;
use super::layout::Edit;
use super::refusal::Refusal;
use super::{dependence, plan};
use crate::model::{Block, Check, Document, Origin, Step, StepIndex, Verdict};
use crate::read::{self, scan};
use crate::run::Results;

/// The most scans of the new text. A scan finds only the first of two bad edits if that hides the other.
const MOST_SCANS: usize = 16;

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
    pub fn new(
        report: &Results,
        document: usize,
        file: SavedFile,
        options: &read::Options,
    ) -> Self {
        let tested = &report.documents[document];
        let unskipped = read::Options { overrides_skip: true, ..options.clone() };
        let whole = scan::scan(&file.source, file.bytes.clone(), &unskipped);
        let whole = whole.as_ref().unwrap_or(&tested.document);
        let dependent = dependence::refusals(tested, whole, &report.languages);
        let mut draft = Self { document, file, rewrites: Vec::new(), refusals: Vec::new() };
        let mut last = None;
        for (result, example) in report.examples_of(tested).enumerate() {
            let Verdict::Failed(failure) = example.verdict else { continue };
            let place = tested.results[result].place;
            if last.replace(place) == Some(place) {
                continue;
            }
            match plan::edits(example, failure, options.leniency()) {
                Ok(_) if let Some(&refusal) = dependent.get(&example.step.span.start) => {
                    draft.refusals.push((result, refusal));
                }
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

    /// Withdraws rewrites until the new text has the same examples as the old. Returns the new
    /// document, or `None` if no rewrite is left.
    pub fn rescan(&mut self, old: &Document, options: &read::Options) -> Option<Document> {
        for _ in 0..MOST_SCANS {
            if self.rewrites.is_empty() {
                return None;
            }
            let new = scan::scan(&self.file.source, self.revised(&old.text), options).ok();
            let changed = self.changes(old, new.as_ref());
            if changed.is_empty() {
                return new;
            }
            // Text is read from the top, so the nearest edit above a change is its cause.
            let cause = |changed: StepIndex| {
                let above = self.rewrites.partition_point(|rewrite| rewrite.place <= changed);
                self.rewrites[above.saturating_sub(1)].place
            };
            let causes: BTreeSet<StepIndex> = changed.into_iter().map(cause).collect();
            self.withdraw(Refusal::ChangesExamples, |rewrite| causes.contains(&rewrite.place));
        }
        self.withdraw(Refusal::ChangesExamples, |_| true);
        None
    }

    /// The steps that read differently in the new document, or have a different successor there.
    /// Old and new steps are paired by line, so one change does not shift all the later pairs.
    fn changes(&self, old: &Document, new: Option<&Document>) -> Vec<StepIndex> {
        let top = StepIndex { block: 0, step: 0 };
        let Some(new) = new else { return vec![top] };
        let new_steps: Vec<_> = new.steps().map(|(_, block, step)| (block, step)).collect();
        let mut by_line: HashMap<usize, Vec<usize>> = HashMap::new();
        // The step of a notebook's cell starts in its outputs, above its code.
        let start = |block: &Block, step: &Step| step.span.start.max(block.span.start);
        for (index, (block, step)) in new_steps.iter().enumerate().rev() {
            by_line.entry(new.line(start(block, step))).or_default().push(index);
        }
        // After each edit, how many lines the text has gained.
        let mut gains = vec![(0, 0)];
        for edit in self.edits() {
            gains.push((edit.span.end, gains[gains.len() - 1].1 + edit.lines_gained(old)));
        }
        let mut rewritten = self.rewrites.iter().map(|rewrite| rewrite.place).peekable();
        let (mut changed, mut renamed) = (Vec::new(), None);
        // The previous old step, and the index among the new steps at which its successor is expected.
        let mut previous = Some((top, 0));
        for (place, block, step) in old.steps() {
            let is_rewritten = rewritten.next_if_eq(&place).is_some();
            let (_, gain) = gains[gains.partition_point(|&(end, _)| end <= start(block, step)) - 1];
            let line = old.line(start(block, step)).saturating_add_signed(gain);
            let found = by_line.get_mut(&line).and_then(Vec::pop);
            let found = found.filter(|&index| new_steps[index].1.code == step.code);
            changed
                .extend(previous.filter(|&(_, next)| found != Some(next)).map(|(above, _)| above));
            previous = found.map(|index| (place, index + 1));
            match found.map(|index| new_steps[index]) {
                Some(new) if !is_same((block, step), new, is_rewritten) => changed.push(place),
                Some((_, new)) if new.id != step.id => renamed = renamed.or(Some(place)),
                _ => {}
            }
        }
        changed.extend(previous.filter(|&(_, next)| next != new_steps.len()).map(|(last, _)| last));
        // Any other change renames all the examples below it.
        if changed.is_empty() { Vec::from_iter(renamed) } else { changed }
    }
}

/// Whether two steps with the same code are one example, but for a rewritten expectation.
fn is_same(old: (&Block, &Step), new: (&Block, &Step), is_rewritten: bool) -> bool {
    let ((old_block, old), (new_block, new)) = (old, new);
    let printed = |step: &Step| step.output.as_ref().map(|lines| lines.text.clone());
    let same_check = match (&old.check, &new.check) {
        (Check::Blank(_), Check::Value(_) | Check::Approximate(_)) => is_rewritten,
        (old, new) => {
            discriminant(old) == discriminant(new)
                && (is_rewritten || old.expected() == new.expected())
        }
    };
    same_check
        && (is_rewritten || printed(old) == printed(new))
        && (old.origin == new.origin || is_rewritten && new.origin == Origin::PrintedText)
        && old_block.lang == new_block.lang
        && old_block.mode == new_block.mode
}
