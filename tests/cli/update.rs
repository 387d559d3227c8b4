//! `semeq update`: what the user sees, and what becomes of the file.

use std::fs;

use snapbox::str;

use crate::project::Project;

const BEFORE: &str = "# Sums\n\n```abs\n[1, 2].sum() # 4\t# why\n[3].sum() ;=\n1 # 1\n```\n";
const AFTER: &str = "# Sums\n\n```abs\n[1, 2].sum() # 3\t# why\n[3].sum() ;= 3\n1 # 1\n```\n";

fn guide(project: &Project) -> String {
    fs::read_to_string(project.path("guide.md")).expect("the guide is there")
}

#[test]
fn wrong_and_empty_values_are_written_once() {
    let project = Project::new([("guide.md", BEFORE)]);
    project.semeq(&["update"]).assert().success().stdout_eq("").stderr_eq(str![[r#"
updated guide.md: 2 examples
ok: 2 updated, 1 already passing

"#]]);
    project.semeq(&["update"]).assert().success().stderr_eq("ok: 0 updated, 3 already passing\n");
    assert_eq!(guide(&project), AFTER);
}

#[test]
fn a_dry_run_prints_the_diff_of_the_filtered_examples_and_writes_nothing() {
    let project = Project::new([("guide.md", BEFORE)]);
    let assert =
        project.semeq(&["update", "guide.md", "--dry-run", "--filter", "Sums::1"]).assert();
    assert.success().stderr_eq("would update guide.md: 1 example\nok: 1 to update\n").stdout_eq(
        "--- guide.md\n+++ guide.md\n@@ -3,3 +3,3 @@\n ```abs\n\
         -[1, 2].sum() # 4\t# why\n+[1, 2].sum() # 3\t# why\n [3].sum() ;=\n",
    );
    assert_eq!(guide(&project), BEFORE);
}

#[test]
fn a_refusal_is_explained_and_fails_the_run() {
    let project = Project::new([("guide.md", "```abs\nnothing ;= 1\n1 ;=\n```\n")]);
    project.semeq(&["update", "guide.md"]).assert().code(1).stderr_eq(str![[r#"
error: example uses an unknown name
  --> guide.md:2:1
   |
 2 | nothing ;= 1
   | ^^^^^^^ [..]
   |
   = note: not updated: a syntax error or an unknown name is never recorded

updated guide.md: 1 example
FAILED: 1 updated, 1 left failing

"#]]);
    assert_eq!(guide(&project), "```abs\nnothing ;= 1\n1 ;= 1\n```\n");
}

#[test]
fn standard_input_and_an_extracted_spec_are_not_updated() {
    let project = Project::new([("guide.md", BEFORE)]);
    let piped = project.semeq(&["update", "-"]).stdin(BEFORE).assert();
    piped.code(2).stderr_eq("error: cannot write -: only a file can be updated\n...");
    project.semeq(&["extract", "guide.md", "--to", "spec.json"]).assert().success();
    let extracted = project.semeq(&["update", "spec.json"]).assert();
    extracted
        .code(2)
        .stderr_eq("error: cannot write spec.json: it is an extracted spec; [..]\n...");
}
