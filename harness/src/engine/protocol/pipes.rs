//! A child's standard input and output, with writes that never block and reads that time out.

pub(super) use system::Pipes;

/// How many bytes are read at a time.
const CHUNK: usize = 1 << 16;

/// Polls from the caller's thread. Handing each line to another thread takes about as long as a
/// small example runs.
#[cfg(unix)]
mod system {
    use std::collections::VecDeque;
    use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, poll};

    pub struct Pipes {
        input: Option<PipeWriter>,
        unsent: VecDeque<u8>,
        output: PipeReader,
        chunk: Vec<u8>,
    }

    impl Pipes {
        pub fn new(input: PipeWriter, output: PipeReader) -> io::Result<Self> {
            rustix::io::ioctl_fionbio(&input, true)?;
            let (unsent, chunk) = (VecDeque::new(), vec![0; super::CHUNK]);
            Ok(Self { input: Some(input), unsent, output, chunk })
        }

        /// Queues bytes for the child.
        pub fn send(&mut self, bytes: Vec<u8>) {
            self.unsent.extend(bytes);
        }

        /// The bytes that come within `timeout`, if any do, or `None` at the end of the output.
        pub fn receive(&mut self, timeout: Duration) -> Option<&[u8]> {
            self.flush();
            let input = self.input.as_ref().filter(|_| !self.unsent.is_empty());
            let mut pipes = vec![PollFd::new(&self.output, PollFlags::IN)];
            pipes.extend(input.map(|input| PollFd::new(input, PollFlags::OUT)));
            let polled = poll(&mut pipes, Some(&timeout.try_into().ok()?));
            if polled.is_err() || pipes[0].revents().is_empty() {
                return Some(&[]);
            }
            let length = self.output.read(&mut self.chunk).ok().filter(|&length| length > 0)?;
            Some(&self.chunk[..length])
        }

        pub fn close_input(&mut self) {
            self.input = None;
        }

        /// Writes as much of the queue as the pipe takes.
        pub fn flush(&mut self) {
            let Some(input) = self.input.as_mut().filter(|_| !self.unsent.is_empty()) else {
                return;
            };
            match input.write(self.unsent.as_slices().0) {
                Ok(length) => drop(self.unsent.drain(..length)),
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                // A child that has closed its input is reported when it fails to reply.
                Err(_) => self.close_input(),
            }
        }
    }
}

/// The same with a thread for each pipe, where pipes cannot be polled.
#[cfg(not(unix))]
mod system {
    use std::io::{self, PipeReader, PipeWriter, Read, Write};
    use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
    use std::thread;
    use std::time::Duration;

    pub struct Pipes {
        input: Option<Sender<Vec<u8>>>,
        output: Receiver<Vec<u8>>,
        chunk: Vec<u8>,
    }

    impl Pipes {
        pub fn new(mut writer: PipeWriter, mut reader: PipeReader) -> io::Result<Self> {
            let (input, requests) = mpsc::channel::<Vec<u8>>();
            let (chunks, output) = mpsc::sync_channel(1);
            thread::Builder::new()
                .spawn(move || requests.iter().try_for_each(|bytes| writer.write_all(&bytes)))?;
            thread::Builder::new().spawn(move || {
                let mut chunk = vec![0; super::CHUNK];
                while let Ok(length @ 1..) = reader.read(&mut chunk)
                    && chunks.send(chunk[..length].to_vec()).is_ok()
                {}
            })?;
            Ok(Self { input: Some(input), output, chunk: Vec::new() })
        }

        pub fn send(&mut self, bytes: Vec<u8>) {
            self.input = self.input.take().filter(|input| input.send(bytes).is_ok());
        }

        pub fn flush(&mut self) {}

        pub fn receive(&mut self, timeout: Duration) -> Option<&[u8]> {
            self.chunk = match self.output.recv_timeout(timeout) {
                Err(RecvTimeoutError::Disconnected) => return None,
                chunk => chunk.unwrap_or_default(),
            };
            Some(&self.chunk)
        }

        pub fn close_input(&mut self) {
            self.input = None;
        }
    }
}
