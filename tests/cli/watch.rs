//! `semeq test --watch`

use std::fs;
use std::io::{self, BufRead, BufReader};
use std::process::Stdio;

use crate::project::Project;

const SOUND: &str = "```abs\n1 ;= 1\n```\n";
const BROKEN: &str = "```abs\n1 ;= 2\n```\n";

/// The last line of the first run, and of the run after each file is saved.
fn runs(project: &Project, flags: &[&str], saves: &[(&str, &str)]) -> Vec<String> {
    let (reader, writer) = io::pipe().expect("a pipe");
    let mut command = project.process(&["test", "--watch"]);
    command.args(flags).stdin(Stdio::null());
    command.stdout(writer.try_clone().expect("a pipe")).stderr(writer);
    let mut child = command.spawn().expect("a run");
    drop(command);
    let mut lines = BufReader::new(reader).lines().map_while(Result::ok);
    let mut next_run = || lines.by_ref().take_while(|line| !line.starts_with("watching")).last();
    let mut runs = Vec::from_iter(next_run());
    for (path, content) in saves {
        // A file appears whole, so that no run sees half of it.
        project.write("draft", content);
        fs::rename(project.path("draft"), project.path(path)).expect("a writable folder");
        runs.extend(next_run());
    }
    child.kill().and_then(|()| child.wait()).expect("a process to end");
    runs
}

#[test]
fn a_change_to_a_document_or_a_setting_starts_a_run() {
    let saves = [("b.md", BROKEN), ("semeq.toml", "x = 1"), ("semeq.toml", ""), ("b.md", SOUND)];
    let runs = runs(&Project::new([("a.md", SOUND)]), &[], &saves);
    let starts = ["ok: 1", "FAILED: 1", "error: semeq.toml:1:1", "FAILED: 1", "ok: 2"];
    assert_eq!(runs.len(), starts.len());
    assert!(runs.iter().zip(starts).all(|(run, start)| run.starts_with(start)), "{runs:?}");
}

#[test]
fn a_change_to_a_module_that_examples_import_starts_a_run() {
    let guide = "```pycon\n>>> from shop.stock import count\n>>> count\n1\n```\n";
    let project = Project::new([("a.md", guide), ("shop/stock.py", "count = 1\n")]);
    let runs = runs(&project, &["--engine", "python"], &[("shop/stock.py", "count = 22\n")]);
    assert_eq!(runs, ["ok: 1 passed, 0 failed", "FAILED: 0 passed, 1 failed"]);
}
