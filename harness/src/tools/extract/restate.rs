//! Restates transcripts and result comments as markers.
//!
//! A transcript does not say where its printed lines end and its value begins, nor a comment
//! whether it is an error's message, so an engine is asked. What would change its verdict as a
//! marker is left as it is.

use crate::compare::{Comparer, Comparison, after_output};
use crate::model::{Answer, Check, Document, DocumentResults, Error, Excerpt, Outcome, Step};
use crate::run;
use crate::run::Settings;

pub(super) fn with_markers(
    settings: &Settings,
    documents: Vec<Document>,
) -> Result<Vec<Document>, Error> {
    let mut settings =
        Settings { fail_fast: false, shard: None, keep_outcomes: true, ..settings.clone() };
    settings.engines.retain(|engine| !engine.outside);
    if settings.engines.is_empty() {
        return Ok(documents);
    }
    let is_unmarked =
        |_: &Document, step: &Step| matches!(step.check, Check::Transcript(_) | Check::Remark(_));
    let results = run::run(&settings, documents.into(), is_unmarked, |_| {})?;
    let restate_all = |DocumentResults { mut document, outcomes, .. }| {
        for (place, outcome) in outcomes {
            let block = &mut document.blocks[place.block];
            let comparer = Comparer::new(&settings.read.languages, &block.lang);
            restate(&mut block.steps[place.step], &outcome, comparer);
        }
        document
    };
    Ok(results.documents.into_iter().map(restate_all).collect())
}

fn restate(step: &mut Step, outcome: &Outcome, comparer: Comparer<'_>) {
    let Some((check, output)) = as_marker(step, outcome, comparer) else { return };
    let restated = Step { check, output: output.map(Box::new), ..step.clone() };
    let passes = |step| comparer.compare(step, outcome).1 == Comparison::Pass;
    if passes(&restated) == passes(step) {
        *step = restated;
    }
}

/// The check and the printed lines that say what the step says.
fn as_marker(
    step: &Step,
    outcome: &Outcome,
    comparer: Comparer<'_>,
) -> Option<(Check, Option<Excerpt>)> {
    let language = comparer.language;
    let written = |text: &str| Excerpt { text: text.to_owned(), span: step.span.clone() };
    let raised = matches!(outcome.answer, Answer::Error { .. });
    let (rest, is_message) = match &step.check {
        Check::Transcript(shown) => (after_output(&shown.text, &outcome.output)?, false),
        Check::Remark(said) if raised => (said.text.as_str(), true),
        _ => return None,
    };
    let printed = outcome.output.trim_end();
    let output = (!is_message && !printed.is_empty()).then(|| written(printed));
    let fits = |text: &str| !text.contains('\n') && language.without_comment(text) == text;
    let error = if language.is_literal(rest) { None } else { comparer.error_shown(rest) };
    let check = match error {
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
