//! Standard output and standard error: colour, closed pipes, and the form of an error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::AnsiColor;

pub use semeq_harness::harmless;

use super::Result;

pub fn choose_color(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Never => ColorChoice::Never,
    }
    .write_global();
}

pub fn color_on_stdout() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

pub fn color_on_stderr() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

pub fn color_in_files() -> bool {
    ColorChoice::global() == ColorChoice::Always
}

/// Writes to standard output. A reader that has seen enough and closed the pipe is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = io::stdout().lock();
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Writes users' text to standard output: as it is into a pipe, and harmless on a terminal.
pub fn print_text(text: &str) -> Result<()> {
    let shown = io::stdout().is_terminal().then(|| harmless(text));
    print(|out| out.write_all(shown.as_deref().unwrap_or(text).as_bytes()))
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn remark(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
    write(&mut io::stderr().lock()).ok();
}

pub fn error(error: &dyn Display) {
    let style = AnsiColor::Red.on_default().bold();
    writeln!(anstream::stderr(), "{style}error{style:#}: {}", harmless(&error.to_string())).ok();
}
