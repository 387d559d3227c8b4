//! What a lock file says of one example on one engine.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::identity::Id;
use crate::model::{Answer, Failure};

/// Stands for the engine of an example whose language no engine runs.
pub(super) const NO_ENGINE: &str = "-";

/// One line of the file.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub key: Key,
    pub state: State,
    /// Whether only inference finds the example.
    pub is_inferred: bool,
    /// The example as its document has it, on one line.
    pub text: Box<str>,
}

/// What ties an entry to an example. The file is sorted by it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    /// The path from the lock file's folder, with `/` between its parts.
    pub document: Arc<str>,
    pub id: Id,
    pub engine: Arc<str>,
    /// A hash of the section and the set-up. An entry has one only if an equal example in its
    /// document has another state.
    pub context: Option<u16>,
}

/// What becomes of an example.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Pass,
    Fail(Kind),
    /// It is skipped by the rule with this id.
    Skip(Cow<'static, str>),
    /// Its author has switched it off.
    Marked,
    /// It differs from run to run, and has been seen to fail in these ways, which are sorted.
    Varies(Vec<Kind>),
}

/// The kind of a failure. It is coarse, so that it is the same for every version of an interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Result,
    Error,
    Stopped,
    Crash,
}

impl Kind {
    const ALL: [Self; 4] = [Self::Result, Self::Error, Self::Stopped, Self::Crash];

    pub fn of(failure: &Failure) -> Self {
        match failure.outcome.answer {
            Answer::Value(_) => Self::Result,
            Answer::Error { .. } => Self::Error,
            Answer::Stopped(_) => Self::Stopped,
            Answer::Crashed(_) => Self::Crash,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Result => "result",
            Self::Error => "error",
            Self::Stopped => "stopped",
            Self::Crash => "crash",
        }
    }

    fn named(word: &str) -> Result<Self, ()> {
        Self::ALL.into_iter().find(|kind| kind.word() == word).ok_or(())
    }
}

impl State {
    pub fn varies(kinds: impl IntoIterator<Item = Kind>) -> Self {
        let mut kinds = Vec::from_iter(kinds);
        kinds.sort_unstable();
        kinds.dedup();
        Self::Varies(kinds)
    }

    /// The words that follow "it" in a sentence about the past.
    pub fn in_words(&self) -> &'static str {
        match self {
            Self::Pass => "passed",
            Self::Fail(Kind::Result) => "gave a wrong result",
            Self::Fail(Kind::Error) => "raised an error",
            Self::Fail(Kind::Stopped) => "was stopped",
            Self::Fail(Kind::Crash) => "crashed its engine",
            Self::Skip(_) => "was skipped",
            Self::Marked => "was marked to be skipped",
            Self::Varies(_) => "varied from run to run",
        }
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pass => f.write_str("pass"),
            Self::Fail(kind) => write!(f, "fail:{}", kind.word()),
            Self::Skip(rule) => write!(f, "skip:{rule}"),
            Self::Marked => f.write_str("marked"),
            Self::Varies(kinds) => {
                f.write_str("varies")?;
                kinds.iter().try_for_each(|kind| write!(f, ":{}", kind.word()))
            }
        }
    }
}

impl FromStr for State {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        Ok(match text {
            "pass" => Self::Pass,
            "marked" => Self::Marked,
            "varies" => Self::Varies(Vec::new()),
            _ => match text.split_once(':').ok_or(())? {
                ("fail", kind) => Self::Fail(Kind::named(kind)?),
                ("skip", rule) if !rule.is_empty() => Self::Skip(rule.to_owned().into()),
                ("varies", kinds) => {
                    Self::varies(kinds.split(':').map(Kind::named).collect::<Result<Vec<_>, _>>()?)
                }
                _ => return Err(()),
            },
        })
    }
}
