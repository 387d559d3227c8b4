//! Takes one document through each engine: which states are built, and how far.

use super::borrow::{Lender, Parsed};
use super::driver::Driver;
use super::plan::{self, Task};
use super::recorder::Recorder;
use super::{Run, Settings};
use crate::compare::Comparer;
use crate::engine::{Feature, Launcher, Started};
use crate::excuse::unrun::NO_ENGINE;
use crate::model::{
    Block, Cause, Check, Document, DocumentResults, Error, Mode, Origin, Skip, StepIndex,
};

/// One worker's engines, each started when it is first needed.
pub(super) type Engines = Vec<Option<Started>>;

/// Gives verdicts on the selected steps of the document at `index`. The workers only borrow the
/// document, so the caller puts it into the results.
pub(super) fn run<'a>(
    run: &Run<'a>,
    engines: &mut Engines,
    index: usize,
    document: &'a Document,
    selected: &[StepIndex],
) -> Result<DocumentResults, Error> {
    let mut recorder = Recorder::new(run, index, document);
    for &at in selected {
        let block = &document.blocks[at.block];
        let engine = run.settings.engines.iter().position(|launcher| launcher.can_run(&block.lang));
        recorder.engine = engine.unwrap_or(0);
        match (&block.mode, engine) {
            (Mode::Skipped(rule, _), _) => recorder.not_run(at, Skip::Block, rule),
            (_, None) => recorder.not_run(at, Skip::NoEngine, &NO_ENGINE),
            _ => {}
        }
    }
    for (engine, slot) in engines.iter_mut().enumerate() {
        let mut done = 0;
        recorder.engine = engine;
        each_plan(run.settings, engine, slot, document, selected, |slot, tasks| {
            let started = started(run.settings, engine, slot)?;
            done += Driver::new(&mut recorder, tasks).run(started, selected)?;
            Ok(())
        })?;
        run.advance(selected.len().saturating_sub(done));
    }
    run.announce(index, None);
    Ok(recorder.finish())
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
