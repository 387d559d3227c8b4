//! Pins what a baseline excuses, and when it is stale.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::Baseline;
use crate::testing::{Log, folder_of, tally};
use crate::{Report, Suite};

const TWO_FAIL: &str = "```tally\ngive 1 ;= 2\ngive 1 ;= 1\ngive 1 ;= 3\n```\n";

/// Documents whose failures are all in a baseline.
struct Gate(TempDir);

impl Gate {
    fn new(documents: &[&str]) -> Self {
        let gate = Self(folder_of(documents));
        gate.suite("").run().unwrap().write_baseline(&gate.path("known")).unwrap();
        gate
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn suite(&self, path: &str) -> Suite {
        Suite::new([self.path(path)]).engine(tally("tally", &Log::default()))
    }

    fn check(&self, suite: Suite) -> Report {
        suite.baseline(Baseline::read(&self.path("known")).unwrap()).run().unwrap()
    }

    fn entries(&self) -> Vec<String> {
        let text = fs::read_to_string(self.path("known")).unwrap();
        text.lines().skip(1).map(|line| line.split('\t').next().unwrap().to_owned()).collect()
    }
}

fn verdict(report: &Report) -> (u8, String, Vec<&str>) {
    let stale = report.0.stale.iter().map(|stale| stale.rsplit(", but ").next().unwrap()).collect();
    (report.exit_status(), report.summary().to_string(), stale)
}

#[test]
fn only_a_new_failure_fails() {
    let gate = Gate::new(&[TWO_FAIL]);
    assert_eq!(gate.entries(), ["a::top::1", "a::top::3"]);
    assert_eq!(
        verdict(&gate.check(gate.suite(""))),
        (0, "1 passed, 0 failed, 2 known".into(), vec![])
    );
    fs::write(gate.path("a.md"), TWO_FAIL.replace(";= 1", ";= 9")).unwrap();
    assert_eq!(
        verdict(&gate.check(gate.suite(""))),
        (1, "0 passed, 1 failed, 2 known".into(), vec![])
    );
}

#[test]
fn an_entry_is_stale_once_its_example_passes_is_skipped_or_is_gone() {
    let gate = Gate::new(&[TWO_FAIL; 3]);
    fs::write(gate.path("a.md"), "```tally\n1 ;= 1\n```\n").unwrap();
    fs::write(gate.path("b.md"), TWO_FAIL.replace("tally", "tally skip")).unwrap();
    fs::remove_file(gate.path("c.md")).unwrap();
    let mut report = gate.check(gate.suite(""));
    let (status, _, stale) = verdict(&report);
    let (gone, skipped) = ("does not exist", "is skipped");
    assert_eq!((status, stale), (1, vec!["passes", gone, skipped, skipped, gone, gone]));
    report.write_baseline(&gate.path("known")).unwrap();
    assert_eq!((report.exit_status(), gate.entries().len()), (0, 0));
}

#[test]
fn a_partial_run_leaves_the_other_entries_alone() {
    let gate = Gate::new(&[TWO_FAIL; 2]);
    let other_engine = Suite::new([gate.path("")]).engine(tally("other", &Log::default()));
    for suite in [
        gate.suite("b.md"),
        gate.suite("").filter("a::top::1"),
        gate.suite("").shard("2/3".parse().unwrap()),
        other_engine.filter("top::2"),
    ] {
        let mut report = gate.check(suite);
        assert_eq!(report.exit_status(), 0);
        report.write_baseline(&gate.path("known")).unwrap();
        assert_eq!(gate.entries().len(), 4);
    }
}

#[test]
fn an_entry_follows_its_file_whatever_name_the_run_gives_it() {
    let gate = Gate::new(&["```tally\n1 ;= 1\n```\n"]);
    fs::create_dir(gate.path("deep")).unwrap();
    fs::write(gate.path("deep/b.md"), TWO_FAIL).unwrap();
    gate.suite("").run().unwrap().write_baseline(&gate.path("known")).unwrap();
    assert_eq!(gate.entries(), ["deep/b::top::1", "deep/b::top::3"]);
    let report = gate.check(gate.suite("deep/b.md"));
    assert_eq!(verdict(&report), (0, "1 passed, 0 failed, 2 known".into(), vec![]));
}

#[test]
fn set_up_that_is_mended_makes_its_entry_stale() {
    let gate = Gate::new(&["```tally setup\noops\n```\n```tally\n0 ;= 0\n```\n"]);
    fs::write(gate.path("a.md"), "```tally setup\n0\n```\n```tally\n0 ;= 0\n```\n").unwrap();
    assert_eq!(verdict(&gate.check(gate.suite(""))).2, ["passes"]);
}

#[test]
fn a_stale_entry_names_what_a_repeated_heading_renamed_it_to() {
    let once = format!("# take\n## Errors\n{TWO_FAIL}");
    let gate = Gate::new(&[&once]);
    fs::write(gate.path("a.md"), format!("{once}# drop\n## Errors\n")).unwrap();
    let mut report = gate.check(gate.suite(""));
    assert!(verdict(&report).2[1].contains("it may have become a::take/Errors::3,"));
    report.write_baseline(&gate.path("known")).unwrap();
    fs::write(gate.path("a.md"), once).unwrap();
    assert!(verdict(&gate.check(gate.suite(""))).2[0].contains("become a::Errors::1,"));
}

fn parse(bytes: impl Into<Vec<u8>>) -> Result<String, String> {
    let baseline = Baseline::parse(Path::new("known"), bytes.into());
    baseline.map(|baseline| baseline.to_string()).map_err(|error| error.to_string())
}

#[test]
fn a_baseline_is_read_as_editors_and_spreadsheets_save_it() {
    let plain = "# semeq baseline 1: example, engine and document of each known failure\n\
                 é::top::1\te\té.md\n";
    let quoted = |line: &str| format!("\"{}\"\n", line.replace('\t', "\"\t\""));
    let saved: [Vec<u8>; _] = [
        plain.replace('\n', "\r").into(),
        format!("\u{feff}\r\n{}", plain.replace('\n', "\r\n\r\n# Why\r\n")).into(),
        plain.lines().map(quoted).collect::<String>().into(),
        plain.replace('\n', "\t\t\n\t\t\n").into(),
        plain.replace('\t', " \t ").into(),
        format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        plain.chars().map(|c| c as u8).collect(),
    ];
    for bytes in saved {
        assert_eq!(parse(bytes.clone()).as_deref(), Ok(plain), "{}", bytes.escape_ascii());
    }
    let annotated = plain.replace(".md", ".md\tsee the tracker");
    assert_eq!(parse(&*annotated), Ok(annotated));
}

#[test]
fn what_is_no_baseline_is_refused_with_its_line_and_cause() {
    for (text, problem) in [
        ("# My notes\n", "known:1: not a baseline"),
        ("# semeq baseline 1:\u{2028}a::top::1\te\ta.md", "known:1: an entry is on the header's"),
        ("# semeq baseline 1:\na::top::1,e,a.md\n", "known:2: expected an example, an engine"),
        ("# semeq baseline 1:\na::top::1\t\ta.md\n", "known:2: expected an example, an engine"),
        ("# semeq baseline 1:\ne\ta::top::1\ta.md\n", "known:2: expected an example's name"),
        ("PK\x03\x04\0\0", "cannot read known: it is a binary file"),
    ] {
        assert!(parse(text).unwrap_err().starts_with(problem), "{text}");
    }
}
