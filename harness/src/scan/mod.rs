//! From a file's bytes to a [`Document`].

mod choice;
mod names;
#[cfg(test)]
pub(crate) mod tests;

use std::fs::File;
use std::io::{self, Read};

use self::choice::{Choice, Fit, UNKNOWN, prompt_owner};
use crate::discover::Source;
use crate::document::{Block, Check, Document, Mode, Notice, Step};
use crate::language::Language;
use crate::markdown::{self, Attributes, CodeBlock, Form};
use crate::notation::{self, Found, literate, near_miss, web};
use crate::text;

/// The size of the largest document that is read, unless the user says otherwise.
pub(crate) const DEFAULT_SIZE_LIMIT: u64 = 64 << 20;

/// What scanning needs to know besides the file.
#[derive(Clone, Copy)]
pub(crate) struct Options<'a> {
    pub languages: &'a [Language],
    /// The language of untagged blocks where the document names none: `--lang`, else the
    /// configured one.
    pub lang: Option<&'a str>,
}

/// Why a file gives no document.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("cannot read {path}: {source}")]
    Unreadable { path: String, source: io::Error },
    #[error("cannot read {path}: it is larger than the document size limit of {limit} bytes")]
    TooLarge { path: String, limit: u64 },
    #[error("cannot read {path}: it is a binary file, not text")]
    Binary { path: String },
}

/// The bytes of a file or of standard input, if there are at most `limit` of them.
pub(crate) fn read(source: &Source, limit: u64) -> Result<Vec<u8>, Error> {
    let path = || source.path.display().to_string();
    let enough = limit.saturating_add(1);
    let mut bytes = Vec::new();
    let outcome = if source.is_standard_input() {
        io::stdin().take(enough).read_to_end(&mut bytes)
    } else {
        File::open(&source.path).and_then(|file| {
            bytes.try_reserve(file.metadata()?.len().min(enough) as usize)?;
            file.take(enough).read_to_end(&mut bytes)
        })
    };
    match outcome {
        Ok(size) if size as u64 > limit => Err(Error::TooLarge { path: path(), limit }),
        Ok(_) => Ok(bytes),
        Err(source) => Err(Error::Unreadable { path: path(), source }),
    }
}

/// Finds the examples in a file.
pub(crate) fn scan(
    source: &Source,
    bytes: Vec<u8>,
    options: &Options<'_>,
) -> Result<Document, Error> {
    let path = source.path.display().to_string();
    let Some((saved, encoding)) = text::decode(bytes) else { return Err(Error::Binary { path }) };
    let mut document = Document::new(path, source.name.clone(), text::tidy(saved));
    let text = document.text.as_str();
    let mut outline = markdown::outline(text);
    web::restore_blocks(text, &mut outline, options.languages);

    let mut notices = Vec::from_iter(encoding.guess().map(Notice::note));
    notices.append(&mut outline.notices);
    let mut tagged: Vec<_> =
        outline.blocks.into_iter().map(|it| Tagged::new(text, it, options, &mut notices)).collect();
    let untagged = Choice::stated(outline.lang, &source.path, options)
        .unwrap_or_else(|| Choice::guessed(&tagged, options, &mut notices));
    drop_prose(&mut tagged, untagged, options);

    let mut definitions = literate::Definitions::default();
    let mut blocks: Vec<Block> = tagged
        .into_iter()
        .flat_map(|it| {
            let choice = it.choice.unwrap_or(untagged);
            block(&it.block, choice, options, &mut definitions, &mut notices)
        })
        .collect();
    notices.extend(near_miss::outside_code(text, &blocks, &outline.prose, &UNKNOWN.syntax));
    notices.extend(near_miss::in_preformatted(text, &outline.prose, options.languages));
    notices.sort_by_key(|notice| notice.span.as_ref().map(|span| span.start));
    blocks.retain(|block| !block.steps.is_empty());

    (document.headings, document.blocks, document.notices) = (outline.headings, blocks, notices);
    names::assign(&mut document);
    Ok(document)
}

/// A block with its fence's attributes taken in, and the language of its tag if it has one.
struct Tagged<'a> {
    block: CodeBlock<'a>,
    choice: Option<Choice<'a>>,
}

impl<'a> Tagged<'a> {
    fn new(
        text: &'a str,
        mut block: CodeBlock<'a>,
        options: &Options<'a>,
        notices: &mut Vec<Notice>,
    ) -> Self {
        let Form::Fenced { info } = &block.form else { return Self { block, choice: None } };
        let (tag, other_words) = block.attributes.read_info(&text[info.clone()]);
        let choice = tag.map(|tag| Choice::tagged(tag, &block, options));
        let mut suggest = |word, what, meant: Option<&str>| {
            let message =
                |meant| format!("`{word}` is not a known {what}; did you mean `{meant}`?");
            notices.extend(meant.map(|meant| Notice::warning(message(meant), info.clone())));
        };
        match choice {
            Some(Choice::Unknown(tag)) if block.listing.text().contains(";=") => {
                let mut names = options.languages.iter().map(Language::name);
                let is_meant = |name: &&str| {
                    tag.len() < 2 * name.len()
                        && strsim::osa_distance(&tag.to_lowercase(), name) == 1
                };
                suggest(tag, "language", names.find(is_meant));
            }
            Some(Choice::Known(_)) => {
                other_words
                    .into_iter()
                    .for_each(|word| suggest(word, "attribute", Attributes::meant_by(word)));
            }
            _ => {}
        }
        Self { block, choice }
    }
}

/// Leaves out the blocks that may be prose, unless together they clearly read as code.
fn drop_prose(tagged: &mut Vec<Tagged<'_>>, choice: Choice<'_>, options: &Options<'_>) {
    let is_doubtful = |block: &CodeBlock<'_>| block.form == Form::Inline { doubtful: true };
    let doubtful = tagged.iter().map(|it| &it.block).filter(|block| is_doubtful(block));
    if !matches!(choice, Choice::Known(language) if Fit::of(doubtful, language, options).is_clear())
    {
        tagged.retain(|it| !is_doubtful(&it.block));
    }
}

/// Reads a block and settles how it takes part. It has no steps if it holds nothing to run or count.
fn block(
    code: &CodeBlock<'_>,
    choice: Choice<'_>,
    options: &Options<'_>,
    definitions: &mut literate::Definitions,
    notices: &mut Vec<Notice>,
) -> Vec<Block> {
    let (language, lang) = match choice {
        Choice::Known(language) => (language, language.name.clone()),
        Choice::Unknown(name) => (&*UNKNOWN, name.to_lowercase()),
        Choice::Undecided => (&*UNKNOWN, String::new()),
    };
    let (found, misplaced) = read_block(code, language, options);
    let has_examples = found.has_examples();
    let Found { mut steps, skips, notices: mut near_misses } = found;
    let Attributes { skip, isolate, setup } = code.attributes;
    let span = code.listing.span();
    let mode = match choice.obstacle().or(misplaced) {
        _ if skip => Mode::Skipped("its block is marked to be skipped".into()),
        Some(reason) => Mode::Skipped(reason),
        _ if isolate => Mode::Isolated,
        _ if !has_examples && !steps.is_empty() && definitions.take(code, language) => {
            Mode::Definitions
        }
        _ => Mode::Shared,
    };
    match mode {
        Mode::Skipped(_) => steps.retain(|step| step.check.is_example()),
        Mode::Definitions => {
            let (id, code) = (String::new(), code.listing.text().trim_end().to_owned());
            steps = vec![Step { id, code, span: span.clone(), check: Check::MayRun, output: None }];
        }
        Mode::Shared | Mode::Isolated => {
            for step in &mut steps {
                match step.check {
                    Check::MayRun | Check::Remark(_) if setup => step.check = Check::MustRun,
                    Check::MustRun if !setup && !has_examples => step.check = Check::MayRun,
                    _ => {}
                }
            }
        }
    }
    if !skip && matches!(choice, Choice::Known(_)) {
        notices.append(&mut near_misses);
    }
    steps.shrink_to_fit();
    let margin = (!matches!(code.form, Form::Inline { .. })).then(|| code.listing.margin());
    around_skips(Block { lang, mode, steps, span, margin }, &skips)
}

/// Reads a block in its language. If all that it holds is another's transcript, that is read so
/// that it can be counted, and comes with the reason for not running it.
fn read_block(
    code: &CodeBlock<'_>,
    language: &Language,
    options: &Options<'_>,
) -> (Found, Option<String>) {
    let found = notation::read(code, language);
    if !found.has_examples()
        && let Some(owner) = prompt_owner(code, options).filter(|it| it.name != language.name)
        && let Some(transcript) = Some(notation::read(code, owner)).filter(Found::has_examples)
    {
        let name = &owner.name;
        return (
            transcript,
            Some(format!("its prompt is {name}'s; to run it, tag the block `{name}`")),
        );
    }
    (found, None)
}

/// Gives each skipped step a block of its own. Only a block that shares its state can be cut in two.
fn around_skips(mut block: Block, skips: &[(usize, &str)]) -> Vec<Block> {
    let mut parts = Vec::new();
    let is_run = matches!(block.mode, Mode::Shared | Mode::Isolated);
    for &(index, reason) in skips.iter().rev().filter(|_| is_run) {
        let Block { lang, mode, steps, span, margin } = &mut block;
        let part = |mode, steps| Block {
            lang: lang.clone(),
            mode,
            steps,
            span: span.clone(),
            margin: margin.clone(),
        };
        if *mode == Mode::Shared {
            parts.push(part(Mode::Shared, steps.split_off(index + 1)));
        }
        parts.push(part(Mode::Skipped(reason.into()), vec![steps.remove(index)]));
    }
    parts.push(block);
    parts.reverse();
    parts
}
