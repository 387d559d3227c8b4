//! Chooses the language of each block: by its tag, by what the document states, or by a guess.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::LazyLock;

use super::fit::Fit;
use crate::classify::skips::SCREENS;
use crate::classify::{self, BlockSteps};
use crate::language::{Kind, Language, Quote, Syntax, Token};
use crate::model::{CodeBlock, Leniency, Notice, Tag, is_among};
use crate::read::{Options, saved_page};

/// The tags of shells, from which an interpreter may be started.
const SHELLS: [&str; 4] = ["sh", "shell", "bash", "zsh"];

/// The syntax that most languages share: enough to count the markers of one that is not known.
pub(super) static UNKNOWN: LazyLock<Language> = LazyLock::new(|| {
    let syntax = Syntax::default().line_comment("//").line_comment("#").line_comment("--");
    let syntax = syntax.block_comment("/*", "*/").quote(Quote::new("\"", "\"").single_line());
    let mut language =
        Language::new("", syntax.bracket("(", ")").bracket("[", "]").bracket("{", "}"));
    language.profile.guessed_comments = true;
    language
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
    /// Its tag, if that names a dialect of its language.
    pub dialect: Option<&'a str>,
    /// Whether only the choice of engine says that it is in that language.
    pub is_assumed: bool,
}

impl<'a> Tagged<'a> {
    pub fn new(mut block: CodeBlock<'a>, options: &'a Options, notices: &mut Vec<Notice>) -> Self {
        let Some(tag) = block.tag.take() else {
            return Self { block, choice: None, dialect: None, is_assumed: false };
        };
        let name = options
            .aliases
            .iter()
            .rfind(|(alias, _)| alias.eq_ignore_ascii_case(tag.name))
            .map_or(tag.name, |(_, lang)| lang);
        let has_dialect = |language: &&Language| {
            language.profile.inference.is_some_and(|inference| is_among(inference.dialects, name))
        };
        let (choice, dialect) = match (
            Choice::tagged(name, &block, options),
            options.languages.iter().find(has_dialect),
        ) {
            (Choice::Unknown(_), Some(language)) if options.infer || block.attributes.scoped => {
                (Choice::Known(language), Some(name))
            }
            (choice, _) => (choice, None),
        };
        match choice {
            Choice::Known(_) => notices.extend(tag.warnings),
            _ if block.listing.text().contains(";=") => notices.extend(mistyped(tag, options)),
            _ => {}
        }
        Self { block, choice: Some(choice), dialect, is_assumed: false }
    }

    /// Under inference, takes a block that names no language for one in that of the outside engine,
    /// unless it clearly is not. A screen is taken only if it shows that language's prompt.
    pub fn assume(&mut self, language: &'a Language, is_stated: bool, options: &'a Options) {
        let text = self.block.listing.text();
        let has_command = text.trim_start().starts_with("$ ");
        let has_prompt = || text.lines().any(|line| language.after_prompt(line).is_some());
        let has_foreign_markers = || {
            text.contains(";=") && !language.lexical.line_comments.iter().any(|token| token == ";")
        };
        let fits = match self.choice {
            None if is_stated || saved_page::may_be_prose(&self.block) => false,
            None if let Some(owner) = prompt_owner(&self.block, options) => {
                self.choice = Some(Choice::Known(owner));
                return;
            }
            None if has_command && !has_prompt() => {
                self.block.attributes.numbered_apart = has_claim_below_commands(text, language);
                self.block.attributes.numbered_apart
            }
            None => !has_foreign_markers(),
            Some(Choice::Unknown(tag)) => {
                (is_among(&SCREENS, tag) || is_among(&SHELLS, tag) && has_command) && has_prompt()
            }
            Some(_) => false,
        };
        if fits {
            self.choice = Some(Choice::Known(language));
            self.is_assumed = true;
        }
    }
}

/// Whether commands, such as one that installs the package, stand above a blank line and then code
/// with a comment that is a literal.
fn has_claim_below_commands(text: &str, language: &Language) -> bool {
    let is_command = |line: &str| line.trim_start().starts_with("$ ");
    let is_claim = |token: Token| {
        let words = language.after_comment_token(&text[token.span]);
        words.is_some_and(|words| {
            language.spells_literal(words.trim_start_matches([' ', '=', '>']).trim())
        })
    };
    let mut below = text.trim_start().lines().skip_while(|line| is_command(line));
    below.next().is_some_and(|line| line.trim().is_empty())
        && !below.any(is_command)
        && language.lexer.tokens(text).filter(|token| token.kind == Kind::LineComment).any(is_claim)
}

/// A warning, if a tag is one typo away from a language's name.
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
pub(super) fn read_as(
    block: &CodeBlock<'_>,
    language: &Language,
    leniency: Leniency,
) -> BlockSteps {
    classify::read(&saved_page::restored(block, language), language, leniency)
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
            Self::Known(language) if language.profile.commands.is_none() => Self::Known(language),
            named if is_among(&SCREENS, tag) || is_among(&SHELLS, tag) => {
                prompt_owner(block, options).map_or(named, Self::Known)
            }
            named => named,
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
            |language: &&Language| language.profile.fallback || options.languages.len() == 1;
        let runnable = || options.languages.iter().filter(|language| options.can_run(language));
        // A language that the user describes comes after those that are built in, and wins.
        if let Some(fallback) = runnable().rfind(is_fallback)
            && untagged().any(|block| {
                block.listing.text().contains(";=")
                    && read_as(block, fallback, Leniency::Exact).has_marker()
            })
        {
            return Self::Known(fallback);
        }
        let mut fits: Vec<_> = options
            .languages
            .iter()
            .map(|language| (Fit::of(untagged(), language), language))
            .collect();
        // A prompt of its own tells a language, which is no guess.
        let may_be = |language| {
            options.can_run(language) || untagged().any(|block| has_own_prompt(block, language))
        };
        fits.retain(|(fit, language)| fit.telling > 0 && may_be(language));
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
    /// The codes of ISO 639-1.
    const CODES: &str = "\
        aa ab ae af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr cs cu cv cy da de \
        dv dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu hy hz ia \
        id ie ig ii ik io is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln lo \
        lt lu lv mg mh mi mk ml mn mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om or os pa pi pl \
        ps pt qu rm rn ro ru rw sa sc sd se sg si sk sl sm sn so sq sr ss st su sv sw ta te tg th ti tk \
        tl tn to tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu";
    let code = name.split(['-', '_']).next().unwrap_or_default();
    // Writers also put a country's code where its language's is meant.
    CODES.split(' ').chain(["cn", "jp", "ua", "cz"]).any(|known| known.eq_ignore_ascii_case(code))
}

/// The language whose own prompt starts a line of the block. Of several, one that can be run.
pub(super) fn prompt_owner<'a>(
    block: &CodeBlock<'_>,
    options: &'a Options,
) -> Option<&'a Language> {
    let owners = options.languages.iter().filter(|language| has_own_prompt(block, language));
    // A command beside another prompt is the one that starts its interpreter.
    owners.min_by_key(|language| (language.profile.commands.is_some(), !options.can_run(language)))
}

pub(super) fn has_own_prompt(block: &CodeBlock<'_>, language: &Language) -> bool {
    let (text, profile) = (block.listing.text(), &language.profile);
    let may_have = !profile.prompt_patterns.is_empty()
        || profile.shipped_prompt.is_some()
        || profile.prompts.iter().any(|prompt| prompt.len() > 1 && text.contains(prompt));
    may_have && text.lines().any(|line| language.has_telling_prompt(line))
}
