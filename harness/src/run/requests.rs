//! Turns a task into the request that an engine is sent.

use super::Settings;
use crate::compare::Comparer;
use crate::engine::Request;
use crate::model::{Check, Document, ErrorClass, Mode, Origin, Step};
use crate::plan::{Action, Task};

/// Under inference, a step goes on after a statement that raises one of these errors.
const TOLERATED: &[ErrorClass] =
    &[ErrorClass::Syntax, ErrorClass::Unbound, ErrorClass::Module, ErrorClass::File];

/// Makes the requests for a document's tasks.
pub(super) struct Requests<'a> {
    pub settings: &'a Settings,
    pub document: &'a Document,
    /// Whether the engine takes a whole [`Context`].
    pub has_facts: bool,
    /// Whether it sends values as trees.
    pub has_trees: bool,
}

impl Requests<'_> {
    /// Calls `send` with the request, which borrows from texts that are made for it.
    pub fn with<T>(&self, task: &Task<'_>, send: impl FnOnce(&Request<'_>) -> T) -> T {
        let Settings { read, timeout, trace, workspaces, .. } = self.settings;
        let (block, step) = self.document.step(task.at);
        let timeout = block.timeout.unwrap_or(*timeout);
        let mut request = Request { timeout, ..Request::new(&block.lang, "") };
        let (whole_block, literals, condition);
        let comparer = || Comparer::in_block(&read.languages, block, read.leniency());
        request.context.path = Some(self.document.source_path());
        request.context.discard = true;
        if task.opens_block && self.has_facts {
            whole_block = block.steps.iter().map(|step| &*step.code).collect::<Vec<_>>().join("\n");
            request.context.block = Some(&whole_block);
            request.context.scope =
                (block.mode == Mode::Scoped).then(|| step.id.parts().nth(1).unwrap_or_default());
            let is_in_module = block.mode == Mode::Scoped && self.document.in_spec_after.is_none();
            request.context.line = is_in_module.then(|| self.document.line(step.span.start));
        }
        // These are the tasks that can come first in a state.
        if (task.opens_block || matches!(task.action, Action::Prelude(_) | Action::Condition(_)))
            && let Some((_, workspace)) = workspaces.iter().find(|(lang, _)| *lang == block.lang)
        {
            request.context.package = workspace.importer(self.document.source_path().as_ref());
            request.context.members = workspace.members();
        }
        request.context.dialect = block.dialect.as_deref();
        match &task.action {
            Action::Open | Action::NotRun => {}
            Action::Prelude(code) => request.code = code,
            Action::Condition(code) | Action::Guard { code, .. } => {
                let (before, after) = comparer().language.profile.truth_test;
                condition = format!("{before}{code}{after}");
                request.code = &condition;
                request.context.discard = false;
            }
            &Action::Borrow { from, statement, name, unless_bound } => {
                request.code = &statement.code;
                request.context.borrowed = true;
                request.context.unless_bound = unless_bound.then_some(name);
                request.context.dialect = self.document.blocks[from.block].dialect.as_deref();
            }
            &Action::Bind(name, code) => {
                (request.context.bind, request.code) = (Some(name), code);
                (request.context.module, request.expected) =
                    (block.module.as_deref(), step.check.expected());
            }
            Action::Step(_) => {
                request.code = task.code(step);
                request.trace = *trace;
                self.describe(step, &mut request);
                request.context.last = task.at.step + 1 == block.steps.len();
                if let (Some(expected), true) = (request.expected, self.has_trees) {
                    comparer().ask_for_tree(expected, &mut request);
                } else if let (Some(expected), true) = (request.expected, self.has_facts) {
                    literals = comparer().literals(expected);
                    request.context.literals = if literals.len() > 1 { &literals } else { &[] };
                }
            }
        }
        send(&request)
    }

    fn describe<'r>(&self, step: &'r Step, request: &mut Request<'r>) {
        request.transcript = matches!(step.check, Check::Transcript(_) | Check::Silent);
        if request.transcript || matches!(step.check, Check::Value(_)) {
            request.expected = step.check.expected();
        }
        request.expected_output = step.output.as_ref().map(|lines| lines.text.as_str());
        let context = &mut request.context;
        context.chained = step.chained;
        context.discard =
            matches!(step.check, Check::Setup | Check::OptionalSetup | Check::Remark(_))
                || step.origin != Origin::Stated && matches!(step.check, Check::AnyValue);
        let may_be_printed = if request.transcript { None } else { request.expected };
        if self.has_facts {
            context.wait_lines =
                request.expected_output.or(may_be_printed).map(|text| text.lines().count());
        }
        let is_strict = self.settings.strict || step.origin == Origin::WholeBlock;
        if self.settings.read.infer && !is_strict && !request.transcript {
            context.tolerate = TOLERATED;
        }
    }
}
