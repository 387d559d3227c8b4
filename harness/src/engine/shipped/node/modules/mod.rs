//! The project's modules, as the adapter asks for them. Each is resolved and compiled once in a run,
//! and is run anew for each document.

mod exports;
mod graph;
mod link;
mod readme;
mod resolve;
mod unbuilt;

use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{env, fmt};

use serde::{Deserialize, Serialize};
use serde_json::json;

use self::graph::{Compiled, Problem};
use self::resolve::{Resolvers, Via};
use super::parser::JsParser;
use crate::engine::Workspace;
use crate::engine::protocol::{Compiler, Parser};

/// What the adapter asks. `loader.js` describes the answers. Paths are absolute.
#[derive(Clone, Deserialize, Hash, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
enum Question {
    /// What a specifier means in a file.
    Resolve(String, PathBuf, Via),
    /// Which module the doc comments of a file are about.
    Documented(PathBuf),
    /// The code of a source module, and what it imports and exports.
    Module(PathBuf),
    /// What must run when a source module is imported.
    Effects(PathBuf),
    /// The specifiers of the entry points, other than the main one, whose folders hold a file.
    Entries(PathBuf),
    /// The import with which the README of a file's package binds a name.
    Alias(String, PathBuf),
}

/// What a specifier leads to.
#[derive(Clone, Serialize)]
struct Target {
    specifier: String,
    kind: Kind,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<PathBuf>,
    /// The file from which Node is to resolve the specifier.
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<PathBuf>,
    /// If the specifier names a package of the project: what follows that name.
    #[serde(skip_serializing_if = "Option::is_none")]
    subpath: Option<String>,
    /// What to build, if that package has neither a build nor a source.
    #[serde(skip_serializing_if = "Option::is_none")]
    unbuilt: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    /// A module that Node cannot load as it is. semeq compiles it.
    Source,
    /// Any other file of the project.
    Native,
    /// A module of Node's own.
    Builtin,
    /// Node resolves it, or words the error. Any file is the one that a bundler would take.
    Foreign,
}

/// The project in the working folder, for one run.
pub(super) struct Project {
    infer: bool,
    root: PathBuf,
    resolvers: AssertUnwindSafe<OnceLock<Resolvers>>,
    workspace: OnceLock<Workspace>,
    answers: Cache<Question, Arc<str>>,
    manifests: Cache<PathBuf, Arc<serde_json::Value>>,
    compiled: Cache<PathBuf, Result<Arc<Compiled>, Problem>>,
    native_imports: Cache<PathBuf, Option<Arc<[PathBuf]>>>,
    /// For a package's folder, each of its entry points: the folder of its module, and its specifier.
    entries: Cache<PathBuf, Arc<[(PathBuf, String)]>>,
    /// The packages that have been loaded from their source.
    unbuilt: Mutex<BTreeSet<String>>,
}

impl Project {
    pub fn new(infer: bool) -> Self {
        Self {
            infer,
            root: env::current_dir().unwrap_or_default(),
            resolvers: AssertUnwindSafe(OnceLock::new()),
            workspace: OnceLock::new(),
            answers: Cache::default(),
            manifests: Cache::default(),
            compiled: Cache::default(),
            native_imports: Cache::default(),
            entries: Cache::default(),
            unbuilt: Mutex::default(),
        }
    }

    pub fn infers(&self) -> bool {
        self.infer
    }

    /// A path as messages show it.
    fn shown(&self, path: &Path) -> String {
        path.strip_prefix(&self.root).unwrap_or(path).display().to_string().replace('\\', "/")
    }

    fn answer_anew(&self, question: &Question) -> serde_json::Result<String> {
        match question {
            Question::Resolve(specifier, from, via) => {
                serde_json::to_string(&self.target(specifier, from, *via))
            }
            Question::Documented(file) => serde_json::to_string(&self.documented(file)),
            Question::Module(file) => match self.compiled(file) {
                Ok(module) => serde_json::to_string(&self.describe(file, &module)),
                Err(problem) => serde_json::to_string(&json!({ "problem": problem })),
            },
            Question::Effects(file) => serde_json::to_string(&self.effects(file)),
            Question::Entries(file) => serde_json::to_string(&self.entries_around(file)),
            Question::Alias(name, from) => serde_json::to_string(&self.alias(name, from)),
        }
    }
}

impl Compiler for Project {
    fn parser(self: Arc<Self>) -> Box<dyn Parser> {
        Box::new(JsParser::new(self))
    }

    fn answer(&self, question: &str) -> Option<Arc<str>> {
        let question: Question = serde_json::from_str(question).ok()?;
        // A path that is not UTF-8 has no JSON.
        let answer = || self.answer_anew(&question).unwrap_or_else(|_| "null".into()).into();
        Some(self.answers.get(&question, answer))
    }

    fn notes(&self) -> Vec<String> {
        let names = self.unbuilt.lock().unwrap_or_else(PoisonError::into_inner);
        names.iter().map(|name| format!("`{name}` is not built, so its source was used")).collect()
    }
}

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Project").field("root", &self.root).finish_non_exhaustive()
    }
}

/// A map that workers share, in which each value is made once.
struct Cache<K, V>(Mutex<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Clone + Eq + Hash, V: Clone> Cache<K, V> {
    /// `make` must not use this cache, or two workers could wait for each other.
    fn get(&self, key: &K, make: impl FnOnce() -> V) -> V {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(cells.entry(key.clone()).or_default());
        drop(cells);
        cell.get_or_init(make).clone()
    }
}
