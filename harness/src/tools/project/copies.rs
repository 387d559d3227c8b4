//! Finds the doc comments that a build has copied from a package's source into other files.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::search::Candidate;
use crate::language::Language;
use crate::model::{Leniency, Span};
use crate::read::formats::DocumentFormat;
use crate::read::text;

const SOURCE_FOLDERS: &str = "src source";
const BUILD_FOLDERS: &str =
    "dist build out bundle bundles es es5 es6 es2015 esm mjs cjs commonjs umd amd types";

/// The examples of a module.
#[derive(Default)]
pub(super) struct Module {
    /// It is also true if the file cannot be read or outlined, so that the run says what is wrong.
    pub holds_example: bool,
    /// Whether it has code that only inference reads, and no other example.
    pub holds_inferred: bool,
    /// The doc comments that hold examples, in order.
    pub comments: Vec<Comment>,
}

pub(super) struct Comment {
    span: Span,
    /// Its text without indentation, which a build may change.
    text: String,
    /// The name of what it documents, unless that is the module itself.
    item: Option<String>,
}

impl Module {
    pub fn read(path: &Path, languages: &[Language]) -> Self {
        let unknown = Self { holds_example: true, ..Self::default() };
        let Ok(bytes) = fs::read(path) else { return unknown };
        let Some((saved, _)) = text::decode(bytes) else { return Self::default() };
        let (text, format) = (text::tidy(saved), DocumentFormat::of(path));
        let outline_at = |leniency| (format.outline)(&text, languages, leniency);
        let Ok(stated) = outline_at(Leniency::Exact) else { return unknown };
        let holds_example = !stated.blocks.is_empty();
        let outline = outline_at(Leniency::Inferred).unwrap_or(stated);
        // Python's builds copy whole folders, which are outside the package's source.
        let blocks = outline.blocks.iter().filter(|_| format.extensions.contains(&"js"));
        let mut comments: Vec<Comment> = Vec::new();
        for Span { start, end } in blocks.map(|block| block.listing.span()) {
            if comments.last().is_some_and(|last| start < last.span.end) {
                continue;
            }
            let headings = outline.headings.partition_point(|it| it.span.start <= start);
            let name = outline.headings[..headings].last().map(|heading| &*heading.text);
            // A bundler may move a method out of its class, and rename `pad` to `pad$1`.
            let item = name.filter(|name| *name != "module").and_then(|it| it.rsplit('.').next());
            let item = item.map(|item| item.split('$').next().unwrap_or(item).to_owned());
            let start = text[..start].rfind("/**").unwrap_or(start);
            let end = text[end..].find("*/").map_or(end, |length| end + length);
            let lines: Vec<_> = text[start..end].lines().map(str::trim).collect();
            comments.push(Comment { span: start..end, text: lines.join("\n"), item });
        }
        let holds_inferred = !holds_example && !outline.blocks.is_empty();
        Self { holds_example, holds_inferred, comments }
    }
}

/// For each module, the doc comments that run in another module of its package.
pub(super) fn find(mut modules: Vec<(&Candidate, &Module)>) -> HashMap<PathBuf, Vec<Span>> {
    modules.sort_by_cached_key(|(file, module)| rank(file, module));
    let mut originals = HashMap::new();
    let mut copies = HashMap::<PathBuf, Vec<Span>>::new();
    for (file, module) in modules {
        for Comment { span, text, item } in &module.comments {
            let (original, its_item) =
                *originals.entry((&file.package, text)).or_insert((&file.path, item));
            // A comment that an author has pasted above something else is an example of that.
            let is_same_item = item.is_some() && item == its_item
                || original.file_stem() == file.path.file_stem()
                || is_declaration(file)
                || is_built(file);
            if *original != file.path && is_same_item {
                copies.entry(file.path.clone()).or_default().push(span.clone());
            }
        }
    }
    copies
}

/// It is least for the file that is most likely to be the one that authors edit.
fn rank(file: &Candidate, module: &Module) -> impl Ord + use<> {
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    let place = (is_declaration(file), !file.is_in_folder(SOURCE_FOLDERS), is_built(file));
    // A bundle has more comments than any file that it is made from.
    let size = (module.comments.len(), file.folders.len(), name.len());
    (place, !name.ends_with("ts"), size, name.ends_with(".cjs"))
}

fn is_declaration(file: &Candidate) -> bool {
    file.path.file_stem().is_some_and(|stem| stem.as_encoded_bytes().ends_with(b".d"))
}

fn is_built(file: &Candidate) -> bool {
    file.is_in_folder(BUILD_FOLDERS) && !file.is_in_folder(SOURCE_FOLDERS)
}
