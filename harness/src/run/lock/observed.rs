//! What a run has shown of each example, in the terms of a lock file.

use std::sync::Arc;

use super::entry::{Entry, Key, Kind, NO_ENGINE, State};
use super::identity::{self, Id};
use super::scope::Scope;
use super::text;
use crate::compare::rules::MAY_VARY;
use crate::excuse::rules::VARIES;
use crate::excuse::unrun::{FAIL_FAST, is_authors_mark};
use crate::language::Language;
use crate::model::{Block, Check, Document, DocumentResults, Mode, Rule, Step, StepIndex, Verdict};
use crate::run::Results;
use crate::support::workers;

/// One step on one engine.
pub(super) struct Observed {
    pub key: Key,
    /// An index into the run's documents.
    pub document: usize,
    pub place: StepIndex,
    /// An index into the run's engines, unless none runs the step's language.
    pub engine: Option<usize>,
    /// An index into the document's results, if the step has a verdict.
    pub result: Option<usize>,
    pub now: Now,
    /// How it failed, whether or not a rule has excused that.
    pub failure: Option<Kind>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Now {
    /// The run has left it out.
    Unknown,
    /// It is set-up that works, or its comment is prose.
    NoExample,
    Is(State),
}

/// Every step of the documents that the lock file is about, selected or not, in order.
pub(super) fn observe(results: &Results, scope: &Scope<'_>) -> Vec<Observed> {
    let count = results.documents.len();
    let ids = |index: usize| ids_of(&results.documents[index].document, &results.languages);
    let threads = workers::count(scope.settings.read.jobs, count);
    let all_ids = workers::map(count, threads, || Ok(()), |(), index| Ok(ids(index)), || {});
    let all_ids = all_ids.unwrap_or_else(|_| (0..count).map(ids).collect());

    let no_engine: Arc<str> = NO_ENGINE.into();
    let mut all = Vec::with_capacity(all_ids.iter().map(Vec::len).sum());
    for (index, (tested, ids)) in results.documents.iter().zip(all_ids).enumerate() {
        let Some(document) = scope.name_of(&tested.document) else { continue };
        // The verdicts are in the order of the steps, so each search starts where the last ended.
        let mut first = 0;
        for in_block in ids.chunk_by(|a, b| a.0.block == b.0.block) {
            let block = &tested.document.blocks[in_block[0].0.block];
            let engines = scope.engines_for(&block.lang);
            for &(place, id) in in_block {
                first += tested.results[first..].iter().take_while(|it| it.place < place).count();
                for &engine in &engines {
                    // A block that is not run has one verdict for all engines.
                    let own = engine.filter(|_| !matches!(block.mode, Mode::Skipped(..)));
                    let mut verdicts =
                        tested.results[first..].iter().take_while(|it| it.place == place);
                    let result = verdicts.position(|it| own.is_none_or(|own| own == it.engine));
                    let result = result.map(|offset| first + offset);
                    let (now, failure) = state(tested, place, own, result);
                    let name = engine.map_or(&no_engine, |engine| &scope.engines[engine]).clone();
                    let key = Key { document: document.clone(), id, engine: name, context: None };
                    all.push(Observed {
                        key,
                        document: index,
                        place,
                        engine,
                        result,
                        now,
                        failure,
                    });
                }
            }
        }
    }
    all
}

/// The id of each step that can have a verdict.
fn ids_of(document: &Document, languages: &[Language]) -> Vec<(StepIndex, Id)> {
    let steps = document.steps().filter(|(.., step)| !matches!(step.check, Check::OptionalSetup));
    let id = |(place, block, step): (_, &Block, _)| {
        (place, Id::of(document, step, Language::named(languages, &block.lang)))
    };
    steps.map(id).collect()
}

fn state(
    tested: &DocumentResults,
    place: StepIndex,
    engine: Option<usize>,
    result: Option<usize>,
) -> (Now, Option<Kind>) {
    let excused = || tested.excused.get(&(place, engine?));
    let is_cut_off = |rule: &Rule| *rule == FAIL_FAST;
    let Some(result) = result.map(|index| &tested.results[index]) else {
        let now = match prose_rule(tested, place, engine) {
            Some(rule) if is_authors_mark(rule) => Now::Is(State::Marked),
            Some(rule) if !is_cut_off(rule) => Now::NoExample,
            _ => Now::Unknown,
        };
        return (now, excused().map(Kind::of));
    };
    let state = match &result.verdict {
        // Set-up has this verdict if a baseline lists it.
        Verdict::Passed(_)
            if matches!(tested.document.step(place).1.check, Check::Setup | Check::Silent) =>
        {
            return (Now::NoExample, None);
        }
        Verdict::Passed(_) => return (Now::Is(State::Pass), None),
        Verdict::Failed(failure) | Verdict::Known(failure) => {
            let kind = Kind::of(failure);
            return (Now::Is(State::Fail(kind)), Some(kind));
        }
        Verdict::Skipped(_) if is_cut_off(result.rule) => return (Now::Unknown, None),
        Verdict::Skipped(_) if is_authors_mark(result.rule) || *result.rule == MAY_VARY => {
            State::Marked
        }
        Verdict::Skipped(_) if *result.rule == VARIES => State::varies(excused().map(Kind::of)),
        Verdict::Skipped(_) => State::Skip(result.rule.id.into()),
    };
    (Now::Is(state), excused().map(Kind::of))
}

/// The rule by which a step turned out to be no example, on an engine or else on any.
pub(super) fn prose_rule(
    tested: &DocumentResults,
    place: StepIndex,
    engine: Option<usize>,
) -> Option<&'static Rule> {
    let later = &tested.prose[tested.prose.partition_point(|prose| prose.place < place)..];
    let mut own = later.iter().take_while(|prose| prose.place == place);
    own.find(|prose| engine.is_none_or(|engine| engine == prose.engine)).map(|prose| prose.rule)
}

impl Observed {
    pub fn state(&self) -> Option<&State> {
        if let Now::Is(state) = &self.now { Some(state) } else { None }
    }

    pub fn step<'a>(&self, results: &'a Results) -> &'a Step {
        results.documents[self.document].document.step(self.place).1
    }

    /// Takes in what a second run has made of the same step. It varies unless the two agree.
    pub fn combine(&mut self, second: &Self) {
        let are_skipped =
            [&*self, second].iter().all(|it| matches!(it.state(), Some(State::Skip(_))));
        if self.now != second.now && !are_skipped {
            self.now = Now::Is(State::varies(self.failure.into_iter().chain(second.failure)));
        }
    }

    pub fn context(&self, results: &Results) -> u16 {
        let (block, step) = results.documents[self.document].document.step(self.place);
        identity::context(step, Language::named(&results.languages, &block.lang))
    }

    /// The entry that records it, unless it is no example or was left out.
    pub fn entry(&self, results: &Results) -> Option<Entry> {
        let state = self.state()?.clone();
        let document = &results.documents[self.document].document;
        let (block, step) = document.step(self.place);
        Some(Entry {
            key: Key { context: Some(self.context(results)), ..self.key.clone() },
            state,
            is_inferred: step.id.is_inferred(),
            text: text::of(document, block, step),
        })
    }
}
