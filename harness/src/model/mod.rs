//! The plain types that the stages hand to one another.

mod document;
mod error;
mod facts;
mod id;
mod listing;
mod log;
mod mark;
mod notice;
mod outcome;
mod outline;
mod rule;
mod span;
mod step;
mod verdict;
mod words;

pub(crate) use document::{Block, Document, Extracted, Heading, Mode, ProseComment, StepIndex};
pub(crate) use error::Cause;
pub use error::{Error, ErrorKind};
pub(crate) use facts::{
    Equal, ErrorClass, Facts, ReportedError, ResultKind, Statement, StatementKind,
};
pub(crate) use id::ExampleId;
pub(crate) use listing::Listing;
pub(crate) use log::{LogEntry, Omission, Purpose, mark_dependencies, reached_from};
pub(crate) use mark::{Extent, Guard, Mark, time_limit};
pub(crate) use notice::Notice;
pub use notice::Severity;
pub use outcome::{Answer, Outcome};
pub(crate) use outline::{
    Attributes, CodeBlock, EVERY_GROUP, Form, HiddenCode, Include, LISTINGS_GROUP, Outline, Prose,
    ProseKind, Role, SavedOutput, ShownOutput, SphinxTest, Tag, group_names,
};
pub(crate) use rule::{Leniency, Rule, Sample, Table, rules};
pub(crate) use span::{Span, line_end, line_start, lines, trim};
pub(crate) use step::{Check, Confidence, Excerpt, Origin, Step};
pub(crate) use verdict::{
    DocumentResults, Failure, Mismatch, ProseVerdict, Skip, SkipReason, StepVerdict, Verdict,
};
pub(crate) use words::{Caller, count, is_among, is_sentence};
