//! The reports for CI services, within what those services take.

use std::fs;

use crate::project::Project;

const BROKEN: &str = "```abs\n1 ;= 2\n```\n";

/// The report of a run in `docs/`, in a checkout that is one folder below the workspace.
fn report_in_checkout(format: &str) -> String {
    let project = Project::new([("repo/.git/HEAD", ""), ("repo/docs/lists.abs.md", BROKEN)]);
    let mut process = project.process(&["test", "--format", format]);
    process.current_dir(project.path("repo/docs")).env("GITHUB_WORKSPACE", project.path(""));
    String::from_utf8(process.output().expect("a run").stdout).expect("UTF-8")
}

#[test]
fn an_annotation_has_the_path_in_the_repository() {
    let report = report_in_checkout("github");
    assert!(report.starts_with("::error file=docs/lists.abs.md,line=2,"), "{report}");
}

#[test]
fn a_junit_case_has_that_path_a_time_and_its_document_as_its_class() {
    let report = report_in_checkout("junit");
    let attributes = r#"classname="docs.lists_abs" file="docs/lists.abs.md" line="2" time="0""#;
    assert!(report.contains(attributes), "{report}");
}

#[test]
fn the_runs_of_one_step_share_the_limit_of_its_summary() {
    let project = Project::new([("a.md", &*BROKEN.repeat(3000))]);
    for _ in 0..3 {
        let run = project.semeq(&["test", "a.md", "--format", "github"]);
        run.env("GITHUB_STEP_SUMMARY", project.path("summary")).assert().code(1);
    }
    let summary = fs::read_to_string(project.path("summary")).unwrap();
    assert!(summary.len() <= 1 << 20);
    assert_eq!(summary.matches("### semeq: 0 passed, 3000 failed").count(), 3);
}
