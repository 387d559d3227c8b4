//! The files that a project has pytest leave out, with `--ignore` or `--ignore-glob` in `addopts`.

use std::fs;
use std::path::{self, Component, Path, PathBuf};

use globset::Glob;

use crate::classify::marks::PYTHON;
use crate::classify::marks::rules::PYTEST_IGNORE;
use crate::model::Mark;

/// The files in which pytest looks for its settings, in its order.
pub(crate) const FILES: [&str; 7] = [
    "pytest.toml",
    ".pytest.toml",
    "pytest.ini",
    ".pytest.ini",
    "pyproject.toml",
    "tox.ini",
    "setup.cfg",
];

/// A mark for all of a file, if the settings that pytest would use for it leave it out.
pub(super) fn ignore_mark(file: &Path) -> Option<Mark> {
    let file = normalized(&path::absolute(file).ok()?);
    let (root, words) = file.ancestors().skip(1).find_map(|folder| {
        let words = |name: &&str| addopts(name, &fs::read_to_string(folder.join(name)).ok()?);
        Some((folder, FILES.iter().find_map(words)?))
    })?;
    let ignores = |(index, word): (usize, &String)| {
        let next = || words.get(index + 1).map_or("", String::as_str);
        let (flag, value) = word.split_once('=').unwrap_or_else(|| (word, next()));
        let ignored = normalized(&root.join(value));
        match flag {
            _ if value.is_empty() => false,
            "--ignore" => file.starts_with(ignored),
            "--ignore-glob" => matches_glob(&file, root, &ignored),
            _ => false,
        }
    };
    let mark = Mark { lang: Some(PYTHON), ..Mark::region(&PYTEST_IGNORE, 0..0) };
    words.iter().enumerate().any(ignores).then_some(mark)
}

/// Whether a file or a folder around it matches. As in `fnmatch`, `*` also matches `/`.
fn matches_glob(file: &Path, root: &Path, pattern: &Path) -> bool {
    let below_root = |path: &Path| {
        Some(path.strip_prefix(root).ok()?.to_string_lossy().replace(path::MAIN_SEPARATOR, "/"))
    };
    let glob = below_root(pattern).and_then(|pattern| Glob::new(&pattern.replace("**", "*")).ok());
    let mut paths = file.ancestors().filter_map(below_root).filter(|path| !path.is_empty());
    glob.map(|glob| glob.compile_matcher()).is_some_and(|glob| paths.any(|it| glob.is_match(it)))
}

/// The words of `addopts`, or `None` if pytest would pass over this file.
fn addopts(name: &str, text: &str) -> Option<Vec<String>> {
    let header = match name {
        "pyproject.toml" => "[tool.pytest",
        "setup.cfg" => "[tool:pytest]",
        _ => "[pytest]",
    };
    let is_header = |line: &&str| {
        let rest = line.trim_start().strip_prefix(header);
        rest.is_some_and(|rest| header.ends_with(']') || rest.starts_with([']', '.']))
    };
    if !name.contains("pytest") && !text.lines().any(|line| is_header(&line)) {
        return None;
    }
    let words = match name.ends_with(".toml") {
        _ if !text.contains("--ignore") => None,
        true => toml_addopts(text),
        false => ini_addopts(text.lines().skip_while(|line| !is_header(line)).skip(1)),
    };
    Some(words.unwrap_or_default())
}

fn toml_addopts(text: &str) -> Option<Vec<String>> {
    let table: toml::Table = text.parse().ok()?;
    let pytest = table.get("pytest").or_else(|| table.get("tool")?.get("pytest"))?;
    match pytest.get("ini_options").unwrap_or(pytest).get("addopts")? {
        toml::Value::Array(words) => {
            Some(words.iter().filter_map(|word| Some(word.as_str()?.to_owned())).collect())
        }
        line => shlex::split(line.as_str()?),
    }
}

/// Reads the lines below a section's header. A value goes on over the indented ones.
fn ini_addopts<'a>(lines: impl Iterator<Item = &'a str>) -> Option<Vec<String>> {
    let lines = lines.filter(|line| !line.trim_start().starts_with(['#', ';']));
    let mut lines = lines.take_while(|line| !line.starts_with('['));
    let first = lines
        .find_map(|line| line.strip_prefix("addopts")?.trim_start().strip_prefix(['=', ':']))?;
    let later = lines.take_while(|line| line.is_empty() || line.starts_with([' ', '\t']));
    shlex::split(&[first].into_iter().chain(later).collect::<Vec<_>>().join("\n"))
}

/// A path without `.` and `..`.
fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = normal.pop(),
            Component::CurDir => {}
            _ => normal.push(part),
        }
    }
    normal
}
