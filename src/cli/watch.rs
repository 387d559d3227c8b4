//! Runs something again whenever one of its files changes.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use super::{Result, terminal};

/// Polling sees what file events miss: editors that replace a file, and mounted folders.
const INTERVAL: Duration = Duration::from_millis(200);
const CLEAR_SCREEN: &[u8] = b"\x1b[H\x1b[2J";

/// Each file, with its time and size if it exists.
type Snapshot = Vec<(PathBuf, Option<(SystemTime, u64)>)>;

/// `inputs` are the files that a run reads itself, and `sources` those that its examples may import.
pub fn forever(
    inputs: impl Fn() -> Vec<PathBuf>,
    sources: impl Fn() -> Vec<PathBuf>,
    run: impl Fn() -> Result<()>,
) -> ! {
    let look = || (snapshot(inputs()), snapshot(sources()));
    let mut is_repeat = false;
    loop {
        // Taken before the run, so that a change during it is not missed.
        let mut before = look();
        if io::stdout().is_terminal() {
            terminal::print(|out| out.write_all(CLEAR_SCREEN)).ok();
        }
        if let Err(error) = run() {
            terminal::error(&error);
        }
        // Examples may write source files themselves, which is worth only one more run.
        let after = snapshot(sources());
        is_repeat = !is_repeat && after != before.1;
        if !is_repeat {
            before.1 = after;
        }
        terminal::remark(|out| writeln!(out, "watching for changes; Ctrl-C ends"));
        let mut started = Instant::now();
        while look() == before {
            // Even a huge project takes only a small share of a processor.
            thread::sleep(INTERVAL.max(10 * started.elapsed()));
            started = Instant::now();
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
