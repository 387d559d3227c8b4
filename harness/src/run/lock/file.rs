//! A lock file as text.
//!
//! ```text
//! # semeq lock 1: document, id, engine, claim, state and text of each example
//! README.md  6d0c3f5a91b27e44  python  inferred  pass  total([1, 2]) # 3
//! ```

use std::fmt::Write;
use std::path::Path;
use std::sync::Arc;

use super::entry::{Entry, Key};
use super::identity::Id;
use crate::model::Error;
use crate::run::table::TableFile;

const HEADER: &str = "# semeq lock ";
const VERSION: u32 = 1;
const CONFLICT_MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];

/// The entries may come in any order, as they do after a merge.
pub(super) fn parse(path: &Path, bytes: Vec<u8>) -> Result<Vec<Entry>, Error> {
    let file = TableFile::decode(path, bytes)?;
    let (mut entries, mut has_header) = (Vec::new(), false);
    for (number, line) in file.rows() {
        let read = if CONFLICT_MARKERS.iter().any(|marker| line.starts_with(marker)) {
            Err("there is a merge conflict; keep either side, and run `semeq lock`".to_owned())
        } else if !std::mem::replace(&mut has_header, true) {
            check_header(line)
        } else {
            entry(line, entries.last()).map(|entry| entries.push(entry))
        };
        read.map_err(|problem| file.error(number, problem))?;
    }
    if has_header { Ok(entries) } else { Err(file.error(1, "it is empty; restore or delete it")) }
}

fn check_header(line: &str) -> Result<(), String> {
    let version = line.strip_prefix(HEADER).and_then(|rest| rest.split_once(':')?.0.parse().ok());
    match version {
        Some(VERSION) if line.contains('\t') => {
            Err("an entry is on the header's line; give it its own".to_owned())
        }
        Some(VERSION) => Ok(()),
        Some(newer) if newer > VERSION => {
            Err(format!("it has version {newer}, and this semeq reads {VERSION}; upgrade semeq"))
        }
        _ => Err(format!("not a lock file, which starts `{HEADER}{VERSION}:`")),
    }
}

fn entry(line: &str, previous: Option<&Entry>) -> Result<Entry, String> {
    // This is twice as fast as `split`, which shows in a run of many quick examples.
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\t', line.as_bytes()).chain([line.len()]);
    let mut cells = ends.map(|end| &line[std::mem::replace(&mut start, end + 1)..end]);
    let [Some(document), Some(id), Some(engine), Some(claim), Some(state), Some(text), None] =
        std::array::from_fn(|_| cells.next().filter(|cell| !cell.is_empty()))
    else {
        return Err("expected a document, an id, an engine, a claim, a state and a text, \
                    between tabs"
            .to_owned());
    };
    let (id, context) =
        parse_id(id).ok_or_else(|| format!("`{id}` is not an id of 16 hexadecimal digits"))?;
    let is_inferred = match claim {
        "stated" => false,
        "inferred" => true,
        _ => return Err(format!("expected `stated` or `inferred`, not `{claim}`")),
    };
    let state = state.parse().map_err(|()| format!("`{state}` is not a state, such as `pass`"))?;
    // Neighbouring lines mostly have the same names, and then share them.
    let shared = |name: &str, earlier: Option<&Arc<str>>| {
        earlier.filter(|earlier| ***earlier == *name).map_or_else(|| name.into(), Arc::clone)
    };
    let document = shared(document, previous.map(|entry| &entry.key.document));
    let engine = shared(engine, previous.map(|entry| &entry.key.engine));
    Ok(Entry { key: Key { document, id, engine, context }, state, is_inferred, text: text.into() })
}

fn parse_id(cell: &str) -> Option<(Id, Option<u16>)> {
    let (digits, rest) = cell.split_at_checked(16)?;
    let context = match rest {
        "" => None,
        _ => Some(u16::from_str_radix(rest.strip_prefix('.')?, 16).ok()?),
    };
    Some((Id(u64::from_str_radix(digits, 16).ok()?), context))
}

pub(super) fn render(entries: &[Entry]) -> String {
    let columns = "document, id, engine, claim, state and text of each example";
    let mut page = format!("{HEADER}{VERSION}: {columns}\n");
    for Entry { key: Key { document, id, engine, context }, state, is_inferred, text } in entries {
        let context = context.map(|context| format!(".{context:04x}")).unwrap_or_default();
        let claim = if *is_inferred { "inferred" } else { "stated" };
        writeln!(page, "{document}\t{:016x}{context}\t{engine}\t{claim}\t{state}\t{text}", id.0)
            .expect("a string can be written to");
    }
    page
}

/// A name as a cell can hold it.
pub(super) fn cell(name: &str) -> Arc<str> {
    name.replace(char::is_control, "?").into()
}
