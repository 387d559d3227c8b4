//! What to write after a marker, or in a comment: the value, its text, or what was printed.

use std::collections::HashSet;

use super::{Plan, check_not_cut_short, plain_lines, with_wildcards};
use crate::compare::printed_text;
use crate::language::{Kind, unquoted};
use crate::model::{Excerpt, Facts, ResultKind, is_sentence};
use crate::plan::ends_with_assignment;
use crate::tools::update::elision::has_dots;
use crate::tools::update::layout::Edit;
use crate::tools::update::refusal::Refusal;

impl Plan<'_> {
    pub(super) fn after_marker(
        &self,
        written: &Excerpt,
        value: &str,
    ) -> Result<Vec<Edit>, Refusal> {
        let old = self.claimed(&written.text);
        let printed = printed_text(self.outcome).filter(|_| self.step.output.is_none());
        let new = match (self.facts, printed) {
            (Some(facts), Some(printed)) if facts.prints || facts.result != ResultKind::Value => {
                return self.printed(written, old, printed);
            }
            _ if !old.is_empty() && (self.trails_branch() || self.assigns_in_silence(value)) => {
                return Err(Refusal::NotAboutValue);
            }
            (Some(facts), _) if !old.is_empty() => self.result(old, value, facts)?,
            _ => self.in_style(old, self.readable(value)?)?,
        };
        // An unclosed bracket takes in the comments below it, and stacked arrows may be many results.
        let is_one_value =
            |text| self.language.spells_literal(text) || has_dots(text, self.language);
        let may_hold_more =
            self.language.lexer.is_open(old) || is_one_value(value) && !is_one_value(old);
        if old.contains('\n') && may_hold_more {
            return Err(Refusal::InnerProse);
        }
        self.layout.value(written, old.len(), &new)
    }

    /// The start of an expectation that is its claim, without any remark.
    fn claimed<'w>(&self, written: &'w str) -> &'w str {
        let bare = self.language.without_remark(written);
        if self.facts.is_none() {
            return bare;
        }
        let readings = self.comparer.literals(written).into_iter();
        let literal = readings
            .filter(|text| self.language.spells_literal(text))
            .min_by_key(|text| text.len());
        literal.unwrap_or_else(|| {
            let last_line = written.rfind('\n').map_or(0, |at| at + 1);
            let kept = self.language.before_spaced_comment(&written[last_line..]).trim_end();
            &written[..last_line + kept.len()]
        })
    }

    /// The new value, written in the form of the old claim. Refuses if the claim seems to be about something else.
    fn result(&self, old: &str, value: &str, facts: &Facts) -> Result<String, Refusal> {
        let language = self.language;
        let is_literal = language.spells_literal(old);
        let is_group =
            |text: &str| language.lexer.tokens(text).any(|token| token.kind == Kind::Open);
        let is_object = |text: &str| {
            text.starts_with(|c: char| c.is_alphabetic() || "<#".contains(c))
                && text.ends_with([')', ']', '}', '>'])
        };
        // The marker may show what a call did to a list, or what a promise or an iterator will give.
        if facts.result != ResultKind::Value
            || is_literal && is_group(old) && !is_group(value)
            || is_literal && is_object(value) && !is_object(old)
            || is_literal && !is_group(old) && is_group(value) && !language.spells_literal(value)
        {
            return Err(Refusal::NotAboutValue);
        }
        // Words after a literal may be a unit or a remark, unless they can be a string's content.
        let is_content = facts.text.is_some() && old.starts_with(char::is_alphanumeric);
        let starts_as_literal =
            language.literal_length(old).is_some() || old.starts_with(char::is_numeric);
        if starts_as_literal
            && !(is_literal || is_content || has_dots(old, language))
            && language.spells_literal(value)
        {
            return Err(Refusal::MayBeProse);
        }
        if is_literal || !old.starts_with(char::is_alphabetic) || is_object(old) {
            return self.in_style(old, self.readable(value)?);
        }
        match &facts.text {
            Some(text) if is_prose(old, text) => Err(Refusal::MayBeProse),
            Some(text) if self.reads_as_text(text) => with_wildcards(old, text),
            Some(_) => Ok(value.to_owned()),
            None if language.spells_literal(value) || is_prose(old, value) => {
                Err(Refusal::MayBeProse)
            }
            None => with_wildcards(old, self.readable(value)?),
        }
    }

    /// Whether the content of a string needs no quotes.
    fn reads_as_text(&self, text: &str) -> bool {
        text.starts_with(char::is_alphabetic)
            && text == text.trim_end()
            && !text.contains(char::is_control)
            && self.language.literal_length(text).is_none()
    }

    /// Rewrites a claim about printed text. `last` is what the last statement printed.
    fn printed(&self, written: &Excerpt, old: &str, last: &str) -> Result<Vec<Edit>, Refusal> {
        let language = self.language;
        if !old.is_empty() && self.trails_body() {
            return Err(Refusal::NotAboutValue);
        }
        let last = plain_lines(last);
        if language.spells_literal(old) && language.spells_literal(&last) {
            return self.layout.value(written, old.len(), &self.in_style(old, &last)?);
        }
        if let Some(quoted) = quoted_like(old, &last).filter(|_| language.spells_literal(old)) {
            return self.layout.value(written, old.len(), &quoted);
        }
        // A claim with more lines than the last statement printed also shows earlier output.
        let all = plain_lines(&self.outcome.output);
        let new = if old.lines().count() > last.lines().count() && all.ends_with(&last) {
            all
        } else {
            last
        };
        check_not_cut_short(old, &new)?;
        if old.contains('\n') && language.lexer.is_open(old) {
            return Err(Refusal::InnerProse);
        }
        if is_prose(old, &new) {
            return Err(Refusal::MayBeProse);
        }
        let are_literals = |text: &str| text.lines().all(|line| language.spells_literal(line));
        let new = match old.lines().next().filter(|_| are_literals(old) && are_literals(&new)) {
            Some(model) => {
                let lines = new.lines().map(|line| self.in_style(model, line));
                lines.collect::<Result<Vec<_>, _>>()?.join("\n")
            }
            None => with_wildcards(old, &new)?,
        };
        Ok(vec![self.layout.stacked(written, old.len(), &new)?])
    }

    /// Whether the statement is an assignment that has no value, so that its marker is about the variable.
    fn assigns_in_silence(&self, value: &str) -> bool {
        self.facts.is_none()
            && self.language.profile.unechoed_values.contains(&value)
            && ends_with_assignment(&self.step.code, self.language)
    }

    /// Whether the marker is on a line of a branch, which need not be the one that has run.
    fn trails_branch(&self) -> bool {
        let clauses = self.language.profile.indented_bodies.map_or(&[][..], |rule| rule.clauses);
        let mut words =
            self.step.code.lines().filter_map(|line| line.trim_start().split([' ', ':']).next());
        let is_untaken = self.facts.is_some_and(|facts| facts.untaken);
        self.trails_body() && (is_untaken || words.any(|word| clauses.contains(&word)))
    }

    /// Whether the marker is on a line of an indented body, and so may be about one turn of a loop.
    fn trails_body(&self) -> bool {
        let Some(bodies) = self.language.profile.indented_bodies else { return false };
        let code = &self.step.code;
        let last_line = code.lines().next_back().unwrap_or_default();
        let above = code.lines().rev().find(|line| !line.starts_with([' ', '\t']));
        last_line.starts_with([' ', '\t'])
            && above.is_some_and(|line| line.trim_end().ends_with(bodies.opener))
            && self.layout.document.is_beside_code(self.step)
    }
}

/// Text in the quotes of the old claim, if that has any and the text needs no escape.
fn quoted_like(old: &str, text: &str) -> Option<String> {
    let quote = old.chars().next().filter(|_| unquoted(old) != old)?;
    (!text.contains([quote, '\\', '\n'])).then(|| format!("{quote}{text}{quote}"))
}

/// Whether a claim is a sentence that has little in common with the result.
fn is_prose(old: &str, new: &str) -> bool {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
    }
    let known: HashSet<&str> = words(new).collect();
    let shared = words(old).filter(|word| known.contains(word)).count();
    !old.contains('\n') && is_sentence(old) && 2 * shared < words(old).count()
}
