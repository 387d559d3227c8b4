//! Locks folders of documents in a toy language, edits them, and runs them again.

mod file;
mod narrowing;
mod properties;

use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tempfile::TempDir;

use crate::testing::{Log, folder_of, syntax, tally};
use crate::{Engine, Language, Launcher, Outcome, Report, Request, Suite};

/// A folder with the documents `a.md`, `b.md` and so on, each of one block.
struct Folder(TempDir);

impl Folder {
    fn new(blocks: &[&str]) -> Self {
        let documents: Vec<_> =
            blocks.iter().map(|code| format!("```tally\n{code}\n```\n")).collect();
        Self(folder_of(&Vec::from_iter(documents.iter().map(String::as_str))))
    }

    fn locked(blocks: &[&str]) -> Self {
        let folder = Self::new(blocks);
        assert!(folder.suite().write_lock().unwrap().is_success());
        folder
    }

    /// A suite of a file or of the whole folder, with no engine.
    fn bare(&self, path: &str) -> Suite {
        Suite::new([self.0.path().join(path)]).lock_file(self.0.path().join("semeq.lock"))
    }

    fn suite(&self) -> Suite {
        self.bare("").engine(tally("tally", &Log::default()))
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} does not have {old:?}");
        self.write(name, self.read(name).replace(old, new));
    }

    /// The engine, the state and the text of each entry, sorted.
    fn entries(&self) -> Vec<String> {
        let row = |line: &str| {
            let cells: Vec<_> = line.split('\t').collect();
            [cells[2], cells[4], cells[5]].join(" ")
        };
        let mut rows: Vec<_> = self.read("semeq.lock").lines().skip(1).map(row).collect();
        rows.sort();
        rows
    }
}

/// Each verdict, with the rule of the lock file if one applies.
fn verdicts(report: &Report) -> Vec<String> {
    let verdict = |example: crate::run::Example<'_>| {
        let rule = example.lock.map(|rule| format!(" {}", rule.id)).unwrap_or_default();
        format!("{}{rule}", example.verdict.status())
    };
    report.0.examples().map(verdict).collect()
}

/// An engine that is a function of the code.
struct Function<F>(F);

impl<F: Fn(&str) -> Outcome> Engine for Function<F> {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        self.0(request.code)
    }

    fn reset(&mut self) {}
}

fn engine(name: &str, eval: impl Fn(&str) -> Outcome + Clone + Send + Sync + 'static) -> Launcher {
    Launcher::new(name, [Language::new("tally", syntax())], move || Function(eval.clone()))
}

#[test]
fn an_example_that_passes_only_once_may_pass_or_fail_but_not_in_a_new_way() {
    let folder = Folder::new(&["coin ;= 0"]);
    let tosses = Arc::new(AtomicUsize::new(0));
    let toss =
        move |_: &str| Outcome::value((tosses.fetch_add(1, Ordering::Relaxed) % 2).to_string());
    let suite = folder.bare("").engine(engine("mine", toss));
    assert!(suite.write_lock().unwrap().is_success());
    assert_eq!(folder.entries(), ["mine varies:result coin ;= 0"]);
    assert_eq!(verdicts(&suite.run().unwrap()), ["passed unrecorded"]);
    assert_eq!(verdicts(&suite.run().unwrap()), ["known unchanged"]);

    let always_wrong = folder.bare("").engine(engine("mine", |_| Outcome::value("1")));
    assert!(always_wrong.check_lock().unwrap().is_success());
    let raising = folder.bare("").engine(engine("mine", |_| Outcome::error("Raised", "")));
    assert_eq!(verdicts(&raising.run().unwrap()), ["failed changed-failure"]);
}

#[test]
fn each_engine_has_its_own_entries() {
    let folder = Folder::new(&["x ;= 1"]);
    let on = |first: &'static str, second: &'static str| {
        let suite = folder.bare("").engine(engine("one", move |_| Outcome::value(first)));
        suite.engine(engine("two", move |_| Outcome::value(second)))
    };
    assert!(on("1", "2").write_lock().unwrap().is_success());
    assert_eq!(folder.entries(), ["one pass x ;= 1", "two fail:result x ;= 1"]);
    assert_eq!(verdicts(&on("2", "1").run().unwrap()), ["failed regressed", "passed unrecorded"]);
    folder.edit("a.md", "tally", "tally skip");
    assert_eq!(verdicts(&on("2", "2").run().unwrap()), ["skipped unrecorded"]);
}

#[test]
fn fail_fast_goes_on_past_a_known_failure() {
    let folder = Folder::locked(&["give 1 ;= 2\n1 ;= 1\ngive 3 ;= 3"]);
    folder.edit("a.md", "1 ;= 1", "5\n1 ;= 1");
    let report = folder.suite().fail_fast(true).run().unwrap();
    assert_eq!(verdicts(&report), ["known unchanged", "failed regressed", "skipped"]);
}

#[test]
fn a_check_fails_for_each_change_that_is_not_recorded_and_writes_nothing() {
    let folder = Folder::new(&["give 1 ;= 1\ngive 2 ;= 3"]);
    assert_eq!(folder.suite().check_lock().unwrap().0.unlocked, ["there is no semeq.lock"]);
    assert!(folder.suite().write_lock().unwrap().is_success());
    let written = folder.read("semeq.lock");

    folder.edit("a.md", "```tally\ngive 1 ;=", "# Title\n```tally\ngive   1\n;=");
    assert!(folder.suite().check_lock().unwrap().is_success());
    folder.edit("a.md", ";= 3", ";= 2");
    assert!(folder.suite().run().unwrap().is_success());
    assert_eq!(
        folder.suite().check_lock().unwrap().0.unlocked,
        [
            "semeq.lock is out of date: `give 2 ;= 2` in a.md is new, as pass",
            "semeq.lock is out of date: `give 2 ;= 3` in a.md was fail:result, and is no longer an example",
        ]
    );
    assert_eq!(folder.read("semeq.lock"), written);
}

#[test]
fn writing_names_each_pass_that_it_gives_up() {
    let folder = Folder::locked(&["1 ;= 1\ngive 2 ;= 2\ngive 3 ;= 3"]);
    folder.write("a.md", "```tally\n5 ;= 5\n1 ;= 1\ngive 2 ; = 2\n```\n");
    assert_eq!(
        folder.suite().write_lock().unwrap().0.notes,
        [
            "semeq.lock gives up a pass: `1 ;= 1` in a.md was pass, and is now fail:result",
            "semeq.lock gives up a pass: `give 2 ;= 2` in a.md was pass, and is no longer an example",
        ]
    );
}

#[test]
fn a_run_with_an_error_writes_nothing() {
    let folder = Folder::locked(&["1 ;= 1", "2 ;= 2"]);
    let written = folder.read("semeq.lock");
    folder.write("b.md", b"\0\0\0");
    assert_eq!(folder.suite().write_lock().unwrap().exit_status(), 2);
    assert_eq!(folder.read("semeq.lock"), written);
}

#[test]
fn an_update_records_what_it_rewrites_and_nothing_else() {
    let folder = Folder::locked(&["give 1 ;= 2\ngive 3 ;= 4"]);
    folder.edit("a.md", ";= 4", ";= 4\ngive 5 ;= 5");
    let mut update = folder.suite().filter("top::1").update().unwrap();
    assert!(folder.read("semeq.lock").contains("give 1 ;= 2"));
    update.save();
    assert_eq!(folder.entries(), ["tally fail:result give 3 ;= 4", "tally pass give 1 ;= 1"]);
}

#[test]
fn a_baseline_does_not_excuse_a_regression() {
    let folder = Folder::locked(&["1 ;= 1"]);
    folder.edit("a.md", "1 ;= 1", "2 ;= 3\n1 ;= 1");
    let path = folder.0.path().join("known.tsv");
    folder.suite().run().unwrap().write_baseline(&path).unwrap();
    let report = folder.suite().baseline(crate::Baseline::read(&path).unwrap()).run().unwrap();
    assert_eq!(verdicts(&report), ["known", "failed regressed"]);
}

#[test]
fn a_long_example_is_shortened_and_still_missed() {
    let numbers = "1000, ".repeat(50);
    let folder = Folder::locked(&["1 ;= 1", &format!("give [{numbers}7] ;= [{numbers}7]")]);
    assert!(folder.read("semeq.lock").lines().all(|line| line.len() < 200));
    folder.edit("b.md", ";=", "; =");
    assert_eq!(verdicts(&folder.suite().run().unwrap()), ["passed", "failed lost"]);
}
