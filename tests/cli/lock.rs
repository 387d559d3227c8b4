//! `semeq lock`, and what the other commands make of its file. `tests/cases/lock-file` has the edits.

use std::fs;

use snapbox::{assert_data_eq, str};

use crate::project::Project;

const SUMS: &str = "# Sums\n\n```arc\n(+ 1 1) ;= 2\n(+ 1 2) ;= 4\n```\n";
const MORE: &str = "```arc\n(+ 2 2) ;= 4\n```\n";

fn locked<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Project {
    let project = Project::new(files);
    project.semeq(&["lock"]).assert().success();
    project
}

fn lock_of(project: &Project) -> String {
    fs::read_to_string(project.path("semeq.lock")).expect("a lock file")
}

#[test]
fn a_locked_project_is_green_unless_the_lock_is_ignored() {
    let project = Project::new([("README.md", SUMS)]);
    let run = project.semeq(&["lock"]).assert().success();
    run.stdout_eq("ok: 1 passed, 0 failed, 1 known\n").stderr_eq("...\nwrote semeq.lock\n");
    for command in ["check", "test"] {
        project.semeq(&[command]).assert().success();
        project.semeq(&[command, "--no-lock"]).assert().code(1);
    }
    project.semeq(&["lock", "--check"]).assert().success();
    let run = project.semeq(&["lock", "--fail-fast"]).assert().code(2);
    run.stderr_eq("error: `semeq lock` cannot be used with --fail-fast\n");
}

#[test]
fn a_new_example_gets_a_note_and_fails_only_the_check_of_the_lock() {
    let project = locked([("README.md", SUMS)]);
    project.write("more.md", MORE);
    let run = project.semeq(&["test"]).assert().success();
    run.stderr_eq("note: `semeq lock` would record 1 change in semeq.lock\n");
    project.semeq(&["lock", "--check"]).assert().code(1).stdout_eq(str![[r#"
error: semeq.lock is out of date: `(+ 2 2) ;= 4` in more.md is new, as pass
help: if that is meant, record it with `semeq lock`
FAILED: 2 passed, 0 failed, 1 known, 1 stale

"#]]);
}

#[test]
fn an_example_that_is_no_longer_read_fails_in_every_format() {
    let project = locked([("README.md", SUMS), ("docs/more.md", MORE)]);
    project.write(".gitignore", "docs\n");
    project.semeq(&["check"]).assert().code(1).stdout_eq(str![[r#"
error: example is no longer checked
  --> docs/more.md:2:1
   |
 2 | (+ 2 2) ;= 4
   | ^^^^^^^^^^^^
   |
   = note: it passed when semeq.lock was written; its text is in a file that is not read

help: if that is meant, record it with `semeq lock`
FAILED: 1 passed, 1 failed, 1 known

"#]]);
    for (format, mention) in [
        ("json", r#""line":2,"end_line":2,"status":"failed","rule":"lost""#),
        ("junit", r#"<failure message="example is no longer checked"#),
        ("github", "::error file=docs/more.md,line=2,"),
        ("html", "</code>: example is no longer checked"),
    ] {
        let run = project.semeq(&["check", "--format", format]).assert().code(1);
        let report = String::from_utf8_lossy(&run.get_output().stdout);
        assert!(report.contains(mention), "{report}");
    }
    project.semeq(&["check", "README.md"]).assert().success();
}

#[test]
fn an_excuse_is_overruled_and_named() {
    let page = "```js\ntotal([1, 2]) // 3\n```\n";
    let library = "exports.total = (xs) => xs[0] + xs[1];";
    let project =
        locked([("README.md", page), ("index.js", library), ("package.json", r#"{"name": "a"}"#)]);
    project.write("index.js", "exports.sum = () => 3;");
    let example = &project.examples(&["check"])[0];
    assert_eq!(
        [&example["status"], &example["rule"], &example["lock"]],
        ["failed", "regressed", "regressed"]
    );
    assert_data_eq!(
        example["reason"].as_str().unwrap(),
        "[..]total is not defined; it passed when semeq.lock was written; it would now be skipped: [..]"
    );
}

#[test]
fn a_run_without_inference_leaves_out_the_inferred_claims() {
    let page = "```js\n1 + 1 // 2\n2 + 2 //=> 4\n```\n";
    let project = locked([("README.md", page), ("package.json", "{}")]);
    let run = project.semeq(&["test", "--engine", "node"]).assert().success();
    run.stderr_eq("...\nnote: this run leaves out 1 passing example of semeq.lock, [..]\n");
}

#[test]
fn in_a_subfolder_the_projects_lock_is_obeyed_and_written() {
    let project = locked([("README.md", MORE), ("docs/sums.md", SUMS)]);
    let in_docs = |command| project.semeq(&[command]).current_dir(project.path("docs"));
    in_docs("check").assert().success().stdout_eq("ok: 1 passed, 0 failed, 1 known\n");
    project.write("docs/sums.md", SUMS.replace(";= 2", "; = 2"));
    in_docs("check").assert().code(1);
    in_docs("lock").assert().success();
    assert!(lock_of(&project).contains("README.md") && !project.path("docs/semeq.lock").exists());
    project.semeq(&["lock", "--check"]).assert().success();
}

#[test]
fn update_keeps_the_lock_in_step() {
    let project = locked([("README.md", SUMS)]);
    let before = lock_of(&project);
    project.semeq(&["update", "--dry-run"]).assert().success();
    assert_eq!(lock_of(&project), before);
    project.semeq(&["update", "README.md:5"]).assert().success();
    assert!(lock_of(&project).contains("pass\t(+ 1 2) ;= 3\n"));
    project.semeq(&["lock", "--check"]).assert().success();
}

#[test]
fn a_report_is_never_written_over_the_lock() {
    let project = locked([("README.md", SUMS)]);
    project.semeq(&["test", "--output", "semeq.lock"]).assert().code(2);
    project.semeq(&["test"]).assert().success();
}
