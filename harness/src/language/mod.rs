//! A language as data: its lexical syntax, its conventions in documents, and an optional reader.

mod errors;
mod lexer;
mod lexical;
mod literal;
mod literal_syntax;
mod profile;
mod prompt;
mod reader;
mod remark;
mod spelling;
mod syntax;

use std::sync::{Arc, LazyLock};

pub(crate) use errors::{GENERIC_ERRORS, ShownError, unquoted};
pub(crate) use lexer::{Kind, Lexer, Token, Tokens};
pub use lexical::Quote;
pub(crate) use lexical::{LexicalSyntax, Scanner};
pub(crate) use literal_syntax::{CollectionKind, LiteralSyntax};
pub(crate) use profile::{Commands, Inference, Profile};
use reader::PanicSafe;
pub use reader::Reader;
pub(crate) use spelling::respell;
pub use syntax::Syntax;

/// What is assumed of a language that nobody has described.
static UNDESCRIBED: LazyLock<Language> = LazyLock::new(|| {
    let syntax = Syntax::default().string("\"", "\"").quote(Quote::new("'", "'").single_line());
    Language::new("", syntax.bracket("(", ")").bracket("[", "]").bracket("{", "}"))
});

/// A language that documents may be written in.
#[derive(Clone)]
pub struct Language {
    pub(crate) name: String,
    aliases: Vec<String>,
    pub(crate) lexical: LexicalSyntax,
    pub(crate) profile: Profile,
    pub(crate) lexer: Arc<Lexer>,
    pub(crate) reader: Option<Arc<dyn Reader>>,
    pub(crate) usual_engine: Option<String>,
}

impl std::fmt::Debug for Language {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Language").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Language {
    /// A language whose values are compared as text, with the spaces between tokens ignored.
    pub fn new(name: impl Into<String>, syntax: Syntax) -> Self {
        let Syntax { aliases, lexical, profile } = syntax;
        let lexer = Arc::new(Lexer::new(&lexical));
        Self {
            name: name.into(),
            aliases,
            lexical,
            profile,
            lexer,
            reader: None,
            usual_engine: None,
        }
    }

    /// Has values compared as data, the way `reader` reads them.
    ///
    /// Documents are then expected to write every result as one literal. So a `;` ends a value, an
    /// arrow on the next line is a claim of its own, a marker inside brackets is a mistake, another
    /// language's arrow gets a warning, and `update` writes only what `reader` can read back.
    #[must_use]
    pub fn with_reader(mut self, reader: impl Reader + 'static) -> Self {
        self.profile.expect_literals();
        Self { reader: Some(Arc::new(PanicSafe(reader))), ..self }
    }

    /// Names the value of `--engine` to suggest when no engine runs its examples.
    #[doc(hidden)]
    #[must_use]
    pub fn with_usual_engine(self, engine: impl Into<String>) -> Self {
        Self { usual_engine: Some(engine.into()), ..self }
    }

    /// The name that fences and `--lang` use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What reads its text, if it was given [one](Self::with_reader).
    pub fn reader(&self) -> Option<&dyn Reader> {
        self.reader.as_deref()
    }

    /// Whether `tag` is the language's name or one of its aliases, ignoring case.
    pub fn is_called(&self, tag: &str) -> bool {
        self.name.eq_ignore_ascii_case(tag)
            || self.aliases.iter().any(|alias| alias.eq_ignore_ascii_case(tag))
    }

    /// The language of a name among some, or a stand-in that knows only strings and brackets.
    pub(crate) fn named<'a>(languages: &'a [Self], name: &str) -> &'a Self {
        languages.iter().find(|language| language.name == name).unwrap_or_else(|| &UNDESCRIBED)
    }

    /// Whether code that is being typed needs no further line: it parses, or leaves nothing open.
    #[doc(hidden)]
    pub fn is_complete(&self, code: &str) -> bool {
        !self.lexer.is_open(code) || self.parses(code)
    }

    /// Whether it has a reader. Without one, [`Self::is_literal`] and [`Self::parses`] only guess.
    pub(crate) fn can_be_read(&self) -> bool {
        self.reader.is_some()
    }

    /// The words of some code, without its numbers.
    pub(crate) fn words<'a>(&'a self, code: &'a str) -> impl Iterator<Item = &'a str> {
        let words = self.lexer.tokens(code).filter(|token| token.kind == Kind::Word);
        words.map(|token| &code[token.span]).filter(|word| !word.starts_with(char::is_numeric))
    }

    /// The words of some code that may be variables: not numbers, keywords or members after a dot.
    pub(crate) fn names<'a>(&'a self, code: &'a str) -> impl Iterator<Item = &'a str> {
        let is_name = move |Token { kind, span }: &Token| {
            let word = &code[span.clone()];
            *kind == Kind::Word
                && !word.starts_with(|c: char| c.is_ascii_digit())
                && (!code[..span.start].ends_with('.') || code[..span.start].ends_with(".."))
                && !self.profile.keywords.contains(&word)
                && !self.profile.constants.contains(&word)
        };
        self.lexer.tokens(code).filter(is_name).map(|token| &code[token.span])
    }

    /// What follows the `;` or the language's own comment token that a text starts with. The
    /// token's last character may be repeated, as in `;;;` and `///`.
    pub(crate) fn after_comment_token<'a>(&self, text: &'a str) -> Option<&'a str> {
        const MAX_REPEATS: usize = 3;
        let own = self.lexical.line_comments.iter().map(String::as_str);
        let mut tokens = std::iter::once(";").chain(own);
        let (token, mut rest) =
            tokens.find_map(|token| Some((token, text.strip_prefix(token)?)))?;
        let last = token.chars().next_back()?;
        for _ in 0..MAX_REPEATS {
            rest = rest.strip_prefix(last).unwrap_or(rest);
        }
        Some(rest)
    }

    /// Whether the text is exactly one literal. Without a reader, nothing is known to be.
    pub(crate) fn is_literal(&self, text: &str) -> bool {
        self.reader.as_ref().is_some_and(|reader| reader.canonical(text).is_some())
    }

    /// Whether the text is well-formed code. Without a reader, whether all that it opens is closed.
    pub(crate) fn parses(&self, code: &str) -> bool {
        match &self.reader {
            Some(reader) => reader.parses(code),
            None => !self.lexer.is_open(code),
        }
    }
}
