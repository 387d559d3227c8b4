//! `semeq update`: what the user sees, and what becomes of the file.

mod rewrites;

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

#[cfg(unix)]
#[test]
fn each_offered_command_updates_its_own_example_when_pasted() {
    let section = |heading: &str| format!("{heading}\n```abs\nn ;= 0\n```\n");
    let headings = ["# Errors", "# take", "## Errors", "# -x", "# at:take", "# a $b `*` & !c"];
    let path = "-it's here/more/a.md";
    let project = Project::new([(path, &*headings.map(section).concat())]);
    let flags = ["test", "--prelude", "n = '7'.len()", "--timeout", "9", "--", "-it's here"];
    let report = String::from_utf8(project.process(&flags).output().unwrap().stdout).unwrap();
    let commands: Vec<_> = report.lines().filter_map(|line| line.split_once(": semeq ")).collect();
    assert_eq!(commands.len(), headings.len());
    for (done, (_, command)) in (1..).zip(commands) {
        let pasted = snapbox::cmd::Command::new("sh").current_dir(project.path(""));
        let script = format!("\"$0\" {command}");
        pasted.args(["-c", &script, env!("CARGO_BIN_EXE_semeq")]).assert().success();
        let text = fs::read_to_string(project.path(path)).unwrap();
        assert_eq!(text.matches(";= 1").count(), done, "{command}");
    }
}

#[test]
fn an_edit_that_alone_would_change_the_encoding_is_refused() {
    let document = b"# Caf\xc3\xa9\n\n\xa3\xa3\xa3\xa3\n\n```python\n'\\xc3\\xa9'  # => 'a'\n\
        '\\xa3' * 9 + str(__import__('os').getpid())  # => 'b'\n```\n";
    let project = Project::new([]);
    project.write("a.md", document);
    project.semeq(&["update", "a.md", "--engine", "python"]).assert().code(1);
    assert_eq!(fs::read(project.path("a.md")).unwrap(), document);
}
