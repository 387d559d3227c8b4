//! Globs, which are read alike in paths, excludes and manifests.
//!
//! `*`, `?` and `[a-z]` match within one name, and `**` matches any number of folders.

use std::collections::HashSet;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use globset::GlobBuilder;
use regex::bytes::Regex;

/// A pattern for paths.
#[derive(Debug)]
pub(crate) struct Glob(Regex);

impl Glob {
    /// An error says what is wrong with the pattern.
    pub fn new(pattern: &str) -> Result<Self, String> {
        // Braces are ordinary characters, as in a template's folder `{{name}}`.
        let pattern = pattern.replace(MAIN_SEPARATOR, "/").replace('{', "[{]").replace('}', "[}]");
        let mut builder = GlobBuilder::new(&pattern);
        let glob = builder.literal_separator(true).backslash_escape(false).build();
        let glob = glob.map_err(|error| error.kind().to_string())?;
        // To globset `?` is one byte, which would not match `é`.
        let regex = glob.regex().replace("[^/]", "(?u:[^/])");
        Regex::new(&regex).map(Self).map_err(|error| error.to_string())
    }

    /// Whether it matches all of a path.
    pub fn matches(&self, path: &Path) -> bool {
        self.0.is_match(path.to_string_lossy().replace(MAIN_SEPARATOR, "/").as_bytes())
    }
}

/// Patterns for the ends of paths: `*.md` and `b/*.md` both exclude `a/b/c.md`.
#[derive(Debug, Default)]
pub(crate) struct Excludes {
    /// Those with no wildcard are looked up, since a large project may list thousands.
    paths: HashSet<PathBuf>,
    globs: Vec<Glob>,
}

impl Excludes {
    /// A leading `./` and a trailing `/` change nothing. An error says what is wrong with the pattern.
    pub fn add(&mut self, pattern: &str) -> Result<(), String> {
        let pattern = pattern.trim_start_matches("./").trim_end_matches('/');
        if has_wildcard(Path::new(pattern)) {
            self.globs.push(Glob::new(pattern)?);
        } else {
            self.paths.insert(pattern.into());
        }
        Ok(())
    }

    pub fn matches(&self, path: &Path) -> bool {
        let mut parts = path.components();
        let mut tails =
            std::iter::from_fn(|| Some(parts.as_path()).filter(|_| parts.next().is_some()));
        tails.any(|tail| self.paths.contains(tail) || self.globs.iter().any(|it| it.matches(tail)))
    }
}

pub(crate) fn has_wildcard(path: &Path) -> bool {
    let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
    names.map(|name| name.as_os_str().to_string_lossy()).any(|name| name.contains(['*', '?', '[']))
}
