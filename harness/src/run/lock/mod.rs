//! The lock file: what became of each example when it was written, and what a later run makes of
//! that.
//!
//! It is applied to finished verdicts, so no earlier phase knows of it.

mod comparison;
mod entry;
mod file;
mod identity;
mod lost;
mod observed;
mod pairing;
mod record;
pub(crate) mod rules;
mod scope;
#[cfg(test)]
mod tests;
mod text;

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{fs, io};

use self::comparison::Comparison;
use self::entry::{Entry, State};
use self::identity::Id;
use self::observed::observe;
use self::scope::Scope;
use crate::language::Language;
use crate::model::{Document, Error, ExampleId, Step};
use crate::read::Loaded;
use crate::run::{self, Progress, Results, Settings};
use crate::support::atomic;

/// The name that the file has unless a program gives it another.
pub(crate) const FILE: &str = "semeq.lock";

/// Which lock file a run obeys, and how much of it.
#[derive(Clone, Default)]
pub(crate) struct LockSettings {
    pub path: Option<PathBuf>,
    /// The folders in which `semeq check` chooses documents, of any format. Without them, the run
    /// answers for what its own paths give.
    pub folders: Option<Vec<PathBuf>>,
    /// Whether the run has all of the project's engines, so that any other has been dropped.
    pub has_all_engines: bool,
    /// Whether a test runner has selected only some examples.
    pub is_partial: bool,
}

pub(crate) struct Lock {
    path: PathBuf,
    entries: Vec<Entry>,
    /// The ids of the entries that do not pass.
    not_passing: OnceLock<HashSet<Id>>,
}

/// What [`record`] does with the file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recording {
    Write,
    /// Fails the run if the file would change.
    Check,
}

impl Lock {
    fn new(path: &Path, entries: Vec<Entry>) -> Self {
        Self { path: path.to_owned(), entries, not_passing: OnceLock::new() }
    }

    /// The file that the settings name, if it exists.
    pub fn read(settings: &Settings) -> Result<Option<Self>, Error> {
        settings.lock.path.as_deref().map_or(Ok(None), Self::at)
    }

    fn at(path: &Path) -> Result<Option<Self>, Error> {
        match fs::read(path) {
            Ok(bytes) => Ok(Some(Self::new(path, file::parse(path, bytes)?))),
            Err(error) if error.kind() == io::ErrorKind::NotFound && !path.is_symlink() => Ok(None),
            Err(error) => Err(Error::reading(path)(error)),
        }
    }

    fn name(&self) -> Cow<'_, str> {
        self.path.file_name().unwrap_or_default().to_string_lossy()
    }

    fn write(&self) -> Result<(), Error> {
        let text = file::render(&self.entries);
        atomic::write(&self.path, text.as_bytes()).map_err(Error::writing(&self.path))
    }

    /// Whether a step's failure may turn out to be known, so that `--fail-fast` must not stop at it.
    pub(super) fn may_know(&self, document: &Document, step: &Step, language: &Language) -> bool {
        let ids = self.not_passing.get_or_init(|| {
            self.entries.iter().filter(|it| it.state != State::Pass).map(|it| it.key.id).collect()
        });
        ids.contains(&Id::of(document, step, language))
    }

    fn compare<'a>(&'a self, settings: &'a Settings, results: &Results) -> Comparison<'a> {
        let scope = Scope::new(self, settings, results);
        let observed = observe(results, &scope);
        Comparison::new(self, scope, observed, results)
    }

    /// Fails what has got worse since the file was written, and counts its failures as known.
    pub(super) fn apply(&self, settings: &Settings, results: &mut Results) {
        self.compare(settings, results).apply(results);
    }

    /// Writes the file with new entries for some rewritten examples, given a run of them from
    /// `before` the rewriting and one from `after` it.
    pub fn revise(
        &self,
        settings: &Settings,
        [before, after]: [&Results; 2],
        rewritten: &HashSet<&ExampleId>,
    ) -> Result<(), Error> {
        let old = self.compare(settings, before);
        let pairs = old.observed.iter().zip(&old.pairing.entry_of);
        let replaced = pairs.filter(|(step, _)| rewritten.contains(&step.step(before).id));
        let replaced: HashSet<usize> = replaced.filter_map(|(_, entry)| *entry).collect();
        let kept = self.entries.iter().enumerate().filter(|(index, _)| !replaced.contains(index));
        let mut entries: Vec<Entry> = kept.map(|(_, entry)| entry.clone()).collect();
        let new = observe(after, &Scope::new(self, settings, after));
        let new = new.iter().filter(|step| rewritten.contains(&step.step(after).id));
        entries.extend(new.filter_map(|step| step.entry(after)));
        record::sort(&mut entries);
        Self::new(&self.path, entries).write()
    }
}

/// Runs the wanted steps twice, and records what became of them. Returns the first run, as the
/// file then has it. A run with an error records nothing.
pub(crate) fn record(
    settings: &Settings,
    loaded: Loaded,
    wanted: impl Fn(&Document, &Step) -> bool,
    mut progress: impl FnMut(Progress<'_>),
    recording: Recording,
) -> Result<Results, Error> {
    let path = settings.lock.path.as_deref().unwrap_or(Path::new(FILE));
    // A damaged file is refused before anything runs.
    Lock::at(path)?;
    let settings =
        &Settings { fail_fast: false, ..settings.for_specs(&loaded.documents)?.into_owned() };
    let mut first = run::run(settings, loaded, &wanted, &mut progress)?;
    if !first.errors.is_empty() {
        return Ok(first);
    }
    let documents = first.documents.iter_mut().map(|tested| std::mem::take(&mut tested.document));
    let again = Settings { is_second_run: true, ..settings.clone() };
    let mut second = run::run(&again, Vec::from_iter(documents).into(), &wanted, &mut progress)?;

    // It is read again, since another shard may have written it by now.
    let existing = Lock::at(path)?;
    let is_missing = existing.is_none();
    let old = existing.unwrap_or_else(|| Lock::new(path, Vec::new()));
    let scope = Scope::new(&old, settings, &second);
    let repeated = observe(&second, &scope);
    for (first, second) in first.documents.iter_mut().zip(&mut second.documents) {
        first.document = std::mem::take(&mut second.document);
    }
    let mut observed = observe(&first, &scope);
    observed.iter_mut().zip(&repeated).for_each(|(first, second)| first.combine(second));
    let recorded = record::record(&Comparison::new(&old, scope, observed, &first), &first);

    let (name, new) = (old.name(), Lock::new(path, recorded.entries));
    if recording == Recording::Write {
        new.write()?;
        let regressions = record::first_few(&recorded.regressions).into_iter();
        first.notes.extend(regressions.map(|change| format!("{name} gives up a pass: {change}")));
    } else if is_missing {
        first.unlocked.push(format!("there is no {name}"));
    } else {
        let changes = record::first_few(&recorded.changes).into_iter();
        first.unlocked.extend(changes.map(|change| format!("{name} is out of date: {change}")));
    }
    // The new file has nothing to note, apart from an example that varies and passed this time.
    let notes = first.notes.len();
    new.apply(settings, &mut first);
    first.notes.truncate(notes);
    Ok(first)
}
