//! Runs documents on engines and collects the verdicts.

mod document;
mod select;
mod session;
#[cfg(test)]
mod tests;
pub(crate) mod workers;

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use select::Shard;
pub(crate) use select::{matches, meant_by};

use crate::baseline::Known;
use crate::document::{Document, Step};
use crate::verdict::{Skip, Tested, Verdict};
use crate::{Error, Suite};

/// How far a run has come.
#[derive(Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// How many steps are done, each counted once for each engine.
    pub done: usize,
    /// How many there are in all.
    pub total: usize,
    /// The names of those that are running.
    pub running: Vec<&'a str>,
}

/// What the workers of one run share.
struct Run<'a> {
    suite: &'a Suite,
    known: &'a Known<'a>,
    done: AtomicUsize,
    /// For each document, the name of the step that is running.
    running: Vec<Mutex<Option<&'a str>>>,
    /// Under `--fail-fast`, the earliest document that is known to fail.
    first_failed: AtomicUsize,
}

/// Gives a verdict on each wanted step.
pub(crate) fn run(
    suite: &Suite,
    known: &Known<'_>,
    documents: Vec<Document>,
    wanted: impl Fn(&Step) -> bool,
    mut progress: impl FnMut(Progress<'_>),
) -> Result<Vec<Tested>, Error> {
    let selected = select::select(&documents, wanted, suite.shard);
    let total = selected.iter().map(Vec::len).sum::<usize>() * suite.engines.len();
    let busy = selected.iter().filter(|places| !places.is_empty()).count();
    let run = Run {
        suite,
        known,
        done: AtomicUsize::new(0),
        running: documents.iter().map(|_| Mutex::default()).collect(),
        first_failed: AtomicUsize::new(usize::MAX),
    };
    let findings = workers::map(
        documents.len(),
        suite.workers(busy),
        || suite.start_engines(),
        |engines, index| document::run(&run, engines, index, &documents[index], &selected[index]),
        || {
            let running = run.running.iter().filter_map(|step| *step.lock().ok()?).collect();
            progress(Progress { done: run.done.load(Ordering::Relaxed), total, running });
        },
    )?;
    let mut tested: Vec<Tested> =
        documents.into_iter().zip(findings).map(|(document, found)| found.of(document)).collect();
    if suite.fail_fast {
        skip_after_first_failure(&mut tested);
    }
    Ok(tested)
}

/// Drops what other workers ran meanwhile, so that the report does not depend on their timing.
fn skip_after_first_failure(documents: &mut [Tested]) {
    let mut failed = false;
    for Tested { document, results, notices, .. } in documents {
        if failed {
            notices.clear();
        }
        results.retain_mut(|checked| {
            if !failed {
                failed = matches!(checked.verdict, Verdict::Failed(_));
                return true;
            }
            if !matches!(checked.verdict, Verdict::Skipped(_)) {
                checked.verdict = Verdict::Skipped(Skip::FailFast);
            }
            checked.place.find(document).1.check.is_example()
        });
    }
}
