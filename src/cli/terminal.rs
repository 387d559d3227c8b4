//! Standard output and standard error: colour, closed pipes, and the form of an error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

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

/// Writes the lines of a note, if there are any.
pub fn note(lines: &[String]) {
    let style = Style::new().bold();
    if !lines.is_empty() {
        let lines: Vec<_> = lines.iter().map(|line| one_line(line)).collect();
        writeln!(anstream::stderr(), "{style}note{style:#}: {}", lines.join("\n")).ok();
    }
}

pub fn error(error: &dyn Display) {
    let style = AnsiColor::Red.on_default().bold();
    let mut message = String::new();
    for line in error.to_string().split('\n') {
        // GitHub Actions takes a line that starts with `::` for a command.
        let line_break = if line.trim_start().starts_with("::") { "\\n" } else { "\n" };
        message.extend([if message.is_empty() { "" } else { line_break }, &one_line(line)]);
    }
    writeln!(anstream::stderr(), "{style}error{style:#}: {message}").ok();
}

/// Text that may hold a file's name, such that it cannot start a line or a command of a CI runner.
pub fn one_line(text: &str) -> String {
    harmless(text).replace('\n', "\\n").replace("##[", "##\\[")
}
