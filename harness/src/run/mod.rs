//! From [`Document`]s to verdicts: selects steps, drives the engines, and records what the later
//! phases make of each outcome.

pub(crate) mod baseline;
mod document;
mod driver;
mod evidence;
mod history;
pub(crate) mod lock;
mod preview;
mod recorder;
mod requests;
mod results;
mod select;
mod session;
mod settings;
mod summary;
mod table;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use baseline::Baseline;
use baseline::Known;
use lock::Lock;
pub(crate) use preview::{Planned, preview};
pub(crate) use results::{Example, Results};
pub use select::Shard;
pub(crate) use settings::Settings;
pub use summary::Summary;

use crate::classify::doctest_options::DoctestOptions;
use crate::excuse::rules::DEPENDS;
use crate::excuse::unrun::FAIL_FAST;
use crate::model::{
    Answer, Caller, Cause, Document, DocumentResults, Error, Skip, SkipReason, Step, Verdict,
};
use crate::read::{Loaded, scan};
use crate::support::workers;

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

/// Gives verdicts on the wanted steps, and ten times a second says how far it has come.
pub(crate) fn run(
    settings: &Settings,
    loaded: Loaded,
    wanted: impl Fn(&Document, &Step) -> bool,
    progress: impl FnMut(Progress<'_>),
) -> Result<Results, Error> {
    run_under(None, settings, loaded, wanted, progress)
}

/// Like [`run`], and obeys a lock file if there is one.
pub(crate) fn run_under(
    lock: Option<&Lock>,
    settings: &Settings,
    Loaded { documents, errors }: Loaded,
    wanted: impl Fn(&Document, &Step) -> bool,
    progress: impl FnMut(Progress<'_>),
) -> Result<Results, Error> {
    let settings = &*settings.for_specs(&documents)?;
    let engines = settings.engine_names()?;
    let known = settings.baseline.among(documents.iter());
    let read = &settings.read;
    let could_infer = !read.infer && read.inferred_languages().next().is_some();
    // The second scan runs on its own thread, while an interpreter starts.
    let (inferable, outputs) =
        workers::beside(could_infer.then_some(|| scan::inferable(&documents, read)), || {
            run_documents(settings, &known, lock, &documents, wanted, progress)
        })?;
    let tested = outputs.into_iter().zip(documents);
    let tested = tested.map(|(found, document)| DocumentResults { document, ..found }).collect();
    let mut results = Results {
        engines,
        update_flags: settings.engines.iter().map(|engine| engine.update_flags.clone()).collect(),
        languages: settings.read.languages.clone(),
        documents: tested,
        errors,
        stale: Vec::new(),
        unlocked: Vec::new(),
        notes: Vec::new(),
        compares_engines: settings.compares_engines(),
        caller: settings.read.caller,
    };
    if !settings.strict {
        report_unbuilt_once(&mut results.documents);
    }
    if let Some(lock) = lock {
        lock.apply(settings, &mut results);
    }
    if settings.fail_fast {
        skip_after_first_failure(&mut results.documents);
    }
    results.stale = known.stale(&results).iter().map(ToString::to_string).collect();
    results.notes.splice(..0, notes(settings, &results, inferable.unwrap_or(0)));
    let unreadable = settings.manifest_problems().filter(|_| settings.strict);
    results.errors.extend(unreadable.map(|problem| Cause::Manifest(problem).into()));
    if results.errors.is_empty() && results.summary().run() == 0 {
        results.errors.push(Cause::NothingRun(why_nothing_ran(settings, &results)).into());
    }
    Ok(results)
}

/// The notes about the whole run. `inferable` is how many more claims `--infer` would find.
fn notes(settings: &Settings, results: &Results, inferable: usize) -> Vec<String> {
    let read = &settings.read;
    let documents = || results.documents.iter().map(|tested| &tested.document);
    let options = read.doctest_options.as_deref().unwrap_or_default();
    let mut notes: Vec<String> = DoctestOptions::from(options).warnings(read.leniency()).collect();
    let unreadable = settings.manifest_problems().filter(|_| !settings.strict);
    notes.extend(unreadable.map(|it| format!("the project's own package is not known: {it}")));
    notes.extend(settings.engines.iter().flat_map(|launcher| launcher.notes()));
    notes.extend(settings.sandbox.notes(read.caller));
    if inferable > 0 {
        let noun = if inferable == 1 { "claim" } else { "claims" };
        notes.push(format!("{} would check {inferable} more {noun}", read.caller.setting("infer")));
    }
    if results.summary().run() == 0 {
        let aliases: BTreeSet<_> =
            documents().filter_map(|document| document.suggested_alias.as_ref()).collect();
        notes.extend(aliases.into_iter().map(|(tag, lang)| {
            let value = if read.caller == Caller::CommandLine {
                format!(" {tag}={lang}")
            } else {
                String::new()
            };
            format!(
                "the blocks tagged `{tag}` have examples if they are {lang}; {}{value}",
                read.caller.pass("alias")
            )
        }));
    }
    notes
}

fn why_nothing_ran(settings: &Settings, results: &Results) -> String {
    let Settings { read, filters, .. } = settings;
    let steps = results.documents.iter().flat_map(|tested| tested.document.steps());
    let examples: Vec<&Step> =
        steps.map(|(.., step)| step).filter(|step| step.check.is_example()).collect();
    if results.summary().skipped > 0 {
        "every one was skipped".to_owned()
    } else if results.documents.is_empty() {
        format!("there are no documents in {}", read.shown_paths())
    } else if examples.is_empty() {
        let how = match read
            .inferred_languages()
            .next()
            .and_then(|(language, _)| language.lexical.line_comments.first())
        {
            Some(token) => format!("an example is code in a block, followed by `{token} => VALUE`"),
            None => "an example is code in a block, followed by `;= VALUE`".to_owned(),
        };
        format!("there are none in {}; {how}", read.shown_paths())
    } else if filters.is_empty()
        || examples.iter().any(|step| filters.iter().any(|it| step.id.matches(it)))
    {
        match settings.shard {
            Some(_) => "this shard holds none".to_owned(),
            None => "no comment turned out to be a result".to_owned(),
        }
    } else {
        let meant = filters.iter().find_map(|filter| select::meant_by(filter, &examples));
        let advice = meant.map(|part| format!("; did you mean `{part}`?")).unwrap_or_default();
        format!("no name matches the filter `{}`{advice}", filters.join("` or `"))
    }
}

/// What the workers of one run share.
struct Run<'a> {
    settings: &'a Settings,
    known: &'a Known<'a>,
    lock: Option<&'a Lock>,
    done: AtomicUsize,
    /// For each document, the name of the step that is running.
    running: Vec<Mutex<Option<&'a str>>>,
    /// Under `--fail-fast`, the earliest document that is known to fail.
    first_failed: AtomicUsize,
}

impl<'a> Run<'a> {
    /// Says which step is running in the document at an index.
    fn announce(&self, document: usize, step: Option<&'a str>) {
        if let Ok(mut running) = self.running[document].lock() {
            *running = step;
        }
    }

    fn advance(&self, steps: usize) {
        self.done.fetch_add(steps, Ordering::Relaxed);
    }
}

/// Spreads the documents over the workers.
fn run_documents(
    settings: &Settings,
    known: &Known<'_>,
    lock: Option<&Lock>,
    documents: &[Document],
    wanted: impl Fn(&Document, &Step) -> bool,
    mut progress: impl FnMut(Progress<'_>),
) -> Result<Vec<DocumentResults>, Error> {
    let selected = select::select(documents, wanted, settings.shard);
    let total = selected.iter().map(Vec::len).sum::<usize>() * settings.engines.len();
    let busy = selected.iter().filter(|places| !places.is_empty()).count();
    let run = Run {
        settings,
        known,
        lock,
        done: AtomicUsize::new(0),
        running: documents.iter().map(|_| Mutex::default()).collect(),
        first_failed: AtomicUsize::new(usize::MAX),
    };
    workers::map(
        documents.len(),
        workers::count(settings.read.jobs, busy),
        || Ok(settings.engines.iter().map(|_| None).collect()),
        |engines, index| document::run(&run, engines, index, &documents[index], &selected[index]),
        || {
            let running = run.running.iter().filter_map(|step| *step.lock().ok()?).collect();
            progress(Progress {
                done: run.done.load(Ordering::Relaxed).min(total),
                total,
                running,
            });
        },
    )
}

/// Of the failures that ask for one package to be built, skips all but the first.
fn report_unbuilt_once(documents: &mut [DocumentResults]) {
    let mut reported = BTreeSet::new();
    for checked in documents.iter_mut().flat_map(|tested| &mut tested.results) {
        let Verdict::Failed(failure) = &checked.verdict else { continue };
        let mut errors = failure.cause.iter().chain(failure.outcome.thrown());
        let unbuilt = errors.find(|error| error.kind == Answer::UNBUILT);
        if unbuilt.is_some_and(|error| !reported.insert(error.message.clone())) {
            let reason = SkipReason::new("it depends on a package that is not built", "");
            (checked.verdict, checked.rule) =
                (Verdict::Skipped(Skip::Because(Box::new(reason))), &DEPENDS);
        }
    }
}

/// Under `--fail-fast`, skips all after the first failure, even what other workers had run by then.
/// So the report does not depend on their timing.
fn skip_after_first_failure(documents: &mut [DocumentResults]) {
    let mut failed = false;
    for DocumentResults { document, results, notices, .. } in documents {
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
                (checked.rule, checked.lock) = (&FAIL_FAST, None);
            }
            document.step(checked.place).1.check.is_example()
        });
    }
}
