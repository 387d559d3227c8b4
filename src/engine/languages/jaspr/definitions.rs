//! The top-level definitions of a literate document, each evaluated when it is first needed.
//!
//! The source of `name` waits in the global `definition.name`, which no program can spell.

use super::library::{LIBRARY, PRELUDE};
use super::lower::{self, Lowering, MACRO, Origin};
use super::reader::{self, Reader};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Context, Global, Machine};
use crate::engine::value::{Tag, Text, Value};

/// The source of a definition that does not parse: a record of the reader's message.
static BROKEN: Tag = Tag::new("broken definition");
/// What stands for the source of a definition while it is being evaluated.
static IN_PROGRESS: Tag = Tag::new("definition in progress");

struct Entry {
    key: Text,
    offset: usize,
    form: Value,
}

impl Entry {
    /// The global that the entry defines, if it is a definition.
    fn name(&self) -> Option<&str> {
        let is_other =
            ["doc.", "test.", "check.", "$"].iter().any(|prefix| self.key.starts_with(prefix));
        (!is_other).then(|| self.key.strip_prefix("value.").unwrap_or(&self.key))
    }
}

/// Takes in a document's source, and counts the definitions that the engine's own names outrank.
pub fn install(machine: &mut Machine, source: &str, preferred: bool) -> usize {
    let mut define = |name: &str, form: &Value| {
        let is_used = preferred || !is_built_in(name);
        if is_used {
            machine.globals.get(name).replace(Value::Unset);
            machine.globals.get(&source_name(name)).replace(form.clone());
        }
        is_used
    };
    let entries = entries(source);
    let exports = entries.iter().filter(|entry| entry.key.as_str() == "$export");
    for table in exports.filter_map(|entry| entry.form.table().ok()) {
        for (alias, target) in table.entries().iter().filter(|(alias, target)| alias != target) {
            alias.str().into_iter().for_each(|alias| _ = define(alias, target));
        }
    }
    entries
        .iter()
        .filter(|entry| entry.name().is_some_and(|name| !define(name, &entry.form)))
        .count()
}

/// The names that `source` defines, each with its byte offset.
pub fn names(source: &str) -> Vec<(String, usize)> {
    let named = |entry: Entry| {
        let name = entry.name()?;
        Some((name.strip_prefix(MACRO).unwrap_or(name).to_owned(), entry.offset))
    };
    entries(source).into_iter().filter_map(named).collect()
}

/// Gives a global its value from the document or the prelude.
pub fn evaluate(machine: &mut Machine, global: &Global) -> Result {
    let name = global.name();
    let value = match (machine.globals.find(&source_name(name)), prelude_source(name)) {
        (Some(source), _) => {
            let form = source.replace(Value::Token(&IN_PROGRESS));
            let value = run(machine, name, &form, Origin::Document);
            source.replace(form);
            value?
        }
        (None, Some(source)) => run(machine, name, &reader::literal(source)?, Origin::Prelude)?,
        (None, None) => return Err(Error::unbound(name)),
    };
    // The fibers that a pending value waits for end with the example, so it cannot be kept.
    if !matches!(value, Value::Pending(_)) {
        global.replace(value.clone());
    }
    Ok(value)
}

fn run(machine: &mut Machine, name: &Text, form: &Value, origin: Origin) -> Result {
    if let Some([message]) = form.fields(&BROKEN) {
        let message = format!("the definition of `{name}` does not parse: {}", message.str()?);
        return Err(Error::new(Kind::Syntax, message));
    }
    if let Value::Token(_) = form {
        return Err(Error::new(Kind::Stopped, format!("`{name}` is defined in terms of itself")));
    }
    let value = machine.within(Context::default(), |machine| {
        let code = machine.untraced(|machine| Lowering::new(machine, origin).named(name, form))?;
        machine.evaluate(&code)
    });
    Ok(value?.unwrap_or_default())
}

fn source_name(name: &str) -> String {
    format!("definition.{name}")
}

fn prelude_source(name: &str) -> Option<&'static str> {
    let defines = |names: &str| names.split(' ').any(|known| known == name);
    PRELUDE.iter().find(|(names, _)| defines(names)).map(|(_, source)| *source)
}

fn is_built_in(name: &str) -> bool {
    let bare = name.strip_prefix(MACRO).unwrap_or(name);
    [bare, &format!("{MACRO}{bare}")].iter().any(|name| LIBRARY.get(name).is_some())
        || prelude_source(bare).is_some()
        || lower::form_names().any(|form| form == bare)
}

/// Reads an object without its braces. An entry that does not parse spoils only itself: reading
/// goes on at the next line that starts with a key.
fn entries(source: &str) -> Vec<Entry> {
    let mut entries = Vec::<Entry>::new();
    let mut reader = Reader::new(source);
    while reader.has_more().unwrap_or(false) {
        let start = reader;
        let form = match reader.key() {
            Ok((key, true)) => {
                entries.push(Entry { key, offset: start.cursor.before().len(), form: Value::Nil });
                reader.form(false)
            }
            _ => Err(start.cursor.expected("a name and a colon")),
        };
        if form.is_err() {
            reader = next_key(start);
        }
        if let Some(last) = entries.last_mut() {
            let broken = |error: Error| Value::record(&BROKEN, [(*error.message).into()]);
            last.form = form.unwrap_or_else(broken);
        }
    }
    entries
}

fn next_key(mut reader: Reader<'_>) -> Reader<'_> {
    loop {
        reader.cursor.skip_line();
        reader.cursor.bump();
        let starts_key =
            |char: char| !char.is_whitespace() && matches!({ reader }.key(), Ok((_, true)));
        if reader.cursor.peek().is_none_or(starts_key) {
            return reader;
        }
    }
}
