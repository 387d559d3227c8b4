//! The JSON form of a spec, written and read: one step a line, with no line numbers or prose.

mod entry;

use std::collections::HashSet;

use serde::Deserialize;
use serde_json::value::RawValue;

use self::entry::{Entry, Kind};
use super::{Options, Source, text};
use crate::model::{Cause, Document, Extracted, Span, time_limit};

const FORMAT: &str = "semeq-spec";

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u32>,
    #[serde(default)]
    infer: bool,
}

#[derive(Deserialize)]
struct Body<'a> {
    #[serde(borrow)]
    examples: Vec<&'a RawValue>,
}

/// Writes the lowest version that can hold the documents, so that older releases can read the spec.
pub(crate) fn write(documents: &[Document], infer: bool) -> String {
    let mut entries: Vec<Entry> = documents.iter().flat_map(Entry::all_of).collect();
    let header = if entries.iter().all(Entry::fits_version_1) {
        entries.iter_mut().for_each(Entry::forget_places);
        r#""version": 1"#.to_owned()
    } else {
        let version = if entries.iter().all(Entry::fits_version_2) { 2 } else { 3 };
        format!(r#""version": {version}{}"#, if infer { r#", "infer": true"# } else { "" })
    };
    let lines: Vec<String> =
        entries.iter().filter_map(|entry| serde_json::to_string(entry).ok()).collect();
    format!("{{\"format\": \"{FORMAT}\", {header}, \"examples\": [\n{}\n]}}\n", lines.join(",\n"))
}

/// The text of a file that is meant as a spec, even if it is invalid: one that is named `.json`, or
/// has `"semeq-spec"` in an object outside any code block.
pub(crate) fn recognize(source: &Source, bytes: &[u8]) -> Option<String> {
    let is_json = source.path.extension().is_some_and(|name| name.eq_ignore_ascii_case("json"));
    let may_be_wide = bytes.iter().take(8).any(|&byte| byte == 0);
    if !is_json && !may_be_wide && memchr::memmem::find(bytes, FORMAT.as_bytes()).is_none() {
        return None;
    }
    let text = text::tidy(text::decode(bytes.to_vec())?.0);
    let has_signature = text.split_once(&format!("\"{FORMAT}\"")).is_some_and(|(before, _)| {
        let is_in_no_block = ["```", "~~~", "<pre"].iter().all(|start| !before.contains(start));
        before.trim_start().starts_with('{') || is_in_no_block && before.contains("\n{")
    });
    (is_json || has_signature).then_some(text)
}

/// The documents of a spec. The text of each is its part of the file, so reports point there.
pub(crate) fn read(source: &Source, text: &str, options: &Options) -> Result<Vec<Document>, Cause> {
    let path = source.path.display().to_string();
    documents(&path, text, options).map_err(|problem| Cause::Spec { path, problem })
}

fn documents(path: &str, text: &str, options: &Options) -> Result<Vec<Document>, String> {
    let Header { infer, .. } = header(text)?;
    let entries = entries(text)?;
    let (mut documents, mut counted, mut lines_before) = (Vec::new(), 0, 0);
    for part in entries.chunk_by(|(a, _), (b, _)| a.id.document() == b.id.document()) {
        let (start, end) = (part[0].1.start, part[part.len() - 1].1.end);
        lines_before += text[counted..start].matches('\n').count();
        counted = start;
        let name = part[0].0.id.document().to_owned();
        let mut document = Document::new(path.to_owned(), name, text[start..end].to_owned());
        document.in_spec_after = Some(lines_before);
        document.extracted = Extracted { path: part[0].0.path.clone(), infer };
        for steps in part.chunk_by(|(a, _), (b, _)| a.shares_block_with(b)) {
            let step = |(entry, span): &(Entry, Span)| {
                entry.step(span.start - start..span.end - start, &document.text)
            };
            let (first, _) = &steps[0];
            let span = steps[0].1.start - start..steps[steps.len() - 1].1.end - start;
            let mut block = first.block(steps.iter().map(step).collect(), span);
            block.lang = options.name_of(&block.lang);
            document.blocks.push(block);
        }
        documents.push(document);
    }
    Ok(documents)
}

fn header(text: &str) -> Result<Header, String> {
    if !text.trim_start().starts_with('{') {
        let line = text[..text.len() - text.trim_start().len()].matches('\n').count() + 1;
        return Err(format!("line {line}: expected `{{`; JSON can have no comment or title"));
    }
    let header: Header = serde_json::from_str(text).map_err(|error| error.to_string())?;
    if header.format.as_deref() != Some(FORMAT) {
        return Err(format!("it does not say \"format\": \"{FORMAT}\""));
    }
    if !matches!(header.version, Some(1..=3)) {
        return Err("this semeq reads only versions 1 to 3".to_owned());
    }
    Ok(header)
}

/// The entries of a spec, each with its place in the text.
fn entries(text: &str) -> Result<Vec<(Entry, Span)>, String> {
    let body: Body<'_> = serde_json::from_str(text).map_err(|error| error.to_string())?;
    let mut names = HashSet::new();
    let entry = |raw: &RawValue| {
        let start = raw.get().as_ptr().addr() - text.as_ptr().addr();
        let at_line =
            |problem: &str| format!("line {}: {problem}", text[..start].matches('\n').count() + 1);
        let entry: Entry = serde_json::from_str(raw.get()).map_err(|error| {
            // serde counts lines from the start of the entry.
            let message = error.to_string();
            at_line(message.rsplit_once(" at line ").map_or(&message, |(problem, _)| problem))
        })?;
        if entry.expected.is_some() != entry.check.has_text() {
            return Err(at_line("`expected` does not go with this `check`, or is missing"));
        }
        if entry.timeout.is_some_and(|seconds| time_limit(seconds).is_none()) {
            return Err(at_line("`timeout` must be a number of seconds above zero"));
        }
        if entry.check != Kind::Definitions && !names.insert(entry.id.clone()) {
            return Err(at_line("this `id` is used twice"));
        }
        Ok((entry, start..start + raw.get().len()))
    };
    body.examples.into_iter().map(entry).collect()
}
