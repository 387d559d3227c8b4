//! Says what a literal in a result equals as data.
//!
//! An engine either sends values as trees, which are matched here, or reports what it found equal.

use super::{Case, Comparer, Form, printed_text};
use crate::classify::after_label;
use crate::engine::Request;
use crate::language::Kind;
use crate::model::{Equal, Facts, Leniency};
use crate::value::{Extent, Matcher, Parser, Value};

/// The trees of an outcome, and the patterns that they are matched against.
pub(super) struct Data<'a> {
    facts: &'a Facts,
    value: Value<'a>,
    /// One for each reading.
    patterns: Vec<Value<'a>>,
}

/// A way to read a result: all of it, or a part without what may be a remark or a label.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub text: &'a str,
    /// The least leniency at which the rest is taken for a remark.
    pub leniency: Leniency,
    /// Its place among the `literals` of the request.
    index: usize,
}

impl Comparer<'_> {
    /// The readings of a result. `[1, 2] (sorted)` has two: that text, and `[1, 2]`.
    pub(super) fn readings(self, written: &str) -> Vec<Reading<'_>> {
        let mut readings = vec![Reading { text: written, leniency: Leniency::Exact, index: 0 }];
        if !written.contains([' ', ';', '!']) {
            return readings;
        }
        let language = self.language;
        let is_type = |word: &&str| word.starts_with(char::is_uppercase);
        let literal = |text| match language.spells_literal(text) {
            true => Some(text),
            false => language.literal_before_words(text),
        };
        for (text, leniency) in [
            (Some(language.without_comment(written).trim_end_matches(';')), Leniency::Exact),
            (Some(language.without_remark(written)), Leniency::Exact),
            (language.literal_before_words(written), Leniency::Inferred),
            (language.figure_before_words(written), Leniency::Inferred),
            (after_label(written).and_then(|(rest, _)| literal(rest)), Leniency::Inferred),
            // The end of a derivation such as `5 - 2 = 3`.
            (
                written.rsplit_once(" = ").and_then(|(_, result)| literal(result)),
                Leniency::Inferred,
            ),
            (language.word_before_remark(written).filter(is_type), Leniency::Inferred),
        ] {
            if let Some(text) = text.filter(|text| readings.iter().all(|known| known.text != *text))
            {
                readings.push(Reading { text, leniency, index: readings.len() });
            }
        }
        readings
    }

    /// The texts that an engine is asked to read as literals.
    pub fn literals(self, written: &str) -> Vec<&str> {
        let readings = self.readings(written).into_iter();
        readings.filter(|it| it.leniency <= self.leniency).map(|reading| reading.text).collect()
    }

    /// Tells an engine how much of a value an expectation may be about.
    pub fn ask_for_tree(self, expected: &str, request: &mut Request<'_>) {
        request.context.extent = Extent::of(expected, self.language);
        // A literal that is laid out on several lines may be printed on one.
        if request.expected_output.is_none()
            && let Some(lines) = request.context.wait_lines.as_mut().filter(|lines| **lines > 1)
            && Parser(self.language).parse_several(expected).iter().any(|it| it.is_literal)
        {
            let mut depth = 0;
            for token in self.language.lexer.tokens(expected) {
                depth = token.kind.depth_after(depth);
                if depth > 0 && token.kind == Kind::Space {
                    *lines = lines.saturating_sub(expected[token.span].matches('\n').count());
                }
            }
        }
    }

    /// Whether a text is a shown value in another style: with other quotes, its sets and keys in
    /// another order, or dots for some of it.
    pub fn is_restyled(self, written: &str, shown: &str) -> bool {
        let parser = Parser(self.language);
        self.matcher().matches(&parser.parse(written), &parser.parse(shown))
    }
}

impl<'a> Comparer<'a> {
    pub(super) fn matcher(self) -> Matcher<'a> {
        Matcher { language: self.language, allows_dots: true, allows_own_text: false }
    }
}

impl<'a> Case<'a> {
    /// Whether a reading is a literal, which is then compared only as data.
    pub(super) fn is_literal(&self, reading: Reading<'_>) -> bool {
        match self.data() {
            Some(data) => data.patterns[reading.index].is_literal,
            None => self.reported(reading).is_some(),
        }
    }

    /// Whether a reading equals the value, its text, or the printed values.
    pub(super) fn equals(&self, reading: Reading<'_>, what: Equal) -> bool {
        let Some(Data { facts, value, patterns }) = self.data() else {
            return self.reported(reading).is_some_and(|equal| equal.contains(&what));
        };
        let (pattern, exact) = (&patterns[reading.index], self.comparer.matcher());
        let lenient =
            Matcher { allows_own_text: self.comparer.leniency > Leniency::Exact, ..exact };
        match (what, self.form) {
            (Equal::Value, Form::Doctest(_)) => {
                pattern.is_literal
                    && Matcher { allows_dots: false, ..exact }.matches(pattern, value)
            }
            (Equal::Value, Form::Transcript(_)) => lenient.matches(pattern, value),
            (Equal::Value, _) => exact.matches(pattern, value),
            (Equal::Text, _) => {
                facts.text.as_ref().is_some_and(|text| pattern.is_string(text))
                    || lenient.matches(pattern, value) && !exact.matches(pattern, value)
            }
            (Equal::Printed, _) => {
                let text = facts.last_output.as_ref().unwrap_or(&self.outcome.output);
                let several = Parser(self.comparer.language).parse_several(reading.text);
                let is_text = pattern.is_string(text)
                    || text.strip_suffix('\n').is_some_and(|line| pattern.is_string(line));
                let is_object = |text: &str| {
                    text.starts_with(['[', '{'])
                        || self.comparer.language.claimed_error(text, |_| false).is_some()
                };
                // Other text is compared with its spaces.
                let is_data = pattern.is_literal
                    || reading.text.starts_with("#<")
                    || lenient.allows_own_text && is_object(reading.text);
                !text.is_empty() && is_text
                    || is_data
                        && (several.len() <= 1 || !pattern.is_literal && is_object(reading.text))
                        && are_printed(std::slice::from_ref(pattern), facts, lenient)
                    || several.iter().all(|it| it.is_literal)
                        && are_printed(&several, facts, lenient)
            }
            (Equal::Other, _) => false,
        }
    }

    fn reported(&self, reading: Reading<'_>) -> Option<&[Equal]> {
        self.outcome.facts.as_ref()?.equals.get(reading.index)?.as_deref()
    }

    fn data(&self) -> Option<&Data<'a>> {
        let (parser, lead) =
            (Parser(self.comparer.language), self.comparer.language.profile.echo_lead);
        let read = || {
            let facts = self.outcome.facts.as_deref()?;
            let value = parser.tree(facts.tree.as_ref()?);
            let texts =
                self.readings().iter().map(|it| it.text.strip_prefix(lead).unwrap_or(it.text));
            Some(Data { facts, value, patterns: texts.map(|text| parser.parse(text)).collect() })
        };
        self.data.get_or_init(read).as_ref()
    }

    /// Whether a result that is about the value has a reading that passes a test.
    fn value_has(&self, test: impl Fn(&str, &Data<'_>) -> bool) -> bool {
        let data = self.shown_value().and_then(|_| self.data());
        data.is_some_and(|data| self.readings().iter().any(|reading| test(reading.text, data)))
    }
}

/// Whether patterns match all that the last statement printed, and any values just before that.
fn are_printed(patterns: &[Value<'_>], facts: &Facts, matcher: Matcher<'_>) -> bool {
    let own = facts.printed_trees.len();
    let trees = facts.earlier_trees.iter().chain(&facts.printed_trees).rev();
    own > 0
        && (own..=own + facts.earlier_trees.len()).contains(&patterns.len())
        && (patterns.iter().rev().zip(trees))
            .all(|(pattern, tree)| matcher.matches(pattern, &Parser(matcher.language).tree(tree)))
}

/// `5` and `true` are written as their values would be, so they are not the text of a string.
pub(super) fn is_bare_text(case: &Case<'_>) -> bool {
    case.value_has(|text, data| {
        let is_fixed_point =
            text.contains('.') && text.ends_with('0') && text.parse::<f64>().is_ok();
        let is_same = |own: &String| {
            text.lines().map(str::trim_start).eq(own.split('\n').map(str::trim_start))
        };
        (text.starts_with(['[', '{']) || is_fixed_point)
            && data.facts.text.as_ref().is_some_and(is_same)
    })
}

pub(super) fn is_in_backticks(case: &Case<'_>) -> bool {
    case.value_has(|text, data| {
        let inside = text.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
        let pattern = inside.map(|text| Parser(case.comparer.language).parse(text));
        pattern.is_some_and(|pattern| case.comparer.matcher().matches(&pattern, &data.value))
    })
}

pub(super) fn names_equal_variable(case: &Case<'_>) -> bool {
    case.value_has(|text, data| data.facts.equal_variable.as_deref() == Some(text))
}

/// A literal after a marker is left to the tree, which knows more than the shown text does.
pub(super) fn is_restyled(case: &Case<'_>) -> bool {
    let Some(echo) = case.value() else { return false };
    let printed = printed_text(case.outcome).unwrap_or_default().trim_end();
    let is_printed = case.comparer.language.profile.doctest
        && matches!(echo, "" | "None")
        && printed.starts_with(['[', '{', '(']);
    let shown = if is_printed { printed } else { echo };
    let is_same = |text| {
        case.comparer.language.without_comment(shown) == shown
            && case.comparer.is_restyled(text, shown)
    };
    match case.form {
        Form::Doctest(text) => {
            (is_printed || case.outcome.output.is_empty() && case.data().is_some()) && is_same(text)
        }
        Form::Result(text) if is_printed => text.starts_with(['[', '{', '(']) && is_same(text),
        _ => {
            case.shown_value().and(case.data()).is_some()
                && case.readings().iter().any(|&it| !case.is_literal(it) && is_same(it.text))
        }
    }
}
