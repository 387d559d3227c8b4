//! Runs documents on engines and collects the verdicts.

mod document;
mod select;
mod session;
#[cfg(test)]
mod tests;
pub(crate) mod workers;

use std::sync::atomic::{AtomicUsize, Ordering};

pub use select::Shard;
pub(crate) use select::matches;

use crate::document::{Document, Step};
use crate::verdict::{Skip, Tested, Verdict};
use crate::{Error, Launcher, Suite};

/// What the workers of one run share.
struct Run<'a> {
    suite: &'a Suite,
    /// How many of the selected steps are behind us, each counted once for each engine.
    done: AtomicUsize,
    /// Under `--fail-fast`, the earliest document that is known to fail.
    first_failed: AtomicUsize,
}

/// Gives a verdict on each wanted step, and tells `progress` how many are done, of how many.
pub(crate) fn run(
    suite: &Suite,
    documents: Vec<Document>,
    wanted: impl Fn(&Step) -> bool,
    mut progress: impl FnMut(usize, usize),
) -> Result<Vec<Tested>, Error> {
    let selected = select::select(&documents, wanted, suite.shard);
    let total = selected.iter().map(Vec::len).sum::<usize>() * suite.engines.len();
    let busy = selected.iter().filter(|places| !places.is_empty()).count();
    let run = Run { suite, done: AtomicUsize::new(0), first_failed: AtomicUsize::new(usize::MAX) };
    let findings = workers::map(
        documents.len(),
        suite.workers(busy),
        || suite.engines.iter().map(Launcher::start).collect::<Result<Vec<_>, _>>(),
        |engines, index| document::run(&run, engines, index, &documents[index], &selected[index]),
        || progress(run.done.load(Ordering::Relaxed), total),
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
