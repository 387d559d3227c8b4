//! A toy language and its engine, on which the harness's own tests run whole documents.

use std::fs;
use std::sync::{Arc, Mutex};

use tempfile::TempDir;

use crate::{
    Answer, Definitions, Engine, Error, Format, Language, Launcher, Outcome, Reader, Report,
    Request, Suite, Syntax,
};

/// All the code that engines were given, in order.
pub(crate) type Log = Arc<Mutex<Vec<String>>>;

/// Keeps a sum. Its code is a number to add, or a word that says what to answer.
pub(crate) struct Tally {
    sum: i64,
    log: Log,
}

impl Engine for Tally {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        let code = request.code.trim();
        self.log.lock().unwrap().push(code.to_owned());
        if let Ok(number) = code.parse::<i64>() {
            self.sum += number;
            return Outcome::value(self.sum.to_string());
        }
        let (word, rest) = code.split_once(' ').unwrap_or((code, ""));
        let text = rest.replace('|', "\n");
        match word {
            "give" => Outcome::value(text),
            "draw" => Outcome { random: true, ..Outcome::value(text) },
            "print" => Outcome { output: text + "\n", ..Outcome::value("null") },
            "raise" => Outcome::error("Raised", text),
            "garble" => Outcome::error(Answer::SYNTAX, "unexpected end"),
            "spin" => Answer::Stopped("timed out after 5s".to_owned()).into(),
            "panic" => panic!("lost count"),
            "crash" => {
                self.sum = -1000;
                Answer::Crashed("it died".to_owned()).into()
            }
            "recurse" => Outcome::value(recurse(100_000).to_string()),
            _ => Outcome::error(Answer::UNBOUND, code),
        }
    }

    fn reset(&mut self) {
        self.sum = 0;
    }

    fn define(&mut self, definitions: &Definitions<'_>) -> usize {
        let lines = definitions.source.lines();
        let numbers = lines.filter_map(|line| line.split_once(": ")?.1.parse::<i64>().ok());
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

struct Json;

impl Reader for Json {
    fn canonical(&self, literal: &str) -> Option<String> {
        let mut value = serde_json::from_str::<serde_json::Value>(literal).ok()?;
        value.sort_all_objects();
        Some(value.to_string())
    }

    fn parses(&self, _code: &str) -> bool {
        true
    }
}

pub(crate) fn syntax() -> Syntax {
    let syntax = Syntax::default().line_comment(";").string("\"", "\"").prompt(">");
    syntax.bracket("[", "]").bracket("{", "}")
}

/// An engine for `tally`, whose values are JSON.
pub(crate) fn tally(name: &str, log: &Log) -> Launcher {
    let (language, log) = (Language::new("tally", syntax()).with_reader(Json), log.clone());
    Launcher::new(name, [language], move || Tally { sum: 0, log: log.clone() })
        .update_flags(Vec::new())
}

/// A folder of documents named `a.md`, `b.md` and so on.
pub(crate) fn folder_of(documents: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in ('a'..).zip(documents) {
        fs::write(folder.path().join(format!("{name}.md")), text).unwrap();
    }
    folder
}

/// A finished run, in which each document's path is its file name.
pub(crate) struct Run {
    pub report: Report,
    pub log: Vec<String>,
}

impl Run {
    /// Runs one block, whose first line is line 2 of `a.md`.
    pub fn block(code: &str) -> Self {
        Self::new(&[&format!("```tally\n{code}\n```\n")], |suite| suite)
    }

    pub fn new(documents: &[&str], configure: impl FnOnce(Suite) -> Suite) -> Self {
        Self::attempt(documents, configure).unwrap()
    }

    pub fn attempt(
        documents: &[&str],
        configure: impl FnOnce(Suite) -> Suite,
    ) -> Result<Self, Error> {
        let (folder, log) = (folder_of(documents), Log::default());
        let mut report =
            configure(Suite::new([folder.path()]).command_line().engine(tally("tally", &log)))
                .run()?;
        for tested in &mut report.0.documents {
            tested.document.path = format!("{}.md", tested.document.name);
        }
        Ok(Self { report, log: log.lock().unwrap().clone() })
    }

    pub fn statuses(&self) -> String {
        self.report
            .0
            .examples()
            .map(|example| example.verdict.status())
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn reasons(&self) -> Vec<String> {
        self.report.0.examples().filter_map(|example| Some(example.explain()?.reason())).collect()
    }

    pub fn written(&self, format: Format) -> String {
        let mut text = Vec::new();
        self.report.write(format, false, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    }

    pub fn messages(&self) -> String {
        let mut messages = Vec::new();
        self.report.write_messages(false, &mut messages).unwrap();
        String::from_utf8(messages).unwrap()
    }
}
