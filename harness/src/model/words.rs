//! Small pieces of English that every stage needs.

/// Who reads the messages. One that tells how to change a setting names it in their terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Caller {
    /// A Rust program, which has the methods of [`Suite`](crate::Suite).
    #[default]
    Library,
    /// The `semeq` command, which has flags.
    CommandLine,
}

impl Caller {
    /// A setting as `--fail-fast` or as `Suite::fail_fast`, given the name of its flag.
    pub fn setting(self, flag: &str) -> String {
        match self {
            Self::Library => format!("`Suite::{}`", flag.replace('-', "_")),
            Self::CommandLine => format!("--{flag}"),
        }
    }

    /// What writes the lock file.
    pub fn lock_command(self) -> &'static str {
        match self {
            Self::Library => "`SEMEQ=lock cargo test`",
            Self::CommandLine => "`semeq lock`",
        }
    }

    /// Advice to give a setting, such as `pass --lang`.
    pub fn pass(self, flag: &str) -> String {
        let verb = if self == Self::Library { "call" } else { "pass" };
        format!("{verb} {}", self.setting(flag))
    }
}

/// A number and a noun that agrees with it.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Whether a word is one of some others, ignoring case.
pub(crate) fn is_among(words: &[&str], word: &str) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

/// Whether a text is two or more words of letters, as a sentence is.
pub(crate) fn is_sentence(text: &str) -> bool {
    let is_word = |word: &str| {
        word.trim_matches(|c| ",.:;!?()`'\"".contains(c))
            .chars()
            .all(|c| c.is_alphabetic() || "-'’".contains(c))
    };
    let words = || text.split_whitespace();
    text.starts_with(char::is_alphabetic)
        && words().nth(1).is_some()
        && 4 * words().filter(|word| is_word(word)).count() >= 3 * words().count()
}
