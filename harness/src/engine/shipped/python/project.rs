//! What a Python project's files say: its interpreter, its source, and its workspace.

use std::path::{Path, PathBuf};
use std::{env, fs};

use super::layout::{self, NOT_SHIPPED, find, strings};
use crate::engine::workspace::Manifest;
use crate::read::pytest::Settings;

/// The interpreter of the active virtual environment, or else of the project's `.venv`. The members
/// of a uv workspace share the one beside its `uv.lock`.
pub(super) fn interpreter() -> Option<PathBuf> {
    let program = if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" };
    let active = env::var_os("VIRTUAL_ENV").filter(|folder| !folder.is_empty());
    let here = env::current_dir().unwrap_or_default();
    let is_workspace = |folder: &&Path| {
        let text = || fs::read_to_string(folder.join("pyproject.toml")).unwrap_or_default();
        folder.join("uv.lock").is_file() && text().contains("[tool.uv.workspace]")
    };
    let shared = here.ancestors().skip(1).filter(is_workspace).map(|folder| folder.join(".venv"));
    let environments = active.map(PathBuf::from).into_iter().chain([".venv".into()]).chain(shared);
    environments.map(|folder| folder.join(program)).find(|program| program.is_file())
}

pub(super) fn manifest(folder: &Path) -> Manifest {
    let mut manifest = Manifest::default();
    let pyproject = layout::parse(&mut manifest, folder, "pyproject.toml");
    let name = ["project.name", "tool.poetry.name"]
        .into_iter()
        .find_map(|key| find(&pyproject, key)?.as_str())
        .map(|name| name.to_lowercase().replace(['-', '.'], "_"));
    manifest.usual_sources = usual_sources(folder, name.as_deref());
    layout::add_declared(&mut manifest, folder, &pyproject);
    let filters = Settings::in_folder(folder).and_then(|pytest| pytest.get("filterwarnings"));
    manifest.warning_filters = filters.unwrap_or_default();
    let members = strings(find(&pyproject, "tool.uv.workspace.members")).map(str::to_owned);
    let excluded = strings(find(&pyproject, "tool.uv.workspace.exclude"));
    manifest.members = members.chain(excluded.map(|glob| format!("!{glob}"))).collect();
    manifest
}

/// All of `src`, and in the root the packages and the module that has the project's name.
fn usual_sources(root: &Path, name: Option<&str>) -> Vec<String> {
    let listed = if name.is_none() { listed_modules(root) } else { Vec::new() };
    let is_own = |path: &PathBuf| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        if path.is_dir() {
            let is_package = path.join("__init__.py").is_file() && !NOT_SHIPPED.contains(&&*stem);
            return is_package || stem == "src" || name == Some(&stem);
        }
        let is_named = name == Some(&stem) || listed.contains(&stem);
        path.extension().is_some_and(|extension| extension == "py") && is_named
    };
    let paths = fs::read_dir(root).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(is_own).filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect()
}

/// The words after `py_modules` in setuptools' files. `setup.py` is never run to ask.
fn listed_modules(root: &Path) -> Vec<String> {
    let in_file = |file| -> Vec<String> {
        let text = fs::read_to_string(root.join(file)).unwrap_or_default().to_lowercase();
        let list = text.split_once("py_modules").map_or("", |(_, list)| list);
        let list = list.trim_start_matches([' ', '=']).split([']', '=']).next().unwrap_or_default();
        list.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned).collect()
    };
    ["setup.py", "setup.cfg"].into_iter().flat_map(in_file).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manifest_of(files: &[(&str, &str)]) -> Manifest {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        manifest(root.path())
    }

    #[test]
    fn sources_are_what_the_project_ships() {
        let others = ["tests/__init__.py", "noxfile.py", "tasks/run.py", "kit/__init__.py"];
        let mut files = vec![("src/a.py", ""), ("half_kit.py", "")];
        files.extend(others.map(|path| (path, "")));
        for manifest in [
            ("pyproject.toml", "[project]\nname = 'Half-Kit'"),
            ("setup.py", "setup(py_modules=['half_kit'], scripts=['noxfile'])"),
            ("setup.cfg", "[options]\npy_modules = half_kit\nscripts = noxfile"),
        ] {
            let mut sources = manifest_of(&[&files[..], &[manifest]].concat()).usual_sources;
            sources.sort();
            assert_eq!(sources, ["half_kit.py", "kit", "src"]);
        }
    }

    #[test]
    fn each_tool_can_name_the_folder_of_the_packages() {
        let in_pyproject = [
            "tool.setuptools.packages.find.where = ['lib']",
            "tool.setuptools.package-dir = {'' = './lib/'}",
            "tool.setuptools.package-dir = {kit = 'lib/kit'}",
            "tool.maturin.python-source = 'lib'",
            "tool.poetry.packages = [{include = 'kit', from = 'lib'}]",
            "tool.hatch.build.targets.wheel.packages = ['lib/kit']",
            "tool.hatch.build.sources = {lib = ''}",
            "tool.pdm.build.package-dir = 'lib'",
            "tool.uv.build-backend.module-root = 'lib'",
            "tool.pytest.ini_options.pythonpath = ['.', 'lib', '../other']",
        ];
        let in_others = [
            ("setup.cfg", "[options]\npackage_dir =\n    = lib\nzip_safe = no"),
            ("setup.cfg", "[options]\nwhere = no\n[options.packages.find]\nwhere = lib"),
            ("setup.py", "setup(package_dir={'': 'lib'})"),
            ("setup.py", "setup(packages=find_packages(where=\"lib\"))"),
            ("pytest.ini", "[pytest]\npythonpath = . lib"),
            ("pytest.toml", "[pytest]\npythonpath = ['lib']"),
        ];
        for file in in_pyproject.map(|text| ("pyproject.toml", text)).into_iter().chain(in_others) {
            let manifest = manifest_of(&[file, ("lib/kit/__init__.py", "")]);
            assert_eq!(manifest.import_folders, ["lib"], "{file:?}");
            assert!(manifest.declared_sources[0].starts_with("lib"), "{file:?}");
        }
    }

    #[test]
    fn a_module_may_have_another_name_than_its_project() {
        for key in ["flit.module.name", "uv.build-backend.module-name", "setuptools.py-modules"] {
            let manifest = manifest_of(&[("pyproject.toml", &format!("tool.{key} = 'acme.kit'"))]);
            assert_eq!(manifest.declared_sources, ["acme/kit.py", "acme/kit"]);
        }
    }

    #[test]
    fn an_unreadable_manifest_is_named_with_its_line() {
        let problems = manifest_of(&[("pyproject.toml", "[project]\nname = ")]).problems;
        assert!(problems[0].starts_with("pyproject.toml:2: "), "{problems:?}");
    }
}
