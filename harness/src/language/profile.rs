//! A language's conventions: how its users write examples, and how its prompt shows results.

use std::path::Path;

use regex::Regex;

use super::{Language, LiteralSyntax, ShownError};
use crate::model::{Leniency, Listing};

/// The conventions of one language. The stages read these fields, and never test a language's name.
#[derive(Clone, Debug)]
pub(crate) struct Profile {
    /// What starts an example in a transcript.
    pub prompts: Vec<String>,
    /// Patterns for prompts that vary, such as numbered ones. Each is anchored at a line's start.
    pub prompt_patterns: Vec<Regex>,
    /// The length of the varying prompt that a line starts with, for a shipped language. It is asked
    /// about lines in every document, so it must not compile a pattern to reject an ordinary line.
    pub shipped_prompt: Option<fn(&str) -> Option<usize>>,
    /// What starts the later lines of an example, such as `...`.
    pub continuation_prompts: Vec<String>,
    /// Rewrites a block from the language's own notations into those that all languages share. It
    /// applies from this leniency on, and gives `None` if there is nothing to rewrite.
    pub normalize: Option<(Leniency, Normalize)>,
    /// Whether transcripts follow doctest's rules.
    pub doctest: bool,
    /// How commands are read, if transcripts are those of a command line: output, and no values.
    pub commands: Option<Commands>,
    /// The values that a prompt does not echo, such as `null`.
    pub unechoed_values: &'static [&'static str],
    /// What a prompt puts before the value that it echoes, such as irb's `=> `.
    pub echo_lead: &'static str,
    /// Whether a prompt shows a string without its quotes.
    pub bare_strings: bool,
    /// What starts a line that shows the error of the code above it, such as `ERROR:`.
    pub error_prefixes: Vec<String>,
    /// What a prompt puts before the name of an error, such as Node's `Uncaught `.
    pub error_lead: &'static str,
    /// The errors that a library may mean to raise, and that a mistake in an example raises too.
    pub ordinary_errors: &'static [&'static str],
    /// Reads an error that is shown in a form of the language's own.
    pub error_display: Option<fn(&str) -> Option<ShownError<'_>>>,

    /// Whether its comment tokens are only a guess, so that what seems a comment may be code.
    pub guessed_comments: bool,
    /// Whether a comment that is a literal, with no marker, is an expectation.
    pub result_comments: bool,
    /// Whether a marker may stand inside a statement that goes on, as in a callback. It is then
    /// skipped; otherwise it ends an example, whose unclosed bracket is a mistake.
    pub markers_inside_statements: bool,
    /// Whether a result may be any text. Arrows on consecutive lines then show the lines of one
    /// result, and the comparison decides where a remark starts after text that is not a literal.
    pub text_results: bool,
    /// Whether any `;` ends a value, rather than only one at the end of the line.
    pub semicolon_ends_value: bool,
    /// Whether an arrow in another language's comment gets a warning.
    pub warns_of_foreign_arrows: bool,
    /// How indented lines continue a statement, as in Python, if they do.
    pub indented_bodies: Option<IndentedBodies>,
    /// What starts the printed form of an object, although it may look like a comment.
    pub object_prefix: Option<&'static str>,
    /// What is shown in place of a value that lies too deep, each with the bracket that ends such a value.
    pub elided_values: &'static [(&'static str, char)],
    /// The words that are values, such as `true`, and so cannot start a remark. Case is ignored.
    pub constants: &'static [&'static str],
    /// What may stand before a string, a group, a type or a word in a literal: `b`, `new `, `:`.
    pub literal_prefixes: &'static [&'static str],
    /// How values are written, for an engine that sends them as trees.
    pub literals: LiteralSyntax,
    /// The words that are never variables.
    pub keywords: &'static [&'static str],
    /// What goes before and after a condition, to have it give `true` or `false`.
    pub truth_test: (&'static str, &'static str),
    /// The doctest options that the project in a folder sets for its other tools.
    pub project_options: Option<fn(&Path) -> Vec<String>>,
    /// Whether code may depend on any that ran before it, and not just by names, as commands do on
    /// files and the working folder.
    pub hidden_state: bool,
    /// What inference needs, if claims without a marker can be inferred in the language.
    pub inference: Option<Inference>,

    /// The `:` of `name: value`, if blocks without a marker hold the document's own definitions.
    pub definition_sign: Option<&'static str>,
    /// Whether untagged blocks that hold `;=` are in this language when nothing says otherwise.
    pub fallback: bool,
    /// Whether the language is unknown unless its engine is chosen, since its tags have other uses.
    pub only_with_engine: bool,
    /// Gives a reason for code that may run only in a block marked `setup`, such as `sudo make`.
    pub guard: Option<fn(&str) -> Option<&'static str>>,
}

/// See [`Profile::normalize`].
pub(crate) type Normalize = for<'a> fn(&Listing<'a>, &Language) -> Option<Listing<'a>>;

/// What the reader of a command line's transcripts must know of its language.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Commands {
    /// The length of the command that a text starts with, without its last line break, if it ends.
    pub length: fn(&str) -> Option<usize>,
}

/// What inference must know of a language.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inference {
    /// The calls that print, such as `console.log`.
    pub prints: &'static [&'static str],
    /// The words that start an assertion.
    pub assertions: &'static [&'static str],
    /// The calls that start an assertion of a test framework, such as `expect`.
    pub test_assertions: &'static [&'static str],
    /// The operators that make a claim of a statement such as `a === b`, longest first.
    pub equalities: &'static [&'static str],
    /// What goes before, between and after two expressions, to assert that they are equal.
    pub equality_assertion: [&'static str; 3],
    /// Whether a result is written as a type, such as `Array<string>`, and not as a value.
    pub spells_type: fn(&str) -> bool,
    /// Whether an error that a result shows is the type checker's, and not one of a run.
    pub names_type_error: fn(&str) -> bool,
    /// The keywords of an import, such as `require`.
    pub imports: &'static [&'static str],
    /// The tags of dialects, whose blocks are read as this language.
    pub dialects: &'static [&'static str],
    /// Whether a line that starts with a dot carries on a chain of calls.
    pub chains: bool,
}

impl Inference {
    /// What a language has if it says nothing.
    #[cfg(feature = "shipped")]
    pub const NONE: Self = Self {
        prints: &[],
        assertions: &[],
        test_assertions: &[],
        equalities: &[],
        equality_assertion: [""; 3],
        spells_type: |_| false,
        names_type_error: |_| false,
        imports: &[],
        dialects: &[],
        chains: false,
    };
}

/// The offside rule of a language.
#[derive(Clone, Copy, Debug)]
pub(crate) struct IndentedBodies {
    /// What ends the line above a body.
    pub opener: char,
    /// The words that carry a statement on after a body.
    pub clauses: &'static [&'static str],
}

/// The profile of a language that a user describes. No key of `semeq.toml` sets these words, so
/// they cover many languages, and stored descriptions rely on them.
impl Default for Profile {
    fn default() -> Self {
        Self {
            prompts: Vec::new(),
            prompt_patterns: Vec::new(),
            shipped_prompt: None,
            continuation_prompts: Vec::new(),
            normalize: None,
            doctest: false,
            commands: None,
            unechoed_values: &["", "null"],
            echo_lead: "",
            bare_strings: false,
            error_prefixes: Vec::new(),
            error_lead: "Uncaught ",
            ordinary_errors: &[],
            error_display: None,
            guessed_comments: false,
            result_comments: false,
            markers_inside_statements: true,
            text_results: true,
            semicolon_ends_value: false,
            warns_of_foreign_arrows: false,
            indented_bodies: Some(IndentedBodies {
                opener: ':',
                clauses: &["elif", "else", "except", "finally"],
            }),
            object_prefix: Some("#<"),
            elided_values: &[],
            constants: &[
                "true",
                "false",
                "null",
                "nil",
                "none",
                "t",
                "undefined",
                "nan",
                "infinity",
                "inf",
            ],
            literal_prefixes: &[],
            literals: LiteralSyntax::DEFAULT,
            keywords: &[],
            truth_test: ("", ""),
            project_options: None,
            hidden_state: false,
            inference: None,
            definition_sign: None,
            fallback: false,
            only_with_engine: false,
            guard: None,
        }
    }
}

impl Profile {
    /// Sets the conventions of documents that write every result as one literal.
    pub(super) fn expect_literals(&mut self) {
        self.markers_inside_statements = false;
        self.text_results = false;
        self.semicolon_ends_value = true;
        self.warns_of_foreign_arrows = true;
    }
}
