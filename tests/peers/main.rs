//! Differential tests, in which a Python project's own tool is the oracle.
//!
//! Each folder is a small project that one tool passes. `semeq check` must pass it too, and once
//! some of its results are spoiled, both must fail for each. The tools are those of the virtual
//! environment `PEERS_VENV`, which `.ci/peers` makes, or else those of `python3`.

#[path = "../support/folders.rs"]
mod folders;
mod tools;

use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitCode, Output, Stdio};
use std::{env, fs};

use libtest_mimic::{Arguments, Completion, Failed, Trial};
use serde::Deserialize;

use self::tools::{TOOLS, Tool};

#[derive(Debug, Deserialize)]
struct Report {
    examples: Vec<Example>,
}

#[derive(Debug, Deserialize)]
struct Example {
    document: String,
    line: usize,
    end_line: usize,
    status: String,
}

/// A file, and a line in it.
type Place = (&'static str, usize);

fn main() -> ExitCode {
    let trial = |tool: &'static Tool| {
        Trial::ignorable_test(format!("agrees_with::{}", tool.name), || {
            let missing = format!("`{}` is not installed; see .ci/peers", tool.module);
            match (is_installed(tool.module), env::var_os("CI")) {
                (true, _) => compare_with(tool).map(|()| Completion::Completed),
                (false, None) => Ok(Completion::ignored_with(missing)),
                (false, Some(_)) => Err(missing.into()),
            }
        })
    };
    libtest_mimic::run(&Arguments::from_args(), TOOLS.iter().map(trial).collect()).exit_code()
}

fn venv() -> Option<PathBuf> {
    path::absolute(env::var_os("PEERS_VENV")?).ok()
}

fn python() -> Command {
    let program = if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" };
    Command::new(venv().map_or("python3".into(), |venv| venv.join(program)))
}

fn is_installed(module: &str) -> bool {
    let code = format!("import importlib.util as u, sys; sys.exit(not u.find_spec('{module}'))");
    python().args(["-c", &code]).output().is_ok_and(|output| output.status.success())
}

fn compare_with(tool: &Tool) -> Result<(), Failed> {
    let project = Project::new(tool)?;
    let mut due = project.places(tool.false_alarms.iter().copied())?;
    project.run_tool(true, tool.summary)?;
    let passed = project.run_semeq(&due)?;
    assert!(passed >= tool.claims, "only {passed} claims pass, not {}", tool.claims);

    let project = Project::new(tool)?;
    due.extend(project.places(tool.spoiled.iter().map(|&(file, right, _)| (file, right)))?);
    for (file, right, wrong) in tool.spoiled {
        let path = project.root.join(file);
        fs::write(&path, fs::read_to_string(&path)?.replace(right, wrong))?;
    }
    project.run_semeq(&due)?;
    // This starts "3 failed" and "3 failures".
    project.run_tool(false, &format!("{} fail", tool.spoiled.len()))
}

/// A scratch copy of a tool's project.
struct Project<'a> {
    tool: &'a Tool,
    root: PathBuf,
    scratch: tempfile::TempDir,
}

impl<'a> Project<'a> {
    fn new(tool: &'a Tool) -> Result<Self, Failed> {
        let scratch = tempfile::tempdir()?;
        let root = scratch.path().join("project");
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/peers").join(tool.name);
        folders::copy(&source, &root)?;
        Ok(Self { tool, root, scratch })
    }

    /// Where each text is, which its file must have exactly once.
    fn places(
        &self,
        texts: impl Iterator<Item = (&'static str, &'static str)>,
    ) -> Result<Vec<Place>, Failed> {
        let place = |(file, text)| {
            let whole = fs::read_to_string(self.root.join(file))?;
            match whole.split(text).collect::<Vec<_>>()[..] {
                [before, _] => Ok((file, before.matches('\n').count() + 1)),
                _ => Err(format!("{file} must have {text:?} once").into()),
            }
        };
        texts.map(place).collect()
    }

    fn run(&self, command: &mut Command) -> Result<Output, Failed> {
        command.envs(venv().map(|venv| ("VIRTUAL_ENV", venv)));
        Ok(command.current_dir(&self.root).stdin(Stdio::null()).output()?)
    }

    /// Sees that the tool ends as it should, and with the words of a summary.
    fn run_tool(&self, passes: bool, summary: &str) -> Result<(), Failed> {
        let mut python = python();
        // The plugins replace each other's doctest support, so each tool names its own.
        python.env("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1").env("NO_COLOR", "1");
        // A tool's first run compiles its modules for the later ones.
        python.env("IPYTHONDIR", self.scratch.path()).env_remove("PYTHONDONTWRITEBYTECODE");
        let output = self.run(python.arg("-m").args(self.tool.command.split(' ')))?;
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let has_summary = text.replace('\n', " ").contains(&format!(" {summary}"));
        assert!(output.status.success() == passes && has_summary, "not {summary:?}:\n{text}");
        Ok(())
    }

    /// Sees that semeq fails at the places, and nowhere else. Returns how many claims pass.
    fn run_semeq(&self, due: &[Place]) -> Result<usize, Failed> {
        let mut semeq = Command::new(env!("CARGO_BIN_EXE_semeq"));
        // A conftest.py imports pytest, which can take seconds on a busy machine.
        semeq.args(["check", "--format=json", "--timeout=60"]).args(self.tool.paths);
        let output = self.run(&mut semeq)?;
        let stderr = String::from_utf8_lossy(&output.stderr);
        let context = format!("{stderr}\n{}", String::from_utf8_lossy(&output.stdout));
        assert_eq!(output.status.code(), Some((!due.is_empty()).into()), "{context}");
        let Report { examples } = serde_json::from_slice(&output.stdout)?;
        let having = |status| examples.iter().filter(move |example| example.status == status);
        for (file, line) in due {
            let is_there =
                |it: &Example| it.document == *file && (it.line..=it.end_line).contains(line);
            assert!(having("failed").any(is_there), "{file}:{line} does not fail: {context}");
        }
        assert_eq!(having("failed").count(), due.len(), "only {due:?} must fail: {context}");
        Ok(having("passed").count())
    }
}
