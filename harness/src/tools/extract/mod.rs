//! From documents to a spec that holds only their examples.

mod markdown;
mod restate;

use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::{fmt, fs};

use crate::model::{Caller, Cause, Document, Error, count};
use crate::read::{spec, text};
use crate::report::{Medium, unified_diff, write_notices};
use crate::run::Settings;
use crate::support::atomic;

/// A form of [`Spec`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpecFormat {
    /// One file for all the documents, with an example on each line.
    Json,
    /// For each document, its headings and its examples with markers.
    Markdown,
}

/// The examples of some documents without their prose. It displays as how many there are.
pub struct Spec {
    documents: Vec<Document>,
    format: SpecFormat,
    /// One text in JSON, and one for each document in Markdown.
    texts: Vec<String>,
    caller: Caller,
}

/// See [`Suite::extract`](crate::Suite::extract).
pub(crate) fn extract(settings: &Settings, format: SpecFormat) -> Result<Spec, Error> {
    let options = &settings.read;
    let mut documents = options.load()?.whole()?;
    let texts = match format {
        SpecFormat::Json => vec![spec::write(
            &documents,
            options.infer || documents.iter().any(|document| document.extracted.infer),
        )],
        SpecFormat::Markdown => {
            documents = restate::with_markers(settings, documents)?;
            documents.iter_mut().map(|document| markdown::write(document, options)).collect()
        }
    };
    let spec = Spec { documents, format, texts, caller: options.caller };
    if spec.examples() == 0 {
        return Err(Cause::NoExamples(options.shown_paths()).into());
    }
    Ok(spec)
}

impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Spec")
            .field("format", &self.format)
            .field("examples", &self.examples())
            .finish_non_exhaustive()
    }
}

impl Spec {
    /// The spec as one text. Several Markdown documents have none, as each has a state of its own.
    pub fn text(&self) -> Result<&str, Error> {
        match self.parts().collect::<Vec<_>>()[..] {
            [(_, text)] => Ok(text),
            _ => Err(self.needs_folder()),
        }
    }

    /// Writes the spec to a file, or several Markdown documents into a folder.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        for (path, text) in self.files(path)? {
            let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
            folder
                .and_then(|()| atomic::write(&path, text.as_bytes()))
                .map_err(Error::writing(&path))?;
        }
        Ok(())
    }

    /// What [`Self::save`] would change, as a diff for a terminal. Line ends do not count.
    pub fn drift(&self, path: &Path, color: bool) -> Result<Option<String>, Error> {
        let mut diff = String::new();
        for (path, text) in self.files(path)? {
            let saved = match fs::read(&path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
                read => read.map_err(Error::reading(&path))?,
            };
            let saved = text::decode(saved).map(|(text, _)| text::tidy(text));
            let name = path.to_string_lossy();
            diff += &unified_diff(&name, &saved.unwrap_or_default(), text, Medium::terminal(color));
        }
        Ok(Some(diff).filter(|diff| !diff.is_empty()))
    }

    /// Writes the notes and warnings about the documents.
    pub fn write_messages(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        write_notices(&self.documents, color, out)
    }

    fn needs_folder(&self) -> Error {
        let option = if self.caller == Caller::CommandLine { "--to" } else { "`Spec::save`" };
        Cause::SeveralFiles { count: self.parts().count(), option }.into()
    }

    fn examples(&self) -> usize {
        let steps = self.documents.iter().flat_map(Document::steps);
        steps.filter(|(.., step)| step.check.is_example()).count()
    }

    /// The name of the first document and the text, for each file of the spec that holds code.
    fn parts(&self) -> impl Iterator<Item = (&str, &str)> {
        let parts = self.documents.iter().zip(&self.texts);
        let kept = parts
            .filter(|(document, _)| self.format == SpecFormat::Json || !document.blocks.is_empty());
        kept.map(|(document, text)| (document.name.as_str(), text.as_str()))
    }

    /// The path and text of each file to write. It is an error to overwrite one of the documents.
    fn files(&self, path: &Path) -> Result<Vec<(PathBuf, &str)>, Error> {
        let in_folder =
            self.format == SpecFormat::Markdown && (path.is_dir() || self.parts().count() > 1);
        if in_folder && !path.is_dir() && (path.exists() || path.extension() == Some("md".as_ref()))
        {
            return Err(self.needs_folder());
        }
        let sources: Vec<PathBuf> = self
            .documents
            .iter()
            .filter_map(|document| fs::canonicalize(&document.path).ok())
            .collect();
        let place = |(name, text)| {
            let file = if in_folder { path.join(file_name(name)) } else { path.to_owned() };
            match fs::canonicalize(&file) {
                Ok(real) if sources.contains(&real) => Err(Cause::Overwrite(file).into()),
                _ => Ok((file, text)),
            }
        };
        self.parts().map(place).collect()
    }
}

/// A path that stays inside the folder that it is joined to, whatever the document is named.
fn file_name(document: &str) -> PathBuf {
    let name = format!("{document}.md");
    Path::new(&name).components().filter(|part| matches!(part, Component::Normal(_))).collect()
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&count(self.examples(), "example"))
    }
}
