//! A child process that is spoken to in lines, and that can neither block nor swamp its parent.
//!
//! Each of the three pipes has a thread, so the caller only ever waits on a channel, with a deadline.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{self, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::group::Group;

/// The longest line that a child may write, in bytes.
pub(super) const LINE_LIMIT: usize = 64 << 20;
/// How much of the end of standard error is kept, in bytes.
const ERROR_TAIL: usize = 2000;
/// How long a child that is on its way out is waited for.
const PARTING: Duration = Duration::from_millis(500);
/// How often a child is checked for having died while another process holds its pipes open.
const PULSE: Duration = Duration::from_millis(200);

/// A running process. Dropping it ends the process and its descendants.
pub(super) struct Child {
    process: process::Child,
    input: Option<Sender<Vec<u8>>>,
    lines: Receiver<Result<Vec<u8>, Silence>>,
    errors: Arc<Mutex<Vec<u8>>>,
    error_reader: JoinHandle<()>,
    group: Option<Group>,
}

/// Why no line came.
pub(super) enum Silence {
    /// The time ran out.
    Late,
    /// The process ended, or closed its standard output.
    Gone,
    /// The line passed [`LINE_LIMIT`].
    Flood,
}

impl Child {
    pub fn spawn(mut command: Command) -> io::Result<Self> {
        let group = Group::around(&mut command);
        let (stdin, to_stdin) = io::pipe()?;
        let (from_stdout, stdout) = io::pipe()?;
        let (from_stderr, stderr) = io::pipe()?;
        command.stdin(Stdio::from(stdin)).stdout(stdout).stderr(stderr);

        let (input, requests) = mpsc::channel();
        let (replies, lines) = mpsc::sync_channel(1);
        let errors = Arc::new(Mutex::new(Vec::new()));
        let tail = Arc::clone(&errors);
        thread::Builder::new().spawn(move || write_all(&requests, to_stdin))?;
        thread::Builder::new().spawn(move || read_lines(from_stdout, &replies))?;
        let error_reader = thread::Builder::new().spawn(move || keep_tail(from_stderr, &tail))?;

        let process = command.spawn()?;
        Ok(Self { process, input: Some(input), lines, errors, error_reader, group: Some(group) })
    }

    /// Sends a line, and waits for the next one that is not blank.
    pub fn exchange(&mut self, line: Vec<u8>, patience: Duration) -> Result<Vec<u8>, Silence> {
        if let Some(input) = &self.input {
            // A child that takes no more input is found out by its silence.
            let _ = input.send(line);
        }
        let start = Instant::now();
        let mut exited = false;
        loop {
            let left = patience.checked_sub(start.elapsed()).ok_or(Silence::Late)?;
            match self.lines.recv_timeout(left.min(PULSE)) {
                Ok(line) => return line,
                Err(RecvTimeoutError::Timeout) if !exited => exited = self.status().is_some(),
                Err(_) => return Err(Silence::Gone),
            }
        }
    }

    /// Closes the child's input and gives it a moment to end by itself.
    pub fn dismiss(&mut self) -> Option<ExitStatus> {
        self.input = None;
        wait_for(|| self.status())
    }

    /// Ends the child, and returns the end of its standard error.
    pub fn last_words(mut self) -> String {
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
        self.dismiss();
        self.kill();
    }
}

/// Polls for at most [`PARTING`].
fn wait_for<T>(mut poll: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match poll() {
            None if start.elapsed() < PARTING => thread::sleep(Duration::from_millis(1)),
            result => return result,
        }
    }
}

fn write_all(lines: &Receiver<Vec<u8>>, mut pipe: impl Write) -> io::Result<()> {
    lines.iter().try_for_each(|line| pipe.write_all(&line))
}

fn read_lines(pipe: impl Read, lines: &SyncSender<Result<Vec<u8>, Silence>>) {
    let mut pipe = BufReader::new(pipe);
    loop {
        let mut line = Vec::new();
        let line = match pipe.by_ref().take(LINE_LIMIT as u64).read_until(b'\n', &mut line) {
            Ok(0) | Err(_) => return,
            Ok(LINE_LIMIT) => Err(Silence::Flood),
            Ok(_) if line.trim_ascii().is_empty() => continue,
            Ok(_) => Ok(line),
        };
        if lines.send(line).is_err() {
            return;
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
