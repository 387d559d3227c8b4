//! A baseline as text: as semeq writes it, and as editors and spreadsheets save it again.

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

use super::{Baseline, Entry};
use crate::model::Error;
use crate::run::table::TableFile;

const HEADER: &str = "# semeq baseline 1:";

impl Baseline {
    pub(super) fn parse(path: &Path, bytes: Vec<u8>) -> Result<Self, Error> {
        let file = TableFile::decode(path, bytes)?;
        let rows = file.rows().map(|(number, line)| (number, cells(line)));
        let mut rows = rows.filter(|(_, cells)| !cells.is_empty());
        if let Some((number, header)) = rows.next() {
            if !header[0].trim_start_matches('"').starts_with(HEADER) {
                let problem = "not a baseline of version 1, which starts `# semeq baseline 1:`";
                return Err(file.error(number, problem));
            }
            if header.iter().any(|cell| cell.contains("::")) {
                return Err(file.error(number, "an entry is on the header's line; give it its own"));
            }
        }
        let mut entries = BTreeSet::new();
        for (number, cells) in rows {
            if cells[0] != "#" && !cells[0].starts_with("# ") {
                entries.insert(entry(&cells).map_err(|problem| file.error(number, problem))?);
            }
        }
        Ok(Self { entries })
    }
}

fn entry(cells: &[String]) -> Result<Entry, &'static str> {
    match cells {
        [id, ..] if cells.len() >= 3 && !id.contains("::") => {
            Err("expected an example's name, such as `guide::take::1`, in the first column")
        }
        [id, engine, document, notes @ ..] if !engine.is_empty() && !document.is_empty() => {
            Ok(Entry { notes: notes.to_vec(), ..Entry::new(id, engine, document) })
        }
        _ => Err("expected an example, an engine and a document, between tabs"),
    }
}

/// The cells of a line, without their padding and quotes, and without the empty ones at its end.
fn cells(line: &str) -> Vec<String> {
    let unquoted = |cell: &str| match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))
    {
        Some(inside) => inside.trim().replace("\"\"", "\""),
        None => cell.to_owned(),
    };
    let mut cells: Vec<String> = line.split('\t').map(str::trim).map(unquoted).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

impl fmt::Display for Baseline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER} example, engine and document of each known failure")?;
        for Entry { id, engine, document, notes } in &self.entries {
            write!(f, "{id}\t{engine}\t{document}")?;
            notes.iter().try_for_each(|note| write!(f, "\t{note}"))?;
            writeln!(f)?;
        }
        Ok(())
    }
}
