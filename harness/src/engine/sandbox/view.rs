//! One private view of the file system, at either level.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, io};

use super::changes::{Discarded, Snapshot};
use super::folder::ProjectCopy;
use super::linux::{self, Overlays};

/// The files that an engine sees. Dropping the view discards what was written to it.
pub(crate) struct View {
    files: Files,
    /// The files as they were before any document ran.
    baseline: Snapshot,
    /// The ids, inside a `full` view, of the programs that make up the engine.
    own_programs: BTreeSet<u32>,
}

enum Files {
    Full(Overlays),
    Folder(ProjectCopy),
}

impl View {
    pub(super) fn full(offline: bool) -> io::Result<Self> {
        Ok(Self::of(Files::Full(Overlays::new(offline)?)))
    }

    pub(super) fn folder(discarded: &Discarded) -> io::Result<Self> {
        let copy = ProjectCopy::new(env::current_dir()?)?;
        discarded.add_unprotected(&copy.too_large);
        Ok(Self::of(Files::Folder(copy)))
    }

    fn of(files: Files) -> Self {
        Self { files, baseline: Snapshot::default(), own_programs: BTreeSet::new() }
    }

    /// Where an adapter's files go. Both this process and the engine can write there.
    pub fn temp_dir(&self) -> PathBuf {
        match &self.files {
            Files::Full(overlays) => overlays.shared_folder().to_owned(),
            Files::Folder(_) => env::temp_dir(),
        }
    }

    /// The command that runs a program in the view, given the program's arguments later.
    ///
    /// A program that `changes_folder` starts in the real project, and moves to the copy itself.
    pub fn command(&self, program: &Path, changes_folder: bool) -> io::Result<Command> {
        match &self.files {
            Files::Full(overlays) => overlays.command(program),
            Files::Folder(copy) => Ok(copy.command(program, changes_folder)),
        }
    }

    /// Takes the programs that now run under `process` for the engine.
    pub(super) fn adopt(&mut self, process: u32) {
        if let Files::Full(_) = self.files {
            self.own_programs = linux::processes(process, &BTreeSet::new()).programs;
        }
    }

    /// Whether more runs under `process` than the engine and so many forks of it.
    pub(super) fn has_leftovers(&self, process: u32, forks: usize) -> bool {
        matches!(self.files, Files::Full(_)) && {
            let others = linux::processes(process, &self.own_programs);
            !others.programs.is_empty() || others.forks > forks
        }
    }

    /// Takes the files as they are now for the baseline.
    pub(super) fn accept_changes(&mut self) {
        if self.baseline.is_empty() || self.may_have_changed() {
            self.baseline = self.snapshot();
        }
    }

    pub(super) fn is_changed(&mut self) -> bool {
        self.may_have_changed() && self.snapshot() != self.baseline
    }

    /// The real paths of all that differs from the baseline.
    pub(super) fn changes(&self) -> Vec<PathBuf> {
        self.snapshot().differences(&self.baseline)
    }

    fn may_have_changed(&self) -> bool {
        match &self.files {
            Files::Full(_) => true,
            Files::Folder(copy) => copy.may_have_changed(),
        }
    }

    fn snapshot(&self) -> Snapshot {
        match &self.files {
            Files::Full(overlays) => overlays.snapshot(),
            Files::Folder(copy) => copy.snapshot(),
        }
    }
}
