//! One line of a spec: a step, with all that its block and its document say of it.

use std::ops::Not;
use std::path::MAIN_SEPARATOR;

use serde::{Deserialize, Serialize};

use crate::classify::marks::rules::UNCLEAR_MARK;
use crate::classify::{marks, rules};
use crate::model::{
    Block, Check, Document, ExampleId, Excerpt, Guard, Mode, Origin, Role, Span, Step, time_limit,
};

/// The fields that follow `expected` are those of version 2, but for the two of version 3.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Entry {
    pub id: ExampleId,
    lang: String,
    /// The number, within its document, of the fresh state in which the step runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    isolate: Option<usize>,
    /// Why the step is not run.
    #[serde(skip_serializing_if = "Option::is_none")]
    skip: Option<String>,
    code: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<String>,
    pub check: Kind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected: Option<String>,
    #[serde(default, skip_serializing_if = "is_stated")]
    origin: Origin,
    #[serde(default, skip_serializing_if = "Not::not")]
    chained: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    scoped: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    dialect: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    options: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    skip_if: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    groups: Vec<String>,
    /// Only a role that moves the block within its groups.
    #[serde(skip_serializing_if = "Option::is_none")]
    role: Option<Role>,
    /// Since version 3, the block's time limit in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub timeout: Option<f64>,
    /// Since version 3, the conditions of the marks that cover the step.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    skip_when: Vec<Condition>,
    /// Since version 3, the module that the document is about at this step.
    #[serde(skip_serializing_if = "Option::is_none")]
    module: Option<String>,
    /// Whether the step is the first of a block.
    #[serde(default, skip_serializing_if = "Not::not")]
    first: bool,
    /// On the first step of a document, its path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
}

/// A [`Guard`]. Its reason stands for its rule, whose id may change.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Condition {
    code: String,
    reason: String,
}

impl From<&Guard> for Condition {
    fn from(Guard { rule, code }: &Guard) -> Self {
        Self { code: code.clone(), reason: marks::reason(rule).unwrap_or_default().to_owned() }
    }
}

impl From<&Condition> for Guard {
    fn from(Condition { code, reason }: &Condition) -> Self {
        Self { rule: marks::with_reason(reason).unwrap_or(&UNCLEAR_MARK), code: code.clone() }
    }
}

fn is_stated(origin: &Origin) -> bool {
    *origin == Origin::Stated
}

/// A [`Check`] without its text, or a literate document's source.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    Value,
    Approximate,
    AnyValue,
    Error,
    Blank,
    Transcript,
    Remark,
    Silent,
    Setup,
    OptionalSetup,
    Definitions,
    Malformed,
}

impl Kind {
    pub fn has_text(self) -> bool {
        !matches!(
            self,
            Self::AnyValue
                | Self::Blank
                | Self::Silent
                | Self::Setup
                | Self::OptionalSetup
                | Self::Definitions
        )
    }
}

impl Entry {
    pub fn all_of(document: &Document) -> Vec<Self> {
        let mut entries = Vec::new();
        let mut isolated = 0;
        for block in &document.blocks {
            isolated += usize::from(block.mode == Mode::Isolated);
            for (index, step) in block.steps.iter().enumerate() {
                entries.push(Self { first: index == 0, ..Self::new(block, step, isolated) });
            }
        }
        if let Some(first) = entries.first_mut() {
            first.path = Some(document.source_path().replace(MAIN_SEPARATOR, "/"));
        }
        entries
    }

    fn new(block: &Block, step: &Step, isolated: usize) -> Self {
        let (check, expected) = match &step.check {
            _ if block.mode == Mode::Definitions => (Kind::Definitions, None),
            Check::Value(written) => (Kind::Value, Some(&written.text)),
            Check::Approximate(written) => (Kind::Approximate, Some(&written.text)),
            Check::Error(written) => (Kind::Error, Some(&written.text)),
            Check::Transcript(written) => (Kind::Transcript, Some(&written.text)),
            Check::Remark(written) => (Kind::Remark, Some(&written.text)),
            Check::Malformed(reason) => (Kind::Malformed, Some(reason)),
            Check::AnyValue => (Kind::AnyValue, None),
            Check::Blank(_) => (Kind::Blank, None),
            Check::Silent => (Kind::Silent, None),
            Check::Setup => (Kind::Setup, None),
            Check::OptionalSetup => (Kind::OptionalSetup, None),
        };
        Self {
            id: step.id.clone(),
            lang: block.lang.clone(),
            isolate: (block.mode == Mode::Isolated).then_some(isolated),
            skip: if let Mode::Skipped(_, reason) = &block.mode {
                Some(reason.clone())
            } else {
                None
            },
            code: step.code.clone(),
            output: step.output.as_ref().map(|lines| lines.text.clone()),
            check,
            expected: expected.cloned(),
            origin: step.origin,
            chained: step.chained,
            scoped: block.mode == Mode::Scoped,
            dialect: block.dialect.clone(),
            options: block.options.clone(),
            skip_if: block.skip_if.clone(),
            groups: block.groups.clone(),
            role: Some(block.role).filter(|role| matches!(role, Role::Setup | Role::Cleanup)),
            timeout: block.timeout.map(|limit| limit.as_secs_f64()),
            skip_when: step.guards.iter().map(Condition::from).collect(),
            module: block.module.clone(),
            first: false,
            path: None,
        }
    }

    pub fn fits_version_2(&self) -> bool {
        self.timeout.is_none() && self.skip_when.is_empty() && self.module.is_none()
    }

    pub fn fits_version_1(&self) -> bool {
        self.fits_version_2()
            && is_stated(&self.origin)
            && !(self.chained || self.scoped)
            && self.options.is_empty()
            && self.groups.is_empty()
            && self.role.is_none()
            && (&self.dialect, &self.skip_if) == (&None, &None)
    }

    /// Drops what version 1 does not say: where blocks start, and where documents are.
    pub fn forget_places(&mut self) {
        (self.first, self.path) = (false, None);
    }

    /// The block that this entry is the first of.
    pub fn block(&self, steps: Vec<Step>, span: Span) -> Block {
        Block {
            lang: self.lang.clone(),
            mode: self.mode(),
            steps,
            span,
            dialect: self.dialect.clone(),
            options: self.options.clone(),
            skip_if: self.skip_if.clone(),
            groups: self.groups.clone(),
            timeout: self.timeout.and_then(time_limit),
            role: self.role.unwrap_or_default(),
            module: self.module.clone(),
            margin: None,
            is_set_up: false,
            numbered_apart: false,
        }
    }

    fn mode(&self) -> Mode {
        match (&self.skip, self.isolate) {
            (Some(reason), _) => {
                let rule = marks::with_reason(reason).unwrap_or(&rules::SKIPPED_IN_SPEC);
                Mode::Skipped(rule, reason.clone())
            }
            _ if self.check == Kind::Definitions => Mode::Definitions,
            _ if self.scoped => Mode::Scoped,
            (_, Some(_)) => Mode::Isolated,
            (_, None) => Mode::Shared,
        }
    }

    pub fn shares_block_with(&self, next: &Self) -> bool {
        !next.first
            && self.check != Kind::Definitions
            && self.timeout == next.timeout
            && (&self.lang, self.isolate, self.mode()) == (&next.lang, next.isolate, next.mode())
    }

    /// The step that stands at `span` in `text`.
    pub fn step(&self, span: Span, text: &str) -> Step {
        // Text that JSON had to escape is not in the file as it is, and has no place to point at.
        let written = |words: &String| {
            let start =
                text[span.clone()].rfind(&format!("\"{words}\"")).map(|at| span.start + at + 1);
            Excerpt {
                text: words.clone(),
                span: start.map_or(span.end..span.end, |at| at..at + words.len()),
            }
        };
        let expected = self.expected.clone().unwrap_or_default();
        let check = match self.check {
            Kind::Value => Check::Value(written(&expected)),
            Kind::Approximate => Check::Approximate(written(&expected)),
            Kind::Error => Check::Error(written(&expected)),
            Kind::Transcript => Check::Transcript(written(&expected)),
            Kind::Remark => Check::Remark(written(&expected)),
            Kind::Blank => Check::Blank(written(&expected)),
            Kind::Malformed => Check::Malformed(expected),
            Kind::AnyValue => Check::AnyValue,
            Kind::Silent => Check::Silent,
            Kind::Setup => Check::Setup,
            Kind::OptionalSetup | Kind::Definitions => Check::OptionalSetup,
        };
        let output = self.output.as_ref().map(written).map(Box::new);
        Step {
            id: self.id.clone(),
            output,
            origin: self.origin,
            chained: self.chained,
            guards: self.skip_when.iter().map(Guard::from).collect(),
            ..Step::new(self.code.clone(), span, check)
        }
    }
}
