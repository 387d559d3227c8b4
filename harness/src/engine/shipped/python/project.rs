//! What a Python project's files say: its interpreter, and where the source of its package is.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use toml::{Table, Value};

const MANIFEST: &str = "pyproject.toml";

/// The folders that may be packages in a project's root, but are not what it ships.
const NOT_SHIPPED: &[&str] =
    &["test", "tests", "testing", "doc", "docs", "example", "examples", "benchmarks", "scripts"];

/// The interpreter of the active virtual environment, or else of the project's `.venv`.
pub(super) fn interpreter() -> Option<PathBuf> {
    let program = if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" };
    let active = env::var_os("VIRTUAL_ENV").filter(|folder| !folder.is_empty());
    let environments = active.map(PathBuf::from).into_iter().chain([".venv".into()]);
    environments.map(|folder| folder.join(program)).find(|program| program.is_file())
}

/// All of `src`, and in the root the packages and the module that has the project's name.
pub(super) fn sources(root: &Path) -> Result<Vec<PathBuf>, String> {
    let manifest = manifest(root)?;
    let name = [&["project", "name"][..], &["tool", "poetry", "name"]]
        .into_iter()
        .find_map(|keys| find(&manifest, keys)?.as_str())
        .map(|name| name.to_lowercase().replace(['-', '.'], "_"));
    let is_own = |path: &PathBuf| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        if path.is_dir() {
            let is_package = path.join("__init__.py").is_file() && !NOT_SHIPPED.contains(&&*stem);
            return is_package || stem == "src" || name == Some(stem);
        }
        let is_named = name.as_ref().map_or_else(|| is_listed(root, &stem), |name| *name == stem);
        path.extension().is_some_and(|extension| extension == "py") && is_named
    };
    let entries = fs::read_dir(root).map_err(|error| format!("{}: {error}", root.display()))?;
    let mut sources: Vec<PathBuf> =
        entries.flatten().map(|entry| entry.path()).filter(is_own).collect();
    sources.sort();
    Ok(sources)
}

/// Whether setuptools' files name a module after `py_modules`. `setup.py` is never run to ask.
fn is_listed(root: &Path, module: &str) -> bool {
    ["setup.py", "setup.cfg"].into_iter().any(|file| {
        let text = fs::read_to_string(root.join(file)).unwrap_or_default().to_lowercase();
        let list = text.split_once("py_modules").map_or("", |(_, list)| list);
        let list = list.trim_start_matches([' ', '=']).split([']', '=']).next().unwrap_or_default();
        list.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == module)
    })
}

/// The project's `pyproject.toml`, which is empty if there is none.
fn manifest(root: &Path) -> Result<Table, String> {
    let text = match fs::read_to_string(root.join(MANIFEST)) {
        Ok(text) => text,
        Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
        Err(error) => return Err(format!("{MANIFEST}: {error}")),
    };
    text.parse().map_err(|error: toml::de::Error| {
        let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
        let line = memchr::memchr_iter(b'\n', before).count() + 1;
        format!("{MANIFEST}:{line}: {}", error.message())
    })
}

fn find<'a>(table: &'a Table, keys: &[&str]) -> Option<&'a Value> {
    let (first, later) = keys.split_first()?;
    later.iter().try_fold(table.get(*first)?, |value, key| value.get(key))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sources_of(files: &[(&str, &str)]) -> Result<Vec<String>, String> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let name = |path: PathBuf| path.file_name().unwrap().to_string_lossy().into_owned();
        Ok(sources(root.path())?.into_iter().map(name).collect())
    }

    #[test]
    fn sources_are_what_the_project_ships() {
        let others = ["tests/__init__.py", "noxfile.py", "tasks/run.py", "kit/__init__.py"];
        let mut files = vec![("src/a.py", ""), ("half_kit.py", "")];
        files.extend(others.map(|path| (path, "")));
        for manifest in [
            (MANIFEST, "[project]\nname = 'Half-Kit'"),
            ("setup.py", "setup(py_modules=['half_kit'], scripts=['noxfile'])"),
            ("setup.cfg", "[options]\npy_modules = half_kit\nscripts = noxfile"),
        ] {
            let files = [&files[..], &[manifest]].concat();
            assert_eq!(sources_of(&files).unwrap(), ["half_kit.py", "kit", "src"]);
        }
    }

    #[test]
    fn an_unreadable_manifest_is_named_with_its_line() {
        let error = sources_of(&[(MANIFEST, "[project]\nname = ")]).unwrap_err();
        assert!(error.starts_with("pyproject.toml:2: "), "{error}");
    }
}
