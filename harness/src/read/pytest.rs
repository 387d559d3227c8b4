//! The settings that a project has for pytest.

use std::fs;
use std::path::{self, Component, Path, PathBuf};

use globset::Glob;
use toml::Value;

use crate::classify::marks::PYTHON;
use crate::classify::marks::rules::PYTEST_IGNORE;
use crate::model::Mark;

/// The files in which pytest looks for its settings, in its order, each with the start of its header.
const FILES: [(&str, &str); 7] = [
    ("pytest.toml", "[pytest]"),
    (".pytest.toml", "[pytest]"),
    ("pytest.ini", "[pytest]"),
    (".pytest.ini", "[pytest]"),
    ("pyproject.toml", "[tool.pytest"),
    ("tox.ini", "[pytest]"),
    ("setup.cfg", "[tool:pytest]"),
];

/// The one file of a folder that pytest reads.
pub(crate) struct Settings {
    is_toml: bool,
    header: &'static str,
    text: String,
}

impl Settings {
    pub fn in_folder(folder: &Path) -> Option<Self> {
        FILES.into_iter().find_map(|(name, header)| {
            let text = fs::read_to_string(folder.join(name)).ok()?;
            let settings = Self { is_toml: name.ends_with(".toml"), header, text };
            let has_section = || settings.text.lines().any(|line| settings.is_header(line));
            (name.contains("pytest") || has_section()).then_some(settings)
        })
    }

    /// The lines or the items of a setting. `-o` in `addopts` overrides the file's own.
    #[cfg(feature = "shipped")]
    pub fn get(&self, key: &str) -> Option<Vec<String>> {
        let flags = self.flags();
        let overrides = flags.iter().filter(|(flag, _)| flag == "-o" || flag == "--override-ini");
        let mut overrides = overrides.filter_map(|(_, it)| it.strip_prefix(key)?.strip_prefix('='));
        Some(match overrides.next_back().map(Value::from).or_else(|| self.value(key))? {
            Value::Array(items) => strings(&items),
            Value::String(text) => {
                let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
                lines.map(str::to_owned).collect()
            }
            other => vec![other.to_string()],
        })
    }

    /// Each flag in `addopts`, with the word that would be its value.
    fn flags(&self) -> Vec<(String, String)> {
        let words = match self.value("addopts") {
            Some(Value::Array(words)) => strings(&words),
            Some(Value::String(line)) => shlex::split(&line).unwrap_or_default(),
            _ => Vec::new(),
        };
        let flag = |(index, word): (usize, &String)| {
            let next = || words.get(index + 1).map_or("", String::as_str);
            let (flag, value) = word.split_once('=').unwrap_or_else(|| (word, next()));
            (flag.to_owned(), value.to_owned())
        };
        words.iter().enumerate().map(flag).collect()
    }

    fn is_header(&self, line: &str) -> bool {
        let rest = line.trim_start().strip_prefix(self.header);
        rest.is_some_and(|rest| self.header.ends_with(']') || rest.starts_with([']', '.']))
    }

    /// In an INI file, a value goes on over the indented lines.
    fn value(&self, key: &str) -> Option<Value> {
        if !self.text.contains(key) {
            return None;
        }
        if self.is_toml {
            let table: toml::Table = self.text.parse().ok()?;
            let pytest = table.get("pytest").or_else(|| table.get("tool")?.get("pytest"))?;
            return pytest.get("ini_options").unwrap_or(pytest).get(key).cloned();
        }
        let lines = self.text.lines().skip_while(|line| !self.is_header(line)).skip(1);
        let lines = lines.filter(|line| !line.trim_start().starts_with(['#', ';']));
        let mut lines = lines.take_while(|line| !line.starts_with('['));
        let first =
            lines.find_map(|line| line.strip_prefix(key)?.trim_start().strip_prefix(['=', ':']))?;
        let later = lines.take_while(|line| line.is_empty() || line.starts_with([' ', '\t']));
        Some([first].into_iter().chain(later).collect::<Vec<_>>().join("\n").into())
    }
}

fn strings(items: &[Value]) -> Vec<String> {
    items.iter().filter_map(|item| Some(item.as_str()?.to_owned())).collect()
}

/// A mark for all of a file, if `--ignore` or `--ignore-glob` in its settings leaves it out.
pub(super) fn ignore_mark(file: &Path) -> Option<Mark> {
    let file = normalized(&path::absolute(file).ok()?);
    let mut folders = file.ancestors().skip(1);
    let (root, settings) = folders.find_map(|it| Some((it, Settings::in_folder(it)?)))?;
    let ignores = |(flag, value): &(String, String)| {
        let ignored = normalized(&root.join(value));
        match flag.as_str() {
            _ if value.is_empty() => false,
            "--ignore" => file.starts_with(ignored),
            "--ignore-glob" => matches_glob(&file, root, &ignored),
            _ => false,
        }
    };
    let mark = Mark { lang: Some(PYTHON), ..Mark::region(&PYTEST_IGNORE, 0..0) };
    (settings.text.contains("--ignore") && settings.flags().iter().any(ignores)).then_some(mark)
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
