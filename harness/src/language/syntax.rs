//! How users describe a language: the methods and keys that set its syntax and its profile.

use regex::Regex;
use serde::Deserialize;

use super::{LexicalSyntax, Profile, Quote};

/// What follows the name in a definition of a [literate](Syntax::literate) document.
const DEFINITION_SIGN: &str = ":";

/// Enough of a language's syntax to tell a marker from data, and its conventions in documents. It
/// deserializes from a `[languages.NAME]` table of `semeq.toml`.
///
/// ```
/// let lisp = semeq_harness::Syntax::default()
///     .line_comment(";")
///     .string("\"", "\"")
///     .bracket("(", ")")
///     .prompt(">");
/// ```
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "Table")]
pub struct Syntax {
    pub(crate) aliases: Vec<String>,
    pub(crate) lexical: LexicalSyntax,
    pub(crate) profile: Profile,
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
        self.lexical.line_comments.push(token.into());
        self
    }

    /// Adds the tokens that open and close a block comment.
    #[must_use]
    pub fn block_comment(mut self, open: &str, close: &str) -> Self {
        self.lexical.block_comments.push((open.into(), close.into()));
        self
    }

    /// Lets block comments nest.
    #[must_use]
    pub fn nested_comments(mut self) -> Self {
        self.lexical.nested_comments = true;
        self
    }

    /// Adds a string that may span lines, and in which a backslash escapes the next character.
    #[must_use]
    pub fn string(self, open: &str, close: &str) -> Self {
        self.quote(Quote::new(open, close))
    }

    /// Adds any other kind of string. Where several open alike, any of their ends closes it.
    #[must_use]
    pub fn quote(mut self, quote: Quote) -> Self {
        self.lexical.strings.push(quote);
        self
    }

    /// Adds a token after which one character stands for itself, such as `#\`.
    #[must_use]
    pub fn char_prefix(mut self, token: &str) -> Self {
        self.lexical.char_prefixes.push(token.into());
        self
    }

    /// Adds the tokens that open and close a group.
    #[must_use]
    pub fn bracket(mut self, open: &str, close: &str) -> Self {
        self.lexical.brackets.push((open.into(), close.into()));
        self
    }

    /// Says that one of the other tokens starts nothing in the middle of a word, like `//` in `a//b`.
    #[must_use]
    pub fn word_part(mut self, token: &str) -> Self {
        self.lexical.word_parts.push(token.into());
        self
    }

    /// Adds a prompt that starts an example in a transcript.
    #[must_use]
    pub fn prompt(mut self, prompt: &str) -> Self {
        self.profile.prompts.push(prompt.into());
        self
    }

    /// Adds a prompt that starts the later lines of an example in a transcript, such as `...`.
    #[must_use]
    pub fn continuation_prompt(mut self, prompt: &str) -> Self {
        self.profile.continuation_prompts.push(prompt.into());
        self
    }

    /// Has transcripts read by doctest's rules: a blank line ends what is shown, a prompt with
    /// nothing below it must show nothing, and a `doctest: +SKIP` comment skips its example.
    #[must_use]
    pub fn doctest(mut self) -> Self {
        self.profile.doctest = true;
        self
    }

    /// Makes an expectation of a comment that reads as a literal, and of plain text under a call.
    #[must_use]
    pub fn result_comments(mut self) -> Self {
        self.profile.result_comments = true;
        self
    }

    /// Lets a transcript show a string without its quotes, unless that reads as another value.
    #[must_use]
    pub fn bare_strings(mut self) -> Self {
        self.profile.bare_strings = true;
        self
    }

    /// Adds a word that starts a line that shows the error of the code above it, such as `ERROR:`.
    #[must_use]
    pub fn error_prefix(mut self, prefix: &str) -> Self {
        self.profile.error_prefixes.push(prefix.into());
        self
    }

    /// Makes unquoted blocks without a marker the document's own `name: value` definitions.
    #[must_use]
    pub fn literate(mut self) -> Self {
        self.profile.definition_sign = Some(DEFINITION_SIGN);
        self
    }

    /// Makes this the language of untagged blocks that hold `;=`, when nothing names another.
    #[must_use]
    pub fn fallback(mut self) -> Self {
        self.profile.fallback = true;
        self
    }
}

/// The keys of a `[languages.NAME]` table.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Table {
    aliases: Vec<String>,
    line_comments: Vec<String>,
    block_comments: Vec<(String, String)>,
    nested_comments: bool,
    strings: Vec<Quote>,
    char_prefixes: Vec<String>,
    brackets: Vec<(String, String)>,
    word_parts: Vec<String>,
    prompts: Vec<String>,
    prompt_patterns: Vec<String>,
    continuation_prompts: Vec<String>,
    doctest: bool,
    result_comments: bool,
    error_prefixes: Vec<String>,
    literate: bool,
    fallback: bool,
}

impl TryFrom<Table> for Syntax {
    type Error = String;

    fn try_from(table: Table) -> Result<Self, String> {
        let anchored = |pattern: &String| {
            Regex::new(&format!("^(?:{pattern})")).map_err(|_| {
                format!("`{pattern}` in `prompt-patterns` is not a regular expression")
            })
        };
        let lexical = LexicalSyntax {
            line_comments: table.line_comments,
            block_comments: table.block_comments,
            nested_comments: table.nested_comments,
            strings: table.strings,
            char_prefixes: table.char_prefixes,
            brackets: table.brackets,
            word_parts: table.word_parts,
            scanner: None,
        };
        let profile = Profile {
            prompts: table.prompts,
            prompt_patterns: table
                .prompt_patterns
                .iter()
                .map(anchored)
                .collect::<Result<_, _>>()?,
            continuation_prompts: table.continuation_prompts,
            doctest: table.doctest,
            result_comments: table.result_comments,
            error_prefixes: table.error_prefixes,
            definition_sign: table.literate.then_some(DEFINITION_SIGN),
            fallback: table.fallback,
            ..Profile::default()
        };
        Ok(Self { aliases: table.aliases, lexical, profile })
    }
}
