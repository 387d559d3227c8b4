//! From a file's bytes to a [`Document`]: gives each block of the outline its language, its steps
//! and their names.

mod blocks;
mod choice;
mod literate;
mod names;
mod outputs;
mod strays;
#[cfg(test)]
pub(crate) mod tests;

use self::blocks::BlockReader;
use self::choice::{Choice, Fit, Tagged, UNKNOWN, prompt_owner};
use super::formats::{DocumentFormat, Malformed};
use super::{Options, Source, saved_page, text};
use crate::model::{Block, Cause, Document, Error, Notice};

/// Finds the examples in a file.
pub(crate) fn scan(source: &Source, bytes: Vec<u8>, options: &Options) -> Result<Document, Error> {
    let (saved, encoding) =
        text::decode(bytes).ok_or_else(|| Cause::Binary(source.path.clone()))?;
    let path = source.path.display().to_string();
    let mut document = Document::new(path, source.name.clone(), text::tidy(saved));
    let text = document.text.as_str();
    let format = DocumentFormat::of(&source.path);
    let mut outline =
        (format.outline)(text, &options.languages).map_err(|Malformed { problem, at }| {
            let (line, column) = (document.line(at), document.column(at));
            Cause::Malformed { path: source.path.clone(), line, column, problem }
        })?;
    outputs::pair(text, &mut outline, options);

    let mut notices = Vec::from_iter(encoding.guess().map(Notice::note));
    notices.append(&mut outline.notices);
    let tag = |block| Tagged::new(block, options, &mut notices);
    let mut tagged: Vec<_> = outline.blocks.into_iter().map(tag).collect();
    if outline.prompts_choose {
        for Tagged { block, choice } in tagged.iter_mut().filter(|tagged| tagged.choice.is_none()) {
            *choice = prompt_owner(block, options).map(Choice::Known);
        }
    }
    let untagged = Choice::stated(outline.lang, &source.path, options)
        .unwrap_or_else(|| Choice::guessed(&tagged, options, &mut notices));
    drop_prose(&mut tagged, untagged, options);

    let mut reader = BlockReader::new(options, &mut notices);
    let read = |Tagged { block, choice }| reader.read(&block, choice.unwrap_or(untagged));
    let mut blocks: Vec<Block> = tagged.into_iter().flat_map(read).collect();
    notices.extend(strays::outside_code(text, &blocks, &outline.prose, &UNKNOWN, format.advice));
    notices.sort_by_key(|notice| notice.span.as_ref().map(|span| span.start));
    blocks.retain(|block| !block.steps.is_empty());

    document.headings = outline.headings;
    document.blocks = blocks;
    document.notices = notices;
    names::assign(&mut document);
    Ok(document)
}

/// Leaves out the blocks that may be prose, unless together they clearly read as code.
fn drop_prose(tagged: &mut Vec<Tagged<'_>>, choice: Choice<'_>, options: &Options) {
    let blocks = tagged.iter().map(|tagged| &tagged.block);
    let in_doubt = blocks.filter(|block| saved_page::may_be_prose(block));
    let is_code = match choice {
        Choice::Known(language) => Fit::of(in_doubt, language, options).is_clear(),
        Choice::Unknown(_) | Choice::Undecided => false,
    };
    if !is_code {
        tagged.retain(|tagged| !saved_page::may_be_prose(&tagged.block));
    }
}
