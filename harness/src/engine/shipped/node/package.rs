//! Reads `package.json` and `pnpm-workspace.yaml`: where a package's source is, and its workspace.

use std::path::Path;

use serde_json::Value;

use crate::engine::workspace::Manifest;

pub(super) const MANIFEST: &str = "package.json";
const PNPM_WORKSPACE: &str = "pnpm-workspace.yaml";
pub(super) const MANIFESTS: &[&str] = &[MANIFEST, PNPM_WORKSPACE];

/// The fields that name files of the package.
const FIELDS: [&str; 6] = ["files", "main", "module", "exports", "types", "typings"];
/// The usual source folders. The fields often name only built files.
const USUAL: [&str; 3] = ["src", "source", "lib"];
/// Also read if the manifest has no `files` field.
const AT_ROOT: [&str; 4] = ["*.js", "*.[cm]js", "*.ts", "*.[cm]ts"];
/// The most globs that the braces of one pattern are expanded to.
const MOST_ALTERNATIVES: usize = 256;

pub(super) fn manifest(folder: &Path) -> Manifest {
    let mut manifest = Manifest::default();
    let text = manifest.read(folder, MANIFEST);
    let mut fields = Value::Null;
    if manifest.problems.is_empty() && folder.join(MANIFEST).exists() {
        match serde_json::from_str(&text) {
            Ok(parsed) => fields = parsed,
            Err(error) => manifest.problems.push(format!("{MANIFEST}: {error}")),
        }
    }
    manifest.name = fields["name"].as_str().map(str::to_owned);

    let at_root = if fields["files"].is_null() { &AT_ROOT[..] } else { &[] };
    let named = FIELDS.iter().flat_map(|field| strings(&fields[field]));
    let usual = USUAL.into_iter().chain(at_root.iter().copied()).chain(named);
    manifest.usual_sources = usual.map(str::to_owned).collect();
    let with_braces = strings(&fields["files"]).into_iter().filter(|glob| glob.contains('{'));
    // In `exports`, a `*` also spans folders: `./lib/*.js` offers `lib/a/b.js`.
    let in_subfolders = strings(&fields["exports"]).into_iter().filter_map(|target| {
        target.split_once('*').map(|(before, after)| format!("{before}*/**/*{after}"))
    });
    manifest.declared_sources = with_braces.flat_map(alternatives).chain(in_subfolders).collect();

    // Yarn also takes `{"packages": [...]}`.
    let workspaces = fields["workspaces"].get("packages").unwrap_or(&fields["workspaces"]);
    let pnpm = manifest.read(folder, PNPM_WORKSPACE);
    let listed = workspaces.as_array().into_iter().flatten().filter_map(Value::as_str);
    manifest.members = listed.chain(pnpm_packages(&pnpm)).flat_map(alternatives).collect();
    manifest
}

/// The strings in a value, at any depth.
pub(super) fn strings(value: &Value) -> Vec<&str> {
    match value {
        Value::String(string) => vec![string],
        Value::Array(items) => items.iter().flat_map(strings).collect(),
        Value::Object(fields) => fields.values().flat_map(strings).collect(),
        _ => Vec::new(),
    }
}

/// Expands braces as npm does: `*.{js,d.ts}` is `*.js` and `*.d.ts`.
fn alternatives(pattern: &str) -> Vec<String> {
    let (mut pending, mut done) = (vec![pattern.to_owned()], Vec::new());
    while let Some(pattern) = pending.pop().filter(|_| done.len() < MOST_ALTERNATIVES) {
        let innermost = pattern.split_once('}').and_then(|(start, after)| {
            start.rsplit_once('{').map(|(before, choices)| (before, choices, after))
        });
        match innermost {
            Some((before, choices, after)) => {
                pending.extend(choices.rsplit(',').map(|choice| [before, choice, after].concat()));
            }
            None => done.push(pattern),
        }
    }
    done
}

/// The list under the top-level key `packages`, in YAML's block style or flow style.
fn pnpm_packages(yaml: &str) -> Vec<&str> {
    let mut lines = yaml.lines().map(|line| line.split(" #").next().unwrap_or_default());
    let first = lines.find_map(|line| {
        let (key, value) = line.split_once(':')?;
        (key.trim_end().trim_matches(['\'', '"']) == "packages").then_some(value)
    });
    let later = lines.take_while(|line| line.is_empty() || line.starts_with([' ', '-', '#']));
    let lines = first.into_iter().chain(later).map(str::trim);
    let items = lines.filter(|line| !line.starts_with('#')).flat_map(|line| {
        if let Some(item) = line.strip_prefix("- ") {
            return vec![item];
        }
        let mut depth = 0;
        let separates = |c: char| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            c == ',' && depth == 0
        };
        line.trim_start_matches('[').trim_end_matches(']').split(separates).collect()
    });
    items.map(|item| item.trim().trim_matches(['\'', '"'])).filter(|it| !it.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_are_expanded_up_to_a_limit() {
        assert_eq!(alternatives("{a,b}/*.{js,d.ts}"), ["a/*.js", "a/*.d.ts", "b/*.js", "b/*.d.ts"]);
        assert_eq!(alternatives("a}{"), ["a}{"]);
        assert_eq!(alternatives(&"{a,b}".repeat(60)).len(), MOST_ALTERNATIVES);
    }

    #[test]
    fn pnpms_list_is_read_in_each_style() {
        for yaml in [
            "packages:\n  # all\n  - 'a/*' # these\n\n  - \"!{b,c}\"\ncatalog:\n  - d",
            "other:\n  packages:\n  - d\npackages:\r\n- a/*\r\n- '!{b,c}'\r\n",
            "packages: [a/*, '!{b,c}']",
            "packages: [\n  'a/*',\n  '!{b,c}',\n]\nother: 1",
        ] {
            assert_eq!(pnpm_packages(yaml), ["a/*", "!{b,c}"], "{yaml}");
        }
    }
}
