//! Finds the source of a package whose manifest names files that have not been built.

use std::path::PathBuf;
use std::sync::PoisonError;

use super::resolve::{Owner, Via};
use super::{Project, exports};
use crate::engine::shipped::node::package::MANIFEST;

const SOURCE_FOLDERS: [&str; 4] = ["src", "source", "lib", "."];
/// The usual names of a package's first module.
const ENTRIES: [&str; 3] = ["index", "main", "mod"];
/// The manifests of JSR and Deno, whose `exports` name the source.
const OTHER_MANIFESTS: [&str; 2] = ["jsr.json", "deno.json"];

impl Project {
    /// The source of what a specifier names, or else what to build. It is `None` if the package is
    /// built or does not offer that path, since the specifier is then wrong.
    pub(super) fn unbuilt_source(&self, owner: &Owner<'_>) -> Result<Option<PathBuf>, String> {
        let Owner { name, ref manifest, subpath, .. } = *owner;
        let wanted = built_files(owner, subpath);
        let is_built = [Via::Import, Via::Require]
            .iter()
            .any(|&via| self.built(owner, "", via).or(self.built(owner, subpath, via)).is_some());
        if is_built || wanted.is_empty() {
            return Ok(None);
        }
        if let Some(source) = self.source_of(owner, &wanted) {
            self.unbuilt.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned());
            return Ok(Some(source));
        }
        if manifest["exports"].is_null() && !subpath.is_empty() {
            return Ok(None);
        }
        // All of a package's paths get the same words, so that they are reported once.
        let main = built_files(owner, "");
        let missing = main.last().unwrap_or(&wanted[0]);
        let missing = self.shown(&owner.folder.join(missing.trim_start_matches("./")));
        let advice = match manifest["scripts"]["build"].is_string() {
            true => "run its `build` script",
            false => "build the package",
        };
        Err(format!("`{name}` is not built: there is no {missing}, and no source for it; {advice}"))
    }

    /// What the project states comes first, and then what the names of its files suggest.
    fn source_of(&self, owner: &Owner<'_>, built: &[String]) -> Option<PathBuf> {
        let Owner { name, ref folder, ref manifest, subpath } = *owner;
        let mut paths: Vec<String> = built.to_vec();
        if subpath.is_empty() {
            paths.extend(manifest["source"].as_str().map(str::to_owned));
        }
        for other in OTHER_MANIFESTS {
            let text = std::fs::read_to_string(folder.join(other)).unwrap_or_default();
            let other: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
            paths.extend(exports::files(&other["exports"], &format!(".{subpath}")));
        }
        let mut stems: Vec<&str> = built.iter().flat_map(|file| stems(file)).collect();
        match subpath.strip_prefix('/') {
            // `./a` may be built as `dist/a/index.js`, which is not made from `src/index.ts`.
            Some(subpath) => {
                stems.retain(|stem| !ENTRIES.contains(stem));
                stems.push(subpath);
            }
            None => stems.extend(ENTRIES.into_iter().chain(name.rsplit('/').next())),
        }
        for source in SOURCE_FOLDERS {
            paths.extend(stems.iter().map(|stem| format!("{source}/{stem}")));
        }
        self.by_paths(&format!("{name}{subpath}"), &folder.join(MANIFEST))
            .or_else(|| paths.iter().find_map(|path| self.source_at(&folder.join(path))))
    }
}

/// The modules that a manifest names for one of its package's paths.
fn built_files(Owner { manifest, .. }: &Owner<'_>, subpath: &str) -> Vec<String> {
    let mut files = match (&manifest["exports"], subpath.strip_prefix('/')) {
        (serde_json::Value::Null, Some(path)) => vec![path.to_owned()],
        (serde_json::Value::Null, None) => ["module", "main"]
            .iter()
            .filter_map(|it| manifest[it].as_str().map(Into::into))
            .collect(),
        (exports, _) => exports::files(exports, &format!(".{subpath}")),
    };
    files.retain(|file| exports::declared_stem(file.as_ref()).is_none());
    files
}

/// A path without its extensions, less ever more of its folders: `dist/a/b`, `a/b` and `b` for
/// `./dist/a/b.min.js`.
fn stems(file: &str) -> impl Iterator<Item = &str> {
    let file = file.trim_start_matches("./");
    let name = file.rfind('/').map_or(0, |slash| slash + 1);
    let stem = &file[..file[name..].find('.').map_or(file.len(), |dot| name + dot)];
    std::iter::successors(Some(stem), |rest| Some(rest.split_once('/')?.1))
}
