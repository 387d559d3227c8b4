//! Applies a document's skip marks to its steps.
//!
//! That is done once the steps have their names, so that a mark renames no example.

use std::mem::take;

use regex::regex;

use super::blocks::around_skips;
use crate::classify::marks::rules::{UNCLEAR_MARK, XDOCTEST_REQUIRES, XDOCTEST_SKIP};
use crate::classify::marks::{PYTHON, reason};
use crate::classify::rules::MARKED_SKIP;
use crate::model::{
    Block, Check, Document, Extent, Guard, Mark, Mode, Notice, ProseComment, Rule, Span, Step,
};

const UNCLEAR: &str = "this seems to say that some code must not run, so that code is skipped";

/// Ends the regions that a block's own comments have left open, with the block. xdoctest's end with
/// their section of a docstring.
pub(super) fn end_regions(marks: &mut [Mark], text: &str, block: &Span) {
    for mark in marks.iter_mut().filter(|mark| mark.is_open()) {
        let rest = text.get(mark.place.end..block.end).unwrap_or_default();
        let is_xdoctest = [&XDOCTEST_SKIP, &XDOCTEST_REQUIRES].contains(&mark.rule);
        let section = regex!(r"(?m)^[ \t]*(?:Examples?|Doctest)::?[ \t]*$").find(rest);
        let section = section.filter(|_| is_xdoctest);
        mark.close(section.map_or(block.end, |header| mark.place.end + header.start()));
    }
}

/// Finds the code of the marks that are for the next block or example. `blocks` must still have
/// those without steps, which such a mark does not pass over. Sybil's does pass over those that are
/// all `included` from other files, since Sybil does not see them.
pub(super) fn resolve(marks: &mut [Mark], blocks: &[Block], included: &[Span]) {
    for mark in marks.iter_mut().filter(|mark| !matches!(mark.extent, Extent::Span(_))) {
        let from = mark.place.end;
        let later = &blocks[blocks.partition_point(|block| block.span.end < from)..];
        let has_examples = |block: &Block| block.steps.iter().any(|step| step.check.is_example());
        // Sybil and test-doc-blocks pass over the blocks of languages that they do not run.
        let lang = mark.lang.or((mark.extent == Extent::NextExample).then_some(PYTHON));
        let is_meant = |block: &&Block| {
            let is_own = lang.is_none_or(|lang| block.lang == lang) || block.span.start < from;
            (is_own || mark.lang.is_none() && has_examples(block))
                && !(mark.extent == Extent::NextExample && included.contains(&block.span))
        };
        let Some(block) = later.iter().find(is_meant) else {
            mark.extent = Extent::Span(from..from);
            continue;
        };
        let parts = later.iter().skip_while(|part| part.span != block.span);
        let steps = parts.take_while(|part| part.span == block.span).flat_map(|part| &part.steps);
        let first = steps.filter(|step| step.span.start >= from).min_by_key(|step| step.span.start);
        let is_prompt = |step: &&Step| matches!(step.check, Check::Transcript(_) | Check::Silent);
        let prompt = first.filter(is_prompt).filter(|_| mark.extent == Extent::NextExample);
        mark.extent = Extent::Span(from..prompt.map_or(block.span.end, |step| step.span.end));
    }
}

/// Skips each step that a mark covers, or gives it the mark's condition.
pub(super) fn apply(document: &mut Document, marks: &[Mark]) {
    if marks.is_empty() {
        return;
    }
    let mut skips: Vec<Vec<Option<&'static Rule>>> =
        document.blocks.iter().map(|block| vec![None; block.steps.len()]).collect();
    let places = Places::of(&document.blocks);
    for mark in marks {
        let mut skips_code = false;
        for (block, index) in places.within(&mark.extent) {
            let (Block { lang, mode, steps, .. }, skip) =
                (&mut document.blocks[block], &mut skips[block][index]);
            match (mode, &mark.condition) {
                _ if mark.lang.is_some_and(|only| only != lang) => {}
                // The mark says more than the general rule does.
                (Mode::Skipped(rule, said), None) if **rule == MARKED_SKIP => {
                    let own = reason(mark.rule).filter(|_| mark.rule.id != UNCLEAR_MARK.id);
                    if let Some(own) = own {
                        (*rule, *said) = (mark.rule, own.to_owned());
                    }
                }
                (Mode::Skipped(..), _) => {}
                (_, Some(code)) if lang == PYTHON => {
                    steps[index].guards.push(Guard { rule: mark.rule, code: code.clone() });
                }
                _ => {
                    skip.get_or_insert(mark.rule);
                    skips_code = true;
                }
            }
        }
        if skips_code && *mark.rule == UNCLEAR_MARK {
            warn(&mut document.notices, &mark.place);
        }
    }
    for (block, skips) in take(&mut document.blocks).into_iter().zip(skips) {
        skip_steps(document, block, &skips);
    }
    document.comments.sort_by_key(|comment| comment.span.start);
}

/// Adds a block to a document, with a rule for each step that is skipped.
fn skip_steps(document: &mut Document, mut block: Block, rules: &[Option<&'static Rule>]) {
    let mut skips = Vec::new();
    for (step, &rule) in take(&mut block.steps).into_iter().zip(rules) {
        match rule {
            Some(rule) if !step.check.is_example() => {
                document.comments.push(ProseComment { span: step.span, rule });
                continue;
            }
            Some(rule) => {
                let said = reason(rule).unwrap_or_default();
                skips.push((block.steps.len(), rule, said));
            }
            None => {}
        }
        block.steps.push(step);
    }
    let parts = around_skips(block, &skips).into_iter().filter(|part| !part.steps.is_empty());
    document.blocks.extend(parts);
}

/// Warns of a mark that is not understood, as a part of any warning that it has already.
fn warn(notices: &mut Vec<Notice>, place: &Span) {
    match notices.iter_mut().rfind(|notice| notice.span.as_ref() == Some(place)) {
        Some(notice) if notice.message.ends_with(UNCLEAR) => {}
        Some(notice) => notice.message.extend(["\n", UNCLEAR]),
        None => {
            let message = format!("this mark is not understood\n{UNCLEAR}");
            notices.push(Notice::warning(message, place.clone()));
        }
    }
}

/// The steps of a document, by where they start.
struct Places(Vec<Place>);

struct Place {
    span: Span,
    /// The furthest end of this step and all before it.
    reach: usize,
    /// The indexes of its block and of itself.
    at: (usize, usize),
}

impl Places {
    fn of(blocks: &[Block]) -> Self {
        let mut places = Vec::new();
        for (block, Block { steps, .. }) in blocks.iter().enumerate() {
            for (index, step) in steps.iter().enumerate() {
                places.push(Place { span: step.span.clone(), reach: 0, at: (block, index) });
            }
        }
        places.sort_by_key(|place| place.span.start);
        let mut reach = 0;
        for place in &mut places {
            reach = place.span.end.max(reach);
            place.reach = reach;
        }
        Self(places)
    }

    /// The steps that overlap an extent which has been [resolved](resolve).
    fn within(&self, extent: &Extent) -> impl Iterator<Item = (usize, usize)> {
        let Span { start, end } = if let Extent::Span(span) = extent { span.clone() } else { 0..0 };
        let later = self.0[self.0.partition_point(|place| place.reach <= start)..].iter();
        let near = later.take_while(move |place| start < end && place.span.start < end);
        near.filter(move |place| place.span.end > start).map(|place| place.at)
    }
}
