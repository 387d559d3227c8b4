//! Lists the examples, and the code that would run for each, without running any of it.

use std::io::{self, Write};

use crate::model::{Document, Error, count};
use crate::read::Loaded;
use crate::report::{Medium, StyledText, Tone, write_notices};
use crate::run::{self, Planned, Settings};

/// The examples of a [`Suite`](crate::Suite), each with what is known to run for it.
pub struct List {
    documents: Vec<(Document, Vec<Planned>)>,
    errors: Vec<Error>,
}

/// See [`Suite::list`](crate::Suite::list).
pub(crate) fn list(settings: &Settings) -> Result<List, Error> {
    let loaded = settings.read.load()?;
    settings.check_lines(&loaded)?;
    let Loaded { documents, errors } = loaded;
    let planned = run::preview(settings, &documents)?;
    Ok(List { documents: documents.into_iter().zip(planned).collect(), errors })
}

impl std::fmt::Debug for List {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("List")
            .field("documents", &self.documents.len())
            .field("errors", &self.errors)
            .finish_non_exhaustive()
    }
}

impl List {
    /// Why some documents could not be read.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Writes each example's place and name, and below it the code with its line numbers.
    pub fn write(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut page = StyledText::new(Medium::terminal(color));
        let mut examples = 0;
        for (document, all) in &self.documents {
            for Planned { at, code, skip } in all {
                let step = document.step(*at).1;
                examples += usize::from(step.check.is_example());
                page.plain(&format!("{}:{}: ", document.path, document.line(step.span.start)))
                    .put(Tone::Strong, &step.id);
                if let Some(reason) = skip {
                    page.put(Tone::Warning, " skipped").plain(": ").plain(reason);
                }
                page.end_line();
                for (first, code) in code {
                    for (offset, line) in code.lines().enumerate() {
                        let number =
                            first.map(|first| (first + offset).to_string()).unwrap_or_default();
                        page.put(Tone::Gutter, &format!("{number:>6} |"))
                            .plain(format!(" {line}").replace('\t', "    ").trim_end())
                            .end_line();
                    }
                }
            }
        }
        page.plain(&count(examples, "example")).end_line();
        out.write_all(page.text.as_bytes())
    }

    /// Writes the notes and warnings about the documents.
    pub fn write_messages(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        write_notices(self.documents.iter().map(|(document, _)| document), color, out)
    }
}
