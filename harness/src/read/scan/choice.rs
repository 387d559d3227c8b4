//! Chooses the language of each block: by its tag, by what the document states, or by a guess.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::Path;
use std::sync::LazyLock;

use crate::language::{Language, Quote, Syntax};
use crate::model::{Caller, Check, CodeBlock, Notice, Step, Tag, is_among};
use crate::read::notations::{self, BlockSteps};
use crate::read::{Options, saved_page};

/// How many examples are enough to tell a language by.
const SAMPLE: usize = 200;

/// The tags of what a terminal shows, which may be a transcript.
const SCREENS: [&str; 8] =
    ["console", "repl", "terminal", "output", "text", "txt", "plain", "plaintext"];
/// The tags of shells, from which an interpreter may be started.
const SHELLS: [&str; 4] = ["sh", "shell", "bash", "zsh"];
/// The tags of quoted documents, whose examples belong to them.
const QUOTATIONS: [&str; 5] = ["markdown", "md", "mdx", "diff", "patch"];

/// The habits that most languages share: enough to count the markers of one that is not known.
pub(super) static UNKNOWN: LazyLock<Language> = LazyLock::new(|| {
    let syntax = Syntax::default().line_comment("//").line_comment("#").line_comment("--");
    let syntax = syntax.block_comment("/*", "*/").quote(Quote::new("\"", "\"").single_line());
    Language::new("", syntax.bracket("(", ")").bracket("[", "]").bracket("{", "}"))
});

/// The language of a block.
#[derive(Clone, Copy)]
pub(super) enum Choice<'a> {
    Known(&'a Language),
    /// A name that none of the languages has.
    Unknown(&'a str),
    Undecided,
}

/// A block, and the language of its tag if it has one.
pub(super) struct Tagged<'a> {
    pub block: CodeBlock<'a>,
    pub choice: Option<Choice<'a>>,
}

impl<'a> Tagged<'a> {
    pub fn new(mut block: CodeBlock<'a>, options: &'a Options, notices: &mut Vec<Notice>) -> Self {
        let Some(tag) = block.tag.take() else { return Self { block, choice: None } };
        let choice = Choice::tagged(tag.name, &block, options);
        match choice {
            Choice::Known(_) => notices.extend(tag.warnings),
            _ if block.listing.text().contains(";=") => notices.extend(mistyped(tag, options)),
            _ => {}
        }
        Self { block, choice: Some(choice) }
    }
}

/// A warning, if a tag is one slip away from a language's name.
fn mistyped(Tag { name, span, .. }: Tag<'_>, options: &Options) -> Option<Notice> {
    let is_near = |known: &&str| {
        name.len() < 2 * known.len() && strsim::osa_distance(&name.to_lowercase(), known) == 1
    };
    let meant = options.languages.iter().map(Language::name).find(is_near)?;
    Some(Notice::warning(
        format!("`{name}` is not a known language; did you mean `{meant}`?"),
        span,
    ))
}

/// The steps of a block, if it is in this language.
pub(super) fn read_as(block: &CodeBlock<'_>, language: &Language, infer: bool) -> BlockSteps {
    notations::read(&saved_page::restored(block, language), language, infer)
}

impl<'a> Choice<'a> {
    pub fn named(name: &'a str, options: &'a Options) -> Self {
        options
            .languages
            .iter()
            .find(|language| language.is_called(name))
            .map_or(Self::Unknown(name), Self::Known)
    }

    /// The language of a tag, or of the block's prompt if the tag says only that it shows a screen.
    pub fn tagged(tag: &'a str, block: &CodeBlock<'_>, options: &'a Options) -> Self {
        match Self::named(tag, options) {
            Self::Unknown(_) if is_among(&SCREENS, tag) || is_among(&SHELLS, tag) => {
                prompt_owner(block, options).map_or(Self::Unknown(tag), Self::Known)
            }
            named => named,
        }
    }

    /// Why a block in this language can be run by no engine.
    pub fn obstacle(self, caller: Caller) -> Option<String> {
        match self {
            Self::Undecided => {
                Some(format!("its language is not known; tag the block or {}", caller.pass("lang")))
            }
            Self::Unknown(tag) if is_among(&SCREENS, tag) || is_among(&QUOTATIONS, tag) => {
                Some(format!(
                    "a `{tag}` block only shows it; to run it, tag the block with its language"
                ))
            }
            Self::Known(_) | Self::Unknown(_) => None,
        }
    }

    /// The language that the front matter, the file's name or the options give, in that order.
    pub fn stated(
        front_matter: Option<&'a str>,
        path: &'a Path,
        options: &'a Options,
    ) -> Option<Self> {
        let named = |name| Self::named(name, options);
        let in_front_matter = front_matter
            .map(named)
            .filter(|choice| !matches!(choice, Self::Unknown(name) if is_locale(name)));
        let inner_extension =
            path.file_stem().and_then(|stem| Path::new(stem).extension()?.to_str());
        let in_name = inner_extension.map(named).filter(|choice| matches!(choice, Self::Known(_)));
        in_front_matter.or(in_name).or(options.lang.as_deref().map(named))
    }

    /// The language that the untagged blocks themselves point to.
    pub fn guessed(blocks: &[Tagged<'a>], options: &'a Options, notices: &mut Vec<Notice>) -> Self {
        let untagged =
            || blocks.iter().filter(|tagged| tagged.choice.is_none()).map(|tagged| &tagged.block);
        let is_fallback =
            |language: &&Language| language.habits.fallback || options.languages.len() == 1;
        if let Some(fallback) = options.languages.iter().find(is_fallback)
            && untagged().any(|block| block.listing.text().contains(";="))
        {
            return Self::Known(fallback);
        }
        let mut fits: Vec<_> = options
            .languages
            .iter()
            .map(|language| (Fit::of(untagged(), language, options), language))
            .collect();
        fits.retain(|(fit, _)| fit.telling > 0);
        let rank = |(fit, language): &(Fit, &Language)| {
            let tags_a_block = |tagged: &Tagged<'_>| matches!(tagged.choice, Some(Choice::Known(tag)) if tag.name == language.name);
            Reverse((fit.read + fit.telling, blocks.iter().any(tags_a_block)))
        };
        fits.sort_by_cached_key(rank);
        let advice = options.caller.pass("lang");
        match &fits[..] {
            [] => {}
            [best, others @ ..]
                if best.0.is_clear()
                    && others.first().is_none_or(|next| rank(next) != rank(best)) =>
            {
                let name = best.1.name();
                notices.push(Notice::note(format!(
                    "the untagged examples read as {name}; {advice} to choose another language"
                )));
                return Self::Known(best.1);
            }
            _ => notices.push(Notice::note(format!(
                "the language of the untagged examples is not clear; {advice}"
            ))),
        }
        Self::Undecided
    }
}

/// Site generators also use `lang`, for the language of the prose: `en`, `pt-BR`.
fn is_locale(name: &str) -> bool {
    name.split(['-', '_']).next().is_some_and(|code| code.len() == 2)
}

/// How well some blocks read as one language.
#[derive(Default)]
pub(super) struct Fit {
    examples: usize,
    /// The examples whose code and value are both well-formed.
    read: usize,
    /// Of those, the ones that could hardly be in another language.
    telling: usize,
}

impl Fit {
    pub fn of<'a>(
        blocks: impl Iterator<Item = &'a CodeBlock<'a>>,
        language: &Language,
        options: &Options,
    ) -> Self {
        let (mut fit, mut library) = (Self::default(), None);
        for block in blocks {
            let has_own_prompt = has_own_prompt(block, language, options);
            if !language.can_be_read() && !has_own_prompt {
                continue;
            }
            for step in
                read_as(block, language, false).steps.iter().filter(|step| step.check.is_example())
            {
                fit.examples += 1;
                if has_own_prompt || is_well_formed(step, language) {
                    let library = library.get_or_insert_with(|| library_names(language));
                    fit.read += 1;
                    fit.telling += usize::from(has_own_prompt || is_telling(&step.code, library));
                }
                if fit.examples == SAMPLE {
                    return fit;
                }
            }
        }
        fit
    }

    pub fn is_clear(&self) -> bool {
        2 * self.read > self.examples && 3 * self.telling >= self.examples
    }
}

/// The language whose own prompt starts a line of the block.
pub(super) fn prompt_owner<'a>(
    block: &CodeBlock<'_>,
    options: &'a Options,
) -> Option<&'a Language> {
    options.languages.iter().find(|language| has_own_prompt(block, language, options))
}

/// Whether a line starts with a prompt that no other language has. A bare `>` could be anything's.
fn has_own_prompt(block: &CodeBlock<'_>, language: &Language, options: &Options) -> bool {
    let owners = |prompt| {
        options.languages.iter().filter(|language| language.habits.prompts.contains(prompt)).count()
    };
    let text = block.listing.text();
    let is_prompt = |(at, prompt): (usize, &str)| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with('\n')) && !text[at + prompt.len()..].starts_with('>')
    };
    let mut prompts = language.habits.prompts.iter().filter(|prompt| prompt.len() > 1);
    prompts.any(|prompt| text.match_indices(prompt.as_str()).any(is_prompt) && owners(prompt) == 1)
}

fn is_well_formed(step: &Step, language: &Language) -> bool {
    let value = match &step.check {
        Check::Value(value) | Check::Approximate(value) => Some(value.text.as_str()),
        Check::Transcript(shown) => shown.text.lines().next_back(),
        _ => None,
    };
    value.is_none_or(|value| language.is_literal(value.trim())) && language.parses(&step.code)
}

/// The library's names, each up to where [`words`] would cut it.
fn library_names(language: &Language) -> HashSet<String> {
    let names = language.reader.iter().flat_map(|reader| reader.library()).flatten();
    names.map(|name| words(&name).next().unwrap_or_default().to_owned()).collect()
}

/// Whether code uses a name from the library, or no name at all.
fn is_telling(code: &str, library: &HashSet<String>) -> bool {
    let mut names = words(code).filter(|word| word.starts_with(char::is_alphabetic)).peekable();
    names.peek().is_none() || names.any(|name| library.contains(name))
}

/// Cuts code at the spaces and signs that stand between names in most languages.
fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| c.is_whitespace() || "()[]{}.,:;'@".contains(c))
}
