//! Runs documents on engines and collects the verdicts.

mod document;
mod session;
#[cfg(test)]
mod tests;

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::baseline::Known;
use crate::document::{Document, Step};
use crate::error::Cause;
use crate::launcher::Started;
use crate::load::Loaded;
use crate::verdict::{Place, Skip, Tested, Verdict};
use crate::{Error, Launcher, Report, Suite, select, workers};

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

impl Suite {
    /// Runs the examples. A document that cannot be read is an error in the report, and the others
    /// still run.
    pub fn run(&self) -> Result<Report, Error> {
        self.run_with_progress(|_| {})
    }

    /// Like [`Self::run`], and ten times a second says how far it has come.
    pub fn run_with_progress(&self, progress: impl FnMut(Progress<'_>)) -> Result<Report, Error> {
        self.judge(self.load()?, |step| self.wants(step), progress)
    }

    /// Gives verdicts on the wanted steps of documents that are already loaded.
    pub(crate) fn judge(
        &self,
        Loaded { documents, errors }: Loaded,
        wanted: impl Fn(&Step) -> bool,
        progress: impl FnMut(Progress<'_>),
    ) -> Result<Report, Error> {
        let engines = self.engine_names()?;
        let known = self.baseline.among(documents.iter());
        let documents = run(self, &known, documents, wanted, progress)?;
        let mut report = Report {
            engines,
            update_flags: self.engines.iter().map(|engine| engine.update_flags.clone()).collect(),
            languages: self.languages.clone(),
            documents,
            errors,
            stale: Vec::new(),
        };
        report.stale = known.stale(&report).iter().map(ToString::to_string).collect();
        if report.errors.is_empty() && report.summary().run() == 0 {
            report.errors.push(Cause::NothingRun(self.why_nothing_ran(&report)).into());
        }
        Ok(report)
    }

    /// Starts one of each engine, which may call the languages that it runs by any of their names.
    pub(crate) fn start_engines(&self) -> Result<Vec<Started>, Error> {
        let mut engines =
            self.engines.iter().map(Launcher::start).collect::<Result<Vec<_>, _>>()?;
        for name in engines.iter_mut().flat_map(|engine| &mut engine.languages) {
            *name = self.name_of(name);
        }
        Ok(engines)
    }

    fn engine_names(&self) -> Result<Vec<String>, Cause> {
        let mut names = Vec::new();
        for Launcher { name, .. } in &self.engines {
            if names.contains(name) {
                return Err(Cause::Namesakes(name.clone()));
            }
            names.push(name.clone());
        }
        if names.is_empty() { Err(Cause::NoEngine) } else { Ok(names) }
    }

    fn why_nothing_ran(&self, report: &Report) -> String {
        let steps = report.documents.iter().flat_map(|tested| Place::all(&tested.document));
        let examples: Vec<&Step> =
            steps.map(|(.., step)| step).filter(|step| step.check.is_example()).collect();
        if report.summary().skipped > 0 {
            "every one was skipped".to_owned()
        } else if report.documents.is_empty() {
            format!("there are no documents in {}", self.shown_paths())
        } else if examples.is_empty() {
            let how = "an example is code in a block, followed by `;= VALUE`";
            format!("there are none in {}; {how}", self.shown_paths())
        } else if examples.iter().any(|step| self.wants(step)) {
            "this shard holds none".to_owned()
        } else {
            let meant = self.filters.iter().find_map(|filter| select::meant_by(filter, &examples));
            let advice = meant.map(|part| format!("; did you mean `{part}`?")).unwrap_or_default();
            format!("no name matches the filter `{}`{advice}", self.filters.join("` or `"))
        }
    }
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
fn run(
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
