//! Reads the files that a document includes. Their code is placed at the line that includes it.
//!
//! ```text
//! .. literalinclude:: shop.py        .. include:: set-up.rst        --8<-- "shop.py"
//! ```

use std::path::{Path, PathBuf};

use regex::regex;

use super::excerpt;
use crate::classify::marks::PYTHON;
use crate::language::Language;
use crate::model::{
    Attributes, Block, Check, CodeBlock, Form, Include, Leniency, Listing, Notice, Origin, Outline,
    Role, Span, Tag, lines, trim,
};
use crate::read::formats::{DocumentFormat, FormatKind, dedented};
use crate::read::walk::real_path;
use crate::read::{Options, Source, text};

const SNIPPET: &str = "--8<--";
const UNREADABLE: &str = "it includes a file that cannot be read";

/// Resolves the includes of one document.
pub(super) struct Includer<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub format: &'static DocumentFormat,
    /// Where a path that starts with `/` starts.
    pub top_folder: &'a Path,
    pub options: &'a Options,
}

/// The lines of a document that stand for other files.
#[derive(Default)]
pub(super) struct Included {
    pub places: Vec<Span>,
    /// Those that stand for a document, whose claims are checked where they are written.
    documents: Vec<Span>,
}

impl Included {
    /// Makes set-up by need of the examples that come from other documents.
    pub fn drop_claims(&self, blocks: &mut [Block]) {
        let is_claim = |block: &&mut Block| !block.is_set_up || block.role == Role::Program;
        let steps = blocks.iter_mut().filter(is_claim).flat_map(|block| &mut block.steps);
        for step in steps.filter(|step| step.ends_in(&self.documents)) {
            (step.check, step.output, step.origin) = (Check::OptionalSetup, None, Origin::Stated);
        }
    }
}

impl<'a> Includer<'a> {
    /// Adds the code of the included files to an outline.
    pub fn resolve(&self, outline: &mut Outline<'a>) -> Included {
        let mut included = Included::default();
        let mut includes = std::mem::take(&mut outline.includes);
        if self.text.contains(SNIPPET) {
            for block in &mut outline.blocks {
                self.fill_in_snippets(block, &mut outline.notices, &mut included.places);
            }
            let is_prose = |include: &Include| {
                let above = outline.blocks.partition_point(|it| it.start() <= include.place.start);
                let last = outline.blocks[..above].last();
                last.is_none_or(|block| block.listing.span().end <= include.place.start)
            };
            includes.extend(snippets(self.text).into_iter().filter(is_prose));
        }
        for include in &includes {
            match if include.is_code { self.listing(include) } else { self.blocks(include) } {
                Ok(blocks) => outline.blocks.extend(blocks),
                Err(problem) => outline.notices.push(warning(include, &problem)),
            }
            included.places.push(include.place.clone());
            if is_document(Path::new(&include.path)) {
                included.documents.push(include.place.clone());
            }
        }
        if !includes.is_empty() {
            outline.blocks.sort_by_key(CodeBlock::start);
        }
        included
    }

    /// Replaces the snippets in a block, unless its tag is that of a language which is not run.
    fn fill_in_snippets(
        &self,
        block: &mut CodeBlock<'a>,
        notices: &mut Vec<Notice>,
        places: &mut Vec<Span>,
    ) {
        if block.tag.as_ref().is_some_and(|tag| self.language(tag.name).is_none()) {
            return;
        }
        let mut edits = Vec::new();
        for mut include in snippets(block.listing.text()) {
            let line = include.place.clone();
            include.place = block.listing.locate(line.clone());
            let margin = &block.listing.text()[..line.start];
            let margin = &margin[margin.trim_end_matches([' ', '\t']).len()..];
            match self.read(&include) {
                Ok(code) => {
                    edits.push((line, code.trim_end().replace('\n', &format!("\n{margin}"))));
                }
                Err(problem) => {
                    notices.push(warning(&include, &problem));
                    block.attributes.why_not_run = Some(UNREADABLE);
                }
            }
            places.push(include.place);
        }
        if !edits.is_empty() {
            block.listing = block.listing.edited(edits.iter().map(|(at, it)| (at.clone(), &**it)));
        }
    }

    /// The block for a file of code, if that is in a language which is run.
    fn listing(&self, include: &Include) -> Result<Vec<CodeBlock<'a>>, String> {
        let stated = include.options.iter().find(|(name, _)| name == "language" || name == "code");
        let extension = include.path.rsplit('.').next().unwrap_or_default();
        let tag = stated.map(|(_, tag)| &**tag).filter(|tag| !tag.is_empty()).unwrap_or(extension);
        let Some(language) = self.language(tag) else { return Ok(Vec::new()) };
        let code = self.read(include)?;
        let code = dedented(&Listing::of(&code, 0..code.len()), 0..code.len());
        Ok(vec![self.block(include, code.text(), language, include.attributes.clone())])
    }

    /// The blocks of a file that is more of the document. What that file includes is not followed.
    fn blocks(&self, include: &Include) -> Result<Vec<CodeBlock<'a>>, String> {
        let (text, path) = (self.read(include)?, Path::new(&include.path));
        let format = if is_document(path) { DocumentFormat::of(path) } else { self.format };
        let outline = (format.outline)(&text, &self.options.languages, Leniency::Inferred);
        let outline = outline.map_err(|malformed| malformed.problem)?;
        // A mark has no place in this document, so it is taken to cover all that follows it.
        let marks = outline.blocks.iter().flat_map(|it| &it.attributes.marks).chain(&outline.marks);
        let end = marks.map(|mark| mark.place.start).min().unwrap_or(text.len());
        let moved = |block: &CodeBlock<'_>| {
            let is_prompted = block.attributes.sphinx_test.map(|_| PYTHON);
            let language = self.language(block.tag.as_ref().map(|it| it.name).or(is_prompted)?)?;
            let skip = block.attributes.skip || include.attributes.skip;
            let attributes = Attributes { skip, ..block.attributes.clone() };
            Some(self.block(include, block.listing.text(), language, attributes))
        };
        let unmarked = outline.blocks.iter().filter(|block| block.listing.span().end <= end);
        Ok(unmarked.filter_map(moved).collect())
    }

    fn block(
        &self,
        Include { place, .. }: &Include,
        code: &str,
        language: &'a Language,
        attributes: Attributes,
    ) -> CodeBlock<'a> {
        let mut listing = Listing::new(self.text);
        listing.replace(place.clone(), code);
        let block = CodeBlock::new(listing, Form::Delimited { header: place.clone() });
        CodeBlock { tag: Some(Tag::new(language.name(), place.clone())), attributes, ..block }
    }

    fn language(&self, tag: &str) -> Option<&'a Language> {
        let mut languages = self.options.languages.iter();
        languages.find(|language| language.is_called(tag) && self.options.can_run(language))
    }

    /// The part of a file that a directive asks for.
    fn read(&self, include: &Include) -> Result<String, String> {
        let file = self.find(&include.path)?;
        let bytes = Source::new(file).read(self.options.size_limit).map_err(|it| it.to_string())?;
        let (saved, _) = text::decode(bytes).ok_or("it is not text")?;
        excerpt::choose(&text::tidy(saved), &include.options)
    }

    /// Sphinx's paths start from the document, and MkDocs' from the project or its `docs`.
    fn find(&self, path: &str) -> Result<PathBuf, &'static str> {
        let (root, own) = (Path::new("."), self.path.parent().unwrap_or(self.path));
        let folders = match path.starts_with('/') {
            true => vec![self.top_folder],
            false => vec![own, root, Path::new("docs")],
        };
        let mut files = folders.iter().map(|folder| folder.join(path.trim_start_matches('/')));
        let file = real_path(&files.find(|file| file.is_file()).ok_or("there is no such file")?);
        let is_inside = |folder: &Path| file.starts_with(real_path(&root.join(folder)));
        (is_inside(root) || is_inside(own)).then_some(file).ok_or("it is outside the project")
    }
}

/// Whether `semeq check` would read a file as prose.
fn is_document(path: &Path) -> bool {
    DocumentFormat::by_extension(path).is_some_and(|format| format.kind == FormatKind::Prose)
        && path.extension() != Some("txt".as_ref())
}

fn warning(include: &Include, problem: &str) -> Notice {
    let message = format!("`{}` is not included: {problem}", include.path);
    Notice::warning(message, include.place.clone())
}

/// MkDocs' snippets in a text: `--8<-- "file"`, and the lines between two bare `--8<--`.
fn snippets(text: &str) -> Vec<Include> {
    let (mut found, mut opener) = (Vec::new(), None);
    for line in lines(text, 0).map(|line| trim(text, line)) {
        let quoted = regex!(r#"^-+8<-+ +["'](.+)["']$"#);
        let said = &text[line.clone()];
        if said == SNIPPET {
            match opener.take() {
                None => opener = Some(line),
                Some(first) => found.extend(listed(text, &first, &line)),
            }
        } else if said.starts_with('-')
            && let Some(path) = quoted.captures(said)
        {
            opener = None;
            found.push(snippet(&path[1], line));
        }
    }
    found
}

/// The snippets that are listed between two lines. The first and the last take in those lines.
fn listed(text: &str, first: &Span, last: &Span) -> Vec<Include> {
    let entries = lines(&text[..last.start], first.end + 1).map(|line| trim(text, line));
    let entries = entries.filter(|line| !line.is_empty() && !text[line.clone()].starts_with(';'));
    let mut found: Vec<Include> = entries.map(|it| snippet(&text[it.clone()], it)).collect();
    let mut start = first.start;
    for include in &mut found {
        include.place.start = std::mem::replace(&mut start, include.place.end + 1);
    }
    found.iter_mut().last().into_iter().for_each(|include| include.place.end = last.end);
    found
}

/// A snippet's path may end in lines, as `shop.py:3:9` does, or in the name of a section.
fn snippet(target: &str, place: Span) -> Include {
    let (path, part) = target.split_once(':').unwrap_or((target, ""));
    let options = match part {
        "" => Vec::new(),
        _ if part.starts_with(char::is_alphabetic) => vec![
            ("start-after".to_owned(), format!("[start:{part}]")),
            ("end-before".to_owned(), format!("[end:{part}]")),
        ],
        _ if part.contains(':') => vec![("lines".to_owned(), part.replace(':', "-"))],
        _ => vec![("lines".to_owned(), format!("{part}-"))],
    };
    Include { place, path: path.to_owned(), options, ..Include::default() }
}
