//! From a file's bytes to a [`Document`]: gives each block of the outline its language, its steps
//! and their names.

mod blocks;
mod cells;
mod choice;
mod excerpt;
mod fit;
mod includes;
mod literate;
mod marks;
mod names;
mod outputs;
mod set_up;
mod sphinx;
mod strays;
#[cfg(test)]
pub(crate) mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use self::blocks::BlockReader;
use self::choice::{Choice, Tagged, UNKNOWN, prompt_owner, read_as};
use self::fit::Fit;
use self::includes::{Included, Includer};
use super::formats::{DocumentFormat, FormatKind, Malformed};
use super::sphinx_conf::SphinxConf;
use super::{Options, Source, pytest, saved_page, sybil, text};
use crate::classify::marks::PYTHON;
use crate::classify::rules;
use crate::language::Language;
use crate::model::{
    Block, Cause, CodeBlock, Document, Error, Heading, Leniency, Mark, Mode, Notice, Origin,
    ProseComment, Span,
};

/// What one reading of a document's text has found.
struct Contents {
    headings: Vec<Heading>,
    blocks: Vec<Block>,
    notices: Vec<Notice>,
    comments: Vec<ProseComment>,
    marks: Vec<Mark>,
    included: Vec<Span>,
    suggested_alias: Option<(String, String)>,
}

/// Finds the examples in a file.
pub(crate) fn scan(source: &Source, bytes: Vec<u8>, options: &Options) -> Result<Document, Error> {
    let (saved, encoding) =
        text::decode(bytes).ok_or_else(|| Cause::Binary(source.path.clone()))?;
    let path = source.path.display().to_string();
    let mut document = Document::new(path, source.name.clone(), text::tidy(saved));
    let read = |options: &Options| {
        contents(&document.text, &source.path, options).map_err(|Malformed { problem, at }| {
            let (line, column) = (document.line(at), document.column(at));
            Cause::Malformed { path: source.path.clone(), line, column, problem }
        })
    };
    let mut found = read(options)?;
    // What is found only on request must not rename what is always found.
    if options.infer || options.all_blocks {
        let mut stated = read(&Options { infer: false, all_blocks: false, ..options.clone() })?;
        names::assign(&document.name, &stated.headings, &mut stated.blocks);
        names::carry_over(&document.name, &stated.blocks, &mut found);
    } else {
        names::assign(&document.name, &found.headings, &mut found.blocks);
    }
    document.notices.extend(encoding.guess().map(Notice::note));
    document.notices.append(&mut found.notices);
    document.headings = found.headings;
    document.blocks = found.blocks;
    document.comments = found.comments;
    document.included = found.included;
    document.suggested_alias = found.suggested_alias;
    if options.infer && document.blocks.iter().any(|block| block.lang == PYTHON) {
        found.marks.extend(pytest::file_marks(&source.path));
    }
    if !options.overrides_skip {
        marks::apply(&mut document, &found.marks);
    }
    Ok(document)
}

/// How many more claims inference would find in documents that were scanned without it.
pub(crate) fn inferable(documents: &[Document], options: &Options) -> usize {
    let inferring = Options { infer: true, ..options.clone() };
    let more = |document: &Document| {
        let inferred = contents(&document.text, Path::new(&document.path), &inferring).ok()?;
        claims(&inferred.blocks, options).checked_sub(claims(&document.blocks, options))
    };
    documents.iter().filter(|document| document.in_spec_after.is_none()).filter_map(more).sum()
}

fn contents(text: &str, path: &Path, options: &Options) -> Result<Contents, Malformed> {
    let conf = options.infer.then(|| SphinxConf::of(path)).flatten();
    let format = conf.as_ref().and_then(|conf| conf.text_format(path));
    let format = format.unwrap_or_else(|| DocumentFormat::of(path));
    let mut outline = (format.outline)(text, &options.languages, options.leniency())?;
    let mut included = Included::default();
    if options.infer && format.kind == FormatKind::Prose {
        let top_folder = conf.as_ref().map_or(Path::new("."), |conf| &conf.folder);
        included = Includer { path, text, format, top_folder, options }.resolve(&mut outline);
    }
    conf.iter().for_each(|conf| sphinx::use_options(conf, &mut outline.blocks));
    if options.infer && !outline.blocks.is_empty() && sybil::runs_blocks_of(path) {
        set_up::run_as_sybil_does(text, &mut outline.blocks);
    }
    sphinx::group_listings(&mut outline.blocks);
    let mut marks = std::mem::take(&mut outline.marks);
    marks.extend(outline.blocks.iter_mut().flat_map(|block| block.attributes.marks.drain(..)));
    outputs::pair(text, &mut outline, options);

    let mut notices = outline.notices;
    let tag = |block| Tagged::new(block, options, &mut notices);
    let mut tagged: Vec<_> = outline.blocks.into_iter().map(tag).collect();
    if outline.prompts_choose {
        for untagged in tagged.iter_mut().filter(|tagged| tagged.choice.is_none()) {
            untagged.choice = prompt_owner(&untagged.block, options).map(Choice::Known);
        }
    }
    let stated = Choice::stated(outline.lang, path, options);
    let assumed = assumed_language(stated, options);
    if let (Some(language), true) = (assumed, options.infer) {
        tagged.iter_mut().for_each(|tagged| tagged.assume(language, stated.is_some(), options));
    }
    let untagged = stated.unwrap_or_else(|| Choice::guessed(&tagged, options, &mut notices));
    drop_prose(&mut tagged, untagged);

    let mut reader = BlockReader::new(options, &mut notices);
    let mut blocks: Vec<Block> =
        tagged.iter().flat_map(|tagged| reader.read(tagged, untagged)).collect();
    included.drop_claims(&mut blocks);
    marks.append(&mut reader.marks);
    marks.retain(|mark| mark.leniency <= options.leniency());
    let mut comments = reader.comments;
    comments.sort_by_key(|comment| comment.span.start);
    if rules::INVISIBLE_CODE.applies_at(options.leniency()) && !outline.hidden.is_empty() {
        blocks.extend(outline.hidden.iter().map(|code| set_up::hidden(code, options)));
        blocks.sort_by_key(|block| block.span.start);
    }
    marks::resolve(&mut marks, &blocks, &included.places);
    if options.infer {
        sphinx::name_modules(&outline.modules, &mut blocks);
    }
    notices.extend(strays::outside_code(text, &blocks, &outline.prose, &UNKNOWN, format.advice));
    if !outline.prose.is_empty() {
        notices.extend(strays::prompts(text, &blocks, options, format.advice));
    }
    notices.sort_by_key(|notice| notice.span.as_ref().map(|span| span.start));
    blocks.retain(|block| !block.steps.is_empty());
    if rules::IMPORT_IN_PROSE.applies_at(options.leniency()) {
        blocks.extend(set_up::imports_in_prose(text, &outline.prose, options));
        blocks.sort_by_key(|block| block.span.start);
    }
    let with_claims = blocks.iter().filter(|block| {
        is_run(block, options) && block.steps.iter().any(|step| step.check.is_example())
    });
    let langs: BTreeSet<&str> = with_claims.map(|block| &*block.lang).collect();
    langs.iter().for_each(|lang| (options.on_example)(lang));
    let has_claims = !langs.is_empty();
    let suggested_alias = if has_claims { None } else { helpful_alias(&tagged, stated, options) };
    let (headings, included) = (outline.headings, included.places);
    Ok(Contents { headings, blocks, notices, comments, marks, included, suggested_alias })
}

/// The outside engine's language that a document is stated to be in, or else the only one.
fn assumed_language<'a>(stated: Option<Choice<'a>>, options: &'a Options) -> Option<&'a Language> {
    let mut outside =
        options.languages.iter().filter(|language| options.outside.contains(&language.name));
    match stated {
        Some(Choice::Known(stated)) => outside.find(|language| language.name == stated.name),
        Some(_) => None,
        None => outside.next().filter(|_| options.outside.len() == 1),
    }
}

/// Leaves out the blocks that may be prose, unless together they clearly read as code.
fn drop_prose(tagged: &mut Vec<Tagged<'_>>, choice: Choice<'_>) {
    let blocks = tagged.iter().map(|tagged| &tagged.block);
    let in_doubt = blocks.filter(|block| saved_page::may_be_prose(block));
    let is_code = match choice {
        Choice::Known(language) => Fit::of(in_doubt, language).is_clear(),
        Choice::Unknown(_) | Choice::Undecided => false,
    };
    if !is_code {
        tagged.retain(|tagged| !saved_page::may_be_prose(&tagged.block));
    }
}

fn is_run(block: &Block, options: &Options) -> bool {
    let has_engine =
        options.runnable.as_ref().is_none_or(|runnable| runnable.contains(&block.lang));
    has_engine && !matches!(block.mode, Mode::Skipped(..))
}

/// How many claims would be checked, without those that may turn out to be prose.
fn claims(blocks: &[Block], options: &Options) -> usize {
    let steps = blocks.iter().filter(|block| is_run(block, options)).flat_map(|block| &block.steps);
    steps.filter(|step| step.check.is_example() && step.origin != Origin::Word).count()
}

/// A tag that nothing runs, and the language in which its blocks would have examples.
fn helpful_alias(
    tagged: &[Tagged<'_>],
    stated: Option<Choice<'_>>,
    options: &Options,
) -> Option<(String, String)> {
    let is_idle = |name: &str| {
        !options.runnable.as_ref().is_none_or(|runnable| runnable.iter().any(|lang| lang == name))
    };
    let mut by_tag = BTreeMap::<&str, Vec<&CodeBlock<'_>>>::new();
    for Tagged { block, choice, .. } in tagged {
        match *choice {
            Some(Choice::Unknown(tag)) => by_tag.entry(tag).or_default().push(block),
            Some(Choice::Known(language)) if stated.is_some() && is_idle(&language.name) => {
                by_tag.entry(&language.name).or_default().push(block);
            }
            _ => {}
        }
    }
    let candidates = options.languages.iter().filter(|language| options.can_run(language));
    let candidates = candidates.filter(
        |language| !matches!(stated, Some(Choice::Known(stated)) if stated.name != language.name),
    );
    let examples = |blocks: &[&CodeBlock<'_>], language: &Language| match Fit::of(
        blocks.iter().copied(),
        language,
    ) {
        fit if fit.is_clear() => fit.read,
        _ if stated.is_some() => blocks
            .iter()
            .filter(|block| read_as(block, language, Leniency::Exact).has_examples())
            .count(),
        _ => 0,
    };
    let pairs = candidates.flat_map(|language| {
        by_tag.iter().map(move |(tag, blocks)| (examples(blocks, language), *tag, language))
    });
    let (_, tag, language) =
        pairs.filter(|(examples, ..)| *examples > 0).max_by_key(|(examples, ..)| *examples)?;
    Some((tag.to_owned(), language.name.clone()))
}
