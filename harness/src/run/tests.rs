//! Pins which code an engine is given, in which state, and what becomes of its crashes.

use std::fs;
use std::num::NonZero;
use std::sync::{Arc, Mutex};

use crate::{
    Answer, Definitions, Engine, Error, Language, Launcher, Outcome, Report, Request, Suite, Syntax,
};

/// Keeps a sum. Its code is a number to add, or the name of a way to go wrong.
struct Tally {
    sum: i64,
    log: Arc<Mutex<Vec<String>>>,
}

impl Engine for Tally {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        let code = request.code.trim();
        self.log.lock().unwrap().push(code.to_owned());
        match (code, code.parse::<i64>()) {
            (_, Ok(number)) => self.sum += number,
            ("panic", _) => panic!("lost count"),
            ("crash", _) => {
                self.sum = -1000;
                return Answer::Crashed("it died".to_owned()).into();
            }
            ("recurse", _) => return Outcome::value(recurse(100_000).to_string()),
            _ => return Outcome::error("NotANumber", code),
        }
        Outcome::value(self.sum.to_string())
    }

    fn reset(&mut self) {
        self.sum = 0;
    }

    fn define(&mut self, definitions: &Definitions<'_>) -> usize {
        let numbers =
            definitions.source.split_whitespace().map(|word| word.parse::<i64>().unwrap());
        if definitions.preferred {
            self.sum += numbers.sum::<i64>();
            return 0;
        }
        numbers.count()
    }
}

fn recurse(depth: u32) -> u32 {
    let frame = std::hint::black_box([1; 32]);
    if depth == 0 { 0 } else { recurse(depth - 1) + frame[0] }
}

struct Run {
    report: Report,
    /// All the code that was run, in order.
    log: Vec<String>,
}

impl Run {
    /// Runs documents named `0.md`, `1.md` and so on.
    fn new(documents: &[&str], configure: impl FnOnce(Suite) -> Suite) -> Self {
        Self::attempt(documents, configure).unwrap()
    }

    fn attempt(documents: &[&str], configure: impl FnOnce(Suite) -> Suite) -> Result<Self, Error> {
        let folder = tempfile::tempdir().unwrap();
        for (index, text) in documents.iter().enumerate() {
            fs::write(folder.path().join(format!("{index}.md")), text).unwrap();
        }
        let log = Arc::new(Mutex::new(Vec::new()));
        let (language, shared) =
            (Language::new("tally", Syntax::default().line_comment(";")), log.clone());
        let engine =
            Launcher::new("tally", [language], move || Tally { sum: 0, log: shared.clone() });
        let report = configure(Suite::new([folder.path()]).engine(engine)).run()?;
        Ok(Self { report, log: log.lock().unwrap().clone() })
    }

    fn statuses(&self) -> String {
        self.report.examples().map(|example| example.verdict.status()).collect::<Vec<_>>().join(" ")
    }

    fn reasons(&self) -> Vec<String> {
        self.report.examples().filter_map(|example| Some(example.explain()?.reason())).collect()
    }

    fn messages(&self) -> String {
        let mut messages = Vec::new();
        self.report.write_messages(false, &mut messages).unwrap();
        String::from_utf8(messages).unwrap()
    }
}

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
        run.report.examples().map(|example| example.step.id.clone()).collect::<Vec<_>>()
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
        error.starts_with("the prelude fails as tally") && error.ends_with("NotANumber: oops"),
        "{error}"
    );
}

#[test]
fn an_error_in_plain_set_up_is_a_warning_that_later_failures_recall() {
    let run = Run::new(&["```tally\noops\n```\n```tally\n1 ;= 1\n1 ;= 5\n```\n"], |suite| suite);
    assert_eq!(run.statuses(), "passed failed");
    assert!(run.messages().starts_with("warning: set-up failed: NotANumber: oops"));
    assert!(run.reasons()[0].ends_with("earlier, at line 2, set-up failed: NotANumber: oops"));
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
        suite.engines[0].outside = true;
        suite
    });
    assert_eq!(run.log, ["10", "1"]);
}

#[test]
fn literate_definitions_reach_every_state_or_are_counted_as_set_aside() {
    let document = "    10\n\nProse.\n\n    20\n\n> ```tally\n> 1 ;= 31\n> ```\n\n```tally isolate\n2 ;= 32\n```\n";
    let language = Language::new("tally", Syntax::default().line_comment(";").literate());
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
            .examples()
            .map(|example| (example.step.id.clone(), example.verdict.status()))
            .collect::<Vec<_>>()
    };
    assert_eq!(order(1), order(4));
}
