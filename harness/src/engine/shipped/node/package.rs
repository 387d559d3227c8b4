//! Finds the source of an npm package from its manifest.

use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use serde_json::Value;

use crate::read::walk;

pub(super) const MANIFEST: &str = "package.json";

/// The fields that name files of the package.
const FIELDS: [&str; 6] = ["files", "main", "module", "exports", "types", "typings"];
/// The usual source folders. The fields often name only built files.
const USUAL: [&str; 3] = ["src", "source", "lib"];
/// Also read if the manifest has no `files` field.
const AT_ROOT: [&str; 4] = ["*.js", "*.[cm]js", "*.ts", "*.[cm]ts"];

pub(super) fn sources(root: &Path) -> Result<Vec<PathBuf>, String> {
    let unreadable = |reason: String| format!("{MANIFEST}: {reason}");
    let text = match fs::read_to_string(root.join(MANIFEST)) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        text => text.map_err(|error| unreadable(error.to_string()))?,
    };
    let manifest: Value = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| unreadable(error.to_string()))?;
    let mut patterns = USUAL.to_vec();
    for field in FIELDS {
        add_strings(&manifest[field], &mut patterns);
    }
    if manifest["files"].is_null() {
        patterns.extend(AT_ROOT);
    }
    let mut paths: Vec<PathBuf> = patterns
        .iter()
        .map(|pattern| pattern.trim_start_matches("./").trim_matches('/'))
        .filter(|pattern| is_inside(pattern))
        .flat_map(|pattern| walk::expand(root, pattern))
        .filter(|path| !path.ends_with("node_modules"))
        .collect();
    paths.sort();
    paths.dedup_by(|later, earlier| later.starts_with(earlier));
    Ok(paths)
}

fn add_strings<'a>(value: &'a Value, strings: &mut Vec<&'a str>) {
    match value {
        Value::String(string) => strings.push(string),
        Value::Array(items) => items.iter().for_each(|item| add_strings(item, strings)),
        Value::Object(fields) => fields.values().for_each(|item| add_strings(item, strings)),
        _ => {}
    }
}

fn is_inside(pattern: &str) -> bool {
    let is_name = |part| matches!(part, Component::Normal(_));
    !pattern.is_empty() && Path::new(pattern).components().all(is_name)
}
