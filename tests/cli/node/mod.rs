//! The Node engine, held against Node itself. These tests need `node`.

mod inferred;
mod projects;
mod results;
mod scripts;
mod sources;
mod values;

use crate::project::Project;

/// Runs `a.md` on Node, and gives the first letter of each verdict.
fn verdicts(project: &Project, flags: &[&str]) -> String {
    verdicts_of(project, "a.md", flags)
}

fn verdicts_of(project: &Project, file: &str, flags: &[&str]) -> String {
    let statuses = project.statuses(&[&["test", file, "--engine", "node"], flags].concat());
    statuses.iter().map(|status| &status.as_str().expect("a status")[..1]).collect()
}

/// A document with a block for each piece of code.
fn document(tag: &str, blocks: &[impl AsRef<str>]) -> String {
    blocks.iter().map(|code| format!("```{tag}\n{}\n```\n\n", code.as_ref())).collect()
}

/// Checks rows of code, a result that it has, and one that it has not.
#[track_caller]
fn tells_apart(flags: &[&str], rows: &[(&str, &str, &str)]) {
    let claim = |code, result: &str| format!("{code}\n//=> {}", result.replace('\n', "\n//=> "));
    let blocks: Vec<String> = rows
        .iter()
        .flat_map(|&(code, right, wrong)| [claim(code, right), claim(code, wrong)])
        .collect();
    let project = Project::new([("a.md", &*document("js", &blocks))]);
    let examples = project.examples(&[&["test", "a.md", "--engine", "node"], flags].concat());
    assert_eq!(examples.len(), blocks.len(), "{examples:#?}");
    let due = ["passed", "failed"].into_iter().cycle();
    let misjudged: Vec<String> = due
        .zip(examples.iter().zip(&blocks))
        .filter(|(due, (example, _))| example["status"] != *due)
        .map(|(due, (example, block))| format!("{block}\nhas not {due}: {}", example["reason"]))
        .collect();
    assert!(misjudged.is_empty(), "{}", misjudged.join("\n\n"));
}
