//! The settings that a project has for pytest.

use std::fs;
use std::path::{self, Component, Path, PathBuf};

use globset::Glob;
use toml::Value;

use crate::classify::marks::rules::{
    DOCTESTPLUS_FOLDER, DOCTESTPLUS_FOLDER_REQUIRES, PYTEST_IGNORE,
};
use crate::classify::marks::{PYTHON, adapter_call, quoted};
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

/// The marks for all of a file, from the settings with which pytest and its plugins leave files out.
pub(super) fn file_marks(file: &Path) -> Vec<Mark> {
    let file = normalized(&path::absolute(file).unwrap_or_default());
    let mut folders = file.ancestors().skip(1);
    let Some((root, settings)) = folders.find_map(|it| Some((it, Settings::in_folder(it)?))) else {
        return Vec::new();
    };
    let mark = |rule, condition| Mark { condition, lang: Some(PYTHON), ..Mark::region(rule, 0..0) };
    let ignores = |(flag, value): &(String, String)| {
        let ignored = normalized(&root.join(value));
        match (flag.as_str(), ignored.strip_prefix(root)) {
            _ if value.is_empty() => false,
            ("--ignore", _) => file.starts_with(&ignored),
            ("--ignore-glob", Ok(pattern)) => {
                paths_to(&file, root).any(|path| matches_glob(&slashed(path), &slashed(pattern)))
            }
            _ => false,
        }
    };
    // For pytest-doctestplus, a pattern is about a name, or with a slash about the end of a path.
    let selects = |pattern: &str| {
        paths_to(&file, root).any(|path| match path.file_name() {
            Some(name) if !pattern.contains('/') => matches_glob(&name.to_string_lossy(), pattern),
            _ => matches_glob(&slashed(&root.join(path)), &format!("*/{pattern}")),
        })
    };
    let mut marks = Vec::new();
    if settings.text.contains("--ignore") && settings.flags().iter().any(ignores) {
        marks.push(mark(&PYTEST_IGNORE, None));
    }
    let left_out = settings.get("doctest_norecursedirs").unwrap_or_default();
    if left_out.iter().flat_map(|line| line.split_whitespace()).any(selects) {
        marks.push(mark(&DOCTESTPLUS_FOLDER, None));
    }
    for line in settings.get("doctest_subpackage_requires").unwrap_or_default() {
        if let Some((_, needs)) = line.split_once('=').filter(|(it, _)| selects(it.trim())) {
            let needs: Vec<String> = needs.split(';').map(|need| quoted(need.trim())).collect();
            let condition = adapter_call("lacks", &needs.join(", "));
            marks.push(mark(&DOCTESTPLUS_FOLDER_REQUIRES, Some(condition)));
        }
    }
    marks
}

/// A file and the folders around it, relative to a root that is not among them.
fn paths_to<'a>(file: &'a Path, root: &'a Path) -> impl Iterator<Item = &'a Path> {
    let paths = file.ancestors().filter_map(move |path| path.strip_prefix(root).ok());
    paths.filter(|path| !path.as_os_str().is_empty())
}

fn slashed(path: &Path) -> String {
    path.to_string_lossy().replace(path::MAIN_SEPARATOR, "/")
}

/// As in `fnmatch`, `*` also matches `/`.
fn matches_glob(path: &str, pattern: &str) -> bool {
    Glob::new(&pattern.replace("**", "*")).is_ok_and(|glob| glob.compile_matcher().is_match(path))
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
