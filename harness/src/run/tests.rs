//! Pins which code an engine is given, in which state, and what becomes of its crashes.

use std::num::NonZero;
use std::sync::{Arc, Barrier};

use crate::testing::{Run, folder_of, syntax};
use crate::{Engine, Language, Launcher, Outcome, Reader, Request, Suite};

const COUNTING: &str =
    "# n\n```tally\n1 ;= 1\n2 ;= 3\n```\n```tally isolate\n7 ;= 7\n```\n```tally\n3 ;= 6\n```\n";

#[test]
fn state_lasts_through_a_document_and_never_crosses_one() {
    let run = Run::new(&[COUNTING, COUNTING], |suite| suite.jobs(NonZero::<usize>::MIN));
    assert_eq!((run.report.summary().passed, run.report.exit_status()), (8, 0));
    assert_eq!(run.log.len(), 8, "nothing is replayed for an isolated block");
}

#[test]
fn one_example_alone_replays_what_precedes_it_and_no_more() {
    let alone = |filter: &str| Run::new(&[COUNTING], |suite| suite.filter(filter));
    for (filter, log) in [("n::2", &["1", "2"][..]), ("n::3", &["7"]), ("n::4", &["1", "2", "3"])] {
        let run = alone(filter);
        assert_eq!(run.statuses(), "passed");
        assert_eq!(run.log, log);
    }
}

#[test]
fn shards_share_out_every_example_once() {
    let ids = |run: Run| {
        assert_eq!(run.report.exit_status(), 0);
        run.report.0.examples().map(|example| example.step.id.clone()).collect::<Vec<_>>()
    };
    let shard =
        |shard: &str| ids(Run::new(&[COUNTING; 2], |suite| suite.shard(shard.parse().unwrap())));
    assert_eq!(
        ["1/3", "2/3", "3/3"].map(shard).concat(),
        ids(Run::new(&[COUNTING; 2], |suite| suite))
    );
}

#[test]
fn a_crash_or_a_panic_fails_one_example_and_the_state_is_rebuilt() {
    let run =
        Run::new(&["```tally\n1 ;= 1\ncrash ;!\n2 ;= 3\npanic ;= ...\n3 ;= 6\n```\n"], |suite| {
            suite
        });
    assert_eq!(run.statuses(), "passed failed passed failed passed");
    let crashes = "example crashes the engine";
    assert_eq!(
        run.reasons(),
        [format!("{crashes}: it died"), format!("{crashes}: the engine panicked: lost count")]
    );
}

#[test]
fn a_panic_in_a_reader_fails_only_what_had_to_be_read() {
    struct Broken;

    impl Reader for Broken {
        fn canonical(&self, _literal: &str) -> Option<String> {
            panic!("cannot read")
        }

        fn parses(&self, _code: &str) -> bool {
            panic!("cannot read")
        }
    }

    let language = Language::new("tally", syntax()).with_reader(Broken);
    let run = Run::new(&["```tally\n1 ;= 1.0\n1 ;= 2\n```\n"], |suite| suite.language(language));
    assert_eq!((run.statuses(), run.reasons().len()), ("failed passed".to_owned(), 1));
}

#[test]
fn an_engine_that_panics_as_it_is_made_did_not_start() {
    let broken = Launcher::new("broken", [], || -> Waiting { panic!("no library") });
    let error = Run::attempt(&[COUNTING], |suite| suite.engine(broken)).err().unwrap().to_string();
    assert_eq!(error, "the engine `broken` did not start: the engine panicked: no library");
}

#[test]
fn an_engine_has_a_roomy_stack() {
    assert_eq!(
        Run::new(&["```tally\nrecurse ;= 100000\n```\n"; 2], |suite| suite).statuses(),
        "passed passed"
    );
}

#[test]
fn the_prelude_starts_every_fresh_state() {
    let document = "```tally\n1 ;= 11\ncrash ;!\n1 ;= 12\n```\n```tally isolate\n5 ;= 15\n```\n";
    let run = Run::new(&[document], |suite| suite.prelude(None, "10").prelude(Some("other"), "90"));
    assert_eq!(run.statuses(), "passed failed passed passed");
}

#[test]
fn a_prelude_that_fails_ends_the_run() {
    let error =
        Run::attempt(&[COUNTING], |suite| suite.prelude(None, "oops")).err().unwrap().to_string();
    assert!(
        error.starts_with("the prelude fails as tally") && error.ends_with("unbound: oops"),
        "{error}"
    );
}

#[test]
fn an_error_in_plain_set_up_is_a_warning_that_related_failures_recall() {
    let run =
        Run::new(&["```tally\nn = oops\n```\n```tally\ngive n ;= 1\n1 ;= 5\n```\n"], |suite| suite);
    assert_eq!(run.statuses(), "failed failed");
    assert!(!run.reasons()[1].contains("earlier"), "it shares no name with the set-up");
    assert!(run.messages().starts_with("warning: set-up failed: unbound: n = oops"));
    assert!(run.reasons()[0].ends_with("earlier, at line 2, set-up failed: unbound: n = oops"));
}

#[test]
fn an_error_in_declared_set_up_or_after_the_last_marker_is_a_failure() {
    let run = Run::new(
        &["```tally setup\noops\n```\n```tally setup\n1\n```\n```tally\n1 ;= 2\noops\n```\n"],
        |suite| suite,
    );
    assert_eq!(run.statuses(), "failed passed failed");
}

#[test]
fn an_outside_engine_runs_only_declared_set_up() {
    let document = "```tally\n100\n```\n```tally setup\n10\n```\n```tally\n1 ;= 11\n```\n";
    let run = Run::new(&[document], |mut suite| {
        suite.0.engines[0].outside = true;
        suite
    });
    assert_eq!(run.log, ["10", "1"]);
}

#[test]
fn literate_definitions_reach_every_state_or_are_counted_as_set_aside() {
    let document = "    a: 10\n\nProse.\n\n    b: 20\n\n> ```tally\n> 1 ;= 31\n> ```\n\n```tally isolate\n2 ;= 32\n```\n";
    let language = Language::new("tally", syntax().literate());
    let run = |literate| {
        Run::new(&[document], |suite| {
            suite.language(language.clone()).lang("tally").literate(literate)
        })
    };
    assert_eq!(run(true).statuses(), "passed passed");
    assert_eq!(run(false).statuses(), "failed failed");
    assert_eq!(run(false).messages().matches("2 definitions set aside").count(), 1);
}

#[test]
fn failing_fast_skips_exactly_what_follows_the_first_failure() {
    let failing = "```tally isolate\n1 ;= 1\n1 ;= 0\n```\n```tally\n1 ;= 1\n1 ;= 0\n```\n";
    let run = Run::new(&[COUNTING, failing, failing], |suite| suite.fail_fast(true));
    assert_eq!(run.report.summary().to_string(), "5 passed, 1 failed, 6 skipped");
    assert!(run.statuses().contains("passed failed skipped"));
}

#[test]
fn a_report_is_the_same_on_any_number_of_threads() {
    let failing = "```tally\n1 ;= 2\n```\n";
    let order = |jobs| {
        let run = Run::new(&[COUNTING, failing, COUNTING, failing, failing], |suite| {
            suite.jobs(NonZero::new(jobs).unwrap())
        });
        run.report
            .0
            .examples()
            .map(|example| (example.step.id.clone(), example.verdict.status()))
            .collect::<Vec<_>>()
    };
    assert_eq!(order(1), order(4));
}

#[test]
fn an_engine_may_know_its_language_by_an_alias() {
    let renamed = Language::new("count", syntax().alias("tally"));
    let run = Run::new(&["```count\n1 ;= 1\n```\n"], |mut suite| {
        suite.0.read.languages = vec![renamed];
        suite
    });
    assert_eq!(run.statuses(), "passed");
}

/// Answers only once someone else has come to the barrier.
struct Waiting(Arc<Barrier>);

impl Engine for Waiting {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        if request.code.trim() == "wait" {
            self.0.wait();
        }
        Outcome::value("1")
    }

    fn reset(&mut self) {}
}

fn waiting(folder: &tempfile::TempDir, barrier: &Arc<Barrier>) -> Suite {
    let (language, barrier) = (Language::new("tally", syntax()), barrier.clone());
    let engine = Launcher::new("waiting", [language], move || Waiting(barrier.clone()));
    Suite::new([folder.path()]).engine(engine)
}

#[test]
fn documents_run_at_the_same_time() {
    let folder = folder_of(&["```tally\nwait ;= 1\n```\n"; 2]);
    let suite = waiting(&folder, &Arc::new(Barrier::new(2))).jobs(NonZero::new(2).unwrap());
    assert_eq!(suite.run().unwrap().summary().passed, 2);
}

#[test]
fn progress_names_the_example_that_is_running() {
    let folder = folder_of(&["```tally\n1 ;= 1\nwait ;= 1\n1 ;= 1\n```\n"]);
    let (barrier, mut seen) = (Arc::new(Barrier::new(2)), None);
    let report = waiting(&folder, &barrier).run_with_progress(|progress| {
        if seen.is_none() && progress.running == ["a::top::2"] && progress.done > 0 {
            seen = Some((progress.done, progress.total));
            barrier.wait();
        }
    });
    assert_eq!((seen, report.unwrap().summary().passed), (Some((1, 3)), 3));
}
