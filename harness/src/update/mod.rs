//! From verdicts to edits: writes actual results over wrong and empty expectations.
//!
//! No edit is trusted. The new text must scan to the same examples, and each rewritten example
//! must pass when it is run from that text. An edit that falls short is withdrawn by itself.

mod draft;
mod file;
mod layout;
mod plan;
mod summary;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use self::draft::Draft;
use self::file::SavedFile;
use self::plan::Refusal;
use crate::discover::Source;
use crate::load::Loaded;
use crate::report::{Ink, unified_diff};
use crate::verdict::Verdict;
use crate::{Error, Report, Suite};

/// New expectations for the failing examples of a [`Suite`]. No file changes before [`Self::save`].
#[must_use]
pub struct Update {
    report: Report,
    /// One for each document that has a failure.
    drafts: Vec<Draft>,
    is_saved: bool,
}

impl Suite {
    /// Runs the examples, and works out what their documents should say instead.
    ///
    /// A document in which something is to be rewritten is run a second time, as a check.
    pub fn update(&self) -> Result<Update, Error> {
        let suite = self.clone().fail_fast(false);
        let (sources, errors) = suite.sources();
        let loaded = suite.load_from(&sources, errors)?;
        let mut report = suite.judge(loaded, |step| suite.wants(step), |_| {})?;

        let sources: HashMap<&str, &Source> = sources.iter().map(|it| (&*it.name, it)).collect();
        let (mut drafts, mut documents) = (Vec::new(), Vec::new());
        for (index, tested) in report.documents.iter().enumerate() {
            let has_failure =
                tested.results.iter().any(|it| matches!(it.verdict, Verdict::Failed(_)));
            if !has_failure {
                continue;
            }
            match SavedFile::read(sources.get(&*tested.document.name).copied(), &tested.document) {
                Ok(file) => {
                    let mut draft = Draft::new(&report, index, file);
                    documents.extend(draft.rescan(&tested.document, &suite.scan_options()));
                    drafts.push(draft);
                }
                Err(error) => report.errors.push(error),
            }
        }
        // An extracted spec holds many documents, and each gives the same error.
        report.errors.dedup_by_key(|error| error.to_string());
        if !documents.is_empty() {
            confirm(suite, Loaded { documents, errors: Vec::new() }, &report, &mut drafts)?;
        }
        Ok(Update { report, drafts, is_saved: false })
    }
}

/// Runs the rewritten examples from their new text, and withdraws the edits of those that fail.
fn confirm(
    mut suite: Suite,
    revised: Loaded,
    first: &Report,
    drafts: &mut [Draft],
) -> Result<(), Error> {
    suite.shard = None;
    let id = |document: usize, rewrite: &draft::Rewrite| {
        rewrite.place.find(&first.documents[document].document).1.id.as_str()
    };
    let mut rewritten: HashSet<&str> = drafts
        .iter()
        .flat_map(|it| it.rewrites.iter().map(|rewrite| id(it.document, rewrite)))
        .collect();
    let second = suite.judge(revised, |step| rewritten.contains(&*step.id), |_| {})?;
    for example in second.examples().filter(|it| it.verdict.failure().is_some()) {
        rewritten.remove(&*example.step.id);
    }
    for draft in drafts {
        let document = draft.document;
        draft.withdraw(Refusal::StillFails, |rewrite| !rewritten.contains(id(document, rewrite)));
    }
    Ok(())
}

impl Update {
    /// Replaces each changed file in one step. A file that cannot be replaced, or that has changed
    /// since it was read, is left whole and becomes an error; the others are still written.
    pub fn save(&mut self) {
        if std::mem::replace(&mut self.is_saved, true) {
            return;
        }
        for draft in self.drafts.iter_mut().filter(|it| !it.rewrites.is_empty()) {
            let text = &self.report.documents[draft.document].document.text;
            if let Err(error) = draft.file.replace(&draft.revised(text)) {
                self.report.errors.push(error);
                draft.rewrites.clear();
            }
        }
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
            let [old, new] =
                [draft.file.bytes.clone(), draft.revised(&document.text)].map(file::shown);
            out.write_all(unified_diff(&document.path, &old, &new, Ink::terminal(color)).as_bytes())
        })
    }

    /// Writes any warnings and errors, why examples were left failing, and how many were rewritten.
    pub fn write_summary(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        self.report.write_messages(color, out)?;
        out.write_all(summary::text(self, Ink::terminal(color)).as_bytes())
    }
}
