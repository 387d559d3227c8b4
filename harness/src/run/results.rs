//! All that a run found, and a view of each verdict with what it refers to.

use super::Summary;
use crate::language::Language;
use crate::model::{
    Block, Caller, DocumentResults, Error, Mode, Rule, Skip, Step, StepIndex, StepVerdict, Verdict,
};

/// What a [`Report`](crate::Report) shows.
pub(crate) struct Results {
    pub engines: Vec<String>,
    /// For each engine, what `semeq update` must be told in order to run it, if it can.
    pub update_flags: Vec<Option<Vec<String>>>,
    pub languages: Vec<Language>,
    pub documents: Vec<DocumentResults>,
    pub errors: Vec<Error>,
    /// A sentence for each entry of the baseline that the run proves wrong.
    pub stale: Vec<String>,
    /// A sentence for each way in which the lock file fails the run, beside its examples.
    pub unlocked: Vec<String>,
    /// The notes about the whole run.
    pub notes: Vec<String>,
    /// Whether reports set the engines side by side.
    pub compares_engines: bool,
    pub caller: Caller,
}

/// One verdict, with all that it refers to.
#[derive(Clone, Copy)]
pub(crate) struct Example<'a> {
    pub report: &'a Results,
    pub tested: &'a DocumentResults,
    pub place: StepIndex,
    pub block: &'a Block,
    pub step: &'a Step,
    pub engine: &'a str,
    pub verdict: &'a Verdict,
    pub rule: &'static Rule,
    /// The rule of the lock file that applies, if there is one.
    pub lock: Option<&'static Rule>,
}

impl Results {
    pub fn summary(&self) -> Summary {
        let results = self.documents.iter().flat_map(|tested| &tested.results);
        Summary::of(results.map(|checked| &checked.verdict))
    }

    /// See [`Report::exit_status`](crate::Report::exit_status).
    pub fn exit_status(&self) -> u8 {
        if self.errors.is_empty() {
            u8::from(self.summary().failed > 0 || self.outdated().next().is_some())
        } else {
            2
        }
    }

    pub fn examples(&self) -> impl Iterator<Item = Example<'_>> {
        self.documents.iter().flat_map(|tested| self.examples_of(tested))
    }

    pub fn examples_of<'a>(
        &'a self,
        tested: &'a DocumentResults,
    ) -> impl Iterator<Item = Example<'a>> {
        tested.results.iter().map(move |checked| self.example(tested, checked))
    }

    pub fn example<'a>(
        &'a self,
        tested: &'a DocumentResults,
        checked: &'a StepVerdict,
    ) -> Example<'a> {
        let &StepVerdict { place, engine, ref verdict, rule, lock } = checked;
        let ((block, step), engine) = (tested.document.step(place), &self.engines[engine]);
        Example { report: self, tested, place, block, step, engine, verdict, rule, lock }
    }

    /// A sentence for each way in which the baseline or the lock file fails the run.
    pub fn outdated(&self) -> impl Iterator<Item = &String> {
        self.stale.iter().chain(&self.unlocked)
    }

    /// A sentence for each thing that fails the run without being an example.
    pub fn problems(&self) -> impl Iterator<Item = String> {
        self.errors.iter().map(ToString::to_string).chain(self.outdated().cloned())
    }
}

impl Example<'_> {
    /// Why the example was not run, if it was not.
    pub fn skip_reason(&self) -> Option<String> {
        let Results { caller, languages, .. } = self.report;
        let lang = &self.block.lang;
        match (self.verdict, &self.block.mode) {
            (Verdict::Skipped(_), Mode::Skipped(_, reason)) => Some(reason.clone()),
            (Verdict::Skipped(Skip::Because(reason)), _) => Some(reason.to_string()),
            (Verdict::Skipped(Skip::FailFast), _) => {
                Some(format!("{} stopped the run", caller.setting("fail-fast")))
            }
            (Verdict::Skipped(_), _) => Some(no_engine(lang, languages, *caller)),
            _ => None,
        }
    }

    /// The lines where the checked expression starts and where its expectation ends.
    pub fn lines(&self) -> (usize, usize) {
        self.tested.document.lines(&self.step.span)
    }
}

/// Why the examples of a language are skipped, and what to do about it.
pub(super) fn no_engine(lang: &str, languages: &[Language], caller: Caller) -> String {
    let mut advice = caller.setting("engine");
    if caller == Caller::CommandLine {
        let language = languages.iter().find(|language| language.name == lang);
        let usual = language.and_then(|language| language.usual_engine.as_deref());
        advice.extend([" ", usual.unwrap_or("'NAME=COMMAND'")]);
    }
    format!("no engine runs `{lang}`; add one with {advice}")
}
