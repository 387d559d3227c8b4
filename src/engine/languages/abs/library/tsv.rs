//! `tsv`: rows of arrays or of hashes as delimited text.

use super::{arrays, elements, printer, type_name};
use crate::engine::error::{Error, Result};
use crate::engine::eval::Native;
use crate::engine::kernel::text::append;
use crate::engine::kernel::{fold, set};
use crate::engine::limits::tick;
use crate::engine::value::{Items, Value};

pub static NATIVES: &[Native] = &[Native::new("tsv", 1..=3, |_, args| {
    let rows = elements(&args[0])?;
    let mut sheet =
        Sheet { text: String::new(), separator: args.get(1).map_or(Ok('\t'), separator)? };
    let header = args.get(2).map_or(Ok(Items::default()), names)?;
    let all = |kind| !rows.is_empty() && rows.iter().all(|row| type_name(row) == kind);
    if all("ARRAY") {
        sheet.arrays(&header, &rows)?;
    } else if all("HASH") {
        sheet.hashes(header, &rows)?;
    } else {
        return Err(Error::not("an array of arrays or of hashes", &args[0]));
    }
    Ok(sheet.text.trim().into())
})];

fn separator(given: &Value) -> Result<char> {
    given.str()?.chars().next().ok_or_else(|| Error::not("a separator", given))
}

fn names(header: &Value) -> Result<Items> {
    fold::map(header.array()?.iter(), |name| printer::text(&name).map(Value::Str))
}

/// Every key that any of the rows has, sorted.
fn all_keys(rows: &[Value]) -> Result<Items> {
    let mut keys = Items::default();
    for row in rows {
        tick()?;
        row.table()?.entries().keys().try_for_each(|key| keys.push(key.clone()))?;
    }
    arrays::sorted(set::unique(&keys)?)
}

struct Sheet {
    text: String,
    separator: char,
}

impl Sheet {
    fn arrays(&mut self, header: &[Value], rows: &[Value]) -> Result<()> {
        self.row(header.iter().cloned())?;
        rows.iter().try_for_each(|row| self.row(row.array()?.iter()))
    }

    fn hashes(&mut self, header: Items, rows: &[Value]) -> Result<()> {
        let header = if header.is_empty() { all_keys(rows)? } else { header };
        self.row(header.iter().cloned())?;
        rows.iter().try_for_each(|row| {
            let row = row.table()?;
            self.row(header.iter().map(|key| row.get(key).unwrap_or_default()))
        })
    }

    fn row(&mut self, fields: impl Iterator<Item = Value>) -> Result<()> {
        for (index, field) in fields.enumerate() {
            if index > 0 {
                self.text.push(self.separator);
            }
            let field = printer::text(&field)?;
            if field.contains([self.separator, '"', '\n', '\r'])
                || field.starts_with(char::is_whitespace)
            {
                append(&mut self.text, &format!("\"{}\"", field.replace('"', "\"\"")))?;
            } else {
                append(&mut self.text, &field)?;
            }
        }
        append(&mut self.text, "\n")
    }
}
