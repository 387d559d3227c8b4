//! A language's lexical syntax and its habits in documents, as plain data.

use serde::Deserialize;

/// Enough of a language's syntax to tell a marker from data. It deserializes from a
/// `[languages.NAME]` table of `semeq.toml`.
///
/// ```
/// let lisp = semeq_harness::Syntax::default()
///     .line_comment(";")
///     .string("\"", "\"")
///     .bracket("(", ")")
///     .prompt(">");
/// ```
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Syntax {
    pub(crate) aliases: Vec<String>,
    pub(crate) line_comments: Vec<String>,
    pub(crate) block_comments: Vec<(String, String)>,
    pub(crate) nested_comments: bool,
    pub(crate) strings: Vec<Quote>,
    pub(crate) char_prefixes: Vec<String>,
    pub(crate) brackets: Vec<(String, String)>,
    pub(crate) word_parts: Vec<String>,
    pub(crate) prompts: Vec<String>,
    pub(crate) continuation_prompts: Vec<String>,
    pub(crate) doctest: bool,
    pub(crate) result_comments: bool,
    pub(crate) error_prefixes: Vec<String>,
    pub(crate) literate: bool,
    pub(crate) fallback: bool,
}

impl Syntax {
    /// Adds another fence tag for the language.
    #[must_use]
    pub fn alias(mut self, tag: &str) -> Self {
        self.aliases.push(tag.into());
        self
    }

    /// Adds a token that starts a comment that runs to the end of its line.
    #[must_use]
    pub fn line_comment(mut self, token: &str) -> Self {
        self.line_comments.push(token.into());
        self
    }

    /// Adds the tokens that open and close a block comment.
    #[must_use]
    pub fn block_comment(mut self, open: &str, close: &str) -> Self {
        self.block_comments.push((open.into(), close.into()));
        self
    }

    /// Lets block comments nest.
    #[must_use]
    pub fn nested_comments(self) -> Self {
        Self { nested_comments: true, ..self }
    }

    /// Adds a string that may span lines, and in which a backslash escapes the next character.
    #[must_use]
    pub fn string(self, open: &str, close: &str) -> Self {
        self.quote(Quote::new(open, close))
    }

    /// Adds any other kind of string. Where several open alike, any of their ends closes it.
    #[must_use]
    pub fn quote(mut self, quote: Quote) -> Self {
        self.strings.push(quote);
        self
    }

    /// Adds a token after which one character stands for itself, such as `#\`.
    #[must_use]
    pub fn char_prefix(mut self, token: &str) -> Self {
        self.char_prefixes.push(token.into());
        self
    }

    /// Adds the tokens that open and close a group.
    #[must_use]
    pub fn bracket(mut self, open: &str, close: &str) -> Self {
        self.brackets.push((open.into(), close.into()));
        self
    }

    /// Says that one of the other tokens starts nothing in the middle of a word, like `//` in `a//b`.
    #[must_use]
    pub fn word_part(mut self, token: &str) -> Self {
        self.word_parts.push(token.into());
        self
    }

    /// Adds a prompt that starts an example in a transcript.
    #[must_use]
    pub fn prompt(mut self, prompt: &str) -> Self {
        self.prompts.push(prompt.into());
        self
    }

    /// Adds a prompt that starts the later lines of an example in a transcript, such as `...`.
    #[must_use]
    pub fn continuation_prompt(mut self, prompt: &str) -> Self {
        self.continuation_prompts.push(prompt.into());
        self
    }

    /// Has transcripts read by doctest's rules: a blank line ends what is shown, a prompt with
    /// nothing below it must show nothing, and a `doctest: +SKIP` comment skips its example.
    #[must_use]
    pub fn doctest(self) -> Self {
        Self { doctest: true, ..self }
    }

    /// Makes an expectation of a comment that reads as a literal, and of plain text under a call.
    #[must_use]
    pub fn result_comments(self) -> Self {
        Self { result_comments: true, ..self }
    }

    /// Adds a word that starts a line that shows the error of the code above it, such as `ERROR:`.
    #[must_use]
    pub fn error_prefix(mut self, prefix: &str) -> Self {
        self.error_prefixes.push(prefix.into());
        self
    }

    /// Makes unquoted blocks without a marker the document's own `name: value` definitions.
    #[must_use]
    pub fn literate(self) -> Self {
        Self { literate: true, ..self }
    }

    /// Claims the untagged blocks that hold `;=`, when nothing names their language.
    #[must_use]
    pub fn fallback(self) -> Self {
        Self { fallback: true, ..self }
    }
}

/// A kind of string literal.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Quote {
    pub(crate) open: String,
    pub(crate) close: String,
    #[serde(default)]
    pub(crate) raw: bool,
    #[serde(default)]
    pub(crate) nested: bool,
    #[serde(default)]
    pub(crate) single_line: bool,
    #[serde(default)]
    pub(crate) also_operator: bool,
}

impl Quote {
    /// A string that may span lines, and in which a backslash escapes the next character.
    pub fn new(open: &str, close: &str) -> Self {
        let (open, close) = (open.into(), close.into());
        Self { open, close, raw: false, nested: false, single_line: false, also_operator: false }
    }

    /// Makes a backslash an ordinary character.
    #[must_use]
    pub fn raw(self) -> Self {
        Self { raw: true, ..self }
    }

    /// Lets pairs of these quotes nest.
    #[must_use]
    pub fn nested(self) -> Self {
        Self { nested: true, ..self }
    }

    /// Keeps the string to one line.
    #[must_use]
    pub fn single_line(self) -> Self {
        Self { single_line: true, ..self }
    }

    /// Opens the string only where no operand precedes it, like the `/` of a regular expression.
    #[must_use]
    pub fn also_operator(self) -> Self {
        Self { also_operator: true, ..self }
    }
}
