//! Takes one document through each engine: which steps run, in which state and order.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::Ordering;

use super::Run;
use super::session::Session;
use crate::engine::Started;
use crate::model::{
    Answer, Block, Check, Document, Error, Failure, JudgedDocument, Mode, Notice, Outcome, Skip,
    Step, StepIndex, StepVerdict, Verdict, count,
};
use crate::run::judge::{Judge, Ruling};

/// How many earlier set-up errors are repeated beside a failure.
const SET_UP_ERRORS_REPEATED: usize = 3;

/// A [`JudgedDocument`] without its document, which the workers only borrow.
#[derive(Default)]
pub(super) struct Findings {
    results: Vec<StepVerdict>,
    notices: Vec<Notice>,
    calls: BTreeSet<(String, String)>,
    outcomes: BTreeMap<StepIndex, Outcome>,
}

impl Findings {
    pub fn of(self, document: Document) -> JudgedDocument {
        let Self { results, notices, calls, outcomes } = self;
        JudgedDocument { document, results, notices, calls, outcomes }
    }
}

pub(super) fn run<'a>(
    run: &Run<'a>,
    engines: &mut [Started],
    index: usize,
    document: &'a Document,
    selected: &[StepIndex],
) -> Result<Findings, Error> {
    let mut findings =
        Findings { results: Vec::with_capacity(selected.len()), ..Findings::default() };
    for &place in selected {
        let (block, step) = document.step(place);
        let engine = engines.iter().position(|engine| engine.runs(&block.lang));
        let skip = match (&block.mode, engine) {
            (Mode::Skipped(_), _) => Skip::Block,
            (_, None) => Skip::NoEngine,
            _ => continue,
        };
        if step.check.is_example() {
            let (engine, verdict) = (engine.unwrap_or(0), Verdict::Skipped(skip));
            findings.results.push(StepVerdict { place, engine, verdict });
        }
    }
    for (engine, started) in engines.iter_mut().enumerate() {
        let session = Session::new(run.settings, &run.settings.engines[engine], started, document);
        let pass = Pass {
            run,
            index,
            document,
            engine,
            session,
            findings: &mut findings,
            set_up_errors: Vec::new(),
            not_run: Vec::new(),
            failed_at: None,
        };
        pass.over(selected)?;
    }
    findings.results.sort_by_key(|checked| (checked.place, checked.engine));
    Ok(findings)
}

/// One engine's pass over the document.
struct Pass<'run, 'a> {
    run: &'a Run<'run>,
    /// The document's place in the run.
    index: usize,
    document: &'run Document,
    engine: usize,
    session: Session<'a>,
    findings: &'a mut Findings,
    /// The notices of set-up that failed in the present state.
    set_up_errors: Vec<usize>,
    /// The blocks without an expectation that an outside engine was not given in that state.
    not_run: Vec<StepIndex>,
    /// Under `--fail-fast`, the earliest step that has failed.
    failed_at: Option<StepIndex>,
}

impl<'run> Pass<'run, '_> {
    /// Runs the shared blocks and then the isolated ones, which need nothing of their state. Each
    /// state is built as far as the last selected step that runs in it.
    fn over(mut self, selected: &[StepIndex]) -> Result<(), Error> {
        let blocks = &self.document.blocks;
        let shared = |block: usize| blocks[block].mode == Mode::Shared;
        let in_shared: Vec<StepIndex> =
            selected.iter().copied().filter(|place| shared(place.block)).collect();
        self.in_fresh_state((0..blocks.len()).filter(|&block| shared(block)), &in_shared)?;
        for in_block in selected.chunk_by(|a, b| a.block == b.block) {
            match blocks[in_block[0].block].mode {
                Mode::Isolated | Mode::Scoped => {
                    self.in_fresh_state([in_block[0].block], in_block)?
                }
                Mode::Skipped(_) => self.advance(in_block.len()),
                Mode::Shared | Mode::Definitions => {}
            }
        }
        self.announce(None);
        if self.session.set_aside > 0 {
            let message = format!(
                "{} set aside in favour of the engine's own; {} tests the document's",
                count(self.session.set_aside, "definition"),
                self.run.settings.read.caller.setting("literate")
            );
            self.findings.notices.push(Notice::note(message));
        }
        Ok(())
    }

    fn in_fresh_state(
        &mut self,
        blocks: impl IntoIterator<Item = usize>,
        mut selected: &[StepIndex],
    ) -> Result<(), Error> {
        self.session.forget();
        self.set_up_errors.clear();
        self.not_run.clear();
        for index in blocks {
            let block = &self.document.blocks[index];
            let judge = Judge::new(&self.run.settings.read.languages, &block.lang);
            let runs = self.session.runs(&block.lang);
            for number in 0..block.steps.len() {
                let place = StepIndex { block: index, step: number };
                let Some((&next, later)) = selected.split_first() else { return Ok(()) };
                if runs {
                    self.step(place, judge, place == next)?;
                }
                if place == next {
                    selected = later;
                    self.advance(1);
                }
            }
        }
        Ok(())
    }

    /// Runs a step, for a verdict if it is selected and otherwise only for its effect.
    fn step(&mut self, place: StepIndex, judge: Judge<'_>, selected: bool) -> Result<(), Error> {
        let (block, step) = self.document.step(place);
        if self.is_cut_off(place) {
            if selected && step.check.is_example() {
                self.record(place, Verdict::Skipped(Skip::FailFast));
            }
            return Ok(());
        }
        let optional = matches!(step.check, Check::OptionalSetup);
        if optional && self.run.settings.engines[self.engine].outside {
            self.not_run.push(place);
            return Ok(());
        }
        self.announce(Some(&step.id));
        let mut outcome = match &step.check {
            Check::Malformed(_) => Outcome::value(""),
            _ => self.session.eval(&block.lang, step)?,
        };
        if !optional {
            self.keep_calls(block, &mut outcome);
        }
        if selected && !optional {
            if self.run.settings.keep_outcomes {
                self.findings.outcomes.entry(place).or_insert_with(|| outcome.clone());
            }
            self.judge(place, step, judge, outcome);
        } else if matches!(step.check, Check::OptionalSetup | Check::Setup | Check::Silent) {
            self.warn_unless_value(step, &outcome.answer);
        }
        Ok(())
    }

    fn judge(&mut self, place: StepIndex, step: &Step, judge: Judge<'_>, outcome: Outcome) {
        let verdict = match judge.rule(step, &outcome) {
            // Set-up that is listed as failing needs a verdict, or its entry could never go stale.
            Ruling::NoExample if !self.is_known(step) => return,
            Ruling::NoExample | Ruling::Pass => Verdict::Passed(match outcome.answer {
                Answer::Value(value) if step.check.expected() == Some(&value) => None,
                Answer::Value(value) => Some(value),
                answer => Some(answer.shown().into_owned()),
            }),
            Ruling::Fail(fault) => {
                self.warn_of_block_not_run(step, judge, &outcome.answer);
                let earlier = self.set_up_errors.len().saturating_sub(SET_UP_ERRORS_REPEATED);
                let after = self.set_up_errors[earlier..].to_vec();
                self.failed(place, step, Box::new(Failure { fault, outcome, after }))
            }
        };
        self.record(place, verdict);
    }

    fn failed(&mut self, place: StepIndex, step: &Step, failure: Box<Failure>) -> Verdict {
        if self.is_known(step) {
            return Verdict::Known(failure);
        }
        if self.run.settings.fail_fast {
            self.failed_at = Some(place);
            self.run.first_failed.fetch_min(self.index, Ordering::Relaxed);
        }
        Verdict::Failed(failure)
    }

    fn is_known(&self, step: &Step) -> bool {
        self.run.known.holds(&step.id, &self.run.settings.engines[self.engine].name)
    }

    fn is_cut_off(&self, place: StepIndex) -> bool {
        self.failed_at.is_some_and(|failed| failed < place)
            || self.run.first_failed.load(Ordering::Relaxed) < self.index
    }

    fn warn_unless_value(&mut self, step: &Step, answer: &Answer) {
        if !matches!(answer, Answer::Value(_)) {
            self.set_up_errors.push(self.findings.notices.len());
            let message = format!("set-up failed: {}", answer.shown());
            self.findings.notices.push(Notice::warning(message, step.span.clone()));
        }
    }

    /// Points at the first block that was not run and may define the name that a step lacks.
    fn warn_of_block_not_run(&mut self, step: &Step, judge: Judge<'_>, answer: &Answer) {
        let Answer::Error { kind, message } = answer else { return };
        let has = |code: &str, name: &str| judge.tokens(code).any(|token| token == name);
        let words = message.split(|c: char| !c.is_alphanumeric() && c != '_');
        let mut names = words.filter(|word| kind == Answer::UNBOUND && has(&step.code, word));
        let Some(name) = names.next() else { return };
        let mut not_run = self.not_run.iter().map(|place| self.document.step(*place).1);
        let Some(set_up) = not_run.find(|set_up| has(&set_up.code, name)) else { return };
        let message = format!(
            "a block that mentions `{name}` was not run, as it has no expectation\n\
             write `setup` after its language, or pass the code with {}",
            self.run.settings.read.caller.setting("prelude")
        );
        let notices = &mut self.findings.notices;
        if self.set_up_errors.iter().all(|&index| notices[index].message != message) {
            self.set_up_errors.push(notices.len());
            notices.push(Notice::warning(message, set_up.span.clone()));
        }
    }

    fn keep_calls(&mut self, block: &Block, outcome: &mut Outcome) {
        for name in outcome.calls.drain(..) {
            self.findings.calls.insert((block.lang.clone(), name));
        }
    }

    fn record(&mut self, place: StepIndex, verdict: Verdict) {
        self.findings.results.push(StepVerdict { place, engine: self.engine, verdict });
    }

    fn announce(&self, step: Option<&'run str>) {
        if let Ok(mut running) = self.run.running[self.index].lock() {
            *running = step;
        }
    }

    fn advance(&self, steps: usize) {
        self.run.done.fetch_add(steps, Ordering::Relaxed);
    }
}
