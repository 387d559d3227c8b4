//! Which entries of a lock file a run is responsible for.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::entry::{Entry, NO_ENGINE};
use super::{Lock, file};
use crate::model::Document;
use crate::read::formats::DocumentFormat;
use crate::read::walk::{from_working_folder, real_path};
use crate::read::{Source, text};
use crate::run::{Results, Settings};

pub(super) struct Scope<'a> {
    pub settings: &'a Settings,
    /// The real path of the lock file's folder.
    pub root: PathBuf,
    /// The name in the lock file of each document that was read, by its path in the run.
    names: HashMap<String, Arc<str>>,
    /// For each of those names, the indexes of its documents. An extracted spec has several.
    pub read: HashMap<Arc<str>, Vec<usize>>,
    /// The name in the lock file of each of the run's engines.
    pub engines: Vec<Arc<str>>,
    /// The names of the files and folders that the run was given.
    folders: Vec<PathBuf>,
    /// Whether the run answers for the entries that have no example. No name or line can select
    /// such an entry, and only the first shard has it.
    pub is_whole: bool,
    /// Whether the examples that no engine runs are compared. They are not if they may be those of
    /// an engine that the run leaves out.
    compares_unrun: bool,
}

impl<'a> Scope<'a> {
    pub fn new(lock: &Lock, settings: &'a Settings, results: &Results) -> Self {
        let folder = lock.path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let mut scope = Self {
            settings,
            root: real_path(folder),
            names: HashMap::new(),
            read: HashMap::new(),
            engines: settings.engines.iter().map(|engine| file::cell(&engine.name)).collect(),
            folders: Vec::new(),
            is_whole: !settings.lock.is_partial
                && settings.filters.is_empty()
                && settings.lines.is_empty()
                && settings.shard.is_none_or(|shard| shard.is_first()),
            compares_unrun: true,
        };
        let paths = results.documents.iter().map(|tested| &tested.document.path).enumerate();
        for (index, path) in paths.filter(|(_, path)| *path != "-") {
            let name = scope.name(Path::new(path));
            scope.read.entry(name.clone()).or_default().push(index);
            scope.names.insert(path.clone(), name);
        }
        let folders = settings.lock.folders.as_ref().unwrap_or(&settings.read.paths);
        scope.folders = folders.iter().map(|path| PathBuf::from(&*scope.name(path))).collect();
        scope.compares_unrun = settings.lock.has_all_engines
            || lock.entries.iter().all(|entry| scope.has_engine(&entry.key.engine));
        scope
    }

    /// A file's path from the lock file's folder, which is the same however the file is reached.
    pub fn name(&self, path: &Path) -> Arc<str> {
        let real = real_path(path);
        let mut above = self.root.ancestors().enumerate();
        let found = above.find_map(|(up, folder)| Some((up, real.strip_prefix(folder).ok()?)));
        let (up, below) = found.unwrap_or((0, &real));
        let parts = below.iter().map(|part| part.to_string_lossy());
        file::cell(&Vec::from_iter(std::iter::repeat_n("..".into(), up).chain(parts)).join("/"))
    }

    /// `None` for standard input.
    pub fn name_of(&self, document: &Document) -> Option<&Arc<str>> {
        self.names.get(&document.path)
    }

    /// The text of a file that the run has not read, as a document with no examples.
    pub fn load(&self, name: &str) -> Option<Document> {
        let source = Source::new(from_working_folder(&self.root.join(name)));
        let bytes = source.path.is_file().then(|| source.read(self.settings.read.size_limit))?;
        let (saved, _) = text::decode(bytes.ok()?)?;
        Some(Document::new(source.path.display().to_string(), source.name, text::tidy(saved)))
    }

    /// The indexes of the engines that run a language, or else `None` if that is compared.
    pub fn engines_for(&self, lang: &str) -> Vec<Option<usize>> {
        let engines = self.settings.engines.iter().enumerate();
        let able: Vec<_> =
            engines.filter(|(_, it)| it.can_run(lang)).map(|(at, _)| Some(at)).collect();
        if able.is_empty() && self.compares_unrun { vec![None] } else { able }
    }

    fn has_engine(&self, name: &str) -> bool {
        name == NO_ENGINE && self.compares_unrun
            || self.engines.iter().any(|engine| **engine == *name)
    }

    /// Whether a file is among those that the run was given, or below one of them.
    pub fn has_file(&self, name: &str) -> bool {
        self.folders.iter().any(|folder| Path::new(name).starts_with(folder))
    }

    /// Whether the run has read a document, or should have.
    pub fn has_document(&self, name: &str) -> bool {
        let is_chosen = self.settings.lock.folders.is_some();
        self.read.contains_key(name)
            || self.has_file(name)
                && (is_chosen || DocumentFormat::is_given_by_folder(name.as_ref()))
    }

    /// Whether the run's engines and its way of reading should find an entry's example.
    pub fn can_find(&self, entry: &Entry) -> bool {
        (self.settings.lock.has_all_engines || self.has_engine(&entry.key.engine))
            && (self.settings.read.infer || !entry.is_inferred)
    }

    /// Whether an entry that has no example in the run is out of date.
    pub fn covers(&self, entry: &Entry) -> bool {
        self.is_whole && self.can_find(entry) && self.has_document(&entry.key.document)
    }
}
