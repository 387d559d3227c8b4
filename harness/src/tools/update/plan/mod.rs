//! Decides what a failing example should expect instead, or why it must be left alone.

mod command;
mod error;
mod marker;
mod transcript;

use super::elision;
use super::layout::{Edit, Layout};
use super::refusal::Refusal;
use crate::classify::doctest::TRACEBACK;
use crate::compare::Comparer;
use crate::language::Language;
use crate::model::{
    Answer, Check, ErrorClass, Excerpt, Facts, Failure, Leniency, Mismatch, Origin, Outcome, Step,
    is_sentence,
};
use crate::read::formats::{DocumentFormat, FormatKind, rewrite_outputs};
use crate::run::Example;
use crate::value::Parser;

/// The wildcards that an expectation may hold, such as `...`.
const WILDCARDS: [&str; 2] = ["...", "[..]"];

/// The edits that should make an example pass, in the order of the document.
pub(super) fn edits(
    example: Example<'_>,
    failure: &Failure,
    leniency: Leniency,
) -> Result<Vec<Edit>, Refusal> {
    let Example { report, tested, block, step, .. } = example;
    let Failure { mismatch, outcome, .. } = failure;
    let comparer = Comparer::in_block(&report.languages, block, leniency);
    let language = comparer.language;
    let layout = Layout { document: &tested.document, block, language };
    let plan = Plan { comparer, language, layout, step, outcome, facts: outcome.facts.as_deref() };
    plan.check_that_it_ran(*mismatch)?;
    if DocumentFormat::of(tested.document.path.as_ref()).kind == FormatKind::Notebook {
        return Ok(vec![plan.cell()?]);
    }
    let mut edits = Vec::new();
    if let Some(lines) =
        step.output.as_ref().filter(|lines| !comparer.prints(&lines.text, &outcome.output))
    {
        edits.push(plan.output(lines)?);
    }
    if *mismatch != Mismatch::Output {
        match &outcome.answer {
            Answer::Error { kind, message } => edits.push(plan.error(kind, message)?),
            answer => edits.extend(plan.value(&answer.shown())?),
        }
    }
    let is_prompted = matches!(step.check, Check::Transcript(_));
    if edits.iter().any(|edit| layout.is_repeated_below(edit, is_prompted)) {
        return Err(Refusal::GoesOnBelow);
    }
    let edits = edits.into_iter().map(|edit| layout.encoded(edit));
    let edits: Vec<Edit> = edits.collect::<Result<_, _>>()?;
    let is_control =
        |c: char| c.is_control() && !"\n\t".contains(c) || "\u{2028}\u{2029}".contains(c);
    if edits.iter().any(|edit| edit.text.contains(is_control)) {
        return Err(Refusal::Control);
    }
    Ok(edits)
}

struct Plan<'a> {
    comparer: Comparer<'a>,
    language: &'a Language,
    layout: Layout<'a>,
    step: &'a Step,
    outcome: &'a Outcome,
    facts: Option<&'a Facts>,
}

impl Plan<'_> {
    /// Refuses an outcome that is not what a reader would get, or a comment that may be prose.
    fn check_that_it_ran(&self, mismatch: Mismatch) -> Result<(), Refusal> {
        let is_early = self.outcome.thrown().is_some_and(|error| error.early)
            && !matches!(self.step.check, Check::Transcript(_));
        let passed_over = self.facts.and_then(|facts| facts.passed_over.first());
        Err(match self.outcome.class() {
            Some(ErrorClass::Stopped | ErrorClass::Crashed) => Refusal::NoResult,
            _ if self.step.ends_in(&self.layout.document.included) => Refusal::Included,
            Some(class) if class.is_mistake() => Refusal::Mistake,
            Some(class) if class != ErrorClass::Raised || is_early => Refusal::StrayError,
            _ if let Some(error) = passed_over => Refusal::AfterError(
                self.layout.document.code_line(self.step, error.line.unwrap_or(1)),
            ),
            _ if mismatch == Mismatch::Unchecked => Refusal::NoResult,
            _ if matches!(
                self.step.origin,
                Origin::PrintedText | Origin::Nested | Origin::Word
            ) =>
            {
                Refusal::MayBeProse
            }
            // An engine without facts may draw the same numbers every time, as the built-in one does.
            _ if self.outcome.random && self.facts.is_some() => Refusal::Varies,
            _ => return Ok(()),
        })
    }

    fn value(&self, value: &str) -> Result<Vec<Edit>, Refusal> {
        match &self.step.check {
            Check::Transcript(written) if self.language.profile.commands.is_some() => {
                Ok(vec![self.command(written)?])
            }
            Check::Error(_) => Err(Refusal::ErrorToValue),
            Check::Value(written) | Check::Transcript(written) if self.shows_error(written) => {
                Err(Refusal::ErrorToValue)
            }
            Check::Value(written) | Check::Blank(written) => self.after_marker(written, value),
            Check::Approximate(written) => {
                let digits = self.language.without_remark(&written.text);
                let rounded = self.comparer.rounded(digits, self.readable(value)?);
                self.layout.value(written, digits.len(), &self.in_style(digits, &rounded)?)
            }
            Check::Transcript(written) => Ok(vec![self.transcript(written, value)?]),
            Check::Silent => Err(Refusal::SetUp),
            _ => Err(Refusal::NoResult),
        }
    }

    /// Rewrites the outputs of a notebook's cell.
    fn cell(&self) -> Result<Edit, Refusal> {
        let (Check::Transcript(saved), Answer::Value(value)) =
            (&self.step.check, &self.outcome.answer)
        else {
            return Err(Refusal::Format("an error is saved only by Jupyter; run the cell there"));
        };
        let rewritten = rewrite_outputs(
            &self.layout.document.text,
            saved.span.start,
            &self.outcome.output,
            value,
        );
        rewritten.map(|(span, text)| Edit { span, text }).map_err(Refusal::Format)
    }

    /// Rewrites the lines after `;>`, or a block of output.
    fn output(&self, written: &Excerpt) -> Result<Edit, Refusal> {
        let output = plain_lines(&self.outcome.output);
        if written.text.contains(TRACEBACK) && !output.contains(TRACEBACK) {
            let raised = self.outcome.class().is_some();
            return Err(if raised { Refusal::InnerProse } else { Refusal::ErrorToValue });
        }
        if self.layout.is_marked_output(written) {
            check_not_cut_short(&written.text, &output)?;
        } else {
            self.check_lost_lines(&written.text, &output)?;
        }
        self.layout.printed(written, &with_wildcards(&written.text, &output)?)
    }

    fn readable<'v>(&self, value: &'v str) -> Result<&'v str, Refusal> {
        let reads_back = if self.language.can_be_read() {
            self.language.is_literal(value)
        } else {
            !value.trim().is_empty()
        };
        if reads_back { Ok(value) } else { Err(Refusal::Unreadable) }
    }

    /// The new value with the old one's `...`, and in its style (such as its quotes) where possible.
    fn in_style(&self, old: &str, new: &str) -> Result<String, Refusal> {
        let language = self.language;
        let new = elision::in_value(old, new, language).ok_or(Refusal::Elision)?;
        let respelled = crate::language::respell(old, &new, language);
        // An engine that read the old value as data will read the new one, unless it has objects.
        let is_data = self.facts.is_some_and(|facts| {
            facts.equals.iter().any(Option::is_some)
                || facts.tree.is_some() && Parser(language).parse(old).is_literal
        }) && language.spells_plain_data(&new);
        Ok(if is_data || self.comparer.same(&respelled, &new) { respelled } else { new })
    }

    /// Refuses to drop lines from the end of a text, unless they seem to be a part of its result.
    fn check_lost_lines(&self, old: &str, new: &str) -> Result<(), Refusal> {
        check_not_cut_short(old, new)?;
        let has_gap = |text: &str| text.trim().lines().any(|line| line.trim().is_empty());
        if has_gap(old) && !has_gap(new) {
            return Err(Refusal::InnerProse);
        }
        let kept = new.lines().count().max(1);
        let ends_alike = old.lines().next_back() == new.lines().next_back();
        let is_wrapped = old.lines().count() > 1
            && self
                .language
                .lexer
                .is_open(old.trim_end().rsplit_once('\n').map_or("", |(above, _)| above))
            && !self.language.lexer.is_open(old);
        let may_be_other = |line: &str| {
            self.outcome.output.is_empty()
                || is_sentence(line)
                || line.contains(['=', '('])
                || line.trim_end().ends_with(['.', ':'])
                || self.language.after_comment_token(line.trim_start()).is_some()
        };
        if !ends_alike && !is_wrapped && old.lines().skip(kept).any(may_be_other) {
            return Err(Refusal::InnerProse);
        }
        Ok(())
    }
}

/// Refuses a result that is just the first lines of the expectation, since the rest may be prose.
fn check_not_cut_short(old: &str, new: &str) -> Result<(), Refusal> {
    let mut old = old.trim_end().lines().map(str::trim);
    let is_start = new.trim_end().lines().all(|line| old.next() == Some(line.trim()));
    if is_start && old.next().is_some() { Err(Refusal::InnerProse) } else { Ok(()) }
}

/// Printed text with `\n` between its lines, and nothing after the last.
fn plain_lines(printed: &str) -> String {
    printed.trim_end().lines().collect::<Vec<_>>().join("\n")
}

/// New text with the wildcards of the old.
fn with_wildcards(old: &str, new: &str) -> Result<String, Refusal> {
    let is_elided = |wildcard: &&str| old.matches(wildcard).count() > new.matches(wildcard).count();
    let wildcards: Vec<&str> = WILDCARDS.into_iter().filter(is_elided).collect();
    if wildcards.is_empty() {
        return Ok(new.to_owned());
    }
    elision::in_text(old, new, &wildcards).ok_or(Refusal::Elision)
}
