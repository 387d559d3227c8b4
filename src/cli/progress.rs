//! A progress bar on standard error, for a run that keeps someone at a terminal waiting.

use std::env;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use super::terminal;

const PATIENCE: Duration = Duration::from_millis(500);
const WIDTH: usize = 30;
const CLEAR_LINE: &str = "\r\x1b[K";

/// The bar, which is wiped away when this is dropped.
pub struct Progress {
    started: Instant,
    drawn: bool,
}

impl Progress {
    pub fn new() -> Self {
        Self { started: Instant::now(), drawn: false }
    }

    pub fn show(&mut self, done: usize, total: usize) {
        let elapsed = self.started.elapsed();
        if elapsed < PATIENCE
            || !io::stderr().is_terminal()
            || env::var_os("TERM").is_some_and(|term| term == "dumb")
        {
            return;
        }
        let bar = "=".repeat(WIDTH * done / total.max(1));
        let line = format!("{CLEAR_LINE}[{bar:WIDTH$}] {done}/{total}, {} s", elapsed.as_secs());
        terminal::remark(|out| out.write_all(line.as_bytes()));
        self.drawn = true;
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.drawn {
            terminal::remark(|out| out.write_all(CLEAR_LINE.as_bytes()));
        }
    }
}
