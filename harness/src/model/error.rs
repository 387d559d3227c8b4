//! Why a run could not be made.

use std::io;
use std::path::{Path, PathBuf};

/// Something that keeps examples from being run at all, as opposed to an example that fails.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Cause>);

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be read, or is not what it should be.
    Read,
    /// A file cannot be written, or must not be.
    Write,
    /// An engine did not start, or could not do its part.
    Engine,
    /// The prelude raised an error.
    Prelude,
    /// There is no example, or none was run.
    NoExamples,
    /// The suite's settings are not valid.
    Settings,
    /// The system refused a resource, such as a thread or a sandbox.
    System,
}

/// The causes of an [`Error`], which are private so that they can change.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("cannot exclude `{pattern}`: {problem}")]
    Pattern { pattern: String, problem: String },
    #[error("cannot read {}: it is larger than the document size limit of {limit} bytes", path.display())]
    TooLarge { path: PathBuf, limit: u64 },
    #[error("cannot read {}: it is a binary file, not text", .0.display())]
    Binary(PathBuf),
    #[error("cannot read {}:{line}:{column}: {problem}", path.display())]
    Malformed { path: PathBuf, line: usize, column: usize, problem: String },
    #[error("cannot read `{pattern}`: {problem}")]
    Glob { pattern: String, problem: String },
    #[error("cannot read {}: {source}", path.display())]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot read {0}")]
    Manifest(String),
    #[error("cannot write {}: {source}", path.display())]
    Write { path: PathBuf, source: io::Error },
    #[error("{}:{line}: {problem}", path.display())]
    Row { path: PathBuf, line: usize, problem: String },
    #[error("the engine `{name}` did not start: {reason}")]
    Engine { name: String, reason: String },
    #[error("the engine `{name}` could not parse the code in {document}: {reason}")]
    Parser { name: String, document: String, reason: String },
    #[error("`{0}` is not a command: it is empty or has an unclosed quote")]
    Command(String),
    #[error("two engines are named `{0}`")]
    DuplicateEngine(String),
    #[error("the suite has no engine")]
    NoEngine,
    #[error("the prelude fails as {lang}, before {document}: {reason}")]
    Prelude { lang: String, document: String, reason: String },
    #[error("no example was run: {0}")]
    NothingRun(String),
    #[error("there are no examples in {0}")]
    NoExamples(String),
    #[error("cannot read {path} as an extracted spec: {problem}")]
    Spec { path: String, problem: String },
    #[error("{count} documents make as many Markdown files; name a folder for them with {option}")]
    SeveralFiles { count: usize, option: &'static str },
    #[error("the spec would overwrite {}, which it is made from", .0.display())]
    Overwrite(PathBuf),
    #[error("there is no example at {}:{line}; `semeq explain {}:{line}` says how that line is read", path.display(), path.display())]
    NoExampleAt { path: PathBuf, line: usize },
    #[error("there is no line {line} in {path}, which ends at line {last}")]
    NoLine { path: String, line: usize, last: usize },
    #[error("`{id}` is neither a file nor a rule{advice}")]
    UnknownRule { id: String, advice: String },
    #[error("cannot obey SEMEQ={value}: {problem}")]
    Action { value: String, problem: String },
    #[error("expected I/N with I from 1 to N, such as 2/4")]
    Shard,
    #[error("{0}")]
    Sandbox(String),
    #[error("cannot start a thread: {0}")]
    Thread(io::Error),
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self(Box::new(cause))
    }
}

impl Error {
    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        match *self.0 {
            Cause::TooLarge { .. }
            | Cause::Binary(_)
            | Cause::Malformed { .. }
            | Cause::Glob { .. }
            | Cause::Read { .. }
            | Cause::Manifest(_)
            | Cause::Row { .. }
            | Cause::Spec { .. } => ErrorKind::Read,
            Cause::Write { .. } | Cause::Overwrite(_) | Cause::SeveralFiles { .. } => {
                ErrorKind::Write
            }
            Cause::Engine { .. } | Cause::Parser { .. } => ErrorKind::Engine,
            Cause::Prelude { .. } => ErrorKind::Prelude,
            Cause::NothingRun(_) | Cause::NoExamples(_) | Cause::NoExampleAt { .. } => {
                ErrorKind::NoExamples
            }
            Cause::Pattern { .. }
            | Cause::Command(_)
            | Cause::DuplicateEngine(_)
            | Cause::NoEngine
            | Cause::NoLine { .. }
            | Cause::UnknownRule { .. }
            | Cause::Action { .. }
            | Cause::Shard => ErrorKind::Settings,
            Cause::Sandbox(_) | Cause::Thread(_) => ErrorKind::System,
        }
    }

    pub(crate) fn reading(path: &Path) -> impl FnOnce(io::Error) -> Self {
        |source| Cause::Read { path: path.to_owned(), source }.into()
    }

    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        |source| Cause::Write { path: path.to_owned(), source }.into()
    }
}
