//! Parses a notebook's JSON, and keeps the place of each text in it.

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::model::{Listing, Span, lines};
use crate::read::formats::Malformed;

/// The version of the format that Jupyter has written since 2015.
const VERSION: u32 = 4;

#[derive(Deserialize)]
pub(super) struct Notebook<'a> {
    #[serde(borrow)]
    pub cells: Vec<Cell<'a>>,
    #[serde(default, borrow)]
    metadata: Metadata<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Metadata<'a> {
    #[serde(borrow)]
    kernelspec: Kernel<'a>,
    #[serde(borrow)]
    language_info: Kernel<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Kernel<'a> {
    name: Option<&'a str>,
    language: Option<&'a str>,
}

#[derive(Deserialize)]
pub(super) struct Cell<'a> {
    pub cell_type: String,
    #[serde(borrow)]
    pub source: &'a RawValue,
    pub outputs: Option<&'a RawValue>,
    /// It has none if it was not run before the notebook was saved.
    pub execution_count: Option<u64>,
    #[serde(default)]
    pub metadata: CellMetadata,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct CellMetadata {
    pub tags: Vec<String>,
}

impl<'a> Notebook<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Malformed> {
        #[derive(Deserialize)]
        struct Header {
            nbformat: u32,
        }
        match parse(text, text)? {
            Header { nbformat: VERSION } => parse(text, text),
            Header { nbformat } => {
                let problem = format!(
                    "it is a notebook of version {nbformat}, and only version {VERSION} is read"
                );
                Err(Malformed { problem, at: text.rfind("\"nbformat\"").unwrap_or(0) })
            }
        }
    }

    /// The language of its kernel. Jupyter's default is Python.
    pub fn language(&self) -> &'a str {
        let Metadata { kernelspec, language_info } = &self.metadata;
        language_info.name.or(kernelspec.language).unwrap_or("python")
    }
}

/// Where a part of a text is in it.
pub(super) fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// Parses some JSON that is a part of a notebook's text.
pub(super) fn parse<'a, T: Deserialize<'a>>(text: &str, json: &'a str) -> Result<T, Malformed> {
    serde_json::from_str(json).map_err(|error| {
        let line = lines(json, 0).nth(error.line().saturating_sub(1));
        let at =
            line.map_or(json.len(), |it| it.end.min(it.start + error.column().saturating_sub(1)));
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
        let at = text.floor_char_boundary(span_of(text, json).start + at);
        Malformed { problem: format!("it is not a valid notebook: {cause}"), at }
    })
}

/// A string, or a list of strings that are joined, without its escapes.
pub(super) fn decode<'a>(text: &'a str, json: &RawValue) -> Result<Listing<'a>, Malformed> {
    let mut listing = Listing::new(text);
    let strings = if json.get().starts_with('[') { parse(text, json.get())? } else { vec![json] };
    for string in strings {
        let decoded: String = parse(text, string.get())?;
        let Span { start, end } = span_of(text, string.get());
        let (mut at, mut rest) = (start + 1, decoded.as_str());
        while !rest.is_empty() {
            let plain = text[at..end - 1].find('\\').unwrap_or(rest.len());
            if plain > 0 {
                listing.copy(at..at + plain);
                (at, rest) = (at + plain, &rest[plain..]);
                continue;
            }
            let (character, after) = rest.split_at(rest.ceil_char_boundary(1));
            let is_numeric = text[at..].starts_with("\\u");
            let length = if is_numeric { 6 * character.encode_utf16().count() } else { 2 };
            // A carriage return before a line break is Windows' line end.
            if character != "\r" || !after.starts_with('\n') {
                listing.replace(at..at + length, character);
            }
            (at, rest) = (at + length, after);
        }
    }
    Ok(listing)
}
