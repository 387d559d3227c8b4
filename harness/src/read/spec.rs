//! The JSON form of a spec, written and read: one step a line, and nothing that prose can change.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Source, text};
use crate::model::{Block, Cause, Check, Document, ExampleId, Mode, Span, Step, Written};

const FORMAT: &str = "semeq-spec";
const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u32>,
}

#[derive(Deserialize)]
struct Body<'a> {
    #[serde(borrow)]
    examples: Vec<&'a RawValue>,
}

/// One line of a spec.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    id: ExampleId,
    lang: String,
    /// The number, within its document, of the fresh state in which the step runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    isolate: Option<usize>,
    /// Why the step is not run.
    #[serde(skip_serializing_if = "Option::is_none")]
    skip: Option<String>,
    code: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
    check: Kind,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected: Option<String>,
}

/// A [`Check`] without its text, or a literate document's source.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Kind {
    Value,
    Approximate,
    AnyValue,
    Error,
    Blank,
    Transcript,
    Remark,
    Silent,
    Setup,
    OptionalSetup,
    Definitions,
    Malformed,
}

pub(crate) fn write(documents: &[Document]) -> String {
    let entries = documents.iter().flat_map(|document| {
        let mut isolated = 0;
        document.blocks.iter().flat_map(move |block| {
            isolated += usize::from(block.mode == Mode::Isolated);
            block.steps.iter().map(move |step| Entry::new(block, step, isolated))
        })
    });
    let lines: Vec<String> =
        entries.filter_map(|entry| serde_json::to_string(&entry).ok()).collect();
    let lines = lines.join(",\n");
    format!("{{\"format\": \"{FORMAT}\", \"version\": {VERSION}, \"examples\": [\n{lines}\n]}}\n")
}

/// The text of a file that is meant as a spec, sound or not: one that is named `.json`, or has our
/// signature in an object that is in no code block.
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
pub(crate) fn read(source: &Source, text: &str) -> Result<Vec<Document>, Cause> {
    let path = source.path.display().to_string();
    documents(&path, text).map_err(|problem| Cause::Spec { path, problem })
}

fn documents(path: &str, text: &str) -> Result<Vec<Document>, String> {
    let entries = entries(text)?;
    let (mut documents, mut counted, mut lines_before) = (Vec::new(), 0, 0);
    for part in entries.chunk_by(|(a, _), (b, _)| a.id.document() == b.id.document()) {
        let (start, end) = (part[0].1.start, part[part.len() - 1].1.end);
        lines_before += text[counted..start].matches('\n').count();
        counted = start;
        let name = part[0].0.id.document().to_owned();
        let mut document = Document::new(path.to_owned(), name, text[start..end].to_owned());
        document.in_spec_after = Some(lines_before);
        for steps in part.chunk_by(|(a, _), (b, _)| a.shares_block_with(b)) {
            let step = |(entry, span): &(Entry, Span)| {
                entry.step(span.start - start..span.end - start, &document.text)
            };
            let (first, _) = &steps[0];
            let span = steps[0].1.start - start..steps[steps.len() - 1].1.end - start;
            let (lang, mode, steps) =
                (first.lang.clone(), first.mode(), steps.iter().map(step).collect());
            document.blocks.push(Block { lang, mode, steps, span, ..Block::default() });
        }
        documents.push(document);
    }
    Ok(documents)
}

/// The entries of a spec, each with its place in the text.
fn entries(text: &str) -> Result<Vec<(Entry, Span)>, String> {
    if !text.trim_start().starts_with('{') {
        let line = text[..text.len() - text.trim_start().len()].matches('\n').count() + 1;
        return Err(format!("line {line}: expected `{{`; JSON can have no comment or title"));
    }
    let header: Header = serde_json::from_str(text).map_err(|error| error.to_string())?;
    if header.format.as_deref() != Some(FORMAT) {
        return Err(format!("it does not say \"format\": \"{FORMAT}\""));
    }
    if header.version != Some(VERSION) {
        return Err(format!("this semeq reads only version {VERSION}"));
    }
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
        if entry.check != Kind::Definitions && !names.insert(entry.id.clone()) {
            return Err(at_line("this `id` is used twice"));
        }
        Ok((entry, start..start + raw.get().len()))
    };
    body.examples.into_iter().map(entry).collect()
}

impl Kind {
    fn has_text(self) -> bool {
        !matches!(
            self,
            Self::AnyValue
                | Self::Blank
                | Self::Silent
                | Self::Setup
                | Self::OptionalSetup
                | Self::Definitions
        )
    }
}

impl Entry {
    fn new(block: &Block, step: &Step, isolated: usize) -> Self {
        let (check, expected) = match &step.check {
            _ if block.mode == Mode::Definitions => (Kind::Definitions, None),
            Check::Value(written) => (Kind::Value, Some(&written.text)),
            Check::Approximate(written) => (Kind::Approximate, Some(&written.text)),
            Check::Error(written) => (Kind::Error, Some(&written.text)),
            Check::Transcript(written) => (Kind::Transcript, Some(&written.text)),
            Check::Remark(written) => (Kind::Remark, Some(&written.text)),
            Check::Malformed(reason) => (Kind::Malformed, Some(reason)),
            Check::AnyValue => (Kind::AnyValue, None),
            Check::Blank(_) => (Kind::Blank, None),
            Check::Silent => (Kind::Silent, None),
            Check::Setup => (Kind::Setup, None),
            Check::OptionalSetup => (Kind::OptionalSetup, None),
        };
        Self {
            id: step.id.clone(),
            lang: block.lang.clone(),
            isolate: (block.mode == Mode::Isolated).then_some(isolated),
            skip: if let Mode::Skipped(reason) = &block.mode { Some(reason.clone()) } else { None },
            code: step.code.clone(),
            output: step.output.as_ref().map(|lines| lines.text.clone()),
            check,
            expected: expected.cloned(),
        }
    }

    fn mode(&self) -> Mode {
        match (&self.skip, self.isolate) {
            (Some(reason), _) => Mode::Skipped(reason.clone()),
            _ if self.check == Kind::Definitions => Mode::Definitions,
            (_, Some(_)) => Mode::Isolated,
            (_, None) => Mode::Shared,
        }
    }

    fn shares_block_with(&self, next: &Self) -> bool {
        self.check != Kind::Definitions
            && (&self.lang, self.isolate, self.mode()) == (&next.lang, next.isolate, next.mode())
    }

    /// The step that stands at `span` in `text`.
    fn step(&self, span: Span, text: &str) -> Step {
        // Text that JSON had to escape is not in the file as it is, and has no place to point at.
        let written = |words: &String| {
            let start =
                text[span.clone()].rfind(&format!("\"{words}\"")).map(|at| span.start + at + 1);
            Written {
                text: words.clone(),
                span: start.map_or(span.end..span.end, |at| at..at + words.len()),
            }
        };
        let expected = self.expected.clone().unwrap_or_default();
        let check = match self.check {
            Kind::Value => Check::Value(written(&expected)),
            Kind::Approximate => Check::Approximate(written(&expected)),
            Kind::Error => Check::Error(written(&expected)),
            Kind::Transcript => Check::Transcript(written(&expected)),
            Kind::Remark => Check::Remark(written(&expected)),
            Kind::Blank => Check::Blank(written(&expected)),
            Kind::Malformed => Check::Malformed(expected),
            Kind::AnyValue => Check::AnyValue,
            Kind::Silent => Check::Silent,
            Kind::Setup => Check::Setup,
            Kind::OptionalSetup | Kind::Definitions => Check::OptionalSetup,
        };
        let output = self.output.as_ref().map(written);
        Step { id: self.id.clone(), output, ..Step::new(self.code.clone(), span, check) }
    }
}
