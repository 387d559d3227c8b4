//! Pins what `cargo test` and cargo-nextest are told, for the arguments that they pass.

use std::fs;
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use snapbox::{assert_data_eq, str};

use super::{Action, CommandLine, Watchdog, test_as};
use crate::testing::{Log, Tally, folder_of, syntax, tally};
use crate::{Language, Launcher, Progress, Shipped, Suite};

const SUMS: &str = "\
# Two words
```tally
1 ;= 1
2 ;= 3
3 ;= 7
```
```tally skip
1 ;= 0
```
```lisp
1 ;=> 1
```
";
const PASSING: &str = "```tally setup\n1\n```\n```tally\n4 ;= 5\n```\n";

struct TestRun {
    passed: bool,
    output: String,
    errors: String,
    log: Vec<String>,
}

fn test_run(documents: &[&str], arguments: &str) -> TestRun {
    run_in(folder_of(documents).path(), arguments, None)
}

fn run_in(folder: &Path, arguments: &str, action: Option<Action>) -> TestRun {
    let (file, log) = (folder.join("output"), Log::default());
    fs::write(&file, "").unwrap();
    let words = ["tests", "--color", "never", "--logfile", file.to_str().unwrap()];
    let call =
        CommandLine::new(words.into_iter().chain(arguments.split_whitespace()).map(str::to_owned));
    let mut errors = Vec::new();
    let suite = Suite::new([folder]).engine(tally("tally", &log));
    let suite = suite.lock_file(folder.join("semeq.lock"));
    let status = test_as(suite.0, &call, action, &mut errors).unwrap();
    let (output, log) = (fs::read_to_string(file).unwrap(), log.lock().unwrap().clone());
    TestRun {
        passed: status == ExitCode::SUCCESS,
        output,
        errors: String::from_utf8(errors).unwrap(),
        log,
    }
}

#[test]
fn each_example_is_a_test_and_a_failure_shows_its_diff() {
    let TestRun { passed, output, .. } = test_run(&[SUMS], "");
    assert!(!passed);
    assert_data_eq!(
        output,
        str![[r#"

running 5 tests
test a::Two-words::1 ... ok
test a::Two-words::2 ... ok
test a::Two-words::3 ... FAILED
test a::Two-words::4 ... ignored[..]its block is marked to be skipped[..]
test a::Two-words::5 ... ignored[..]no engine runs `lisp`[..]

failures:

---- a::Two-words::3 ----
error: example gives a different value
  --> [..]a.md:5:1
   |
 5 | 3 ;= 7
   |      ^ expected 7, got 6
...
test result: FAILED. 2 passed; 1 failed; 2 ignored; 0 measured; 0 filtered out; finished in [..]


"#]]
    );
}

#[test]
fn the_list_holds_only_names_and_runs_nothing() {
    let TestRun { output, log, .. } = test_run(&[SUMS, PASSING], "--list --format terse");
    assert!(log.is_empty());
    assert_data_eq!(
        output,
        str![[r#"
a::Two-words::1: test
a::Two-words::2: test
a::Two-words::3: test
a::Two-words::4: test
a::Two-words::5: test
b::top::setup-1: test
b::top::1: test

"#]]
    );
}

#[test]
fn what_will_not_run_is_listed_as_ignored() {
    let output = test_run(&[SUMS], "--list --format terse --ignored").output;
    assert_eq!(output, "a::Two-words::4: test\na::Two-words::5: test\n");
}

#[test]
fn one_exact_test_reads_its_own_document_and_replays_what_precedes_it() {
    let binary = "\0".repeat(64);
    let TestRun { passed, output, log, .. } =
        test_run(&[SUMS, &binary], "--exact a::Two-words::2 --nocapture");
    assert!(passed && output.contains("1 passed; 0 failed; 0 ignored; 0 measured; 4 filtered out"));
    assert_eq!(log, ["1", "2"]);
}

#[test]
fn several_filters_and_the_flags_of_libtest_are_taken() {
    let arguments = "words::1 --no-capture b:: --test-threads 2 --skip setup";
    let TestRun { passed, output, .. } = test_run(&[SUMS, PASSING], arguments);
    assert!(passed && output.contains("2 passed; 0 failed"), "{output}");
    assert!(output.contains("5 filtered out"), "{output}");
}

#[test]
fn a_filter_for_another_test_target_is_no_failure() {
    assert!(test_run(&[SUMS], "elsewhere").passed);
    assert!(test_run(&[PASSING], "--ignored").passed);
}

#[test]
fn a_run_with_nothing_to_run_or_an_unreadable_document_fails() {
    assert!(test_run(&[PASSING], "").passed);
    let TestRun { passed, errors, .. } = test_run(&["```tally skip\n1 ;= 1\n```\n"], "");
    assert_eq!((passed, &*errors), (false, "error: no example was run: every one was skipped\n"));
    for arguments in ["", "--list"] {
        let TestRun { passed, errors, .. } = test_run(&[PASSING, &"\0".repeat(64)], arguments);
        assert!(!passed && errors.starts_with("error: cannot read"), "{errors}");
    }
}

#[test]
fn an_example_that_hangs_is_named_once() {
    let (mut watchdog, mut errors) = (Watchdog::new(Duration::ZERO), Vec::new());
    for _ in 0..2 {
        watchdog.look(&Progress { done: 0, total: 1, running: vec!["a::top::1"] }, &mut errors);
    }
    assert_data_eq!(errors, "test a::top::1 has run for 0 seconds; [..]\n");
}

#[test]
fn asking_for_the_ignored_tests_runs_the_blocks_marked_skip() {
    for arguments in ["--ignored", "--include-ignored ::4", "--exact a::Two-words::4 --ignored"] {
        let TestRun { passed, output, .. } = test_run(&[SUMS], arguments);
        assert!(!passed && output.contains("expected 0, got 7"), "{output}");
    }
}

#[test]
fn an_ignored_test_runs_no_other_skipped_block_and_changes_no_other_verdict() {
    let document = "```tally skip\n100\n```\n```tally skip\n1 ;= 1\n```\n```tally\n2 ;= 2\n```\n";
    let TestRun { passed, output, log, .. } = test_run(&[document], "--include-ignored");
    assert!(passed && output.contains("2 passed; 0 failed; 0 ignored"), "{output}");
    assert_eq!(log, ["2", "1"]);
}

#[test]
fn an_ignored_test_that_cannot_be_run_never_passes() {
    let TestRun { passed, output, .. } = test_run(&[SUMS], "--exact a::Two-words::5 --ignored");
    assert!(!passed && output.contains("it cannot be run: no engine runs `lisp`"), "{output}");
    let output = test_run(&[SUMS], "--ignored ::5").output;
    assert!(output.contains("0 passed; 0 failed; 1 ignored"), "{output}");
}

#[test]
fn the_list_ends_with_a_count_unless_it_is_terse() {
    let list = |arguments| test_run(&[PASSING], arguments).output;
    assert_eq!(list("--list ::1"), "a::top::1: test\n\n1 test, 0 benchmarks\n");
    assert_eq!(list("--list elsewhere"), "0 tests, 0 benchmarks\n");
    assert_eq!(list("--list -q --format terse ::1"), "a::top::1: test\n");
}

#[test]
fn listing_starts_no_engine_in_this_process() {
    let folder = folder_of(&[PASSING]);
    let start = || -> Tally { panic!("it would print into the list") };
    let engine = Launcher::new("loud", [Language::new("tally", syntax())], start);
    let list = folder.path().join("list");
    let words = ["tests", "--list", "--logfile", list.to_str().unwrap()].map(str::to_owned);
    let settings = Suite::new([folder.path()]).engine(engine).0;
    test_as(settings, &CommandLine::new(words.into_iter()), None, &mut Vec::new()).unwrap();
    assert!(fs::read_to_string(list).unwrap().ends_with("2 tests, 0 benchmarks\n"));
}

#[test]
fn an_inferred_claim_in_any_format_is_a_test() {
    let folder = folder_of(&[]);
    let (page, log) = (folder.path().join("a.rst"), folder.path().join("log"));
    fs::write(&page, ".. code:: python\n\n   1 + 1  # 2\n   absent  # 1\n   2 + 2  # 5\n").unwrap();
    let words =
        ["tests", "--color", "never", "--logfile", log.to_str().unwrap()].map(str::to_owned);
    let suite = Suite::new([page]).engine(Shipped::named("python").unwrap().launcher()).infer(true);
    test_as(suite.0, &CommandLine::new(words.into_iter()), None, &mut Vec::new()).unwrap();
    assert_data_eq!(
        fs::read_to_string(log).unwrap(),
        "...\ntest a::top::claim-1 ... ok\ntest a::top::claim-2 ... ignored[..]placeholder[..]\n\
         test a::top::claim-3 ... FAILED\n..."
    );
}

#[test]
fn a_lock_file_is_written_on_request_and_then_obeyed() {
    let folder = folder_of(&[SUMS, PASSING]);
    let run = |arguments, action| run_in(folder.path(), arguments, action);
    assert!(run("--list", Some(Action::Lock)).passed && run("other", Some(Action::Lock)).passed);
    assert!(!folder.path().join("semeq.lock").exists());
    assert!(run("b::", Some(Action::Lock)).passed);
    assert!(!run("", None).passed);

    assert!(run("", Some(Action::Lock)).passed);
    let TestRun { passed, output, .. } = run("", None);
    assert!(passed && output.contains("known failure"), "{output}");
    assert!(run("--exact a::Two-words::3", None).passed);

    assert!(run("", Some(Action::Update)).passed);
    assert!(fs::read_to_string(folder.path().join("a.md")).unwrap().contains("3 ;= 6"));
    let lock = fs::read_to_string(folder.path().join("semeq.lock")).unwrap();
    assert!(lock.contains("pass\t3 ;= 6") && !lock.contains("fail:"), "{lock}");
}

#[test]
fn the_lock_file_is_a_test_that_fails_for_what_no_other_test_runs() {
    for (edit, failure) in [
        (PASSING.replace(";=", "; ="), "no longer checked"),
        (PASSING.replace("tally\n4", "lisp\n4").replace(";=", ";=>"), "no longer checked"),
        (format!("{PASSING}```lisp\n7 ;=> 7\n```\n"), "does not have it"),
    ] {
        let folder = folder_of(&[SUMS, PASSING]);
        assert!(run_in(folder.path(), "", Some(Action::Lock)).passed);
        assert!(
            run_in(folder.path(), "--list --format terse", None)
                .output
                .ends_with("semeq.lock: test\n")
        );
        fs::write(folder.path().join("b.md"), edit).unwrap();
        let TestRun { passed, output, log, .. } = run_in(folder.path(), "--exact semeq.lock", None);
        assert!(!passed && output.contains(failure) && log.is_empty(), "{output}");
        assert!(run_in(folder.path(), "--exact a::Two-words::1", None).passed);
        assert!(!run_in(folder.path(), "", None).passed);
    }
}

#[test]
fn an_action_is_refused_if_it_is_misspelt_or_under_nextest() {
    assert_eq!(Action::named("lock", false).unwrap(), Some(Action::Lock));
    assert_eq!(Action::named("target/release/semeq", true).unwrap(), None);
    let refusal = |value, nextest| Action::named(value, nextest).unwrap_err().to_string();
    assert_eq!(refusal("udpate", false), "cannot obey SEMEQ=udpate: did you mean `update`?");
    assert!(refusal("update", true).ends_with("use `cargo test`"));
}
