//! What the README and the manual show beyond examples for the built-in engine.

use crate::project::Project;

const README: &str = include_str!("../../README.md");
const ENGINES: &str = include_str!("../../docs/engines.md");

/// The content of the first block that a fence opens.
fn block<'a>(page: &'a str, fence: &str) -> &'a str {
    let (_, rest) = page.split_once(fence).expect("the page has such a block");
    rest.split_once("```").expect("the block is closed").0.trim_start()
}

#[test]
fn the_readme_shows_a_real_report() {
    let project = Project::new([("README.md", &*README.replacen("[3, 4]", "[3, 5]", 1))]);
    let run = project.semeq(&["test", "README.md"]).assert().code(1);
    run.stdout_eq(format!("{}...\n", block(README, "```text")));
}

#[test]
fn the_python_and_javascript_examples_pass() {
    let project = Project::new([("engines.md", ENGINES)]);
    let run = project.semeq(&["test", "--engine", "python", "--engine", "node"]).assert();
    run.success().stdout_eq("...\nok: 8 passed, 0 failed\n");
}

#[test]
fn the_engine_in_the_manual_is_whole() {
    let document = "```calc\n1 + 2 ;= 3\n1 / 0 ;! ZeroDivision\n1 + 2 ;= 4\n```\n";
    let project = Project::new([("calc.py", block(ENGINES, "```python skip")), ("a.md", document)]);
    let statuses = project.statuses(&["test", "--engine", "calc=python3 calc.py"]);
    assert_eq!(statuses, ["passed", "passed", "failed"]);
}
