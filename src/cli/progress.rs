//! A progress bar on standard error, for a run that keeps someone at a terminal waiting.

use std::env;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use semeq_harness::Progress;

use super::terminal;

const DELAY: Duration = Duration::from_millis(500);
const WIDTH: usize = 20;
/// The characters shown of a name, so that the line fits in 80 columns.
const NAME: usize = 32;
const CLEAR_LINE: &str = "\r\x1b[K";

/// The bar, which is wiped away when this is dropped.
pub struct Bar {
    started: Instant,
    drawn: bool,
}

impl Bar {
    pub fn new() -> Self {
        Self { started: Instant::now(), drawn: false }
    }

    pub fn show(&mut self, progress: &Progress<'_>) {
        let elapsed = self.started.elapsed();
        if elapsed < DELAY
            || !io::stderr().is_terminal()
            || env::var_os("TERM").is_some_and(|term| term == "dumb")
        {
            return;
        }
        let line = line(progress.done, progress.total, elapsed, progress.running.first().copied());
        terminal::remark(|out| write!(out, "{CLEAR_LINE}{line}"));
        self.drawn = true;
    }
}

fn line(done: usize, total: usize, elapsed: Duration, running: Option<&str>) -> String {
    let bar = "=".repeat(WIDTH * done / total.max(1));
    let name = terminal::harmless(running.unwrap_or_default());
    let name: String = name.chars().skip(name.chars().count().saturating_sub(NAME)).collect();
    format!("[{bar:WIDTH$}] {done}/{total}, {} s  {name}", elapsed.as_secs())
}

impl Drop for Bar {
    fn drop(&mut self) {
        if self.drawn {
            terminal::remark(|out| out.write_all(CLEAR_LINE.as_bytes()));
        }
    }
}

#[test]
fn the_bar_shows_the_share_that_is_done_and_what_is_running() {
    let line = line(5, 20, Duration::from_millis(2500), Some("guide::take::6"));
    assert_eq!(line, "[=====               ] 5/20, 2 s  guide::take::6");
}
