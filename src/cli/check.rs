//! `semeq check`, and the choices that it takes from the project.

use std::path::PathBuf;

use semeq_harness::{Project, Shipped};

use super::config::Config;
use super::options::{Documents, Running};
use super::values::EngineChoice;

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
    let engines: Vec<Shipped> =
        running.engines(config).iter().filter_map(EngineChoice::shipped).collect();
    if documents.paths.is_empty() && config.documents.is_empty() {
        documents.paths.push(".".into());
    }
    if documents.paths.iter().any(|path| path.is_dir()) {
        let within = |path: &PathBuf| {
            if path.is_dir() {
                Project::documents(path, &engines, &config.excludes)
            } else {
                vec![path.clone()]
            }
        };
        let found: Vec<PathBuf> = documents.paths.iter().flat_map(within).collect();
        chosen.push(format!("documents {}", named(&found)));
        documents.found = Some(found);
    }
    (!chosen.is_empty()).then(|| chosen.join("; "))
}

fn named(paths: &[PathBuf]) -> String {
    let names: Vec<_> = paths.iter().take(NAMED).map(|path| path.to_string_lossy()).collect();
    match paths.len() {
        0 => "none".to_owned(),
        1..=NAMED => names.join(", "),
        more => format!("{} and {} more", names.join(", "), more - NAMED),
    }
}
