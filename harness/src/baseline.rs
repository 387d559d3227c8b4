//! The file of failures that are known, and so do not fail a run.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;
use std::{fmt, fs};

use crate::error::Cause;
use crate::verdict::{Place, Skip, Verdict};
use crate::{Error, Report};

const HEADER: &str = "# semeq baseline 1: example, engine and document of each known failure";
const VERSION: &str = "# semeq baseline 1:";

/// Known failures. Under a baseline, only new failures and stale entries fail a run.
#[derive(Clone, Debug, Default)]
pub struct Baseline {
    /// The document's path, by example and engine.
    entries: BTreeMap<Entry, String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Entry {
    pub id: String,
    pub engine: String,
}

/// An entry for something that does not fail.
pub(crate) struct Stale {
    pub entry: Entry,
    /// What is so instead, to follow the example's name in a sentence.
    pub reason: &'static str,
}

impl Baseline {
    /// Reads a file that [`Report::write_baseline`] wrote.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::parse(path, &fs::read_to_string(path).map_err(Error::reading(path))?)
    }

    fn parse(path: &Path, text: &str) -> Result<Self, Error> {
        let wrong =
            |line, problem| Error::from(Cause::Baseline { path: path.to_owned(), line, problem });
        let text = text.trim_start_matches('\u{feff}');
        if !text.starts_with(VERSION) && !text.trim().is_empty() {
            return Err(wrong(1, "not a baseline of version 1, as --write-baseline writes"));
        }
        let mut entries = BTreeMap::new();
        for (number, line) in (1..).zip(text.lines()) {
            if line.starts_with("# ") || line.trim().is_empty() {
                continue;
            }
            let [id, engine, document] = line.splitn(3, '\t').collect::<Vec<_>>()[..] else {
                return Err(wrong(
                    number,
                    "expected an example, an engine and a document, between tabs",
                ));
            };
            entries.insert(
                Entry { id: id.to_owned(), engine: engine.to_owned() },
                document.to_owned(),
            );
        }
        Ok(Self { entries })
    }

    pub(crate) fn holds(&self, id: &str, engine: &str) -> bool {
        !self.entries.is_empty()
            && self.entries.contains_key(&Entry { id: id.to_owned(), engine: engine.to_owned() })
    }

    /// The entries that a run proves wrong. It proves nothing of what it left out.
    pub(crate) fn stale(&self, report: &Report) -> Vec<Stale> {
        if self.entries.is_empty() {
            return Vec::new();
        }
        let documents = || report.documents.iter().map(|tested| &tested.document);
        let ids: HashSet<&str> =
            documents().flat_map(Place::all).map(|(.., step)| step.id.as_str()).collect();
        let loaded: HashSet<_> =
            documents().filter_map(|document| fs::canonicalize(&document.path).ok()).collect();
        let verdicts: HashMap<(&str, &str), &Verdict> = report
            .examples()
            .map(|example| ((example.step.id.as_str(), example.engine), example.verdict))
            .collect();
        let is_gone = |id: &str, path: &str| {
            !ids.contains(id)
                && fs::canonicalize(path).ok().is_none_or(|path| loaded.contains(&path))
        };
        let ours = self.entries.iter().filter(|(entry, _)| report.engines.contains(&entry.engine));
        ours.filter_map(|(entry, path)| {
            let reason = match verdicts.get(&(entry.id.as_str(), entry.engine.as_str())) {
                Some(Verdict::Passed(_)) => "passes now",
                Some(Verdict::Skipped(Skip::Block)) => "is skipped now",
                None if is_gone(&entry.id, path) => "no longer exists",
                _ => return None,
            };
            Some(Stale { entry: entry.clone(), reason })
        })
        .collect()
    }
}

impl fmt::Display for Stale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { entry: Entry { id, engine }, reason } = self;
        write!(f, "stale baseline entry: {id} {reason} on {engine}")
    }
}

impl fmt::Display for Baseline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER}")?;
        self.entries
            .iter()
            .try_for_each(|(Entry { id, engine }, path)| writeln!(f, "{id}\t{engine}\t{path}"))
    }
}

impl Report {
    /// Records this run's failures in the baseline at `path`, after which they count as known.
    /// Entries for what the run left out are kept.
    pub fn write_baseline(&mut self, path: &Path) -> Result<(), Error> {
        let mut baseline = if path.exists() { Baseline::read(path)? } else { Baseline::default() };
        for stale in baseline.stale(self) {
            baseline.entries.remove(&stale.entry);
        }
        for example in self.examples().filter(|example| example.verdict.failure().is_some()) {
            let entry = Entry { id: example.step.id.clone(), engine: example.engine.to_owned() };
            baseline.entries.insert(entry, example.tested.document.path.replace(['\n', '\r'], " "));
        }
        fs::write(path, baseline.to_string()).map_err(Error::writing(path))?;
        self.stale.clear();
        for checked in self.documents.iter_mut().flat_map(|tested| &mut tested.results) {
            checked.verdict = match std::mem::replace(&mut checked.verdict, Verdict::Passed(None)) {
                Verdict::Failed(failure) => Verdict::Known(failure),
                verdict => verdict,
            };
        }
        Ok(())
    }
}
