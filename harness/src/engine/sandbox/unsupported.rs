//! Stands in for `linux` on other systems, where only the `folder` level exists.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::changes::Snapshot;

fn unsupported<T>() -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "it needs Linux"))
}

pub(super) fn init() {}

pub(super) fn probe(_offline: bool) -> io::Result<()> {
    unsupported()
}

pub(super) enum Overlays {}

impl Overlays {
    pub fn new(_offline: bool) -> io::Result<Self> {
        unsupported()
    }

    pub fn shared_folder(&self) -> &Path {
        match *self {}
    }

    pub fn command(&self, _program: &Path) -> io::Result<Command> {
        match *self {}
    }

    pub fn snapshot(&self) -> Snapshot {
        match *self {}
    }
}

#[derive(Default)]
pub(super) struct Processes {
    pub programs: BTreeSet<u32>,
    pub forks: usize,
}

pub(super) fn processes(_launcher: u32, _known: &BTreeSet<u32>) -> Processes {
    Processes::default()
}

pub(super) enum Watcher {}

impl Watcher {
    pub fn new(_folders: &[PathBuf]) -> io::Result<Self> {
        unsupported()
    }

    pub fn has_fired(&self) -> bool {
        match *self {}
    }
}
