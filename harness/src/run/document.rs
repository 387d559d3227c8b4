//! Takes one document through each engine: which states are built, and how far.

use std::collections::{BTreeMap, BTreeSet};

use super::borrow::{Lender, Parsed};
use super::pass::Pass;
use super::plan::{self, Task};
use super::{Run, Settings};
use crate::compare::Comparer;
use crate::engine::{Feature, Launcher, Started};
use crate::model::{
    Block, Caller, Cause, Check, Document, DocumentResults, Error, Mode, Notice, Origin, Outcome,
    Skip, StepIndex, StepVerdict, Unfinished, Verdict, count,
};

/// A [`DocumentResults`] without its document, which the workers only borrow.
#[derive(Default)]
pub(super) struct Findings {
    pub results: Vec<StepVerdict>,
    pub notices: Vec<Notice>,
    pub calls: BTreeSet<(String, String)>,
    pub outcomes: BTreeMap<StepIndex, Outcome>,
    pub unfinished: BTreeMap<StepIndex, Unfinished>,
    pub lent: BTreeSet<String>,
    /// The statements with which names were bound from the project's own package.
    pub assumed_imports: BTreeSet<String>,
    /// How many literate definitions an engine had no use for.
    pub set_aside: usize,
    /// Under `--fail-fast`, the earliest step that has failed.
    pub failed_at: Option<StepIndex>,
}

impl Findings {
    pub fn of(self, document: Document, caller: Caller) -> DocumentResults {
        let Self {
            results,
            mut notices,
            calls,
            outcomes,
            unfinished,
            lent,
            assumed_imports,
            set_aside,
            ..
        } = self;
        if set_aside > 0 {
            notices.push(Notice::note(format!(
                "{} set aside in favour of the engine's own; {} tests the document's",
                count(set_aside, "definition"),
                caller.setting("literate")
            )));
        }
        if !assumed_imports.is_empty() {
            let statements = Vec::from_iter(assumed_imports).join("\n");
            notices.push(Notice::note(format!("the examples use the project's package without importing it, so this was assumed\n{statements}")));
        }
        DocumentResults { document, results, notices, calls, outcomes, unfinished, lent }
    }
}

/// One worker's engines, each started when it is first needed.
pub(super) type Engines = Vec<Option<Started>>;

/// Gives verdicts on the selected steps of the document at `index`.
pub(super) fn run<'a>(
    run: &Run<'a>,
    engines: &mut Engines,
    index: usize,
    document: &'a Document,
    selected: &[StepIndex],
) -> Result<Findings, Error> {
    let launchers = &run.settings.engines;
    let mut findings =
        Findings { results: Vec::with_capacity(selected.len()), ..Findings::default() };
    for &place in selected {
        let (block, step) = document.step(place);
        let engine = launchers.iter().position(|launcher| launcher.can_run(&block.lang));
        let skip = match (&block.mode, engine) {
            (Mode::Skipped(_), _) => Skip::Block,
            (_, None) => Skip::NoEngine,
            _ => continue,
        };
        if step.check.is_example() && step.origin != Origin::Word {
            let verdict = Verdict::Skipped(skip);
            findings.results.push(StepVerdict { place, engine: engine.unwrap_or(0), verdict });
        }
    }
    for (engine, slot) in engines.iter_mut().enumerate() {
        let mut done = 0;
        each_plan(run.settings, engine, slot, document, selected, |slot, tasks| {
            let started = started(run.settings, engine, slot)?;
            done += Pass::new(run, index, document, engine, selected, &mut findings)
                .over(started, tasks)?;
            Ok(())
        })?;
        run.advance(selected.len().saturating_sub(done));
    }
    run.announce(index, None);
    // A block that runs in several groups passes only if it does in all of them.
    let holds = |result: &StepVerdict| result.verdict.failure().is_none();
    findings.results.sort_by_key(|result| (result.place, result.engine, holds(result)));
    findings.results.dedup_by_key(|result| (result.place, result.engine));
    Ok(findings)
}

/// Calls `work` with the tasks of each state in which an engine has a selected step to run.
pub(super) fn each_plan(
    settings: &Settings,
    engine: usize,
    slot: &mut Option<Started>,
    document: &Document,
    selected: &[StepIndex],
    mut work: impl FnMut(&mut Option<Started>, &[Task<'_>]) -> Result<(), Error>,
) -> Result<(), Error> {
    let launcher = &settings.engines[engine];
    let mut parsed = None;
    for blocks in plan::states(document, launcher) {
        let steps = needed_steps(document, launcher, &blocks, selected);
        let Some(first) = steps.first() else { continue };
        if parsed.is_none()
            && settings.read.infer
            && launcher.outside
            && let Some(parser) = started(settings, engine, slot)?.with(Feature::Statements)
        {
            let lang = &document.blocks[first.block].lang;
            let language = Comparer::new(&settings.read.languages, lang).language;
            parser.reset_for(document.module_of(first.block));
            let failed = |reason| Cause::Parser {
                name: launcher.name.clone(),
                document: document.path.clone(),
                reason,
            };
            parsed = Some(
                Parsed::new(parser, language, document, settings.preludes_in(lang))
                    .map_err(failed)?,
            );
        }
        let lender = parsed.as_ref().map(|parsed| Lender::new(parsed, document));
        work(slot, &plan::tasks(settings, launcher, document, steps.into_iter(), lender))?;
    }
    Ok(())
}

/// The engine in a worker's slot, which is started if this is its first use.
fn started<'a>(
    settings: &Settings,
    engine: usize,
    slot: &'a mut Option<Started>,
) -> Result<&'a mut Started, Error> {
    Ok(match slot {
        Some(started) => started,
        None => slot.insert(settings.engines[engine].start(settings.read.infer)?),
    })
}

/// The steps of a state that the selected ones need: all up to the last of them, or in scopes of
/// their own, just their blocks. One-word claims need their neighbours, so to the end of a block.
fn needed_steps(
    document: &Document,
    launcher: &Launcher,
    blocks: &[usize],
    selected: &[StepIndex],
) -> Vec<StepIndex> {
    let is_wanted = |at: &StepIndex| {
        let is_run =
            !launcher.outside || !matches!(document.step(*at).1.check, Check::OptionalSetup);
        is_run && selected.binary_search(at).is_ok()
    };
    let mut steps = Vec::new();
    let mut needed = 0;
    for &block in blocks {
        let Block { steps: own, mode, .. } = &document.blocks[block];
        let indexes = (0..own.len()).map(|step| StepIndex { block, step });
        if *mode == Mode::Scoped {
            steps.truncate(needed);
        }
        if let Some(last) = indexes.clone().rfind(is_wanted) {
            let has_words = own.iter().any(|step| step.origin == Origin::Word);
            needed = steps.len() + if has_words { own.len() } else { last.step + 1 };
        }
        steps.extend(indexes);
    }
    steps.truncate(needed);
    steps
}
