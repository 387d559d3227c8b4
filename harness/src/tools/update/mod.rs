//! From verdicts to edits: writes actual results over wrong and empty expectations.
//!
//! No edit is trusted. The new text must scan to the same examples, and each rewritten example
//! must pass when it is run from that text. An edit that fails either check is withdrawn, and
//! the others stay.

mod dependence;
mod diff;
mod draft;
mod elision;
mod file;
mod layout;
mod offers;
mod plan;
mod refusal;
mod summary;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use self::draft::Draft;
use self::file::SavedFile;
pub(crate) use self::offers::note_refusals;
use self::refusal::Refusal;
use crate::model::{Document, Error, ExampleId, Step, Verdict};
use crate::read::Source;
use crate::report::Medium;
use crate::run;
use crate::run::lock::Lock;
use crate::run::{Results, Settings};

/// New expectations for the failing examples of a [`Suite`](crate::Suite). No file changes before [`Self::save`].
#[must_use]
pub struct Update {
    report: Results,
    /// One for each document that has a failure.
    drafts: Vec<Draft>,
    /// If there is a lock file to keep in step, the settings and the run of the rewritten examples.
    locked: Option<(Settings, Results)>,
    is_saved: bool,
}

/// See [`Suite::update`](crate::Suite::update).
pub(crate) fn update(
    settings: &Settings,
    wanted: impl Fn(&Document, &Step) -> bool,
) -> Result<Update, Error> {
    let is_locked = Lock::read(settings)?.is_some();
    let settings = Settings { fail_fast: false, ..settings.clone() };
    let (sources, errors) = settings.read.sources();
    let loaded = settings.read.load_from(&sources, errors)?;
    settings.check_lines(&loaded)?;
    let mut report = run::run(&settings, loaded, wanted, |_| {})?;

    let sources: HashMap<&str, &Source> =
        sources.iter().map(|source| (&*source.name, source)).collect();
    let mut drafts = Vec::new();
    let mut revised = Vec::new();
    for (index, tested) in report.documents.iter().enumerate() {
        if !tested.results.iter().any(|result| matches!(result.verdict, Verdict::Failed(_))) {
            continue;
        }
        match SavedFile::read(sources.get(&*tested.document.name).copied(), &tested.document) {
            Ok(file) => {
                let mut draft = Draft::new(&report, index, file, &settings.read);
                revised.extend(draft.rescan(&tested.document, &settings.read));
                drafts.push(draft);
            }
            Err(error) => report.errors.push(error),
        }
    }
    // An extracted spec holds many documents, and each gives the same error.
    report.errors.dedup_by_key(|error| error.to_string());
    let mut locked = None;
    if !revised.is_empty() {
        let settings = Settings { shard: None, ..settings };
        let second = confirm(&settings, revised, &report, &mut drafts)?;
        locked = is_locked.then_some((settings, second));
    }
    Ok(Update { report, drafts, locked, is_saved: false })
}

/// Runs the rewritten examples from their new text, and withdraws the edits of those that do not pass.
fn confirm(
    settings: &Settings,
    revised: Vec<Document>,
    first: &Results,
    drafts: &mut [Draft],
) -> Result<Results, Error> {
    let id = |document: usize, rewrite: &draft::Rewrite| {
        &first.documents[document].document.step(rewrite.place).1.id
    };
    let rewritten = rewritten(first, drafts);
    let second =
        run::run(settings, revised.into(), |_, step| rewritten.contains(&step.id), |_| {})?;
    let mut passes: HashMap<&ExampleId, bool> = HashMap::new();
    for example in second.examples() {
        *passes.entry(&example.step.id).or_insert(true) &=
            matches!(example.verdict, Verdict::Passed(_));
    }
    for draft in drafts {
        let (document, rewrites) = (draft.document, draft.rewrites.len());
        draft.withdraw(Refusal::StillFails, |rewrite| {
            passes.get(id(document, rewrite)) != Some(&true)
        });
        // The remaining edits are checked again, since without the others the file may decode differently.
        if draft.rewrites.len() < rewrites {
            draft.rescan(&first.documents[document].document, &settings.read);
        }
    }
    Ok(second)
}

/// The names of the examples that some drafts rewrite.
fn rewritten<'a>(report: &'a Results, drafts: &[Draft]) -> HashSet<&'a ExampleId> {
    let ids = drafts.iter().flat_map(|draft| {
        let document = &report.documents[draft.document].document;
        draft.rewrites.iter().map(|rewrite| &document.step(rewrite.place).1.id)
    });
    ids.collect()
}

impl std::fmt::Debug for Update {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Update")
            .field("exit_status", &self.exit_status())
            .field("errors", &self.errors())
            .finish_non_exhaustive()
    }
}

impl Update {
    /// Replaces each changed file in one step. A file that cannot be replaced, or that has changed
    /// since it was read, is left whole and becomes an error; the others are still written. A
    /// [lock file](crate::Suite::lock_file) then records the rewritten examples as passing.
    pub fn save(&mut self) {
        if std::mem::replace(&mut self.is_saved, true) {
            return;
        }
        for draft in self.drafts.iter_mut().filter(|draft| !draft.rewrites.is_empty()) {
            let text = &self.report.documents[draft.document].document.text;
            if let Err(error) = draft.file.replace(&draft.revised(text)) {
                self.report.errors.push(error);
                draft.rewrites.clear();
            }
        }
        if let Err(error) = self.revise_lock() {
            self.report.errors.push(error);
        }
    }

    fn revise_lock(&self) -> Result<(), Error> {
        let Some((settings, second)) = &self.locked else { return Ok(()) };
        let rewritten = rewritten(&self.report, &self.drafts);
        match Lock::read(settings)? {
            Some(lock) if !rewritten.is_empty() => {
                lock.revise(settings, [&self.report, second], &rewritten)
            }
            _ => Ok(()),
        }
    }

    /// What could not be read or, after [`Self::save`], written.
    pub fn errors(&self) -> &[Error] {
        &self.report.errors
    }

    /// 0 if no example is left failing, 1 if one is, and 2 if a document could not be read or
    /// written or no example was run.
    pub fn exit_status(&self) -> u8 {
        if self.report.errors.is_empty() {
            u8::from(self.drafts.iter().any(|draft| !draft.refusals.is_empty()))
        } else {
            2
        }
    }

    /// Writes the changes as a unified diff.
    pub fn write_diff(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        self.drafts.iter().try_for_each(|draft| {
            let document = &self.report.documents[draft.document].document;
            out.write_all(diff::text(draft, document, Medium::terminal(color)).as_bytes())
        })
    }

    /// Writes any warnings and errors, why examples were left failing, and how many were rewritten.
    pub fn write_summary(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        self.report.write_messages(color, out)?;
        out.write_all(summary::text(self, Medium::terminal(color)).as_bytes())
    }
}
