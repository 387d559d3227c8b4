//! Tells the user what an update rewrote, and why it left the rest.

use super::Update;
use super::draft::Draft;
use crate::model::count;
use crate::report::{Diagnostic, Medium, StyledText, Tone};
use crate::run::Results;

pub(super) fn text(update: &Update, medium: Medium) -> String {
    let Update { report, drafts, is_saved, .. } = update;
    let mut page = StyledText::new(medium);
    for diagnostic in drafts.iter().flat_map(|draft| diagnostics(report, draft)) {
        diagnostic.render(&mut page);
        page.end_line();
    }
    let (verb, state) =
        if *is_saved { ("updated", "updated") } else { ("would update", "to update") };
    for draft in drafts.iter().filter(|draft| !draft.rewrites.is_empty()) {
        let path = &report.documents[draft.document].document.path;
        let examples = count(draft.rewrites.len(), "example");
        page.put(Tone::Success, verb).plain(&format!(" {path}: {examples}")).end_line();
    }
    let total = |of: fn(&Draft) -> usize| drafts.iter().map(of).sum::<usize>();
    match update.exit_status() {
        0 => page.put(Tone::Success, "ok"),
        _ => page.put(Tone::Error, "FAILED"),
    };
    let summary = report.summary();
    page.plain(&format!(": {} {state}", total(|draft| draft.rewrites.len())));
    let others = [
        (summary.passed, "already passing"),
        (total(|draft| draft.refusals.len()), "left failing"),
        (summary.skipped, "skipped"),
    ];
    for (number, words) in others.into_iter().filter(|&(number, _)| number > 0) {
        page.plain(&format!(", {number} {words}"));
    }
    page.end_line();
    page.text
}

/// Each failure that stays, with the reason in place of the advice to update it.
fn diagnostics<'a>(report: &'a Results, draft: &'a Draft) -> impl Iterator<Item = Diagnostic<'a>> {
    let examples: Vec<_> = report.examples_of(&report.documents[draft.document]).collect();
    draft.refusals.iter().filter_map(move |&(result, refusal)| {
        let mut diagnostic = examples[result].explain()?.without_help();
        diagnostic.note(format!("not updated: {refusal}"));
        Some(diagnostic)
    })
}
