//! What a project's own files say about how to check it: its root, its engines, and its documents.

mod choice;
mod copies;
mod gitignore;
mod globs;
mod left_out;
mod names;
pub(crate) mod rules;
mod search;

use std::env;
use std::path::{Path, PathBuf};

pub use self::choice::DocumentChoice;
use crate::engine::Shipped;
use crate::language::Language;
use crate::read::walk::{Walk, is_hidden, real_path};

/// The project in the working folder, as `semeq check` sees it.
#[derive(Debug)]
pub struct Project {
    engines: Vec<(Shipped, PathBuf)>,
}

impl Project {
    /// Looks for the manifests that call for shipped engines.
    pub fn here() -> Self {
        let with_manifest = |engine: &Shipped| Some((*engine, engine.manifest_in(Path::new("."))?));
        Self { engines: Shipped::all().iter().filter_map(with_manifest).collect() }
    }

    /// The engines that the project needs, each with the file that says so.
    pub fn engines(&self) -> &[(Shipped, PathBuf)] {
        &self.engines
    }

    /// The nearest of a folder and those above it that has a manifest or a file with one of some `names`.
    ///
    /// The search ends at a repository's root. It stops short of the home folder and the temporary
    /// folder, where a stray manifest says nothing about what is below.
    pub fn root_of<'a>(folder: &'a Path, names: &[&str]) -> Option<&'a Path> {
        let shared: Vec<PathBuf> =
            env::home_dir().iter().chain([&env::temp_dir()]).map(|it| real_path(it)).collect();
        for above in folder.ancestors().take_while(|above| !shared.iter().any(|it| it == above)) {
            let has_manifest = |engine: &Shipped| engine.manifest_in(above).is_some();
            if names.iter().any(|name| above.join(name).exists())
                || Shipped::all().iter().any(has_manifest)
            {
                return Some(above);
            }
            if above.join(".git").exists() {
                break;
            }
        }
        None
    }

    /// The files below the working folder whose extension names one of some languages.
    pub fn source_files(languages: &[Language]) -> Vec<PathBuf> {
        if languages.is_empty() {
            return Vec::new();
        }
        let is_source = |path: &PathBuf| {
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            !is_hidden(path) && languages.iter().any(|language| language.is_called(&extension))
        };
        Walk::new(Path::new(".")).files().filter(is_source).collect()
    }
}
