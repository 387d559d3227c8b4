//! Collects the verdicts and notices of one document, from all of its engines and states.

use std::collections::BTreeSet;
use std::sync::atomic::Ordering;

use super::Run;
use crate::excuse::Excuse;
use crate::language::Language;
use crate::model::{
    Check, Document, DocumentResults, Failure, LogEntry, Mismatch, Notice, Origin, Outcome,
    ProseVerdict, Rule, Skip, SkipReason, StepIndex, StepVerdict, Verdict, count,
};

pub(super) struct Recorder<'run, 'a> {
    pub run: &'a Run<'run>,
    /// The document's place in the run.
    pub index: usize,
    pub document: &'run Document,
    /// The engine whose verdicts are being recorded.
    pub engine: usize,
    pub results: DocumentResults,
    /// The statements with which names were bound from the project's own package.
    pub assumed_imports: BTreeSet<String>,
    /// How many literate definitions an engine ignored, because it has the name built in.
    pub set_aside: usize,
    /// Under `--fail-fast`, the earliest step that has failed.
    failed_at: Option<StepIndex>,
}

impl<'run, 'a> Recorder<'run, 'a> {
    pub fn new(run: &'a Run<'run>, index: usize, document: &'run Document) -> Self {
        Self {
            run,
            index,
            document,
            engine: 0,
            results: DocumentResults::default(),
            assumed_imports: BTreeSet::new(),
            set_aside: 0,
            failed_at: None,
        }
    }

    pub fn verdict(&mut self, place: StepIndex, verdict: Verdict, rule: &'static Rule) {
        let engine = self.engine;
        self.results.results.push(StepVerdict { place, engine, verdict, rule, lock: None });
    }

    pub fn prose(&mut self, place: StepIndex, rule: &'static Rule) {
        self.results.prose.push(ProseVerdict { place, engine: self.engine, rule });
    }

    pub fn fail(&mut self, at: StepIndex, failure: Failure, rule: &'static Rule) {
        if self.is_known(at) {
            return self.verdict(at, Verdict::Known(Box::new(failure)), rule);
        }
        if self.run.settings.fail_fast && !self.may_be_locked(at) {
            self.failed_at = Some(self.failed_at.map_or(at, |earlier| earlier.min(at)));
            self.run.first_failed.fetch_min(self.index, Ordering::Relaxed);
        }
        self.verdict(at, Verdict::Failed(Box::new(failure)), rule);
    }

    /// Records a step that a rule excuses. `failure` is what it would have failed with.
    pub fn excused(
        &mut self,
        at: StepIndex,
        rule: &'static Rule,
        excuse: Excuse,
        failure: Failure,
    ) {
        let skipped = |reason: SkipReason| Verdict::Skipped(Skip::Because(Box::new(reason)));
        match excuse {
            Excuse::Unchecked(reason) if self.run.settings.strict => {
                let notes = vec![reason.to_string()];
                return self.fail(
                    at,
                    Failure { mismatch: Mismatch::Unchecked, notes, ..failure },
                    rule,
                );
            }
            Excuse::Unchecked(_) if !self.document.step(at).1.check.is_example() => {
                self.prose(at, rule);
            }
            Excuse::Unchecked(reason) | Excuse::NoResult(reason) => {
                self.verdict(at, skipped(reason), rule);
            }
            Excuse::Pass if self.document.step(at).1.check.is_example() => {
                let shown = failure.outcome.answer.shown().into_owned();
                self.verdict(at, Verdict::Passed(Some(shown)), rule);
            }
            Excuse::Pass | Excuse::Prose => self.prose(at, rule),
        }
        self.results.excused.insert((at, self.engine), failure);
    }

    /// Records a step that is not run. A comment that only its result can make a claim stays prose.
    pub fn not_run(&mut self, at: StepIndex, skip: Skip, rule: &'static Rule) {
        let step = self.document.step(at).1;
        if self.is_counted(at) {
            self.verdict(at, Verdict::Skipped(skip), rule);
        } else if step.origin == Origin::Word || matches!(step.check, Check::Remark(_)) {
            self.prose(at, rule);
        }
    }

    /// Appends the log of one state.
    pub fn log(&mut self, mut entries: Vec<LogEntry>) {
        for entry in &mut entries {
            entry.engine = self.engine;
            entry.dependencies.iter_mut().for_each(|index| *index += self.results.log.len());
        }
        self.results.log.append(&mut entries);
    }

    /// Warns once of a block that was not run and may bind a name. Returns a note for the failure.
    pub fn warn_of_unrun_block(&mut self, name: &str, at: StepIndex) -> String {
        let (span, notices) = (&self.document.step(at).1.span, &mut self.results.notices);
        let title = format!("a block that mentions `{name}` was not run, as it has no expectation");
        if !notices.iter().any(|notice| notice.message.starts_with(&title)) {
            let advice = format!(
                "{} to run the statement that binds it, or write `setup` after the block's language",
                self.run.settings.read.caller.pass("infer")
            );
            notices.push(Notice::warning(format!("{title}\n{advice}"), span.clone()));
        }
        format!("earlier, at line {}, {title}", self.document.line(span.start))
    }

    /// Warns once that the condition of a mark, which covers a step, has raised.
    pub fn warn_of_condition(&mut self, at: StepIndex, outcome: &Outcome) {
        let message = format!(
            "the condition of a skip mark is not understood, so the code under it is skipped\n{}",
            outcome.answer.shown()
        );
        let notices = &mut self.results.notices;
        if !notices.iter().any(|notice| notice.message == message) {
            notices.push(Notice::warning(message, self.document.step(at).1.span.clone()));
        }
    }

    /// Whether a step counts as an example even if it is not run.
    pub fn is_counted(&self, at: StepIndex) -> bool {
        let step = self.document.step(at).1;
        step.check.is_example() && step.origin != Origin::Word
    }

    /// Whether the baseline lists a step as failing.
    pub fn is_known(&self, at: StepIndex) -> bool {
        let engine = &self.run.settings.engines[self.engine].name;
        self.run.known.holds(&self.document.step(at).1.id, engine)
    }

    /// Whether the lock file may have a step as one that does not pass.
    fn may_be_locked(&self, at: StepIndex) -> bool {
        let (block, step) = self.document.step(at);
        let language = Language::named(&self.run.settings.read.languages, &block.lang);
        self.run.lock.is_some_and(|lock| lock.may_know(self.document, step, language))
    }

    /// Whether `--fail-fast` has stopped the run before a step.
    pub fn is_cut_off(&self, at: StepIndex) -> bool {
        self.failed_at.is_some_and(|failed| failed < at)
            || self.run.first_failed.load(Ordering::Relaxed) < self.index
    }

    /// The results, with one verdict for each step and engine.
    pub fn finish(mut self) -> DocumentResults {
        let DocumentResults { results, prose, notices, .. } = &mut self.results;
        // A block that runs in several groups passes only if it does in all of them.
        let holds = |result: &StepVerdict| result.verdict.failure().is_none();
        let key = |result: &StepVerdict| (result.place, result.engine);
        results.sort_by_key(|result| (key(result), holds(result)));
        results.dedup_by_key(|result| key(result));
        prose.sort_by_key(|prose| (prose.place, prose.engine));
        prose.dedup_by_key(|prose| (prose.place, prose.engine));
        prose.retain(|prose| {
            results.binary_search_by_key(&(prose.place, prose.engine), key).is_err()
        });

        if self.set_aside > 0 {
            notices.push(Notice::note(format!(
                "{} set aside in favour of the engine's own; {} tests the document's",
                count(self.set_aside, "definition"),
                self.run.settings.read.caller.setting("literate")
            )));
        }
        if !self.assumed_imports.is_empty() {
            let statements = Vec::from_iter(self.assumed_imports).join("\n");
            notices.push(Notice::note(format!(
                "the examples use names that they do not import, so this was assumed\n{statements}"
            )));
        }
        self.results
    }
}
