//! Reads where build backends and pytest are told that a project's packages are.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;
use toml::Value;

use crate::engine::workspace::{Manifest, inside};

/// The folders that may be packages in a project's root, but are not what it ships.
pub(super) const NOT_SHIPPED: &[&str] =
    &["test", "tests", "testing", "doc", "docs", "example", "examples", "benchmarks", "scripts"];

/// What the values of a key are.
#[derive(Clone, Copy)]
enum Meaning {
    /// A folder that holds packages: `lib`.
    Parent,
    /// The folder of a top-level package: `lib/shop`.
    Package,
    /// Any path or glob: `shop/**/*.py`.
    Path,
    /// A module or package, by its name or a glob for that: `acme.shop`.
    Module,
}

/// The keys below `[tool]` in `pyproject.toml`.
const KEYS: &[(&str, Meaning)] = &[
    ("setuptools.packages.find.where", Meaning::Parent),
    ("setuptools.packages.find.include", Meaning::Module),
    ("setuptools.packages", Meaning::Module),
    ("setuptools.py-modules", Meaning::Module),
    ("maturin.python-source", Meaning::Parent),
    ("maturin.python-packages", Meaning::Module),
    ("hatch.build.packages", Meaning::Package),
    ("hatch.build.sources", Meaning::Parent),
    ("hatch.build.only-include", Meaning::Path),
    ("hatch.build.targets.wheel.packages", Meaning::Package),
    ("hatch.build.targets.wheel.sources", Meaning::Parent),
    ("hatch.build.targets.wheel.only-include", Meaning::Path),
    ("flit.module.name", Meaning::Module),
    ("flit.metadata.module", Meaning::Module),
    ("pdm.build.package-dir", Meaning::Parent),
    ("pdm.build.includes", Meaning::Path),
    ("uv.build-backend.module-root", Meaning::Parent),
    ("uv.build-backend.module-name", Meaning::Module),
    ("pytest.pythonpath", Meaning::Parent),
    ("pytest.ini_options.pythonpath", Meaning::Parent),
];

/// The keys of INI files, each with its file and section.
const INI_KEYS: &[(&str, &str, &str, Meaning)] = &[
    ("setup.cfg", "options", "package_dir", Meaning::Parent),
    ("setup.cfg", "options", "packages", Meaning::Module),
    ("setup.cfg", "options.packages.find", "where", Meaning::Parent),
    ("setup.cfg", "tool:pytest", "pythonpath", Meaning::Parent),
    ("pytest.ini", "pytest", "pythonpath", Meaning::Parent),
    (".pytest.ini", "pytest", "pythonpath", Meaning::Parent),
    ("tox.ini", "pytest", "pythonpath", Meaning::Parent),
];

/// `package_dir={"": "lib"}` or `find_packages("lib")`, in a `setup.py`.
static PARENT_IN_SETUP: LazyLock<Regex> = LazyLock::new(|| {
    let mapped = r#"package_dir\s*=\s*\{\s*(?:''|"")\s*:"#;
    let searched = r"find_(?:namespace_)?packages\(\s*(?:where\s*=)?";
    Regex::new(&format!(r#"(?:{mapped}|{searched})\s*['"]([^'"]+)"#)).expect("a valid pattern")
});

/// Adds the source and the import folders that the files in a folder declare.
pub(super) fn add_declared(manifest: &mut Manifest, folder: &Path, pyproject: &Value) {
    let tool = |key: &str| find(pyproject.get("tool")?, key);
    for &(key, meaning) in KEYS {
        // Hatch's `sources` may also map each folder to its place in the wheel.
        let mapped = tool(key).and_then(Value::as_table).filter(|_| key.ends_with("sources"));
        let keys = mapped.into_iter().flat_map(|table| table.keys().map(String::as_str));
        strings(tool(key)).chain(keys).for_each(|value| add(manifest, meaning, value));
    }
    for (name, path) in
        tool("setuptools.package-dir").and_then(Value::as_table).into_iter().flatten()
    {
        add_mapped(manifest, name, path.as_str().unwrap_or_default());
    }
    for entry in tool("poetry.packages").and_then(Value::as_array).into_iter().flatten() {
        strings(entry.get("from")).for_each(|from| add(manifest, Meaning::Parent, from));
        strings(entry.get("include")).for_each(|glob| add(manifest, Meaning::Path, glob));
    }
    for file in ["pytest.toml", ".pytest.toml"] {
        let settings = parse(manifest, folder, file);
        let paths = strings(find(&settings, "pytest.pythonpath"));
        paths.for_each(|path| add(manifest, Meaning::Parent, path));
    }
    for &(file, section, key, meaning) in INI_KEYS {
        for word in ini_words(&manifest.read(folder, file), section, key) {
            match word.split_once('=') {
                Some((name, path)) => add_mapped(manifest, name, path),
                None => add(manifest, meaning, &word),
            }
        }
    }
    let setup = manifest.read(folder, "setup.py");
    if setup.contains("package_dir") || setup.contains("_packages(") {
        let parents = PARENT_IN_SETUP.captures_iter(&setup);
        parents.for_each(|found| add(manifest, Meaning::Parent, &found[1]));
    }
    manifest.problems.sort();
    manifest.problems.dedup();
    manifest.import_folders.retain(|path| path != "src" && folder.join(path).is_dir());
}

/// An entry of setuptools' `package_dir`, in which the empty name stands for all packages.
fn add_mapped(manifest: &mut Manifest, name: &str, path: &str) {
    let meaning = match name {
        "" => Meaning::Parent,
        _ if Path::new(path).ends_with(name) => Meaning::Package,
        _ => Meaning::Path,
    };
    add(manifest, meaning, path);
}

fn add(manifest: &mut Manifest, meaning: Meaning, value: &str) {
    let Some(value) = inside(value) else { return };
    let mut sources = vec![value.to_owned()];
    match meaning {
        Meaning::Parent => manifest.import_folders.push(value.to_owned()),
        Meaning::Package => {
            manifest.import_folders.extend(value.rsplit_once('/').map(|(parent, _)| parent.into()));
        }
        Meaning::Path => {}
        // A bare `*` would take in every script beside the packages.
        Meaning::Module if value == "*" => return,
        Meaning::Module => {
            let path = value.replace('.', "/");
            sources = vec![format!("{path}.py"), path];
        }
    }
    let top = value.split(['/', '.', '*']).next().unwrap_or_default();
    if !NOT_SHIPPED.contains(&top) {
        manifest.declared_sources.append(&mut sources);
    }
}

/// A TOML file, which is empty if it is missing or cannot be read.
pub(super) fn parse(manifest: &mut Manifest, folder: &Path, file: &str) -> Value {
    let text = manifest.read(folder, file);
    Value::Table(text.parse().unwrap_or_else(|error: toml::de::Error| {
        let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
        let line = memchr::memchr_iter(b'\n', before).count() + 1;
        manifest.problems.push(format!("{file}:{line}: {}", error.message()));
        toml::Table::new()
    }))
}

/// The value of a dotted key.
pub(super) fn find<'a>(table: &'a Value, key: &str) -> Option<&'a Value> {
    key.split('.').try_fold(table, |value, key| value.get(key))
}

/// A string, or the strings of a list.
pub(super) fn strings(value: Option<&Value>) -> impl Iterator<Item = &str> {
    let items = value.and_then(Value::as_array).into_iter().flatten();
    value.into_iter().chain(items).filter_map(Value::as_str)
}

/// The words of an INI value, which goes on over indented lines. `a = b` is the one word `a=b`.
fn ini_words(text: &str, section: &str, key: &str) -> Vec<String> {
    let header = format!("[{section}]");
    let lines = text.lines().map(|line| line.split(['#', ';']).next().unwrap_or_default());
    let lines = lines.skip_while(|line| line.trim() != header).skip(1);
    let mut lines = lines.take_while(|line| !line.starts_with('['));
    let first =
        lines.find_map(|line| line.strip_prefix(key)?.trim_start().strip_prefix(['=', ':']));
    let later = lines.take_while(|line| line.is_empty() || line.starts_with([' ', '\t']));
    let words = |line: &str| -> Vec<String> {
        let line = line.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        line.split([' ', ',']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
    };
    first.into_iter().chain(later).flat_map(words).collect()
}
