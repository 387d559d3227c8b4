//! `semeq check`, and the choices that it takes from the project.

use std::env;
use std::path::{Path, PathBuf};

use semeq_harness::{DocumentChoice, Project, Shipped};

use super::config::{self, Config};
use super::options::{Documents, Running};
use super::values::EngineChoice;
use super::{Result, lock, terminal};

pub const ABOUT: &str = "Check a project's examples as they are: `test --infer`, with the project's own engines and documents";

pub const PATHS: &str =
    "Files, FILE:LINE or folders [default: `documents` in semeq.toml, else the project's]";

pub const EXAMPLES: &str = "\
Examples:
  semeq check              the README, the other documents, and docstrings or doc comments
  semeq check --list       what would run; nothing is run
  semeq check README.md    one document

The examples run in a sandbox, which discards the files that they write. It prevents accidents, and
is no defence against hostile code.";

/// How many documents are named where the choices are told.
const NAMED: usize = 4;

/// Takes from the project what no flag or setting gives, and returns a sentence on what that was.
pub fn choose(documents: &mut Documents, running: &Running, config: &mut Config) -> Option<String> {
    let project = Project::here();
    let mut chosen = Vec::new();
    documents.infer = true;
    if !running.has_engines() && config.engines.is_empty() {
        let shipped = project.engines().iter().map(|(engine, _)| EngineChoice::Shipped(*engine));
        config.engines = [EngineChoice::Builtin].into_iter().chain(shipped).collect();
        let reasons = project
            .engines()
            .iter()
            .map(|(engine, manifest)| format!(", {} (for {})", engine.name(), manifest.display()));
        chosen.push(format!("engines builtin{}", reasons.collect::<String>()));
    }
    let engines = shipped_engines(running, config);
    if documents.paths.is_empty() && config.documents.is_empty() {
        documents.paths.push(".".into());
    }
    if documents.paths.is_empty() {
        documents.choice = Some(bare_choice(running, config).into());
    } else if documents.paths.iter().any(|path| path.is_dir()) {
        let choice = DocumentChoice::search(&documents.paths, &engines, &config.excludes);
        chosen.push(format!("documents {}", named(choice.shown())));
        documents.choice = Some(choice.into());
    }
    (!chosen.is_empty()).then(|| chosen.join("; "))
}

/// The documents of a `semeq check` that is given no path.
pub fn bare_choice(running: &Running, config: &Config) -> DocumentChoice {
    let engines = shipped_engines(running, config);
    if config.documents.is_empty() {
        DocumentChoice::search(&[".".into()], &engines, &config.excludes)
    } else {
        DocumentChoice::listed(&config.documents, &engines, &config.excludes)
    }
}

/// In a subfolder of a project, makes its root the working folder. The documents, which by default
/// are that subfolder, and the `other_paths` keep their meaning. Returns the root.
pub fn move_to_root<'a>(
    documents: &'a mut Documents,
    running: &Running,
    other_paths: impl IntoIterator<Item = &'a mut PathBuf>,
) -> Result<Option<PathBuf>> {
    let here = env::current_dir().unwrap_or_default();
    let root = Project::root_of(&here, &[config::FILE, lock::FILE]);
    let Some(root) = root.filter(|root| *root != here && !running.has_command()) else {
        return Ok(None);
    };
    let subfolder = here.strip_prefix(root)?;
    env::set_current_dir(root)?;
    if documents.paths.is_empty() {
        documents.paths.push(".".into());
    }
    for path in documents.paths.iter_mut().chain(other_paths).filter(|path| *path != "-") {
        *path = rebased(subfolder, path);
    }
    Ok(Some(root.to_owned()))
}

/// Says where the paths of a report start, after [`move_to_root`].
pub fn note_root(root: &Path) {
    terminal::note(&[format!("paths start from the project's root, {}", root.display())]);
}

/// `README.md` for `docs` and `../README.md`. `subfolder` must hold no link.
fn rebased(subfolder: &Path, path: &Path) -> PathBuf {
    let (mut folder, mut path) = (subfolder, path.strip_prefix(".").unwrap_or(path));
    while let (Some(above), Ok(rest)) = (folder.parent(), path.strip_prefix("..")) {
        (folder, path) = (above, rest);
    }
    let joined: PathBuf = folder.join(path).components().collect();
    if joined.as_os_str().is_empty() { ".".into() } else { joined }
}

fn shipped_engines(running: &Running, config: &Config) -> Vec<Shipped> {
    running.engines(config).iter().filter_map(EngineChoice::shipped).collect()
}

fn named(paths: &[PathBuf]) -> String {
    let names: Vec<_> = paths.iter().take(NAMED).map(|path| path.to_string_lossy()).collect();
    match paths.len() {
        0 => "none".to_owned(),
        1..=NAMED => names.join(", "),
        more => format!("{} and {} more", names.join(", "), more - NAMED),
    }
}
