//! `SEMEQ=lock` and `SEMEQ=update`, which have a test target write files in place of testing.

use std::io::Write;
use std::process::ExitCode;

use super::command_line::CommandLine;
use crate::model::{Cause, Check, Document, Error, ErrorKind, Step};
use crate::report::{Format, Report};
use crate::run::Settings;
use crate::run::lock::{self, Recording};
use crate::tools::update::update;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Lock,
    Update,
}

impl Action {
    /// The action that a value of `SEMEQ` asks for. One that is not even near to an action's name,
    /// such as the path of the command, is meant for something else.
    pub fn named(value: &str, is_under_nextest: bool) -> Result<Option<Self>, Error> {
        let actions = [("lock", Self::Lock), ("update", Self::Update)];
        let is_near = |name| strsim::osa_distance(&value.to_lowercase(), name) <= 1;
        let problem = match actions.into_iter().find(|(name, _)| is_near(name)) {
            None => return Ok(None),
            Some((name, _)) if name != value => format!("did you mean `{name}`?"),
            Some(_) if is_under_nextest => {
                "cargo-nextest runs tests side by side, so none may write a file; use `cargo test`"
                    .to_owned()
            }
            Some((_, action)) => return Ok(Some(action)),
        };
        Err(Cause::Action { value: value.to_owned(), problem }.into())
    }

    pub fn run(
        self,
        mut settings: Settings,
        call: &CommandLine,
        stderr: &mut dyn Write,
    ) -> Result<ExitCode, Error> {
        settings.lock.is_partial = call.is_filtered();
        let wanted = |document: &Document, step: &Step| {
            let is_test = !matches!(step.check, Check::OptionalSetup);
            settings.wants(document, step)
                && (!call.is_filtered() || is_test && call.selects(&step.id, false))
        };
        // A filter may well be meant for another test target of the same `cargo test`.
        let is_for_others = |errors: &[Error]| {
            call.is_filtered() && matches!(errors, [only] if only.kind() == ErrorKind::NoExamples)
        };
        let color = call.wants_color();
        let status = match self {
            Self::Lock => {
                let results =
                    lock::record(&settings, settings.load()?, wanted, |_| {}, Recording::Write)?;
                let report = Report(results);
                if is_for_others(report.errors()) {
                    return Ok(ExitCode::SUCCESS);
                }
                report.write_messages(color, stderr).ok();
                report.write(Format::Human, color, stderr).ok();
                report.exit_status()
            }
            Self::Update => {
                let mut update = update(&settings, wanted)?;
                if is_for_others(update.errors()) {
                    return Ok(ExitCode::SUCCESS);
                }
                update.save();
                update.write_summary(color, stderr).ok();
                update.exit_status()
            }
        };
        Ok(status.into())
    }
}
