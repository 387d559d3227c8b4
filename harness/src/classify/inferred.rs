//! Claims that have no marker. They are read only under inference.
//!
//! ```text
//! sizes.length        // 3                      a literal
//! sizes.at(-1)        // -> 2                   another arrow, or a label
//! queue.pop()         // returns 'b'
//! new Array(-1)       // RangeError: too long   an error
//! console.log(hex)    // #00ff00                text after a print
//! slug('A B')         // a-b                    one word
//! assert.equal(a, b)                            an assertion
//! ```

use std::sync::LazyLock;

use regex::Regex;

use super::reading::{Comment, Expectation, Meaning, Reading};
use super::{marker, value};
use crate::language::unquoted;
use crate::model::{Check, Excerpt, Origin, Span, is_among, is_sentence, line_end, lines, trim};

/// What starts a comment that says a result follows. The groups are for a label of output, for
/// another label, and for an arrow; the last two signs are also used for other things.
pub(super) static LEAD: LazyLock<Regex> = LazyLock::new(|| {
    let output = r"(?:expected |console )?(?:outputs?|prints?|printed|logs?|stdout|out)";
    let other = r"results?(?: in)?|returns?(?: value)?|yields?|gives|evaluates to|expected|is";
    let pattern = format!(
        r"^(?:(?i-u:({output})|({other}))(?:\s*:|\s|$)|(-{{1,2}}>|==>|~>|[→⇒⟹➜↪⇨]|>(?:\s|$))|={{1,3}}\s)"
    );
    Regex::new(&pattern).expect("the pattern is valid")
});
/// The words after which an error is not what the code raises, but what it might.
const CONDITIONS: [&str; 9] =
    ["if", "when", "unless", "on", "for", "otherwise", "instead", "in", "or"];
/// The words that start an explanation of a result.
const REASONS: [&str; 5] = ["because", "since", "as", "-", "—"];
/// What starts a comment that is for a linter or for the author.
const PRAGMAS: [&str; 9] =
    ["eslint", "prettier-", "@", "noqa", "nosec", "type:", "rubocop:", "TODO", "FIXME"];
/// What sets a remark off from a literal that has no marker.
const REMARK_LEADS: [&str; 10] = [": ", " (", "  ", "\t", " - ", " -- ", " — ", " – ", " <-", " ←"];

/// A line comment that trails a statement or stands right below it.
pub(super) fn read(reading: &mut Reading<'_>, comment: &Comment) -> Option<Meaning> {
    let Reading { text, language, .. } = *reading;
    let site = Site::new(reading, comment)?;
    let from = comment.span.end - language.after_comment_token(&text[comment.span.clone()])?.len();
    let words = trim(text, from..comment.span.end);
    let claim = match LEAD.captures(&text[words.clone()]) {
        Some(lead) if site.blank_lines <= 1 => site.after_lead(words.clone(), &lead),
        _ => None,
    };
    let claim = claim.or_else(|| site.bare(words));
    claim.filter(|claim| site.may_make(claim)).map(Claim::meaning)
}

/// A block comment in the same places.
pub(super) fn read_block_comment(reading: &mut Reading<'_>, comment: &Comment) -> Option<Meaning> {
    let Reading { text, language, .. } = *reading;
    let site = Site::new(reading, comment)?;
    let source = &text[comment.span.clone()];
    let inside = language.lexical.block_comments.iter().find_map(|(open, close)| {
        source.strip_prefix(open.as_str())?.strip_suffix(close.as_str())?;
        Some(trim(text, comment.span.start + open.len()..comment.span.end - close.len()))
    })?;
    let lead = LEAD.find(&text[inside.clone()]).map(|lead| lead.end());
    let lead = lead.or(text[inside.clone()].starts_with("=>").then_some(2));
    let part = trim(text, inside.start + lead.unwrap_or(0)..inside.end);
    let written = reading.written(part.clone());
    if site.blank_lines > 0 && !site.stands_apart(&written.text, comment.span.end) {
        return None;
    }
    let is_text = site.is_print
        && site.blank_lines == 0
        && !part.is_empty()
        && !written.text.starts_with('*')
        && (lead.is_some() || !is_sentence(&written.text));
    let origin = match language.spells_literal(&written.text) {
        true => Origin::Inferred,
        false if is_text => Origin::PrintedText,
        false => return None,
    };
    Some(Claim { origin, written, end: comment.span.end })
        .filter(|claim| site.may_make(claim))
        .map(Claim::meaning)
}

/// A statement that is an assertion claims that it raises nothing.
pub(super) fn assertion(reading: &Reading<'_>, statement: Span) -> Option<Expectation> {
    let inference = reading.language.profile.inference.filter(|_| reading.infer)?;
    let is_assertion = starts_with_call(&reading.text[statement.clone()], inference.assertions);
    is_assertion.then_some(Expectation { check: Check::AnyValue, end: statement.end })
}

/// Whether code starts with one of some calls, and not with a longer name or an assignment to it.
pub(super) fn starts_with_call(code: &str, calls: &[&str]) -> bool {
    calls
        .iter()
        .filter_map(|call| code.strip_prefix(call))
        .any(|rest| rest.starts_with(['(', '.', ' ', ')']) && !rest.trim_start().starts_with('='))
}

/// Likewise, and not with a member of a variable that is named as a print is.
fn starts_with_print(code: &str, prints: &[&str]) -> bool {
    let is_owner = |print: &str| code.strip_prefix(print).is_some_and(|rest| rest.starts_with('.'));
    prints.iter().any(|print| starts_with_call(code, &[print]) && !is_owner(print))
}

/// Whether code holds a print, which may also be passed as a value, and not only its letters.
fn holds_print(code: &str, prints: &[&str]) -> bool {
    prints.iter().flat_map(|print| code.match_indices(print)).any(|(at, print)| {
        !code[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
            && starts_with_print(&code[at..], &[print])
    })
}

struct Claim {
    origin: Origin,
    written: Excerpt,
    /// Where it ends in the listing.
    end: usize,
}

impl Claim {
    fn meaning(self) -> Meaning {
        Meaning::Inferred(
            self.origin,
            Expectation { check: Check::Value(self.written), end: self.end },
        )
    }
}

/// A comment, and the statement that it may be about.
struct Site<'a, 'b> {
    reading: &'a Reading<'b>,
    trails_code: bool,
    /// How many lines there are between the two.
    blank_lines: usize,
    is_print: bool,
    holds_print: bool,
    is_assertion: bool,
}

impl<'a, 'b> Site<'a, 'b> {
    fn new(reading: &'a Reading<'b>, comment: &Comment) -> Option<Self> {
        /// A print is looked for this far into a statement, since that is done at each of its comments.
        const MOST_SEARCHED: usize = 2000;
        let inference = reading.language.profile.inference.filter(|_| reading.infer)?;
        let (text, expression) = (reading.text, comment.expression.clone()?);
        let statement = &text[expression.start
            ..text.floor_char_boundary(expression.end.min(expression.start + MOST_SEARCHED))];
        let blank_lines = text[expression.end..comment.span.start]
            .matches('\n')
            .take(3)
            .count()
            .saturating_sub(1);
        Some(Self {
            reading,
            trails_code: comment.trails_code,
            blank_lines,
            is_print: starts_with_print(statement, inference.prints),
            holds_print: holds_print(statement, inference.prints),
            is_assertion: starts_with_call(statement, inference.assertions),
        })
    }

    /// Beside an assertion, `// true` is about its condition, so only an error is a claim.
    fn may_make(&self, claim: &Claim) -> bool {
        !self.is_assertion
            || self.reading.language.claimed_error(&claim.written.text, |_| false).is_some()
    }

    /// The claim after an arrow or a label.
    fn after_lead(&self, words: Span, lead: &regex::Captures<'_>) -> Option<Claim> {
        let text = self.reading.text;
        let (sign, from) = (lead[0].trim_end(), words.start + lead[0].len());
        let is_arrow = lead.get(3).is_some();
        let takes_text =
            is_arrow || lead.get(1).is_some() && (sign.ends_with(':') || self.is_print);
        let rest = trim(text, from..words.end);
        let lines = if is_arrow && !rest.is_empty() {
            self.lines_from(rest.clone(), Some(sign))
        } else if rest.is_empty() {
            let first = self.next_comment(words.end)?;
            if let Some(claim) = self.literal(first.start, false) {
                return Some(claim)
                    .filter(|claim| self.next_comment(claim.end).is_none() || !self.holds_print)
                    .or_else(|| Some(self.text(Origin::Inferred, self.lines_from(first, None))));
            }
            self.lines_from(first, None)
        } else {
            vec![rest.clone()]
        };
        // Each line has its arrow if they are lines of output, and only the first if they are a value's.
        if lines.len() == 1
            && let Some(claim) =
                self.literal(lines[0].start, !takes_text).or_else(|| self.error(lines[0].clone()))
        {
            return Some(claim);
        }
        let first = &text[lines[0].clone()];
        let is_labelled_word = sign.ends_with(':') && !first.contains(' ');
        let origin = if is_sentence(first) && !self.holds_print || !is_arrow && !sign.ends_with(':')
        {
            Origin::PrintedText
        } else {
            Origin::Inferred
        };
        (takes_text || is_labelled_word).then(|| self.text(origin, lines))
    }

    /// The claim of a comment that has no arrow and no label.
    fn bare(&self, words: Span) -> Option<Claim> {
        let text = self.reading.text;
        let comment = &text[words.clone()];
        let is_pragma = PRAGMAS.iter().any(|pragma| comment.starts_with(pragma));
        if comment.is_empty() || is_pragma {
            return None;
        }
        let literal = self.literal(words.start, false);
        if self.blank_lines > 0 {
            return literal.filter(|claim| self.stands_apart(&claim.written.text, claim.end));
        }
        if self.holds_print
            && !self.trails_code
            && literal.as_ref().is_none_or(|claim| claim.end <= words.end)
        {
            let lines = self.lines_from(words.clone(), None);
            if lines.len() > 1 && (self.is_print || literal.is_some() || !is_sentence(comment)) {
                let are_literals = lines
                    .iter()
                    .all(|line| self.reading.language.spells_literal(&text[line.clone()]));
                return Some(self.text(
                    if are_literals { Origin::Inferred } else { Origin::PrintedText },
                    lines,
                ));
            }
        }
        if let Some(claim) = literal.or_else(|| self.error(words.clone())) {
            return Some(claim);
        }
        // A comment right above code is more likely about that.
        let introduces_code = !self.trails_code && self.code_follows(words.end);
        let is_display = comment.ends_with('>') && comment.trim_start_matches('#').starts_with('<')
            || (self.trails_code || !comment.ends_with("()"))
                && comment.ends_with(')')
                && comment
                    .split('(')
                    .next()
                    .is_some_and(|name| !name.is_empty() && !name.contains(' '));
        let is_word = is_display || !comment.contains(char::is_whitespace);
        let origin = if !comment.contains(char::is_alphanumeric) && comment.starts_with(['.', '…'])
        {
            return None;
        } else if self.is_print && !(introduces_code && is_sentence(comment))
            || self.holds_print && !is_word && !is_sentence(comment)
        {
            Origin::PrintedText
        } else if is_word && !introduces_code {
            Origin::Word
        } else {
            return None;
        };
        Some(self.text(origin, vec![words]))
    }

    /// Whether a comment that ends at a byte is a result although a blank line is above it: it is in
    /// brackets, and no code follows it.
    fn stands_apart(&self, comment: &str, end: usize) -> bool {
        self.blank_lines == 1 && comment.starts_with(['[', '{']) && !self.code_follows(end)
    }

    /// The literal that starts at a byte, if nothing follows it but a remark that is set off. After
    /// a label, an explanation need not be set off from a string or a group.
    fn literal(&self, from: usize, is_labelled: bool) -> Option<Claim> {
        let Reading { text, language, .. } = *self.reading;
        language.literal_length(&text[from..line_end(text, from)]).or_else(|| {
            text[from..line_end(text, from)].contains(['[', '{', '(', '`']).then_some(0)
        })?;
        let (written, end) = value::value(self.reading, from);
        let (literal, rest) = written.text.split_at(language.literal_length(&written.text)?);
        let next_word = rest.trim_start_matches([',', '.']).split_whitespace().next();
        let is_set_off = REMARK_LEADS.iter().any(|lead| rest.starts_with(lead))
            || is_labelled
                && !literal.ends_with(char::is_alphanumeric)
                && next_word.is_none_or(|word| REASONS.contains(&word))
            || language.after_comment_token(rest.trim_start()).is_some();
        // What is printed may go on after a literal, so the judge decides where a remark starts.
        let (written, end) = match rest {
            "" | "..." | "…" => (written, end),
            _ if is_set_off && self.is_print => (written, end),
            _ if is_set_off || rest == "," => {
                let end = end - rest.len();
                (
                    Excerpt {
                        text: literal.to_owned(),
                        span: self.reading.listing.locate(trim(text, from..end)),
                    },
                    end,
                )
            }
            _ => return None,
        };
        Some(Claim { origin: Origin::Inferred, written, end })
    }

    /// The error that a comment names, without the reason that may follow.
    fn error(&self, words: Span) -> Option<Claim> {
        let Reading { text, language, .. } = *self.reading;
        let comment = &text[words.clone()];
        let names_error = |start: &str| {
            let Some(error) = language.claimed_error(start, |_| false) else { return false };
            let (has_verb, rest) =
                (!start.starts_with(error.name) || error.name.is_empty(), &comment[start.len()..]);
            let next_word = rest.split_whitespace().next().unwrap_or_default();
            let is_reason = rest.starts_with([',', ':'])
                || REASONS.contains(&next_word)
                || next_word.starts_with('(');
            let is_proper_name = error
                .name
                .rsplit(['.', ':'])
                .next()
                .is_some_and(|name| name.starts_with(char::is_uppercase));
            let is_message = error.message.is_empty()
                || start.contains(':')
                || unquoted(error.message) != error.message;
            (is_proper_name || has_verb && error.name.is_empty() && is_message)
                && (rest.is_empty()
                    || is_reason
                    || has_verb && is_proper_name && !is_among(&CONDITIONS, next_word))
        };
        let starts = comment
            .match_indices([' ', ','])
            .take(4)
            .map(|(at, _)| &comment[..at])
            .collect::<Vec<_>>();
        let start = [comment]
            .into_iter()
            .chain(starts.into_iter().rev())
            .find(|start| names_error(start))?;
        let name = words.start..words.start + start.len();
        Some(self.text(Origin::Inferred, vec![name]))
    }

    fn text(&self, origin: Origin, lines: Vec<Span>) -> Claim {
        let Reading { text, listing, .. } = *self.reading;
        let (start, end) = (lines[0].start, lines[lines.len() - 1].end);
        let joined = lines.into_iter().map(|line| &text[line]).collect::<Vec<_>>().join("\n");
        Claim { origin, written: Excerpt { text: joined, span: listing.locate(start..end) }, end }
    }

    /// A line's text, and that of the comment lines below it: those with the same arrow, or else all
    /// but the sentences at their end that introduce the next code.
    fn lines_from(&self, first: Span, arrow: Option<&str>) -> Vec<Span> {
        let text = self.reading.text;
        let mut lines = vec![first];
        while let Some(mut line) = self.next_comment(lines[lines.len() - 1].end) {
            if let Some(arrow) = arrow {
                let Some(rest) = text[line.clone()].trim_start().strip_prefix(arrow) else { break };
                line.start = value::after_space(text, line.end - rest.len());
            }
            lines.push(line);
        }
        let introduces = arrow.is_none() && self.code_follows(lines[lines.len() - 1].end);
        while lines.len() > 1
            && lines.last().is_some_and(|line| {
                line.is_empty() || introduces && is_sentence(&text[line.clone()])
            })
        {
            lines.pop();
        }
        lines
    }

    /// The text of the line after a byte, if that is a comment with no marker.
    fn next_comment(&self, at: usize) -> Option<Span> {
        let Reading { text, language, .. } = *self.reading;
        let line = trim(text, lines(text, line_end(text, at) + 1).next()?);
        let words = language.after_comment_token(&text[line.clone()])?;
        let start = value::after_space(&text[..line.end], line.end - words.len());
        marker::at(text, line.start, language).is_none().then_some(start..line.end)
    }

    fn code_follows(&self, at: usize) -> bool {
        let text = self.reading.text;
        let below = lines(text, line_end(text, at) + 1)
            .take(20)
            .find(|line| !self.reading.is_comment_line(line));
        below.is_some_and(|line| !text[line].trim().is_empty())
    }
}
