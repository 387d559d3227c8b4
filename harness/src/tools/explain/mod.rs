//! Explains how a line of a document was read, run and tested, or what a rule does.

mod line;
mod rule;

use std::io::{self, Write};

use crate::model::{Error, Rule};
use crate::report::{Medium, StyledText, Tone};
use crate::run::lock::Lock;
use crate::run::{self, Results, Settings};

/// An answer to "why was this not checked?" or "why did this fail?", or the description of a rule.
pub struct Explanation(Subject);

enum Subject {
    /// A run, and for each of its documents the lines that were asked about.
    Lines(Box<Results>, Vec<Vec<usize>>),
    Rule(rule::Phase, &'static Rule),
    AllRules,
}

/// See [`Suite::explain`](crate::Suite::explain).
pub(crate) fn explain(settings: &Settings) -> Result<Explanation, Error> {
    let documents = settings.read.load()?.whole()?;
    let lines = documents.iter().map(|document| line::asked_about(document, settings));
    let lines = lines.collect::<Result<_, _>>()?;
    // All of a document runs, since a line of set-up may serve any example in it.
    let settings = Settings { keep_outcomes: true, lines: Vec::new(), ..settings.clone() };
    let lock = Lock::read(&settings)?;
    let results = run::run_under(lock.as_ref(), &settings, documents.into(), |_, _| true, |_| {})?;
    Ok(Explanation(Subject::Lines(Box::new(results), lines)))
}

impl Explanation {
    /// Describes the rule with an id, such as `literal`, and shows its sample.
    pub fn of_rule(id: &str) -> Result<Self, Error> {
        rule::find(id).map(|(phase, rule)| Self(Subject::Rule(phase, rule)))
    }

    /// Lists every rule.
    pub fn of_all_rules() -> Self {
        Self(Subject::AllRules)
    }

    /// Writes it for a reader.
    pub fn write(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut page = StyledText::new(Medium::terminal(color));
        match &self.0 {
            Subject::Lines(results, lines) => line::write_all(&mut page, results, lines),
            Subject::Rule(phase, rule) => rule::write(&mut page, *phase, rule),
            Subject::AllRules => rule::write_all(&mut page),
        }
        out.write_all(page.text.as_bytes())
    }
}

impl std::fmt::Debug for Explanation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Explanation").finish_non_exhaustive()
    }
}

fn write_rule(page: &mut StyledText, rule: &Rule) {
    page.spaces(2).put(Tone::Strong, rule.id).plain(": ").plain(rule.summary).end_line();
}
