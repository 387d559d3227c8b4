//! Runs something again whenever one of its files changes.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, SystemTime};

use super::{Result, terminal};

/// Polling sees what file events miss: editors that replace a file, and mounted folders.
const INTERVAL: Duration = Duration::from_millis(200);
const CLEAR_SCREEN: &[u8] = b"\x1b[H\x1b[2J";

/// Each file, with its time and size if it exists.
type Snapshot = Vec<(PathBuf, Option<(SystemTime, u64)>)>;

pub fn forever(files: impl Fn() -> Vec<PathBuf>, run: impl Fn() -> Result<()>) -> ! {
    loop {
        // Taken before the run, so that a change during it is not missed.
        let before = snapshot(files());
        if io::stdout().is_terminal() {
            terminal::print(|out| out.write_all(CLEAR_SCREEN)).ok();
        }
        if let Err(error) = run() {
            terminal::error(&error);
        }
        terminal::remark(|out| writeln!(out, "watching for changes; Ctrl-C ends"));
        while snapshot(files()) == before {
            thread::sleep(INTERVAL);
        }
        // Gives a save that is under way the time to finish.
        thread::sleep(INTERVAL / 4);
    }
}

fn snapshot(files: Vec<PathBuf>) -> Snapshot {
    let stamp = |path: PathBuf| {
        let stamp = path.metadata().and_then(|file| Ok((file.modified()?, file.len())));
        (path, stamp.ok())
    };
    files.into_iter().map(stamp).collect()
}
