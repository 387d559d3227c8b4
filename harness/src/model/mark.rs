//! Skip marks: the places in which an author says that some code must not run.

use std::time::Duration;

use super::{Leniency, Rule, Span};

/// The end of a region that is still open.
const OPEN: usize = usize::MAX;

/// One mark, such as `<!-- skip: next -->` or `# xdoctest: +SKIP`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    pub rule: &'static Rule,
    /// The least leniency at which it is obeyed. That is usually its rule's.
    pub leniency: Leniency,
    /// Where it is written.
    pub place: Span,
    pub extent: Extent,
    /// Python code. If there is any, the mark holds only where that is true.
    pub condition: Option<String>,
    /// The language of the code that it is for, if its tool runs only one.
    pub lang: Option<&'static str>,
}

/// The code that a [`Mark`] switches off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Each step that overlaps this part of the document.
    Span(Span),
    NextBlock,
    /// The next prompt, or all of the next block if that has no prompts.
    NextExample,
}

impl Mark {
    pub fn new(rule: &'static Rule, place: Span, extent: Extent) -> Self {
        Self { rule, leniency: rule.leniency, place, extent, condition: None, lang: None }
    }

    /// A mark for all that follows it, until it is [closed](Self::close).
    pub fn region(rule: &'static Rule, place: Span) -> Self {
        Self::new(rule, place.clone(), Extent::Span(place.start..OPEN))
    }

    /// The same mark, obeyed only under inference.
    pub fn inferred(self) -> Self {
        Self { leniency: Leniency::Inferred, ..self }
    }

    pub fn is_open(&self) -> bool {
        matches!(&self.extent, Extent::Span(span) if span.end == OPEN)
    }

    /// Ends it at a byte, if it is an open region.
    pub fn close(&mut self, at: usize) {
        if let Extent::Span(span @ Span { end: OPEN, .. }) = &mut self.extent {
            span.end = at.max(span.start);
        }
    }
}

/// The condition of a [`Mark`], on a step. The step is not run if the code is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Guard {
    pub rule: &'static Rule,
    pub code: String,
}

/// The time limit that a number of seconds stands for, if it is above zero.
pub(crate) fn time_limit(seconds: f64) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds).ok().filter(|limit| !limit.is_zero())
}
