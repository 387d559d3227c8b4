//! From text to an [`Outline`]: the formats in which documents are written, one module each.

mod commented;
mod directive;
mod doc_comments;
mod heading;
mod html;
mod indentation;
mod markdown;
mod notebook;
mod python;
mod rst;
mod sphinx;
#[cfg(test)]
mod tests;

use std::path::Path;

use self::directive::Directives;
pub(crate) use self::indentation::{dedented, of as indentation_of};
pub(crate) use self::notebook::rewrite_outputs;
pub(crate) use self::sphinx::DEFAULT_OPTIONS as SPHINX_OPTIONS;
use crate::language::Language;
use crate::model::{Leniency, Listing, Outline, Span, is_among};

/// The formats. A file with none of their extensions is read as the first.
const FORMATS: &[DocumentFormat] = &[
    markdown::FORMAT,
    rst::FORMAT,
    html::FORMAT,
    python::FORMAT,
    doc_comments::FORMAT,
    notebook::FORMAT,
];

/// The extensions of the files that are read from a folder. Others must be named, or match a glob.
const IN_FOLDERS: [&str; 4] = ["md", "markdown", "mdx", "txt"];

/// All that the stages need to know of a format.
pub(crate) struct DocumentFormat {
    /// Its files' extensions, without the dot. Case is ignored.
    pub extensions: &'static [&'static str],
    pub kind: FormatKind,
    /// Finds the headings and the code. The languages are those that the document may use.
    pub outline: for<'a> fn(text: &'a str, &[Language], Leniency) -> Result<Outline<'a>, Malformed>,
    /// How to make a code block of an example that is in none.
    pub advice: &'static str,
    /// Whether a line, if it were written into a block, would be taken for the block's end.
    pub ends_block: fn(line: &str, after_block: &str) -> bool,
    /// Escapes new text for the file, or says why the file cannot hold it.
    pub encode: fn(&Replacement<'_>) -> Result<String, &'static str>,
}

/// What the files of a format are to a project.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FormatKind {
    /// Documents as their authors write them.
    Prose,
    /// Modules, with examples in their comments or docstrings.
    Source,
    /// Pages, which are mostly generated from one of the others.
    Rendered,
    /// Notebooks. They run whole, so only those are read that the user asks for.
    Notebook,
}

/// Why a file cannot be outlined.
#[derive(Debug)]
pub(crate) struct Malformed {
    pub problem: String,
    /// The byte of the text at which to point.
    pub at: usize,
}

/// New text for a part of a block.
pub(crate) struct Replacement<'a> {
    /// All of the document's text.
    pub document: &'a str,
    /// Where the block's code is.
    pub block: Span,
    /// What is replaced.
    pub span: Span,
    /// As a reader should see it. Each line but the first starts with its margin.
    pub text: &'a str,
}

impl DocumentFormat {
    /// The format in which a file is read.
    pub fn of(path: &Path) -> &'static Self {
        Self::by_extension(path).unwrap_or(&FORMATS[0])
    }

    pub fn by_extension(path: &Path) -> Option<&'static Self> {
        FORMATS.iter().find(|format| has_extension(path, format.extensions))
    }

    /// Whether this file is read when its folder is given as a path.
    pub fn is_given_by_folder(path: &Path) -> bool {
        has_extension(path, &IN_FOLDERS)
    }
}

/// Outlines a document with the function of a format that can also be embedded in Markdown.
fn outline_whole<'a>(
    text: &'a str,
    languages: &[Language],
    outline: impl Fn(&Listing<'a>, &[Language], &mut Directives) -> Outline<'a>,
) -> Outline<'a> {
    let mut directives = Directives::default();
    let mut outline = outline(&Listing::of(text, 0..text.len()), languages, &mut directives);
    directives.finish(&mut outline);
    outline
}

/// The encoder of a format whose blocks have no escapes.
fn verbatim(replacement: &Replacement<'_>) -> Result<String, &'static str> {
    Ok(replacement.text.to_owned())
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let extension = path.extension().and_then(|extension| extension.to_str());
    extension.is_some_and(|extension| is_among(extensions, extension))
}
