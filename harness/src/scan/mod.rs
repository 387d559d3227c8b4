//! From a file's bytes to a [`Document`].

use std::fs::File;
use std::io::{self, Read};

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use crate::discover::Source;
use crate::document::{Block, Check, Document, Mode, Step, Written};
use crate::language::Language;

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
    let text = String::from_utf8(bytes).map_err(|_| Error::Binary { path: path.clone() })?;
    let mut document = Document::new(path, source.name.clone(), text);
    let (mut block, mut code, mut count) = (None, String::new(), 0);
    for (event, span) in Parser::new(&document.text).into_offset_iter() {
        match (event, &mut block) {
            (Event::Start(Tag::CodeBlock(kind)), _) => {
                let info = if let CodeBlockKind::Fenced(info) = &kind { &**info } else { "" };
                let tag = info
                    .split(' ')
                    .next()
                    .filter(|it| !it.is_empty())
                    .or(options.lang)
                    .unwrap_or("jaspr");
                let known = options.languages.iter().find(|it| it.is_called(tag));
                let mode = if info.contains("isolate") { Mode::Isolated } else { Mode::Shared };
                let lang = known.map_or(tag, Language::name).to_owned();
                block = Some(Block {
                    lang,
                    mode,
                    steps: Vec::new(),
                    span,
                    margin: Some(String::new()),
                });
                code.clear();
            }
            (Event::End(TagEnd::CodeBlock), _) => document.blocks.extend(block.take()),
            (Event::Text(text), Some(block)) => {
                let mut start = span.start;
                for line in text.split_inclusive('\n') {
                    if let Some(at) = line.find(";=").or(line.find(";!")) {
                        count += 1;
                        let end = start + line.trim_end().len();
                        let text = line[at + 2..].trim().to_owned();
                        let written = Written { span: end - text.len()..end, text };
                        let check = if line[at..].starts_with(";!") {
                            Check::Error(written)
                        } else {
                            Check::Value(written)
                        };
                        let code = (std::mem::take(&mut code) + &line[..at]).trim().to_owned();
                        let id = format!("{}::top::{count}", source.name);
                        block.steps.push(Step { id, code, span: start..end, check, output: None });
                    } else {
                        code += line;
                    }
                    start += line.len();
                }
            }
            _ => {}
        }
    }
    Ok(document)
}
