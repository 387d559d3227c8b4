//! Makes one step of a notebook's cell, whose claim is the output that it has saved.

use crate::classify::{BlockSteps, rules};
use crate::model::{Check, CodeBlock, Excerpt, SavedOutput, Step};

/// The dialect of a cell. Unlike a prompt, it shows only the value of its last statement.
pub(super) const DIALECT: &str = "jupyter";

pub(super) fn steps(block: &CodeBlock<'_>, saved: &SavedOutput) -> BlockSteps {
    let (code, source) = (block.listing.text().trim_end(), block.listing.span());
    let step = |check: Check| {
        // Jupyter saves the outputs above the source.
        let shown = check.written().map_or(&source, |Excerpt { span, .. }| span);
        let span = source.start.min(shown.start)..source.end.max(shown.end);
        Step { rule: Some(&rules::SAVED_OUTPUT), ..Step::new(code.to_owned(), span, check) }
    };
    let mut found = BlockSteps { is_prompted: true, ..BlockSteps::default() };
    found.steps.push(step(match saved {
        SavedOutput::Text(shown) => Check::Transcript(shown.clone()),
        SavedOutput::Error(error) => Check::Error(error.clone()),
        SavedOutput::Unknown { may_raise: true } => Check::OptionalSetup,
        SavedOutput::Nothing | SavedOutput::Unknown { .. } | SavedOutput::Rich(_) => Check::Setup,
    }));
    if let SavedOutput::Rich(span) = saved {
        found.steps.push(Step { span: span.clone(), ..step(Check::AnyValue) });
        found.skips.push((1, &rules::RICH_OUTPUT, "it shows an image or other rich output"));
    }
    found
}
