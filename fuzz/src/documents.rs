//! The targets for the scanner and the updater, which take any bytes as a document.

use std::collections::HashSet;
use std::sync::LazyLock;
use std::{fs, io};

use semeq_harness::{
    Engine, Format, Language, Launcher, Outcome, Report, Request, SpecFormat, Suite,
};
use serde_json::Value;
use tempfile::NamedTempFile;

use crate::LANGUAGES;

static ALL_LANGUAGES: LazyLock<Vec<Language>> =
    LazyLock::new(|| [&LANGUAGES[..], &[Language::python(), Language::javascript()]].concat());

/// Answers with the code itself. So it takes no time and never varies, and the input chooses each
/// value, error and printed line that a report must show or an update must write.
struct Echo;

impl Engine for Echo {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        let code = request.code.trim().replace("\\n", "\n");
        let (printed, result) = code.rsplit_once('$').unwrap_or(("", &code));
        let mut outcome = match result.split_once('!') {
            Some((kind, message)) => Outcome::error(kind, message),
            None => Outcome::value(result),
        };
        outcome.output = printed.to_owned();
        outcome
    }

    fn reset(&mut self) {}
}

/// Every example has a name of its own and lines within the file, and every format can be written.
pub fn scan(input: &[u8], extension: &str) {
    let (_file, suite) = document(input, extension);
    let report = suite.run().expect("the engine starts");
    let lines = 1 + input.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count() as u64;
    let mut names = HashSet::new();
    for example in examples(&report) {
        let [start, end] = ["line", "end_line"].map(|key| example[key].as_u64().expect("a line"));
        assert!(1 <= start && start <= end && end <= lines, "not in {lines} lines: {example}");
        assert!(names.insert(example["id"].to_string()), "its name is taken: {example}");
    }
    report.write_messages(true, &mut io::sink()).expect("a sink takes anything");
    // One form for each input leaves most of the time to the scanner.
    match [Format::Human, Format::Junit, Format::Github, Format::Html].get(input.len() % 5) {
        Some(&format) => {
            report.write(format, true, &mut io::sink()).expect("a sink takes anything")
        }
        None => drop(suite.extract(SpecFormat::Markdown)),
    }
}

/// An update keeps the examples, breaks none, and leaves nothing for a second update to do.
pub fn update(input: &[u8], extension: &str) {
    let (file, suite) = document(input, extension);
    let update = || {
        let mut update = suite.update().expect("the engine starts");
        update.write_diff(true, &mut io::sink()).expect("a sink takes anything");
        update.save();
        update.write_summary(true, &mut io::sink()).expect("a sink takes anything");
        fs::read(&file).expect("the file remains")
    };
    let run = || examples(&suite.run().expect("the engine starts"));
    let once = update();
    if once == input {
        return;
    }
    let after = run();
    assert_eq!(update().escape_ascii().to_string(), once.escape_ascii().to_string());

    fs::write(&file, input).expect("the file can be written");
    let before = run();
    assert_eq!(before.len(), after.len(), "the examples differ: {before:?} {after:?}");
    for (old, new) in before.iter().zip(&after) {
        let is_same = ["id", "lang", "code"].iter().all(|key| old[key] == new[key]);
        let is_kept = old["status"] == new["status"] && old["expected"] == new["expected"];
        let is_mended = old["status"] == "failed" && new["status"] == "passed";
        assert!(is_same && (is_kept || is_mended), "{old} became {new}");
    }
}

fn document(input: &[u8], extension: &str) -> (NamedTempFile, Suite) {
    let file = NamedTempFile::with_suffix(format!(".{extension}")).expect("a temporary file");
    fs::write(&file, input).expect("the file can be written");
    let engine = Launcher::new("echo", ALL_LANGUAGES.clone(), || Echo);
    // An update changes a file's length, and must leave this choice as it is.
    let suite = Suite::new([file.path()]).infer(input.first().is_some_and(|byte| byte % 2 == 1));
    let suite = suite.engine(engine);
    (file, suite)
}

fn examples(report: &Report) -> Vec<Value> {
    let mut json = Vec::new();
    report.write(Format::Json, false, &mut json).expect("a vector takes anything");
    let mut report: Value = serde_json::from_slice(&json).expect("the report is JSON");
    serde_json::from_value(report["examples"].take()).expect("the report lists examples")
}
