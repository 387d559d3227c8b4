//! Small documents with their right results, in a folder for each behaviour.
//!
//! A folder's `expected.json` is written by hand, and says how to run each case and what is right.
//! Its `verdicts.txt` is a snapshot of every example's line, verdict and reason, so that a change of
//! reason is seen too. `SNAPSHOTS=overwrite cargo test --test cases` rewrites the snapshots.

#[path = "../support/folders.rs"]
mod folders;
#[path = "../support/interpreters.rs"]
mod interpreters;
mod snapshot;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output, Stdio};
use std::sync::{Arc, Mutex};

use libtest_mimic::{Arguments, Failed};
use serde::Deserialize;

use self::snapshot::Snapshot;

/// What `expected.json` says of one run. What it leaves out is not checked.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    /// The fault that the case guards against, unless its name says that.
    #[serde(default)]
    kind: String,
    /// The document, if the case is not named after it.
    file: Option<String>,
    /// A command to run inside the case's folder, in place of `test` on its document.
    command: Option<String>,
    args: Vec<String>,
    exit: Option<i32>,
    passed: Option<usize>,
    at_least: Option<usize>,
    skipped: Option<usize>,
    /// A line within each failing example.
    failed_lines: Option<Vec<usize>>,
    /// Lines that fail, among others.
    #[serde(default)]
    errata: Vec<usize>,
    /// The names of the examples at some lines.
    #[serde(default)]
    ids: BTreeMap<usize, String>,
    /// Files that only code which must not run would make.
    #[serde(default)]
    absent: Vec<String>,
    /// Whether it is the sandbox that keeps the `absent` files away. Otherwise that is turned off,
    /// since it would hide a file that shows that some code ran.
    #[serde(default)]
    sandbox: bool,
    /// Texts that the document has after `semeq update`, which is then the command.
    must_keep: Option<Vec<String>>,
    /// Texts that `semeq update` writes. If there are none, the document must not change.
    #[serde(default)]
    must_write: Vec<String>,
    /// The line of each example that `semeq update` refuses to rewrite, and the reason that it gives.
    #[serde(default)]
    refused: BTreeMap<usize, String>,
    /// Whether `semeq lock` is run first, after which the project must pass.
    #[serde(default)]
    lock: bool,
    /// What is changed in the project before the run that is checked.
    #[serde(default)]
    edits: Vec<Edit>,
    /// Whether that run must exit with 1 or 2.
    #[serde(default)]
    red: bool,
}

#[derive(Deserialize)]
#[serde(untagged, deny_unknown_fields)]
enum Edit {
    Rename { file: String, to: String },
    Replace { file: String, old: String, new: String },
    Write { file: String, new: String },
}

#[derive(Debug, Default, Deserialize)]
struct Report {
    examples: Vec<Example>,
}

#[derive(Debug, Deserialize)]
struct Example {
    id: String,
    document: String,
    line: usize,
    end_line: usize,
    status: String,
    rule: Option<String>,
    reason: Option<String>,
}

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let mut trials = Vec::new();
    for entry in fs::read_dir(root).expect("the folder of cases") {
        let folder = entry.expect("a readable folder").path();
        if !folder.is_dir() {
            continue;
        }
        let json = fs::read(folder.join("expected.json")).expect("each folder has its results");
        let cases: BTreeMap<String, Case> = serde_json::from_slice(&json).expect("valid results");
        let set = folder.file_name().expect("a name").to_string_lossy().into_owned();
        let path = folder.join("verdicts.txt").into();
        let snapshot = Arc::new(Snapshot { path, cases: cases.keys().cloned().collect() });
        for (name, case) in cases {
            let (folder, snapshot) = (folder.clone(), snapshot.clone());
            let mut engines = case.args.clone();
            engines.extend(engines_of(&folder.join(case.file.as_ref().unwrap_or(&name))));
            trials.push(interpreters::trial(format!("{set}::{name}"), &engines, move || {
                snapshot.check(&name, &case.run(&folder, &name)?)
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// The optional engines that the manifests in a project's folder call for.
fn engines_of(project: &Path) -> impl Iterator<Item = String> {
    let manifests =
        [("Gemfile", "ruby"), (".gemspec", "ruby"), (".edn", "clojure"), (".clj", "clojure")];
    fs::read_dir(project).into_iter().flatten().flatten().filter_map(move |entry| {
        let name = entry.file_name().to_string_lossy().into_owned();
        manifests
            .iter()
            .find(|(end, _)| name.ends_with(end))
            .map(|(_, engine)| (*engine).to_owned())
    })
}

impl Case {
    /// Checks the case in a copy of its folder. Returns its examples, as they are after any update.
    fn run(&self, source: &Path, name: &str) -> Result<Vec<Example>, Failed> {
        let scratch = tempfile::tempdir()?;
        folders::copy(source, scratch.path())?;
        let file = self.file.as_deref().unwrap_or(name);
        let folder = scratch.path().join(if self.command.is_some() { file } else { "" });
        if self.must_keep.is_some() {
            self.update(&folder, file)?;
        }
        if self.lock {
            self.write_lock(&folder, source.join(file))?;
        }
        self.edits.iter().try_for_each(|edit| edit.apply(&folder))?;
        let output = match &self.command {
            Some(command) => self.semeq(&folder, &[command, "--format", "json"])?,
            None => self.semeq(&folder, &["test", file, "--format", "json"])?,
        };
        let Report { mut examples } = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let stderr = String::from_utf8_lossy(&output.stderr);
        let context = format!("{}\n{stderr}\n{examples:#?}", self.kind);
        for path in &self.absent {
            assert!(!folder.join(path).exists(), "{path} was made: {context}");
        }
        assert!(
            self.exit.is_none_or(|exit| output.status.code() == Some(exit)),
            "{}: {context}",
            output.status
        );
        assert!(!self.red || matches!(output.status.code(), Some(1 | 2)), "it passes: {context}");
        self.check(&examples, &context);
        // A locked project's snapshot shows only what the edits have broken.
        examples.retain(|example| !self.lock || example.status == "failed");
        Ok(examples)
    }

    fn semeq(&self, folder: &Path, command: &[&str]) -> std::io::Result<Output> {
        let mut semeq = Command::new(env!("CARGO_BIN_EXE_semeq"));
        semeq.env_remove("CLICOLOR_FORCE").current_dir(folder).stdin(Stdio::null());
        let no_sandbox = (!self.absent.is_empty() && !self.sandbox).then_some("--no-sandbox");
        semeq.args(command).args(&self.args).args(no_sandbox).output()
    }

    /// Locks a copy of the project at `source`, and sees that it passes. Its cases share that work.
    fn write_lock(&self, folder: &Path, source: PathBuf) -> Result<(), Failed> {
        type Run = (PathBuf, String, Vec<String>);
        static WRITTEN: Mutex<BTreeMap<Run, Vec<u8>>> = Mutex::new(BTreeMap::new());
        let (path, command) =
            (folder.join("semeq.lock"), self.command.as_deref().unwrap_or("test"));
        match WRITTEN.lock()?.entry((source, command.to_owned(), self.args.clone())) {
            Entry::Occupied(written) => fs::write(path, written.get())?,
            Entry::Vacant(vacant) => {
                for command in ["lock", command] {
                    let output = self.semeq(folder, &[command])?;
                    if !output.status.success() {
                        return Err(format!("{command} before the edits: {output:#?}").into());
                    }
                }
                vacant.insert(fs::read(path)?);
            }
        }
        Ok(())
    }

    fn update(&self, folder: &Path, file: &str) -> Result<(), Failed> {
        let needs_an_updater = !self.must_write.is_empty() || !self.refused.is_empty();
        assert!(needs_an_updater, "the case needs `must_write` or `refused`");
        let before = fs::read_to_string(folder.join(file))?;
        let output = self.semeq(folder, &["update", file])?;
        let after = fs::read_to_string(folder.join(file))?;
        let stderr = String::from_utf8_lossy(&output.stderr);
        let context = format!("{}\n{stderr}\n{after}", self.kind);

        assert_eq!(refusals(&stderr), self.refused, "{context}");
        assert_eq!(output.status.code(), Some((!self.refused.is_empty()).into()), "{context}");
        assert_eq!(before == after, self.must_write.is_empty(), "{context}");
        // The cases write every line end as `\n`.
        let text = after.replace("\r\n", "\n").replace('\r', "\n");
        for part in self.must_keep.iter().flatten().chain(&self.must_write) {
            assert!(text.contains(part), "{part:?} is missing: {context}");
        }
        Ok(())
    }

    fn check(&self, examples: &[Example], context: &str) {
        let count =
            |status: &str| examples.iter().filter(|example| example.status == status).count();
        let at = |line: usize| {
            examples.iter().filter(move |example| (example.line..=example.end_line).contains(&line))
        };
        let failed = self.failed_lines.as_ref().map(Vec::len);
        for (status, number) in
            [("passed", self.passed), ("skipped", self.skipped), ("failed", failed)]
        {
            assert!(
                number.is_none_or(|number| count(status) == number),
                "{number:?} {status}: {context}"
            );
        }
        assert!(count("passed") >= self.at_least.unwrap_or(0), "too few passed: {context}");
        for &line in self.failed_lines.iter().flatten().chain(&self.errata) {
            assert!(at(line).any(|example| example.status == "failed"), "line {line}: {context}");
        }
        for (&line, id) in &self.ids {
            assert!(
                at(line).any(|example| example.id == *id),
                "line {line} is not {id}: {context}"
            );
        }
    }
}

impl Edit {
    fn apply(&self, folder: &Path) -> std::io::Result<()> {
        match self {
            Self::Rename { file, to } => fs::rename(folder.join(file), folder.join(to)),
            Self::Write { file, new } => fs::write(folder.join(file), new),
            Self::Replace { file, old, new } => {
                let text = fs::read_to_string(folder.join(file))?;
                assert!(text.contains(old), "{file} does not have {old:?}");
                fs::write(folder.join(file), text.replace(old, new))
            }
        }
    }
}

/// The line and the reason of each refusal that `semeq update` printed.
fn refusals(stderr: &str) -> BTreeMap<usize, String> {
    let refusal = |message: &str| {
        let line = message.split(':').nth(1)?.parse().ok()?;
        let reason = message.split_once("not updated: ")?.1.lines().next()?;
        Some((line, reason.to_owned()))
    };
    stderr.split(" --> ").skip(1).filter_map(refusal).collect()
}
