//! What the README and the manual show beyond examples for the built-in engine.

use crate::project::Project;

const README: &str = include_str!("../../README.md");
const PROTOCOL: &str = include_str!("../../docs/protocol.md");

/// The content of the first block that a fence opens.
fn block<'a>(page: &'a str, fence: &str) -> &'a str {
    let (_, rest) = page.split_once(fence).expect("the page has such a block");
    rest.split_once("```").expect("the block is closed").0.trim_start()
}

#[test]
fn the_readme_shows_a_real_report() {
    let readme = README.replacen("// [10, 2, 3]", "// [2, 3, 10]", 1);
    let project = Project::new([("README.md", &*readme), ("package.json", "{}")]);
    let run = project.semeq(&["check"]).assert().code(1);
    run.stdout_eq(format!("{}...\n", block(README, "```text")));
}

#[test]
fn the_examples_of_inference_pass() {
    let page = include_str!("../../docs/inference.md");
    let project = Project::new([("README.md", page), ("package.json", "{}")]);
    let statuses = project.statuses(&["check"]);
    assert!(statuses.len() > 1 && statuses.iter().all(|status| status == "passed"), "{statuses:?}");
}

#[test]
fn the_engine_in_the_manual_is_whole() {
    let document = "```calc\n1 + 2 ;= 3\n1 / 0 ;! ZeroDivision\n1 + 2 ;= 4\n```\n";
    let project =
        Project::new([("calc.py", block(PROTOCOL, "```python skip")), ("a.md", document)]);
    let statuses = project.statuses(&["test", "--engine", "calc=python3 calc.py"]);
    assert_eq!(statuses, ["passed", "passed", "failed"]);
}
