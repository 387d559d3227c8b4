//! The marks in the comments of a block's code.
//!
//! ```text
//! drop_tables()  # semeq: skip        >>> # xdoctest: +REQUIRES(module:torch)
//! ```

use std::time::Duration;

use regex::regex;

use super::rules::*;
use super::{adapter_call, quoted, timeout, unclear};
use crate::classify::parser::BlockParser;
use crate::language::{Kind, Language};
use crate::model::{Extent, Leniency, Mark, Rule, Span};

/// What one word of a comment asks for.
pub(in crate::classify) enum Switch {
    /// Not to run some code, always or if a condition is true.
    Off(&'static Rule, Option<String>, Scope),
    /// To end the region of that rule and condition.
    On(&'static Rule, Option<String>),
    Timeout(Result<Duration, String>),
}

/// How far a [`Switch::Off`] reaches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::classify) enum Scope {
    Statement,
    /// The rest of its block, as far as a [`Switch::On`].
    Region,
}

/// What a comment asks for, and whether that is all that it says.
pub(in crate::classify) struct Switches {
    pub list: Vec<Switch>,
    pub is_whole_comment: bool,
    /// The least leniency at which they are obeyed. Only semeq's own need no inference.
    pub leniency: Leniency,
}

/// The switches of a comment, given from its token to the end of its line. They may follow a result
/// and a second token, as in `# => 2  # semeq: skip`.
pub(in crate::classify) fn read(
    comment: &str,
    trails_code: bool,
    language: &Language,
) -> Option<Switches> {
    let has = |hints: &[&str]| hints.iter().any(|hint| comment.contains(hint));
    let names_tool =
        comment.contains([':', '+']) && has(&["sem", "Sem", "SEM", "doc", "DOC", "byex"]);
    if !names_tool && !has(&["@verbatim", "DISABLE_DOCTEST"]) {
        return None;
    }
    let tool = regex!(
        r"(?i-u:\b(sem[a-z]{1,3}|x?doc[a-z]{0,6}|byexample)(?:[ \t]*:[ \t]*|[ \t]+\+))|(@verbatim|DISABLE_DOCTEST)\s*$"
    );
    let is_bare = |text: &str| !text.contains(char::is_alphanumeric);
    let (mut list, mut is_whole_comment, mut leniency) = (Vec::new(), false, Leniency::Inferred);
    for found in tool.captures_iter(comment) {
        let all = found.get_match();
        let (before, after) = (comment[..all.start()].trim_end(), &comment[all.end()..]);
        let tokens = &language.lexical.line_comments;
        let follows_token = tokens.iter().any(|token| before.ends_with(token.as_str()));
        let is_quoted = ['"', '\'', '`'].iter().any(|&quote| {
            before.matches(quote).count() % 2 == 1 && after.matches(quote).count() % 2 == 1
        });
        if is_quoted || !follows_token && !is_bare(before) {
            continue;
        }
        is_whole_comment |= is_bare(before);
        let scope = if is_bare(before) && !trails_code { Scope::Region } else { Scope::Statement };
        let said =
            tokens.iter().fold(after, |said, token| said.split(token).next().unwrap_or(said));
        let said = said.trim_end().trim_end_matches("*/").trim_end();
        let name = found.get(1).or(found.get(2)).map_or("", |name| name.as_str()).to_lowercase();
        let has_colon = all.as_str().contains(':');
        if unclear::is_near(&name, "semeq") {
            leniency = Leniency::Exact;
        }
        match &*name {
            "semeq" => own(said, &mut list),
            _ if unclear::is_near(&name, "semeq") && unclear::is_own_refusal(said) => {
                list.push(off(&UNCLEAR_MARK));
            }
            "@verbatim" => list.push(off(&IPYTHON_VERBATIM)),
            "disable_doctest" => list.push(Switch::Off(&XDOCTEST_SKIP, None, scope)),
            "byexample" if has_colon => list.extend(said.split_whitespace().filter_map(byexample)),
            "doctest" | "doc" | "xdoctest" | "xdoc" if has_colon => {
                list.extend(options(said).flat_map(|option| doctest(&name, option, scope)));
            }
            _ if unclear::is_near(&name, "doctest") || name.ends_with("doctest") => {
                list.extend(
                    options(said).next().filter(|it| is_unclear(it)).map(|_| off(&UNCLEAR_MARK)),
                );
            }
            _ => {}
        }
    }
    (!list.is_empty()).then_some(Switches { list, is_whole_comment, leniency })
}

fn off(rule: &'static Rule) -> Switch {
    Switch::Off(rule, None, Scope::Statement)
}

/// Reads what follows `semeq:`. Any words after the first are the writer's reason.
fn own(said: &str, list: &mut Vec<Switch>) {
    let mut words = said.split([' ', ',', ':']).filter(|word| !word.is_empty());
    let first = words.next().unwrap_or_default().to_lowercase();
    list.extend(match &*first {
        // Only a whole block can have a condition.
        "skip" if words.next() == Some("if") => Some(off(&UNCLEAR_MARK)),
        "skip" | "ignore" | "no_run" | "no-run" => Some(off(&SKIP_LINE)),
        "off" => Some(Switch::Off(&SKIP_REGION, None, Scope::Region)),
        "on" => Some(Switch::On(&SKIP_REGION, None)),
        _ if unclear::is_own_refusal(said) => Some(off(&UNCLEAR_MARK)),
        _ => timeout(&first).map(Switch::Timeout),
    });
}

fn byexample(option: &str) -> Option<Switch> {
    let is_conditional = ["+if=", "+on=", "+unless="].iter().any(|key| option.starts_with(key));
    match option {
        "+skip" => Some(off(&BYEXAMPLE_SKIP)),
        _ => (is_conditional || is_unclear(option)).then(|| off(&UNCLEAR_MARK)),
    }
}

/// The options of `+ELLIPSIS, +REQUIRES(a, b)`. There are none in prose, which has no sign before
/// its first word and goes on after that.
fn options(said: &str) -> impl Iterator<Item = &str> {
    let is_prose = !said.starts_with(['+', '-']) && said.contains(' ') && !said.contains('(');
    let options =
        regex!(r"(?:[+-] *)?\w+ *(?:\([^)]*\)?)?").find_iter(if is_prose { "" } else { said });
    let options = options.map(|option| option.as_str().trim_end()).enumerate();
    options.filter(|(index, it)| *index == 0 || it.starts_with(['+', '-'])).map(|(_, it)| it)
}

/// Reads an option of doctest or xdoctest. The latter takes both names, and ignores case.
fn doctest(tool: &str, option: &str, scope: Scope) -> Vec<Switch> {
    let (name, arguments) = option.split_once('(').unwrap_or((option, ""));
    let name = name.trim_matches(['+', '-', ' ']).to_uppercase();
    let switch = |rule, condition| match option.starts_with('-') {
        true => Switch::On(rule, condition),
        false => Switch::Off(rule, condition, scope),
    };
    let mut switches = match &*name {
        "SKIP" if (tool, option, scope) == ("doctest", "+SKIP", Scope::Statement) => {
            vec![off(&DOCTEST_SKIP)]
        }
        "SKIP" if tool == "doctest" && scope == Scope::Statement && arguments.is_empty() => {
            Vec::from_iter(is_unclear(option).then(|| off(&UNCLEAR_MARK)))
        }
        "SKIP" => vec![switch(&XDOCTEST_SKIP, None)],
        "REMOTE_DATA" => vec![switch(&DOCTESTPLUS_REMOTE_DATA, None)],
        "REQUIRES" if arguments.len() > 1 => {
            let needs = arguments.trim_end_matches(')').split(',');
            let condition = |need: &str| adapter_call("is_unmet", &quoted(&need.replace(' ', "")));
            needs.map(|need| switch(&XDOCTEST_REQUIRES, Some(condition(need)))).collect()
        }
        _ if is_unclear(option) => vec![Switch::Off(&UNCLEAR_MARK, None, scope)],
        _ => Vec::new(),
    };
    // Beside a statement, `-SKIP` ends no region.
    switches.retain(|switch| scope == Scope::Region || !matches!(switch, Switch::On(..)));
    switches
}

/// Whether an option turns on something that is named like one that skips.
pub(in crate::classify) fn is_unclear(option: &str) -> bool {
    let name = option.split('(').next().unwrap_or(option).trim_matches(['+', ' ']).to_lowercase();
    let is_like = |meant: &str| unclear::is_near(&name, meant);
    !name.starts_with('-')
        && (unclear::has_skip(&name) || is_like("requires") || is_like("remote_data"))
}

impl BlockParser<'_> {
    /// Obeys the switches of the comment at `place`. `statement` is what one for a statement covers.
    pub(in crate::classify) fn switch(
        &mut self,
        Switches { list, leniency, .. }: Switches,
        place: Span,
        statement: &Extent,
    ) {
        let located = self.listing.locate(place.clone());
        for switch in list {
            let marks = &mut self.found.marks;
            match switch {
                Switch::Off(rule, condition, scope) => {
                    let mut mark =
                        Mark { condition, leniency, ..Mark::region(rule, located.clone()) };
                    if scope == Scope::Statement {
                        mark.extent = statement.clone();
                    }
                    marks.push(mark);
                }
                Switch::On(rule, condition) => marks
                    .iter_mut()
                    .filter(|mark| {
                        mark.is_open() && mark.rule == rule && mark.condition == condition
                    })
                    .for_each(|mark| mark.close(located.start)),
                Switch::Timeout(Ok(limit)) => self.found.timeout = Some(limit),
                Switch::Timeout(Err(problem)) => self.warn(problem, place.clone()),
            }
        }
    }

    /// Obeys the comments in the code of each step, for a notation that reads no comments itself.
    pub(in crate::classify) fn switch_by_steps(&mut self) {
        for index in 0..self.found.steps.len() {
            let step = &self.found.steps[index];
            let (code, span) = (step.code.clone(), step.span.clone());
            let tokens = self.language.lexer.tokens(&code);
            for token in tokens.filter(|token| token.kind == Kind::LineComment) {
                let comment = &code[token.span];
                let Some(found) = read(comment, true, self.language) else {
                    continue;
                };
                let is_in_step = |&at: &usize| self.listing.locate(at..at + 1).start >= span.start;
                let at = self.text.match_indices(comment).map(|(at, _)| at).find(is_in_step);
                let place = at.map_or(0..0, |at| at..at + comment.len());
                self.switch(found, place, &Extent::Span(span.clone()));
            }
        }
    }
}
