//! Small documents with their right results: each folder here has an `expected.json`.
//!
//! A case that needs an interpreter which this machine lacks is ignored, unless `CI` is set.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use libtest_mimic::{Arguments, Completion, Failed, Trial};
use serde::Deserialize;

/// What `expected.json` says of one run. What it leaves out is not checked.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    /// The fault that the case guards against.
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
    /// Texts that the document has after `semeq update`, which is then the command.
    must_keep: Option<Vec<String>>,
    #[serde(default)]
    must_write: Vec<String>,
}

#[derive(Debug, Default, Deserialize)]
struct Report {
    examples: Vec<Example>,
}

#[derive(Debug, Deserialize)]
struct Example {
    id: String,
    line: usize,
    end_line: usize,
    status: String,
    #[expect(dead_code, reason = "it is shown when a case fails")]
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
        for (name, case) in cases {
            let folder = folder.clone();
            trials.push(Trial::ignorable_test(format!("{set}::{name}"), move || {
                if let Some(program) = case.missing_interpreter() {
                    return Ok(Completion::ignored_with(format!("`{program}` is not installed")));
                }
                case.run(&folder, &name).map(|()| Completion::Completed)
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

impl Case {
    fn missing_interpreter(&self) -> Option<&'static str> {
        let optional = [("ruby", "ruby"), ("clojure", "clojure"), ("shell", "bash")];
        let (_, program) =
            optional.into_iter().find(|(engine, _)| self.args.iter().any(|word| word == engine))?;
        let is_installed =
            env::split_paths(&env::var_os("PATH")?).any(|bin| bin.join(program).exists());
        (!is_installed && env::var_os("CI").is_none()).then_some(program)
    }

    fn run(&self, source: &Path, name: &str) -> Result<(), Failed> {
        let scratch = tempfile::tempdir()?;
        copy(source, scratch.path())?;
        let file = self.file.as_deref().unwrap_or(name);
        let folder = scratch.path().join(if self.command.is_some() { file } else { "" });
        let mut semeq = Command::new(env!("CARGO_BIN_EXE_semeq"));
        match (&self.must_keep, &self.command) {
            (Some(_), _) => semeq.args(["update", file]),
            (None, Some(command)) => semeq.args([command, "--format", "json"]),
            (None, None) => semeq.args(["test", file, "--format", "json"]),
        };
        let output = semeq.args(&self.args).current_dir(&folder).stdin(Stdio::null()).output()?;
        let context = format!("{}\n{}", self.kind, String::from_utf8_lossy(&output.stderr));
        for path in &self.absent {
            assert!(!folder.join(path).exists(), "{path} was made: {context}");
        }
        if let Some(kept) = &self.must_keep {
            assert!(matches!(output.status.code(), Some(0 | 1)), "{context}");
            // The cases write every line end as `\n`.
            let text =
                fs::read_to_string(folder.join(file))?.replace("\r\n", "\n").replace('\r', "\n");
            for part in kept.iter().chain(&self.must_write) {
                assert!(text.contains(part), "{part:?} is not in {text:?}: {context}");
            }
            return Ok(());
        }
        let Report { examples } = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let context = format!("{context}\n{examples:#?}");
        assert!(
            self.exit.is_none_or(|exit| output.status.code() == Some(exit)),
            "{}: {context}",
            output.status
        );
        self.check(&examples, &context);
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

/// A `.gitignore` is stored under another name, so that git does not obey it.
fn copy(from: &Path, to: &Path) -> std::io::Result<()> {
    if from.is_file() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        let new_name = if name == "dot-gitignore" { ".gitignore".into() } else { name.clone() };
        copy(&from.join(name), &to.join(new_name))?;
    }
    Ok(())
}
