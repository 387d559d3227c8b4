//! Lists the processes inside a `full` view, to find those that examples have left running.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

/// The flag of a process that was forked and has run no other program since.
const PF_FORKNOEXEC: u32 = 0x40;

/// Some processes, by their ids inside the view.
#[derive(Default)]
pub struct Processes {
    /// Those that run a program of their own, or whose parent has ended.
    pub programs: BTreeSet<u32>,
    /// How many are copies of their parent, as the workers of an adapter are.
    pub forks: usize,
}

/// The processes under a launcher, apart from the `known` ones.
pub fn processes(launcher: u32, known: &BTreeSet<u32>) -> Processes {
    let mut found = Processes::default();
    for entry in fs::read_dir(format!("/proc/{launcher}/root/proc")).into_iter().flatten().flatten()
    {
        let Some(id) = entry.file_name().to_str().and_then(|name| name.parse().ok()) else {
            continue;
        };
        if known.contains(&id) {
            continue;
        }
        match parent_and_flags(&entry.path()) {
            Some((parent, flags)) if parent != 1 && flags & PF_FORKNOEXEC != 0 => found.forks += 1,
            Some(_) => drop(found.programs.insert(id)),
            None => {}
        }
    }
    found
}

/// Reads a process's `stat`, which starts `ID (NAME) STATE PARENT GROUP SESSION TTY TTY_GROUP FLAGS`.
fn parent_and_flags(process: &Path) -> Option<(u32, u32)> {
    let mut buffer = [0; 256];
    let length = File::open(process.join("stat")).ok()?.read(&mut buffer).ok()?;
    let text = String::from_utf8_lossy(&buffer[..length]);
    let mut fields = text.rsplit_once(')')?.1.split_whitespace();
    Some((fields.nth(1)?.parse().ok()?, fields.nth(4)?.parse().ok()?))
}
