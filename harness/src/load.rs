//! From a suite's paths to its documents, whether they are Markdown or an extracted spec.

use std::path::PathBuf;

use crate::discover::{self, Source};
use crate::document::Document;
use crate::error::Cause;
use crate::{Error, Suite, scan, spec_json, workers};

/// The documents that could be read, and why the others could not.
pub(crate) struct Loaded {
    pub documents: Vec<Document>,
    pub errors: Vec<Error>,
}

impl Loaded {
    /// The documents, for work that is worthless if any is missing.
    pub fn whole(self) -> Result<Vec<Document>, Error> {
        self.errors.into_iter().next().map_or(Ok(self.documents), Err)
    }
}

impl Suite {
    /// The files that a run would read now.
    pub fn files(&self) -> Vec<PathBuf> {
        self.sources().0.into_iter().map(|source| source.path).collect()
    }

    pub(crate) fn sources(&self) -> (Vec<Source>, Vec<Error>) {
        let (sources, errors) = discover::discover(&self.paths, &self.excludes);
        (sources, errors.into_iter().map(|error| Cause::from(error).into()).collect())
    }

    /// Reads and scans all the documents.
    pub(crate) fn load(&self) -> Result<Loaded, Error> {
        let (sources, errors) = self.sources();
        self.load_from(&sources, errors)
    }

    pub(crate) fn load_from(
        &self,
        sources: &[Source],
        mut errors: Vec<Error>,
    ) -> Result<Loaded, Error> {
        let load = |(): &mut (), index: usize| Ok(self.load_one(&sources[index]));
        let mut documents = Vec::new();
        for result in
            workers::map(sources.len(), self.workers(sources.len()), || Ok(()), load, || {})?
        {
            match result {
                Ok(found) => documents.extend(found),
                Err(cause) => errors.push(cause.into()),
            }
        }
        Ok(Loaded { documents, errors })
    }

    fn load_one(&self, source: &Source) -> Result<Vec<Document>, Cause> {
        let bytes = scan::read(source, self.size_limit)?;
        match spec_json::recognize(source, &bytes) {
            Some(spec) => spec_json::read(source, &spec),
            None => Ok(vec![scan::scan(source, bytes, &self.scan_options())?]),
        }
    }

    pub(crate) fn scan_options(&self) -> scan::Options<'_> {
        scan::Options { languages: &self.languages, lang: self.lang.as_deref() }
    }
}
