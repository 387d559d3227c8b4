//! The file of failures that are known, and so do not fail a run.

mod file;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;
use std::{fmt, fs};

use crate::model::{Document, Error, ExampleId, Skip, Verdict};
use crate::run::{Example, Results};
use crate::support::atomic;

/// Known failures. Under a baseline, only new failures and stale entries fail a run.
#[derive(Clone, Debug, Default)]
pub struct Baseline {
    entries: BTreeSet<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    id: ExampleId,
    engine: String,
    document: String,
    /// Any further columns, which are the user's own.
    notes: Vec<String>,
}

/// A baseline as it applies to the documents of one run.
pub(crate) struct Known<'a> {
    /// The entries for each example, by the name that it has in this run.
    entries: HashMap<ExampleId, Vec<&'a Entry>>,
}

/// An entry for something that does not fail.
pub(crate) struct Stale {
    entry: Entry,
    /// What is so instead, to follow the example's name in a sentence.
    reason: String,
}

impl Baseline {
    /// Reads a file that [`Report::write_baseline`](crate::Report::write_baseline) wrote.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::parse(path, fs::read(path).map_err(Error::reading(path))?)
    }

    /// Leaves out the entries that a run over these documents can say nothing of. An entry follows
    /// its file, whose name depends on the path by which it is reached.
    pub(crate) fn among<'d>(&self, documents: impl Iterator<Item = &'d Document>) -> Known<'_> {
        let mut known = Known { entries: HashMap::new() };
        if self.entries.is_empty() {
            return known;
        }
        // An extracted spec has no name here, as it fixes the names of its examples itself.
        let (mut names, mut ids) = (HashMap::new(), HashSet::new());
        for document in documents {
            ids.extend(document.steps().map(|(.., step)| &step.id));
            if let Ok(file) = fs::canonicalize(&document.path) {
                names.insert(file, document.in_spec_after.is_none().then_some(&*document.name));
            }
        }
        for entry in &self.entries {
            let name = fs::canonicalize(&entry.document).map(|file| names.get(&file));
            let id = match name {
                Ok(Some(Some(name))) => entry.id.in_document(name),
                Ok(None) if !ids.contains(&entry.id) => continue,
                _ => entry.id.clone(),
            };
            known.entries.entry(id).or_default().push(entry);
        }
        known
    }
}

impl Entry {
    fn new(id: &str, engine: &str, document: &str) -> Self {
        let document = document.replace(['\n', '\r', '\t'], " ");
        Self { id: id.into(), engine: engine.into(), document, notes: Vec::new() }
    }
}

impl Known<'_> {
    pub fn holds(&self, id: &ExampleId, engine: &str) -> bool {
        self.entries
            .get(id)
            .is_some_and(|entries| entries.iter().any(|entry| entry.engine == engine))
    }

    /// The entries that a run proves wrong, in the order of the file.
    pub fn stale(&self, report: &Results) -> Vec<Stale> {
        if self.entries.is_empty() {
            return Vec::new();
        }
        let steps = report.documents.iter().flat_map(|tested| tested.document.steps());
        let copies = report.documents.iter().flat_map(|tested| &tested.document.copies);
        let ids: HashSet<&ExampleId> = steps.map(|(.., step)| &step.id).chain(copies).collect();
        let verdicts: HashMap<(&ExampleId, &str), &Verdict> = report
            .examples()
            .map(|example| ((&example.step.id, example.engine), example.verdict))
            .collect();
        let unlisted: HashMap<_, &ExampleId> = report
            .examples()
            .filter(|example| matches!(example.verdict, Verdict::Failed(_)))
            .map(|example| ((stem(&example.step.id), example.engine), &example.step.id))
            .collect();
        let mut stale = Vec::new();
        for (id, entries) in &self.entries {
            for &entry in entries.iter().filter(|entry| report.engines.contains(&entry.engine)) {
                let reason = match verdicts.get(&(id, entry.engine.as_str())) {
                    Some(Verdict::Passed(_)) => "passes".to_owned(),
                    Some(Verdict::Skipped(Skip::Block)) => "is skipped".to_owned(),
                    None if !ids.contains(id) => match unlisted.get(&(stem(id), &*entry.engine)) {
                        Some(renamed) => format!(
                            "does not exist; it may have become {renamed}, as adding or \
                             removing a heading of the same title renames a section"
                        ),
                        None => "does not exist".to_owned(),
                    },
                    _ => continue,
                };
                stale.push(Stale { entry: entry.clone(), reason });
            }
        }
        stale.sort_by(|a, b| a.entry.cmp(&b.entry));
        stale
    }
}

/// A name without what tells equal headings apart: `a::take/Errors#2::1` has that of `a::Errors::1`.
fn stem(id: &ExampleId) -> Vec<&str> {
    let mut parts: Vec<&str> = id.parts().collect();
    if let [_, section, _] = &mut parts[..] {
        let title = section.rsplit_once('/').map_or(*section, |(_, title)| title);
        *section = title.split_once('#').map_or(title, |(title, _)| title);
    }
    parts
}

impl fmt::Display for Stale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { entry: Entry { id, engine, .. }, reason } = self;
        write!(f, "stale baseline entry: {id} is listed as failing on {engine}, but {reason}")
    }
}

impl Results {
    /// See [`Report::write_baseline`](crate::Report::write_baseline).
    pub fn write_baseline(&mut self, path: &Path) -> Result<(), Error> {
        let old = if path.exists() { Baseline::read(path)? } else { Baseline::default() };
        let known = old.among(self.documents.iter().map(|tested| &tested.document));
        let mut new = old.clone();
        for stale in known.stale(self) {
            new.entries.remove(&stale.entry);
        }
        for Example { step, engine, tested, verdict, .. } in self.examples() {
            if verdict.failure().is_some() && !known.holds(&step.id, engine) {
                new.entries.insert(Entry::new(&step.id, engine, &tested.document.path));
            }
        }
        atomic::write(path, new.to_string().as_bytes()).map_err(Error::writing(path))?;
        self.stale.clear();
        for checked in self.documents.iter_mut().flat_map(|tested| &mut tested.results) {
            checked.verdict.make_known();
        }
        Ok(())
    }
}
