//! A child process that exchanges lines with its parent, under limits of time and size.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::process::{self, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::group::Group;
use super::pipes::Pipes;

/// The longest line that a child may write, in bytes.
pub(super) const LINE_LIMIT: usize = 64 << 20;
/// How much of the end of standard error is kept, in bytes.
const ERROR_TAIL: usize = 2000;
/// How long to wait for a child to exit.
const EXIT_GRACE: Duration = Duration::from_millis(500);
/// How often a silent child is checked for having died while another process holds its pipes open,
/// and for having filled its spool.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How large an adapter's spool may grow, in bytes: twice what an example may print.
pub(super) const SPOOL_LIMIT: u64 = 16 << 20;

/// A running process. Dropping it ends the process and its descendants.
pub(super) struct Child {
    process: process::Child,
    pipes: Pipes,
    /// What it has written and has not been received.
    unread: VecDeque<u8>,
    errors: Arc<Mutex<Vec<u8>>>,
    error_reader: JoinHandle<()>,
    group: Option<Group>,
    /// It is removed after the group has ended.
    folder: Option<TempDir>,
}

/// Why no line came.
pub(super) enum NoReply {
    /// The time ran out.
    TimedOut,
    /// The process ended, or closed its standard output.
    Exited,
    /// The line passed [`LINE_LIMIT`].
    TooLong,
    /// The spool passed [`SPOOL_LIMIT`].
    SpoolFull,
}

impl Child {
    /// `folder` is for the process alone, and is removed with it.
    pub fn spawn(mut command: Command, folder: Option<TempDir>) -> io::Result<Self> {
        let group = Group::new(folder.as_ref().map(TempDir::path));
        group.admit(&mut command);
        let (stdin, to_stdin) = io::pipe()?;
        let (from_stdout, stdout) = io::pipe()?;
        let (from_stderr, stderr) = io::pipe()?;
        command.stdin(Stdio::from(stdin)).stdout(stdout).stderr(stderr);

        let pipes = Pipes::new(to_stdin, from_stdout)?;
        let errors = Arc::new(Mutex::new(Vec::new()));
        let tail = Arc::clone(&errors);
        let error_reader = thread::Builder::new().spawn(move || keep_tail(from_stderr, &tail))?;

        let process = command.spawn()?;
        Ok(Self {
            process,
            pipes,
            unread: VecDeque::new(),
            errors,
            error_reader,
            group: Some(group),
            folder,
        })
    }

    pub fn id(&self) -> u32 {
        self.process.id()
    }

    /// Queues a line, which is written while replies are waited for.
    pub fn send(&mut self, line: Vec<u8>) {
        self.pipes.send(line);
    }

    /// Waits for the next line that is not blank. If none is ready, it first sleeps for `gather`,
    /// so that several lines can be read at once.
    pub fn receive(&mut self, timeout: Duration, gather: Duration) -> Result<Vec<u8>, NoReply> {
        let start = Instant::now();
        let (mut searched, mut exited) = (0, false);
        loop {
            while searched == 0
                && self.unread.pop_front_if(|byte| byte.is_ascii_whitespace()).is_some()
            {
            }
            if let Some(end) = self.unread.range(searched..).position(|&byte| byte == b'\n') {
                return Ok(self.unread.drain(..=searched + end).collect());
            }
            searched = self.unread.len();
            if searched >= LINE_LIMIT {
                return Err(NoReply::TooLong);
            }
            let left = timeout.checked_sub(start.elapsed()).ok_or(NoReply::TimedOut)?;
            if !gather.is_zero() && searched == 0 {
                self.pipes.flush();
                thread::sleep(gather);
            }
            match self.pipes.receive(left.min(POLL_INTERVAL)) {
                Some([]) if self.folder.as_ref().is_some_and(has_full_spool) => {
                    return Err(NoReply::SpoolFull);
                }
                Some([]) if !exited => exited = self.status().is_some(),
                Some([]) | None if searched == 0 => return Err(NoReply::Exited),
                Some([]) | None => return Ok(self.unread.drain(..).collect()),
                Some(bytes) => self.unread.extend(bytes),
            }
        }
    }

    /// Closes the child's input and gives it a moment to end by itself.
    pub fn close(&mut self) -> Option<ExitStatus> {
        self.pipes.close_input();
        wait_for(|| self.status())
    }

    /// Ends the child, and returns the end of its standard error.
    pub fn stderr_tail(mut self) -> String {
        self.kill();
        wait_for(|| self.error_reader.is_finished().then_some(()));
        let errors = self.errors.lock().unwrap_or_else(PoisonError::into_inner);
        String::from_utf8_lossy(&errors).trim_end().to_owned()
    }

    fn status(&mut self) -> Option<ExitStatus> {
        self.process.try_wait().ok().flatten()
    }

    fn kill(&mut self) {
        // Both fail only if the process is gone already.
        let _ = self.process.kill();
        let _ = self.process.wait();
        self.group = None;
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.close();
        self.kill();
    }
}

fn has_full_spool(folder: &TempDir) -> bool {
    folder.path().join(super::Script::SPOOL).metadata().is_ok_and(|file| file.len() > SPOOL_LIMIT)
}

/// Polls, ever less often, for at most [`EXIT_GRACE`].
fn wait_for<T>(mut poll: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match poll() {
            None if start.elapsed() < EXIT_GRACE => {
                thread::sleep(Duration::from_micros(100) + start.elapsed() / 8);
            }
            result => return result,
        }
    }
}

fn keep_tail(mut pipe: impl Read, tail: &Mutex<Vec<u8>>) {
    let mut chunk = [0; 8192];
    while let Ok(length @ 1..) = pipe.read(&mut chunk) {
        let mut tail = tail.lock().unwrap_or_else(PoisonError::into_inner);
        tail.extend_from_slice(&chunk[..length]);
        let excess = tail.len().saturating_sub(ERROR_TAIL);
        tail.drain(..excess);
    }
}
