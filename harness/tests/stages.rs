//! Holds the harness to its layout: a folder is a stage, and imports only the stages before it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;
use walkdir::WalkDir;

const STAGES: &[&str] = &[
    "model", "support", "language", "value", "classify", "read", "engine", "plan", "compare",
    "excuse", "run", "report", "tools", "suite",
];

/// Each source file below a folder of `src`, with its code but without its comments and its tests.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let entries = WalkDir::new(root.join(folder)).into_iter().map(|entry| entry.expect("a folder"));
    let paths =
        entries.map(|entry| entry.path().strip_prefix(&root).expect("a path below").to_owned());
    let is_test = |path: &Path| {
        path.with_extension("").iter().any(|part| part == "tests" || part == "testing")
    };
    let read = |path: PathBuf| {
        let text = fs::read_to_string(root.join(&path)).expect("a readable file");
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        (path, lines.filter(|line| !line.trim_start().starts_with("//")).collect())
    };
    let is_rust = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "rs");
    paths.filter(is_rust).filter(|path| !is_test(path)).map(read).collect()
}

/// The first name after each `root::`, also where several stand in braces.
fn imports(root: &str, code: &str) -> BTreeSet<String> {
    let paths = Regex::new(&format!(r"\b{root}::(\{{[^;]*|\w+)")).expect("a valid pattern");
    let inner = Regex::new(r"::(\{[^}]*\}|\w+)").expect("a valid pattern");
    let mut names = BTreeSet::new();
    for path in paths.captures_iter(code) {
        let heads = inner.replace_all(&path[1], "");
        let words = heads.split(|c: char| !c.is_alphanumeric() && c != '_');
        names.extend(words.filter(|word| !word.is_empty()).map(str::to_owned));
    }
    names
}

#[test]
fn a_stage_imports_only_the_stages_before_it() {
    for (path, code) in sources("").into_iter().filter(|(path, _)| path != "lib.rs") {
        let top = path.with_extension("");
        let stage = STAGES.iter().position(|stage| top.starts_with(stage));
        let stage = stage.unwrap_or_else(|| panic!("{} is in no stage", path.display()));
        assert!(!code.contains("super::super"), "{} hides what it imports", path.display());
        let is_top =
            path.iter().count() == 1 || top.iter().nth(1).is_some_and(|file| file == "mod");
        assert!(!(is_top && code.contains("super::")), "{} hides what it imports", path.display());
        for name in imports("crate", &code) {
            assert!(STAGES[..=stage].contains(&&*name), "{} imports `{name}`", path.display());
        }
    }
}

#[test]
fn notations_do_not_import_one_another_in_a_circle() {
    let mut waiting = BTreeMap::<String, BTreeSet<String>>::new();
    for (path, code) in sources("classify") {
        // A folder is one notation, and the files within it name the others by their whole paths.
        let module = path.with_extension("");
        let name = module.iter().nth(1).expect("a module").to_string_lossy().into_owned();
        let is_within = module.iter().nth(2).is_some_and(|file| file != "mod");
        let root = if is_within { "classify" } else { "(?:super|classify)" };
        waiting.entry(name).or_default().extend(imports(root, &code));
    }
    assert!(waiting["annotated"].contains("rules"), "no imports were found");
    while !waiting.is_empty() {
        let is_free =
            |imported: &BTreeSet<String>| imported.iter().all(|name| !waiting.contains_key(name));
        let free = waiting.iter().find(|(_, imported)| is_free(imported));
        let name = free.unwrap_or_else(|| panic!("there is a circle among {waiting:#?}")).0.clone();
        waiting.remove(&name);
    }
}
