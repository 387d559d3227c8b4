//! Restates transcripts and result comments as markers.
//!
//! A transcript does not say where its printed lines end and its value begins, nor a comment
//! whether it is an error's message, so an engine is asked. What would change its verdict as a
//! marker is left as it is.

use std::collections::HashSet;
use std::mem;

use crate::document::{Check, Document, Step, Written};
use crate::judge::{Judge, Ruling, after_output, error_shown};
use crate::load::Loaded;
use crate::verdict::{Place, Tested};
use crate::{Answer, Error, Language, Outcome, Suite};

pub(super) fn with_markers(
    suite: &Suite,
    mut documents: Vec<Document>,
) -> Result<Vec<Document>, Error> {
    let mut suite = suite.clone().fail_fast(false);
    suite.engines.retain(|engine| !engine.outside);
    suite.shard = None;
    if suite.engines.is_empty() {
        return Ok(documents);
    }
    // A blank check always fails, and a failure holds the whole outcome.
    let checks: Vec<_> = documents.iter_mut().map(blank_unmarked).collect();
    let ids = documents.iter().zip(&checks).flat_map(|(document, checks)| {
        checks.iter().map(|(place, _)| place.find(document).1.id.clone())
    });
    let ids: HashSet<String> = ids.collect();
    let loaded = Loaded { documents, errors: Vec::new() };
    let report = suite.judge(loaded, |step| ids.contains(&step.id), |_| {})?;
    let restate_all = |(Tested { mut document, results, .. }, checks): (Tested, Vec<_>)| {
        for (place, check) in checks {
            let Place { block, step } = place;
            let block = &mut document.blocks[block];
            let (judge, step) = (Judge::new(&suite.languages, &block.lang), &mut block.steps[step]);
            step.check = check;
            let result = results.get(results.partition_point(|it| it.place < place));
            if let Some(failure) =
                result.filter(|it| it.place == place).and_then(|it| it.verdict.failure())
            {
                restate(step, &failure.outcome, judge);
            }
        }
        document
    };
    Ok(report.documents.into_iter().zip(checks).map(restate_all).collect())
}

/// Takes the checks that are no markers out of a document.
fn blank_unmarked(document: &mut Document) -> Vec<(Place, Check)> {
    let mut taken = Vec::new();
    for (block, steps) in document.blocks.iter_mut().map(|it| &mut it.steps).enumerate() {
        for (step, Step { check, .. }) in steps.iter_mut().enumerate() {
            if matches!(check, Check::Transcript(_) | Check::Remark(_)) {
                let blank = Check::Blank(Written { text: String::new(), span: 0..0 });
                taken.push((Place { block, step }, mem::replace(check, blank)));
            }
        }
    }
    taken
}

fn restate(step: &mut Step, outcome: &Outcome, judge: Judge<'_>) {
    let Some((check, output)) = as_marker(step, outcome, judge.language) else { return };
    let (id, code, span) = (step.id.clone(), step.code.clone(), step.span.clone());
    let restated = Step { id, code, span, check, output };
    let passes = |step| judge.rule(step, outcome) == Ruling::Pass;
    if passes(&restated) == passes(step) {
        *step = restated;
    }
}

/// The check and the printed lines that say what the step says.
fn as_marker(
    step: &Step,
    outcome: &Outcome,
    language: &Language,
) -> Option<(Check, Option<Written>)> {
    let written = |text: &str| Written { text: text.to_owned(), span: step.span.clone() };
    let raised = matches!(outcome.answer, Answer::Error { .. });
    let (rest, is_message) = match &step.check {
        Check::Transcript(shown) => (after_output(&shown.text, &outcome.output)?, false),
        Check::Remark(said) if raised => (said.text.as_str(), true),
        _ => return None,
    };
    let printed = outcome.output.trim_end();
    let output = (!is_message && !printed.is_empty()).then(|| written(printed));
    let fits = |text: &str| !text.contains('\n') && language.without_comment(text) == text;
    let check = match error_shown(rest).filter(|_| !language.is_literal(rest)) {
        Some((label, "")) if label.eq_ignore_ascii_case("error") => Check::Error(written("")),
        Some((label, "")) => Check::Error(written(label)),
        Some((_, said)) if fits(said) => Check::Error(written(said)),
        None if rest.is_empty() || rest == "..." => Check::AnyValue,
        None if language.is_literal(rest) && !is_message => Check::Value(written(rest)),
        None if fits(rest) && raised => Check::Error(written(rest)),
        None if fits(rest) && !language.lexer.is_open(rest) => Check::Value(written(rest)),
        _ => return None,
    };
    Some((check, output))
}
