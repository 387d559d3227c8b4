//! What to write below a prompt.

use super::{Plan, with_wildcards};
use crate::classify::doctest::BLANK_LINE;
use crate::classify::doctest_options::DoctestOptions;
use crate::compare::commented;
use crate::language::Kind;
use crate::model::{Excerpt, line_start};
use crate::tools::update::layout::Edit;
use crate::tools::update::refusal::Refusal;

impl Plan<'_> {
    pub(super) fn transcript(&self, written: &Excerpt, value: &str) -> Result<Edit, Refusal> {
        let language = self.language;
        let old = self.before_remark(&written.text, value);
        let mut shown = self.shown(old, value)?;
        if DoctestOptions::new(&self.layout.block.options, &self.step.code, language).has("NUMBER")
        {
            shown = self.comparer.rounded(old, &shown).to_string();
        }
        self.check_lost_lines(old, &shown)?;
        let comments = |text| {
            language.lexer.tokens(text).filter(|token| token.kind == Kind::LineComment).count()
        };
        let is_wrapped =
            old.split_once('\n').is_some_and(|(first, _)| language.lexer.is_open(first));
        if is_wrapped && comments(old) > comments(&shown) {
            return Err(Refusal::InnerComments);
        }
        let errors = self.facts.map_or("", |facts| &facts.error_output);
        let is_of_errors = |line: &str| {
            let last_word = line.split_whitespace().next_back();
            errors.lines().any(|error| error.split_whitespace().next_back() == last_word)
        };
        if old.lines().count() > shown.lines().count() && old.lines().any(is_of_errors) {
            return Err(Refusal::StandardError);
        }
        let lead = language.profile.echo_lead;
        let values = old.trim().strip_prefix(lead).zip(shown.strip_prefix(lead));
        let literals = values.filter(|(old, new)| {
            self.outcome.output.is_empty()
                && language.spells_literal(old)
                && language.spells_literal(new)
        });
        // In doctest, `...` stands for text and not for items, even inside a list.
        let has_wildcard = language.profile.doctest && old.contains("...");
        let new = match literals.filter(|_| !has_wildcard) {
            Some((old, new)) => format!("{lead}{}", self.in_style(old, new)?),
            None => with_wildcards(old, &shown)?,
        };
        // A result that is written as a comment stays one.
        let comment =
            commented(old, language).filter(|(_, is_sure)| *is_sure && !new.contains('\n'));
        let label = comment.and_then(|(result, _)| old.strip_suffix(&result));
        let label =
            label.filter(|_| language.profile.doctest && !new.is_empty() && !new.starts_with('#'));
        self.layout.transcript(written, old.len(), &format!("{}{new}", label.unwrap_or_default()))
    }

    /// The printed lines and then the value, as this transcript's prompt would show them.
    fn shown(&self, old: &str, value: &str) -> Result<String, Refusal> {
        let output = self.outcome.output.replace("\r\n", "\n");
        let as_shown = self.comparer.as_shown(old, self.outcome);
        let hides_value =
            self.language.profile.bare_strings && as_shown != self.outcome.transcript();
        let is_ambiguous =
            output.is_empty() && (as_shown.is_empty() || self.language.is_literal(&as_shown));
        let is_unechoed = !output.is_empty()
            && self.language.profile.unechoed_values.contains(&value)
            && !old.ends_with(value)
            && !self.language.profile.doctest;
        let shown = match value {
            _ if hides_value && !is_ambiguous => as_shown.into_owned(),
            _ if value.is_empty() || is_unechoed => output,
            _ => format!("{output}{}", self.readable(value)?),
        };
        Ok(self.with_blank_lines(shown.strip_suffix('\n').unwrap_or(&shown)))
    }

    /// Writes `<BLANKLINE>` for each blank line, if a blank line would end the transcript.
    pub(super) fn with_blank_lines(&self, text: &str) -> String {
        if !self.language.profile.doctest || text.is_empty() && self.outcome.output.is_empty() {
            return text.to_owned();
        }
        let lines =
            text.split('\n').map(|line| if line.trim().is_empty() { BLANK_LINE } else { line });
        lines.collect::<Vec<_>>().join("\n")
    }

    /// A transcript without the remark after a literal on its last line.
    fn before_remark<'w>(&self, written: &'w str, new: &str) -> &'w str {
        let start = line_start(written, written.len());
        let value = self.language.without_remark(&written[start..]);
        // Under doctest's rules, a remark may follow only a literal that is the whole result.
        let is_all =
            || start == 0 && self.outcome.output.is_empty() && self.language.spells_literal(new);
        let is_value =
            self.language.spells_literal(value) && (!self.language.profile.doctest || is_all());
        if is_value { &written[..start + value.len()] } else { written }
    }
}
