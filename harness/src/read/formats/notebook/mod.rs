//! Jupyter notebooks: each code cell is a block, and the text that it has saved is its claim.

mod cells;
mod outputs;
#[cfg(test)]
mod tests;

pub(crate) use self::outputs::rewrite as rewrite_outputs;

use self::cells::{Cell, Notebook};
use super::{DocumentFormat, FormatKind, Malformed, verbatim};
use crate::language::Language;
use crate::model::{
    CodeBlock, Form, Heading, Leniency, Listing, Outline, SavedOutput, Span, Tag, lines,
};

pub(super) const FORMAT: DocumentFormat = DocumentFormat {
    extensions: &["ipynb"],
    kind: FormatKind::Notebook,
    outline,
    advice: "put it in a code cell",
    ends_block: |_, _| false,
    encode: verbatim,
};

fn outline<'a>(text: &'a str, _: &[Language], _: Leniency) -> Result<Outline<'a>, Malformed> {
    let notebook = Notebook::parse(text)?;
    let mut outline = Outline::default();
    for cell in &notebook.cells {
        let source = cells::decode(text, cell.source)?;
        match &*cell.cell_type {
            "markdown" => outline.headings.extend(headings(&source)),
            "code" if !source.text().trim().is_empty() => {
                outline.blocks.push(block(cell, source, notebook.language())?);
            }
            _ => {}
        }
    }
    Ok(outline)
}

fn block<'a>(
    cell: &Cell<'a>,
    source: Listing<'a>,
    language: &'a str,
) -> Result<CodeBlock<'a>, Malformed> {
    // nbval takes a tag from the cell's metadata, or from a comment such as `# NBVAL_SKIP`.
    let has_tag = |tag: &str| {
        let comment = tag.to_uppercase().replace('-', "_");
        let mut comments = source.text().lines().filter_map(|line| line.trim().strip_prefix('#'));
        cell.metadata.tags.iter().any(|own| own == tag)
            || comments.any(|own| own.trim_start_matches('#').trim() == comment)
    };
    let is_ignored = has_tag("nbval-ignore-output") || has_tag("pytest-validate-ignore-output");
    let may_raise = has_tag("raises-exception") || has_tag("nbval-raises-exception");
    let saved = match outputs::read(source.document(), cell)? {
        SavedOutput::Error(mut error) if is_ignored => {
            error.text.truncate(error.text.find(':').unwrap_or(error.text.len()));
            SavedOutput::Error(error)
        }
        SavedOutput::Nothing if cell.execution_count.is_none() => {
            SavedOutput::Unknown { may_raise }
        }
        _ if is_ignored => SavedOutput::Unknown { may_raise },
        saved => saved,
    };
    let skip = has_tag("nbval-skip") || has_tag("skip-execution");
    let header = source.span().start..source.span().start;
    let mut block = CodeBlock::new(source, Form::Delimited { header: header.clone() });
    (block.tag, block.saved) = (Some(Tag::new(language, header)), Some(saved));
    block.attributes.skip = skip;
    Ok(block)
}

/// The lines of a Markdown cell that start with `#`, outside its fences.
fn headings(source: &Listing<'_>) -> Vec<Heading> {
    let mut is_fenced = false;
    let heading = |span: Span| {
        let line = &source.text()[span.clone()];
        is_fenced ^= line.trim_start().starts_with("```");
        let (signs, words) = line.split_once(' ').filter(|_| !is_fenced)?;
        ((1..=6).contains(&signs.len()) && signs.bytes().all(|sign| sign == b'#')).then(|| {
            Heading { level: signs.len(), text: words.trim().to_owned(), span: source.locate(span) }
        })
    };
    lines(source.text(), 0).filter_map(heading).collect()
}
