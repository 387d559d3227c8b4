//! Reads a manifest's `exports` for what Node does not: files that are absent, and declarations.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::resolve::{Style, Via};
use super::{Project, Target};
use crate::engine::shipped::node::package::{MANIFEST, strings};

/// Each key of `exports`, with the files that it names under any condition.
fn entries(exports: &Value) -> Vec<(&str, Vec<&str>)> {
    match exports.as_object().filter(|map| map.keys().any(|key| key.starts_with('.'))) {
        Some(map) => map.iter().map(|(key, value)| (key.as_str(), strings(value))).collect(),
        None => vec![(".", strings(exports))],
    }
}

/// What the `*` of a pattern stands for in a text that matches. It is empty if there is no `*`.
fn wildcard<'a>(pattern: &str, text: &'a str) -> Option<&'a str> {
    match pattern.split_once('*') {
        Some((before, after)) => text.strip_prefix(before)?.strip_suffix(after),
        None => (pattern == text).then_some(""),
    }
}

/// The files that `exports` names for a path such as `./a`, under any condition.
pub(super) fn files(exports: &Value, path: &str) -> Vec<String> {
    let matching = entries(exports).into_iter();
    let matching = matching.filter_map(|(key, files)| Some((wildcard(key, path)?, files)));
    let best = matching.min_by_key(|(part, _)| part.len());
    best.iter().flat_map(|(part, files)| files.iter().map(|file| file.replace('*', part))).collect()
}

/// `a` and `m` for `a.d.mts`.
pub(super) fn declared_stem(file: &Path) -> Option<(&str, &str)> {
    let (stem, flavour) = file.to_str()?.strip_suffix("ts")?.rsplit_once(".d.")?;
    matches!(flavour, "" | "m" | "c").then_some((stem, flavour))
}

impl Project {
    /// The module that a file is, or that it declares the types of.
    pub(super) fn documented(&self, file: &Path) -> Option<Target> {
        let module = if declared_stem(file).is_some() { self.declared(file)? } else { file.into() };
        Some(self.target(module.to_str()?, &module, Via::Import))
    }

    /// `shop/cart` for `src/cart/add.ts`, if that specifier leads to `src/cart/index.ts`. The
    /// innermost comes first.
    pub(super) fn entries_around(&self, file: &Path) -> Vec<String> {
        let package = self.package_folder(file);
        let all = self.entries.get(&package.to_owned(), || {
            let manifest = self.manifest(package);
            let name = manifest["name"].as_str().unwrap_or_default();
            let folder_of = |specifier: &str| {
                let entry = self.locate(specifier, &package.join(MANIFEST), Via::Import).file?;
                Some(entry.parent()?.to_owned())
                    .filter(|_| entry.file_stem() == Some("index".as_ref()))
            };
            let main = folder_of(name);
            let keys = entries(&manifest["exports"]).into_iter();
            let specifiers =
                keys.filter_map(|(key, _)| Some(format!("{name}/{}", key.strip_prefix("./")?)));
            let found =
                specifiers.filter_map(|specifier| Some((folder_of(&specifier)?, specifier)));
            found.filter(|(folder, _)| Some(folder) != main.as_ref()).collect()
        });
        let of_folder = |folder| all.iter().filter(move |(own, _)| own == folder);
        file.ancestors().flat_map(of_folder).map(|(_, specifier)| specifier.clone()).collect()
    }

    /// The JavaScript beside a declaration file, else that which `exports` pairs it with, else the
    /// entry point.
    fn declared(&self, file: &Path) -> Option<PathBuf> {
        let (stem, flavour) = declared_stem(file)?;
        let endings = [flavour, "m", "c", ""].map(|flavour| format!("{stem}.{flavour}js"));
        let folder = self.package_folder(file);
        let manifest = self.manifest(folder);
        let inside = file.strip_prefix(folder).unwrap_or(file).to_str()?.replace('\\', "/");
        let inside = format!("./{inside}");
        let paired = entries(&manifest["exports"]).into_iter().filter_map(|(_, files)| {
            let part = files.iter().find_map(|file| wildcard(file, &inside))?;
            Some(files.iter().map(|file| file.replace('*', part)).collect::<Vec<_>>())
        });
        let exported = paired.flatten().chain(files(&manifest["exports"], "."));
        let candidates = endings.into_iter().chain(exported).map(|path| folder.join(path));
        let mut modules = candidates.filter(|path| declared_stem(path).is_none() && path.is_file());
        let main = || self.find("./", folder, Via::Require, Style::Node).ok();
        modules.next().or_else(|| Some(main()?.into_path_buf()))
    }
}
