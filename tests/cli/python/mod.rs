//! The Python engine, held against Python itself. These tests need `python3`.

mod dependencies;
mod informal;
#[cfg(target_os = "linux")]
mod packages;
mod projects;
mod scripts;
mod transcripts;
mod unchecked;
mod values;

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use serde_json::Value;

use crate::project::Project;

/// What `python3` prints in a project's folder.
fn python(project: &Project, arguments: &[&str]) -> String {
    let mut command = Command::new("python3");
    let output =
        command.current_dir(project.path("")).args(arguments).output().expect("python3 runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).expect("UTF-8")
}

/// Code with a random digit for each `§`.
fn fill(template: &str, rng: &mut Rng) -> String {
    template.chars().map(|each| if each == '§' { rng.digit(10) } else { each }).collect()
}

/// The first line of each example that has a status.
fn lines_with(examples: &[Value], status: &str) -> BTreeSet<u64> {
    let chosen = examples.iter().filter(|example| example["status"] == status);
    chosen.map(|example| example["line"].as_u64().expect("a line")).collect()
}

#[test]
fn the_examples_in_the_manual_pass() {
    let project = Project::new([("python.md", include_str!("../../../docs/python.md"))]);
    assert_eq!(project.statuses(&["test", "--engine", "python"]), ["passed"; 8]);
}
