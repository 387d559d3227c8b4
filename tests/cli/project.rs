//! A folder of documents in which to run the command.

use std::fs;
use std::path::{Path, PathBuf};

use snapbox::cmd::Command;
use tempfile::TempDir;

/// A temporary working folder.
pub struct Project(TempDir);

impl Project {
    /// A folder that holds these files, each given as its path and its content.
    pub fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let project = Self(tempfile::tempdir().expect("a temporary folder"));
        files.into_iter().for_each(|(path, content)| project.write(path, content));
        project
    }

    pub fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().expect("a file in a folder")).expect("a writable folder");
        fs::write(path, content).expect("a writable file");
    }

    /// The command, in this folder and untouched by the settings of a terminal or of CI.
    pub fn process(&self, arguments: &[&str]) -> std::process::Command {
        let mut process = std::process::Command::new(env!("CARGO_BIN_EXE_semeq"));
        process.current_dir(self.0.path()).args(arguments);
        let of_ci = ["GITHUB_STEP_SUMMARY", "GITHUB_WORKSPACE", "CI_PROJECT_DIR"];
        for name in ["NO_COLOR", "CLICOLOR_FORCE"].into_iter().chain(of_ci) {
            process.env_remove(name);
        }
        process
    }

    /// The examples in the JSON report of a run.
    pub fn examples(&self, arguments: &[&str]) -> Vec<serde_json::Value> {
        let output = self.process(arguments).args(["--format", "json"]).output().expect("a run");
        let report: serde_json::Value = serde_json::from_slice(&output.stdout)
            .unwrap_or_else(|_| panic!("no report: {}", String::from_utf8_lossy(&output.stderr)));
        report["examples"].as_array().expect("a list of examples").clone()
    }

    /// The status of each example in a run.
    pub fn statuses(&self, arguments: &[&str]) -> Vec<serde_json::Value> {
        self.examples(arguments).iter().map(|example| example["status"].clone()).collect()
    }

    /// Like [`Self::process`], for assertions. Backslashes in its output are left as they are.
    pub fn semeq(&self, arguments: &[&str]) -> Command {
        let assert = snapbox::Assert::new().action_env("SNAPSHOTS").normalize_paths(false);
        Command::from_std(self.process(arguments)).with_assert(assert)
    }
}
