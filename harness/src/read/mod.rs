//! From paths to [`Document`]s: finds the files, decodes them, outlines them by their format, and
//! reads their blocks by their notations.

pub(crate) mod discover;
pub(crate) mod formats;
pub(crate) mod glob;
pub(crate) mod pytest;
pub(crate) mod saved_page;
pub(crate) mod scan;
pub(crate) mod spec;
pub(crate) mod sphinx_conf;
mod sybil;
pub(crate) mod text;
pub(crate) mod walk;

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use discover::Source;

use crate::language::{Inference, Language};
use crate::model::{Caller, Document, Error, Leniency};
use crate::support::workers;

/// The size of the largest document that is read, unless the user says otherwise.
const DEFAULT_SIZE_LIMIT: u64 = 64 << 20;

/// Which documents to read, and as what.
#[derive(Clone)]
pub(crate) struct Options {
    pub paths: Vec<PathBuf>,
    pub excludes: Vec<String>,
    /// How `semeq check` changes what the paths give.
    pub amendment: Arc<discover::Amendment>,
    pub size_limit: u64,
    pub languages: Vec<Language>,
    /// The language of untagged blocks where the document names none.
    pub lang: Option<String>,
    /// How many documents are worked on at once, if not one for each processor.
    pub jobs: Option<NonZero<usize>>,
    /// Whether claims that have no marker are read too.
    pub infer: bool,
    /// Whether a block with no expectation is an example too, which must not raise.
    pub all_blocks: bool,
    /// Tags, each with the language that its blocks are read as.
    pub aliases: Vec<(String, String)>,
    /// doctest's options for the whole project, such as `+ELLIPSIS`, if they are set.
    pub doctest_options: Option<Vec<String>>,
    /// Whether code that is marked to be skipped is read as if it were not.
    pub overrides_skip: bool,
    /// The languages that the chosen engines run, or `None` if no engine is to run any.
    pub runnable: Option<Vec<String>>,
    /// Those of them that engines in other processes run.
    pub outside: Vec<String>,
    pub caller: Caller,
    /// Called with the language of each example found, so that its engine can start during reading.
    pub on_example: Arc<dyn Fn(&str) + Send + Sync>,
}

/// The documents that could be read, and why the others could not.
pub(crate) struct Loaded {
    pub documents: Vec<Document>,
    pub errors: Vec<Error>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            paths: Vec::new(),
            excludes: Vec::new(),
            amendment: Arc::default(),
            size_limit: DEFAULT_SIZE_LIMIT,
            languages: Vec::new(),
            lang: None,
            jobs: None,
            infer: false,
            all_blocks: false,
            aliases: Vec::new(),
            doctest_options: None,
            overrides_skip: false,
            runnable: None,
            outside: Vec::new(),
            caller: Caller::default(),
            on_example: Arc::new(|_| {}),
        }
    }
}

impl Options {
    /// Which rows of the rule tables apply.
    pub fn leniency(&self) -> Leniency {
        if self.infer { Leniency::Inferred } else { Leniency::Exact }
    }

    pub fn sources(&self) -> (Vec<Source>, Vec<Error>) {
        let (mut sources, mut errors) = discover::discover(&self.paths, &self.excludes);
        self.amendment.apply(&mut sources, &mut errors);
        (sources, errors)
    }

    /// Reads and scans all the documents.
    pub fn load(&self) -> Result<Loaded, Error> {
        let (sources, errors) = self.sources();
        self.load_from(&sources, errors)
    }

    pub fn load_from(&self, sources: &[Source], mut errors: Vec<Error>) -> Result<Loaded, Error> {
        let load = |(): &mut (), index: usize| Ok(self.load_one(&sources[index]));
        let threads = workers::count(self.jobs, sources.len());
        let mut documents = Vec::new();
        for result in workers::map(sources.len(), threads, || Ok(()), load, || {})? {
            match result {
                Ok(found) => documents.extend(found),
                Err(error) => errors.push(error),
            }
        }
        Ok(Loaded { documents, errors })
    }

    fn load_one(&self, source: &Source) -> Result<Vec<Document>, Error> {
        let bytes = source.read(self.size_limit)?;
        match spec::recognize(source, &bytes) {
            Some(text) => Ok(spec::read(source, &text, self)?),
            None => {
                let mut document = scan::scan(source, bytes, self)?;
                self.amendment.remove_copies(source, &mut document);
                Ok(vec![document])
            }
        }
    }

    pub fn can_run(&self, language: &Language) -> bool {
        self.runnable.as_ref().is_none_or(|runnable| runnable.contains(&language.name))
    }

    /// The languages of outside engines in which claims can be inferred.
    pub fn inferred_languages(&self) -> impl Iterator<Item = (&Language, Inference)> {
        let outside =
            self.languages.iter().filter(|language| self.outside.contains(&language.name));
        outside.filter_map(|language| Some((language, language.profile.inference?)))
    }

    /// Adds those of some languages whose names are new.
    pub fn add_languages(&mut self, languages: &[Language]) {
        for language in languages {
            if !self.languages.iter().any(|known| known.name == language.name) {
                self.languages.push(language.clone());
            }
        }
    }

    /// The name of the language that a tag stands for, or else the tag in lower case.
    pub fn name_of(&self, tag: &str) -> String {
        let named = self.languages.iter().find(|language| language.name == tag);
        let known =
            named.or_else(|| self.languages.iter().find(|language| language.is_called(tag)));
        known.map_or_else(|| tag.to_lowercase(), |language| language.name.clone())
    }

    pub fn shown_paths(&self) -> String {
        if self.paths.is_empty() {
            return "the project".to_owned();
        }
        self.paths.iter().map(|path| path.to_string_lossy()).collect::<Vec<_>>().join(", ")
    }
}

impl Loaded {
    /// The documents, or an error if any could not be read.
    pub fn whole(self) -> Result<Vec<Document>, Error> {
        self.errors.into_iter().next().map_or(Ok(self.documents), Err)
    }
}

impl From<Vec<Document>> for Loaded {
    fn from(documents: Vec<Document>) -> Self {
        Self { documents, errors: Vec::new() }
    }
}
