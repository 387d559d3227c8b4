//! `semeq test`: what it reads, what it prints and how it exits.

use std::fs;
use std::io;

use snapbox::str;

use crate::project::Project;

const SOUND: &str = "# Length\n\n```abs\n[1, 2].len() ;= 2\n```\n";
const BROKEN: &str =
    "# Order\n\n```abs\n[2, 1].sort() ;= [1, 2]\n[1, 2].reverse() ;= [2, 3]\n```\n";

#[test]
fn a_sound_document_gets_one_line() {
    let run = Project::new([("a.md", SOUND)]).semeq(&["test", "a.md"]).assert();
    run.success().stdout_eq("ok: 1 passed, 0 failed\n").stderr_eq("");
}

#[test]
fn a_mismatch_is_a_diff_and_status_1() {
    let run = Project::new([("docs/b.md", BROKEN)]).semeq(&["test"]).assert();
    run.code(1).stderr_eq("").stdout_eq(str![[r#"
error: example gives a different value
  --> docs/b.md:5:1
   |
 5 | [1, 2].reverse() ;= [2, 3]
   |                         ^ at [1]: expected 3, got 1
   |
   - [2, 3]
   + [2, 1]
   = help: if the engine is right: semeq update docs/b.md --filter Order::2

FAILED: 1 passed, 1 failed

"#]]);
}

#[test]
fn with_no_path_the_spec_folder_comes_before_the_working_one() {
    let project = Project::new([("spec/a.md", SOUND), ("b.md", BROKEN)]);
    project.semeq(&["test"]).assert().success();
    project.semeq(&["test", "."]).assert().code(1);
}

#[test]
fn a_document_may_come_on_standard_input() {
    let project = Project::new([]);
    let run = project.semeq(&["test", "-", "--lang", "abs"]);
    run.stdin("    1 + 1 ;= 2\n").assert().success().stdout_eq("ok: 1 passed, 0 failed\n");
}

#[test]
fn a_run_that_cannot_be_made_says_why_with_status_2() {
    let project = Project::new([("a.md", SOUND), ("prose.md", "Words.\n"), ("empty/x.rs", "")]);
    let how = "an example is code in a block, followed by `;= VALUE`";
    for (arguments, message) in [
        ("missing.md", "cannot read missing.md: [..]"),
        ("prose.md", &format!("no example was run: there are none in prose.md; {how}")),
        ("empty", "no example was run: there are no documents in empty"),
        (
            "--filter length",
            "no example was run: no name matches the filter `length`; did you mean `Length`?",
        ),
        ("--filter zzz", "no example was run: no name matches the filter `zzz`"),
        ("--shard 2/2", "no example was run: this shard holds none"),
        ("--lang abz", "unknown language `abz`; did you mean `abs`?"),
        ("--engine x=./missing", "the engine `x` did not start: `./missing` was not found[..]"),
        ("--engine builtin --engine builtin", "two engines are named `builtin`"),
        ("--prelude nope()", "the prelude fails as abs, before a.md: [..]nope[..]"),
        ("--baseline known", "there is no baseline known; make it with --write-baseline"),
        ("--watch -", "--watch cannot watch standard input"),
    ] {
        let arguments: Vec<&str> = ["test"].into_iter().chain(arguments.split(' ')).collect();
        let run = project.semeq(&arguments).assert();
        run.code(2).stdout_eq("").stderr_eq(format!("error: {message}\n"));
    }
}

#[test]
fn a_wrong_call_gives_status_2_and_advice() {
    let project = Project::new([("a.md", SOUND)]);
    for (arguments, advice) in [
        (&["a.md"][..], "semeq test a.md"),
        (&["test", "--engine", "pyhton"], "did you mean `python`?"),
        (&["test", "--engine", "python3 a.py"], "write 'mine=python3 a.py'"),
        (&["test", "--shard", "0/2"], "such as 2/4"),
        (&["test", "--timeout", "0"], "seconds above zero"),
    ] {
        let run = project.semeq(arguments).assert().code(2);
        let said = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(said.contains(advice), "{said}");
    }
}

#[test]
fn a_missing_file_does_not_hide_the_verdicts_on_the_others() {
    let run = Project::new([("a.md", SOUND)]).semeq(&["test", "missing.md", "a.md"]).assert();
    run.code(2).stdout_eq("FAILED: 1 passed, 0 failed, 1 error\n");
}

#[test]
fn a_run_that_skips_everything_is_no_pass_and_names_the_engine_to_add() {
    let project = Project::new([("a.md", "```js\n1 //=> 1\n```\n```abs skip\n1 ;= 1\n```\n")]);
    project.semeq(&["test"]).assert().code(2).stdout_eq(str![[r#"
skipped 1 example: its block is marked to be skipped
skipped 1 example: no engine runs `javascript`; add one with --engine node
FAILED: 0 passed, 0 failed, 2 skipped, 1 error

"#]]);
}

#[test]
fn code_that_does_not_parse_or_does_not_end_fails_alone() {
    let document = "```abs\nx = 1\n[x, 2 ;= 2\nwhile true { } ;!\n1 + 1 ;= 2\n```\n";
    let run = Project::new([("a.md", document)]).semeq(&["test", "--timeout", "0.5"]).assert();
    run.code(1).stdout_eq(str![[r#"
error: example does not parse
  --> a.md:[..]
...
error: example was stopped
  --> a.md:4:1
   |
 4 | while true { } ;!
   | ^^^^^^^^^^^^^^ [..]time limit of 0.5 s[..]

FAILED: 1 passed, 2 failed

"#]]);
}

#[test]
fn json_is_all_of_standard_output_and_warnings_go_to_standard_error() {
    let project = Project::new([("b.md", &*format!("```abs\nnope()\n```\n{BROKEN}"))]);
    let run = project.semeq(&["test", "--format", "json"]).assert().code(1);
    let run = run.stderr_eq("warning: set-up failed: [..]\n...\n");
    let report: serde_json::Value = serde_json::from_slice(&run.get_output().stdout).unwrap();
    assert_eq!(report["summary"], serde_json::json!({"passed": 1, "failed": 1, "skipped": 0}));
    assert_eq!(report["examples"][1]["id"], "b::Order::2");
    assert_eq!(report["examples"][1]["line"], 8);
}

#[test]
fn the_help_beside_a_failure_repeats_the_flags_that_matter() {
    let project = Project::new([("my notes.md", "    x ;= 2\n")]);
    let run = project.semeq(&["test", "--lang", "abs", "--prelude", "x = 1", "--jobs", "1"]);
    let help = "semeq update 'my notes.md' --filter top::1 --lang abs --prelude 'x = 1'";
    run.assert().code(1).stdout_eq(format!("...\n[..]{help}\n...\n"));
}

#[test]
fn colour_is_for_a_terminal_or_for_who_asks() {
    let project = Project::new([("b.md", BROKEN)]);
    let is_coloured = |arguments: &[&str], variables: &[(&str, &str)]| {
        let output = project.process(arguments).envs(variables.iter().copied()).output().unwrap();
        output.stdout.contains(&0x1b)
    };
    assert!(!is_coloured(&["test"], &[]));
    assert!(is_coloured(&["test"], &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&["test"], &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(is_coloured(&["test", "--color", "always"], &[("NO_COLOR", "1")]));
    assert!(!is_coloured(&["test", "--color", "always", "--format", "json"], &[]));
}

#[test]
fn a_closed_pipe_is_no_error_and_leaves_the_status_alone() {
    let project = Project::new([("a.md", SOUND), ("b.md", BROKEN)]);
    for (arguments, status) in [
        (&["test", "a.md", "--format", "json"][..], 0),
        (&["test", "b.md"], 1),
        (&["eval", "--lang", "abs", "1"], 0),
        (&["completions", "bash"], 0),
        (&["--help"], 0),
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let output = project.process(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(status), &b""[..]));
    }
}

#[test]
fn a_report_in_a_file_leaves_the_human_one_on_standard_output() {
    let project = Project::new([("a.md", SOUND)]);
    let run = project.semeq(&["test", "--format", "junit", "--output", "reports/junit.xml"]);
    run.assert().success().stdout_eq("ok: 1 passed, 0 failed\n");
    assert!(fs::read_to_string(project.path("reports/junit.xml")).unwrap().starts_with("<?xml"));
}

#[test]
fn no_report_and_no_baseline_is_written_over_a_document() {
    let project = Project::new([("a.md", SOUND)]);
    for flag in ["--output", "--write-baseline"] {
        project.semeq(&["test", flag, "a.md"]).assert().code(2);
        assert_eq!(fs::read_to_string(project.path("a.md")).unwrap(), SOUND);
    }
}

#[test]
fn failing_fast_counts_the_rest_as_skipped() {
    let project = Project::new([("b.md", BROKEN), ("c.md", SOUND)]);
    let run = project.semeq(&["test", "--fail-fast"]);
    let end =
        "skipped 1 example: --fail-fast stopped the run\nFAILED: 1 passed, 1 failed, 1 skipped";
    run.assert().code(1).stdout_eq(format!("...\n{end}\n"));
}

#[test]
fn shards_split_one_document_too() {
    let project = Project::new([("b.md", BROKEN)]);
    project.semeq(&["test", "--shard", "1/2"]).assert().stdout_eq("ok: 1 passed, 0 failed\n");
    project
        .semeq(&["test", "--shard", "2/2"])
        .assert()
        .stdout_eq("...\nFAILED: 0 passed, 1 failed\n");
}

#[test]
fn a_baseline_excuses_a_failure_until_it_is_mended() {
    let project = Project::new([("b.md", BROKEN)]);
    let run = project.semeq(&["test", "--write-baseline", "known.tsv"]).assert();
    run.success().stderr_eq("wrote known.tsv\n");
    let written = fs::read_to_string(project.path("known.tsv")).unwrap();
    assert!(written.ends_with("\nb::Order::2\tbuiltin\tb.md\n"), "{written}");
    let gate = || project.semeq(&["test", "--baseline", "known.tsv"]).assert();
    gate().success().stdout_eq("ok: 1 passed, 0 failed, 1 known\n");
    project.write("b.md", BROKEN.replace("[2, 3]", "[2, 1]"));
    gate().code(1).stdout_eq(str![[r#"
error: stale baseline entry: b::Order::2 is listed as failing on builtin, but passes
help: bring the baseline up to date with --write-baseline
FAILED: 2 passed, 0 failed, 1 stale

"#]]);
}

#[test]
fn github_gets_paths_from_the_root_of_the_repository_and_a_step_summary() {
    let project = Project::new([("docs/b.md", BROKEN), ("summary", "Earlier.\n")]);
    let run = project.semeq(&["test", "--format", "github"]).current_dir(project.path("docs"));
    let run = run.env("GITHUB_WORKSPACE", project.path(""));
    let run = run.env("GITHUB_STEP_SUMMARY", project.path("summary")).assert().code(1);
    run.stdout_eq("::error file=docs/b.md,line=5,endLine=5,title=[..]\n...\n");
    let summary = fs::read_to_string(project.path("summary")).unwrap();
    assert!(summary.starts_with("Earlier.\n### semeq: 1 passed, 1 failed\n"), "{summary}");
}
