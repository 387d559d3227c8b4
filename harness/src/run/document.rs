//! Takes one document through each engine, one state at a time.

use super::driver::Driver;
use super::recorder::Recorder;
use super::{Run, Settings};
use crate::engine::{Conditions, Feature, Started};
use crate::excuse::unrun::NO_ENGINE;
use crate::model::{Cause, Document, DocumentResults, Error, Mode, Skip, StepIndex};
use crate::plan::{self, Parsed, Planner, Task};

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
        each_plan(run.settings, engine, slot, document, selected, |slot, planner, tasks| {
            let started = started(run.settings, engine, slot)?;
            if run.settings.is_second_run {
                run.settings.engines[engine].begin_rerun(started, Some(Conditions::second()))?;
            }
            let decided = plan::decided_in(document, tasks.iter().map(|it| it.at.block), selected);
            done += Driver::new(&mut recorder, planner, tasks).run(started, &decided)?;
            started.end_rerun();
            Ok(())
        })?;
        slot.iter_mut().for_each(Started::end_document);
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
    mut work: impl FnMut(&mut Option<Started>, &Planner<'_>, &[Task<'_>]) -> Result<(), Error>,
) -> Result<(), Error> {
    let Settings { read, preludes, engines, .. } = settings;
    let launcher = &engines[engine];
    let states = plan::states(document, launcher, selected);
    let Some(first) = states.first().map(|steps| steps[0].block) else { return Ok(()) };
    let mut planner = Planner { document, read, preludes, launcher, parsed: None };
    if read.infer
        && launcher.outside
        && let Some(parser) = started(settings, engine, slot)?.with(Feature::Statements)
    {
        parser.reset_for(document.module_of(first));
        let failed = |reason| Cause::Parser {
            name: launcher.name.clone(),
            document: document.path.clone(),
            reason,
        };
        let parsed = Parsed::new(parser, &planner, &document.blocks[first].lang);
        planner.parsed = Some(parsed.map_err(failed)?);
    }
    states.iter().try_for_each(|steps| work(slot, &planner, &planner.tasks(steps)))
}

/// The engine in a worker's slot, which is started if this is its first use.
fn started<'a>(
    settings: &Settings,
    engine: usize,
    slot: &'a mut Option<Started>,
) -> Result<&'a mut Started, Error> {
    Ok(match slot {
        Some(started) => started,
        None => slot.insert(settings.engines[engine].start()?),
    })
}
