//! A language's lexical syntax and its habits in documents, as plain data.

use serde::Deserialize;

/// Enough of a language's syntax to tell a marker from data.
///
/// ```
/// let lisp = semeq_harness::Syntax::default()
///     .line_comment(";")
///     .string("\"", "\"")
///     .bracket("(", ")")
///     .prompt(">");
/// assert_eq!(lisp.line_comments, [";"]);
/// ```
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Syntax {
    /// Other fence tags for the language.
    pub aliases: Vec<String>,
    /// The tokens that start a comment that runs to the end of its line.
    pub line_comments: Vec<String>,
    /// The tokens that open and close a block comment.
    pub block_comments: Vec<(String, String)>,
    /// Whether block comments nest.
    pub nested_comments: bool,
    /// The kinds of string literal. Where several open alike, any of their ends closes the string.
    pub strings: Vec<Quote>,
    /// The tokens after which one character stands for itself, such as `#\`.
    pub char_prefixes: Vec<String>,
    /// The tokens that open and close a group.
    pub brackets: Vec<(String, String)>,
    /// Those of the tokens above that start nothing in the middle of a word, like `//` in `a//b`.
    pub word_parts: Vec<String>,
    /// The prompts that start an example in a transcript.
    pub prompts: Vec<String>,
    /// The prompts that start the later lines of an example in a transcript, such as `...`.
    pub continuation_prompts: Vec<String>,
    /// Whether transcripts are doctest's: a blank line ends what is shown, a prompt with nothing
    /// below it must show nothing, and a `doctest: +SKIP` comment skips its example.
    pub doctest: bool,
    /// Whether a comment that reads as a literal, or plain text under a call, is an expectation.
    pub result_comments: bool,
    /// The words that start a line that shows the error of the code above it, such as `ERROR:`.
    pub error_prefixes: Vec<String>,
    /// Whether unquoted blocks without a marker are the document's own `name: value` definitions.
    pub literate: bool,
    /// Whether untagged blocks that hold `;=` are in this language when nothing says otherwise.
    pub fallback: bool,
}

impl Syntax {
    /// Adds to [`aliases`](Self::aliases).
    #[must_use]
    pub fn alias(mut self, tag: &str) -> Self {
        self.aliases.push(tag.into());
        self
    }

    /// Adds to [`line_comments`](Self::line_comments).
    #[must_use]
    pub fn line_comment(mut self, token: &str) -> Self {
        self.line_comments.push(token.into());
        self
    }

    /// Adds to [`block_comments`](Self::block_comments).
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

    /// Adds any other kind of string.
    #[must_use]
    pub fn quote(mut self, quote: Quote) -> Self {
        self.strings.push(quote);
        self
    }

    /// Adds to [`char_prefixes`](Self::char_prefixes).
    #[must_use]
    pub fn char_prefix(mut self, token: &str) -> Self {
        self.char_prefixes.push(token.into());
        self
    }

    /// Adds to [`brackets`](Self::brackets).
    #[must_use]
    pub fn bracket(mut self, open: &str, close: &str) -> Self {
        self.brackets.push((open.into(), close.into()));
        self
    }

    /// Adds to [`word_parts`](Self::word_parts).
    #[must_use]
    pub fn word_part(mut self, token: &str) -> Self {
        self.word_parts.push(token.into());
        self
    }

    /// Adds to [`prompts`](Self::prompts).
    #[must_use]
    pub fn prompt(mut self, prompt: &str) -> Self {
        self.prompts.push(prompt.into());
        self
    }

    /// Adds to [`continuation_prompts`](Self::continuation_prompts).
    #[must_use]
    pub fn continuation_prompt(mut self, prompt: &str) -> Self {
        self.continuation_prompts.push(prompt.into());
        self
    }

    /// Has transcripts read by doctest's rules.
    #[must_use]
    pub fn doctest(self) -> Self {
        Self { doctest: true, ..self }
    }

    /// Makes `code # VALUE` an example.
    #[must_use]
    pub fn result_comments(self) -> Self {
        Self { result_comments: true, ..self }
    }

    /// Adds to [`error_prefixes`](Self::error_prefixes).
    #[must_use]
    pub fn error_prefix(mut self, prefix: &str) -> Self {
        self.error_prefixes.push(prefix.into());
        self
    }

    /// Makes unquoted blocks without a marker the document's own definitions.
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
#[non_exhaustive]
pub struct Quote {
    /// The token that opens the string.
    pub open: String,
    /// The token that closes it.
    pub close: String,
    /// Whether a backslash is an ordinary character, and escapes nothing.
    #[serde(default)]
    pub raw: bool,
    /// Whether the opening token, inside the string, needs a closing one of its own.
    #[serde(default)]
    pub nested: bool,
    /// Whether the string must close on the line where it opens.
    #[serde(default)]
    pub single_line: bool,
    /// Whether the opening token is also an operator, like the `/` of a regular expression, and so
    /// opens a string only where no operand precedes it.
    #[serde(default)]
    pub also_operator: bool,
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

    /// Opens the string only where no operand precedes it.
    #[must_use]
    pub fn also_operator(self) -> Self {
        Self { also_operator: true, ..self }
    }
}
