//! The rules that make a claim of a comment.

use regex::regex;

use super::prefix::{Prefix, PrefixKind};
use super::{Candidate, is_assertion};
use crate::classify::parser::{BlockParser, Claim};
use crate::classify::value;
use crate::language::unquoted;
use crate::model::{Excerpt, Origin, Span, is_sentence, line_end, lines, trim};

/// The words that start an explanation of a result.
const REASONS: [&str; 5] = ["because", "since", "as", "-", "—"];
/// What sets a remark off from a literal that has no marker.
const REMARK_STARTS: [&str; 10] =
    [": ", " (", "  ", "\t", " - ", " -- ", " — ", " – ", " <-", " ←"];

pub(crate) fn block_comment(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let Candidate { parser, comment, context } = *candidate;
    let words = Some(context.words.clone()).filter(|_| comment.is_block)?;
    let arrow = parser.text[words.clone()].starts_with("=>").then_some(2);
    let prefix = context.prefix.map(|prefix| prefix.length).or(arrow);
    let written = parser.written(trim(parser.text, words.start + prefix.unwrap_or(0)..words.end));
    let is_printed_text = context.is_print
        && context.gap == 0
        && !written.text.is_empty()
        && !written.text.starts_with('*')
        && (prefix.is_some() || !is_sentence(&written.text));
    let origin = if parser.language.spells_literal(&written.text) {
        Origin::Inferred
    } else {
        is_printed_text.then_some(Origin::PrintedText)?
    };
    let end = comment.span.end;
    candidate.is_near(&written.text, end).then_some(Claim { origin, written, end })
}

/// The claim is worded as one that any error meets.
pub(crate) fn failing_assertion(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let Candidate { parser, comment, context } = *candidate;
    let words = candidate.adjacent_text().filter(|_| comment.trails_code)?;
    comment.expression.clone().filter(|code| is_assertion(parser, code.clone()))?;
    let fails =
        regex!(r"^(?i-u:(?:this |it )?(?:will |would |should )?fails?)(?:[!.]*$|[,:]| because)");
    let written = Excerpt { text: "raises".into(), ..parser.written(context.words.clone()) };
    fails.is_match(words).then_some(Claim {
        origin: Origin::Inferred,
        written,
        end: context.words.end,
    })
}

pub(crate) fn literal_below_label(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let Candidate { parser, comment, context } = *candidate;
    let kinds = [PrefixKind::Arrow, PrefixKind::OutputLabel, PrefixKind::ResultLabel];
    candidate.prefix(&kinds).filter(|prefix| prefix.length == context.words.len())?;
    let start = trim(parser.text, lines(parser.text, comment.span.end + 1).next()?).start;
    let end = start + parser.language.literal_length(&parser.text[start..])?;
    let is_alone = matches!(parser.text[end..line_end(parser.text, end)].trim(), "" | ";");
    let is_data = parser.language.spells_plain_data(&parser.text[start..end]);
    (is_alone && is_data).then(|| Claim {
        origin: Origin::Inferred,
        written: parser.written(start..end),
        end,
    })
}

pub(crate) fn literal_and_words(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let (text, parser) = (candidate.adjacent_text()?, candidate.parser);
    let (literal, rest) = text.split_at(parser.language.literal_length(text)?);
    let word = rest.strip_prefix(", ").and_then(|words| words.split([' ', ',']).next());
    let is_word = |word: &str| {
        word.starts_with(char::is_alphabetic) && parser.language.literal_length(word).is_none()
    };
    let start = candidate.context.words.start;
    let is_remark = rest == "!" || rest.starts_with("! ") || word.is_some_and(is_word);
    (is_remark && !candidate.introduces_code()).then(|| {
        candidate.claim(Origin::Inferred, std::slice::from_ref(&(start..start + literal.len())))
    })
}

pub(crate) fn arrow(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    candidate.after_prefix(candidate.prefix(&[PrefixKind::Arrow])?, true)
}

/// `prints the total` is prose, unless it has a colon or follows a print.
pub(crate) fn output_label(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let prefix = candidate.prefix(&[PrefixKind::OutputLabel])?;
    candidate.after_prefix(prefix, prefix.has_colon || candidate.context.is_print)
}

pub(crate) fn result_label(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    candidate.after_prefix(candidate.prefix(&[PrefixKind::ResultLabel, PrefixKind::Equals])?, false)
}

pub(crate) fn printed_lines(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let Candidate { parser, comment, context } = *candidate;
    let words = candidate.adjacent_text().filter(|_| context.has_print && !comment.trails_code)?;
    let literal = candidate.literal_at(context.words.start, false);
    let lines = candidate.lines_from(context.words.clone(), None);
    // A literal that is wrapped over the lines is one value.
    let is_wrapped = literal.as_ref().is_some_and(|claim| claim.end > context.words.end);
    let may_be_output = context.is_print || literal.is_some() || !is_sentence(words);
    let is_literal = |line: &Span| parser.language.spells_literal(&parser.text[line.clone()]);
    (lines.len() > 1 && !is_wrapped && may_be_output).then(|| {
        let are_literals = lines.iter().all(is_literal);
        candidate.claim(if are_literals { Origin::Inferred } else { Origin::PrintedText }, &lines)
    })
}

pub(crate) fn literal(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let words = Some(&candidate.context.words).filter(|_| !candidate.comment.is_block)?;
    let claim = candidate.literal_at(words.start, false)?;
    candidate.is_near(&claim.written.text, claim.end).then_some(claim)
}

pub(crate) fn error(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    candidate.adjacent_text()?;
    candidate.error_in(candidate.context.words.clone())
}

/// Where the print is deep in the statement, a sentence or a word is more likely about other code.
pub(crate) fn text_after_print(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let words = candidate.adjacent_text().filter(|words| !is_ellipsis(words))?;
    let context = candidate.context;
    let is_claim = context.is_print && !(is_sentence(words) && candidate.introduces_code())
        || context.has_print && !is_sentence(words) && !candidate.is_word(words);
    is_claim.then(|| candidate.claim(Origin::PrintedText, std::slice::from_ref(&context.words)))
}

pub(crate) fn one_word(candidate: &Candidate<'_, '_>) -> Option<Claim> {
    let words = candidate.adjacent_text().filter(|words| !is_ellipsis(words))?;
    // The word is a title if the result stands below it.
    let below = candidate.next_comment(candidate.context.words.end);
    let is_title = below.is_some_and(|line| candidate.literal_at(line.start, false).is_some());
    (candidate.is_word(words) && !candidate.introduces_code() && !is_title)
        .then(|| candidate.claim(Origin::Word, std::slice::from_ref(&candidate.context.words)))
}

/// Whether a comment such as `// ...` stands for code that is left out.
fn is_ellipsis(words: &str) -> bool {
    words.starts_with(['.', '…']) && !words.contains(char::is_alphanumeric)
}

impl Candidate<'_, '_> {
    /// The prefix of a line comment at most one blank line below its statement, if of these kinds.
    fn prefix(&self, kinds: &[PrefixKind]) -> Option<Prefix> {
        let is_near = self.context.gap <= 1 && !self.comment.is_block;
        self.context.prefix.filter(|prefix| is_near && kinds.contains(&prefix.kind))
    }

    /// Whether a text has no spaces, or is an object such as `<Point 1 2>` or `Point(1, 2)`. On a
    /// line of its own, `close()` is code that is commented out.
    fn is_word(&self, text: &str) -> bool {
        let is_tagged = text.ends_with('>') && text.trim_start_matches('#').starts_with('<');
        let name = text.split('(').next().unwrap_or_default();
        let is_constructor = text.ends_with(')')
            && !name.is_empty()
            && !name.contains(' ')
            && (self.comment.trails_code || !text.ends_with("()"));
        is_tagged || is_constructor || !text.contains(char::is_whitespace)
    }

    /// The claim after an arrow or a label, which may start on the next line. Unless the prefix
    /// `takes_text`, it must be a literal, an error, or one word after a colon.
    fn after_prefix(&self, prefix: Prefix, takes_text: bool) -> Option<Claim> {
        let (text, words) = (self.parser.text, &self.context.words);
        let is_arrow = prefix.kind == PrefixKind::Arrow;
        let rest = trim(text, words.start + prefix.length..words.end);
        let lines = if rest.is_empty() {
            let first = self.next_comment(words.end)?;
            match self.literal_at(first.start, false) {
                // After a print, a literal with more lines below it is the first line of the output.
                Some(claim) if self.context.has_print && self.next_comment(claim.end).is_some() => {
                    return Some(self.claim(Origin::Inferred, &self.lines_from(first, None)));
                }
                Some(claim) => return Some(claim),
                None => self.lines_from(first, None),
            }
        } else if is_arrow {
            self.lines_from(rest, Some(&text[words.start..][..prefix.length]))
        } else {
            vec![rest]
        };
        if let [line] = &lines[..]
            && let Some(claim) =
                self.literal_at(line.start, !takes_text).or_else(|| self.error_in(line.clone()))
        {
            return Some(claim);
        }
        let first = &text[lines[0].clone()];
        let may_be_prose =
            is_sentence(first) && !self.context.has_print || !is_arrow && !prefix.has_colon;
        let origin = if may_be_prose { Origin::PrintedText } else { Origin::Inferred };
        (takes_text || prefix.has_colon && !first.contains(' ')).then(|| self.claim(origin, &lines))
    }

    /// The literal that starts at a byte, if at most a remark follows it. After a label, a reason
    /// may follow a string or a group directly, as in `returns [] because it is empty`.
    fn literal_at(&self, from: usize, is_labelled: bool) -> Option<Claim> {
        let BlockParser { text, language, listing, .. } = *self.parser;
        let first_line = &text[from..line_end(text, from)];
        let may_go_on = first_line.contains(['[', '{', '(', '`']);
        if language.literal_length(first_line).is_none() && !may_go_on {
            return None;
        }
        let (written, end) = value::value(self.parser, from);
        let (literal, rest) = written.text.split_at(language.literal_length(&written.text)?);
        let next_word = rest.trim_start_matches([',', '.']).split_whitespace().next();
        let has_reason = is_labelled
            && !literal.ends_with(char::is_alphanumeric)
            && next_word.is_none_or(|word| REASONS.contains(&word));
        let has_remark = has_reason
            || REMARK_STARTS.iter().any(|start| rest.starts_with(start))
            || language.after_comment_token(rest.trim_start()).is_some();
        // What is printed may go on after a literal, so the comparison finds where a remark starts.
        if matches!(rest, "" | "..." | "…") || has_remark && self.context.is_print {
            return Some(Claim { origin: Origin::Inferred, written, end });
        }
        let end = end - rest.len();
        (has_remark || rest == ",").then(|| {
            let span = listing.locate(trim(text, from..end));
            Claim { origin: Origin::Inferred, written: Excerpt { text: literal.into(), span }, end }
        })
    }

    /// The error that a text starts with, without the words that may follow it.
    fn error_in(&self, words: Span) -> Option<Claim> {
        let comment = &self.parser.text[words.clone()];
        let ends: Vec<usize> =
            comment.match_indices([' ', ',']).take(4).map(|(at, _)| at).collect();
        let mut longest_first = [comment.len()].into_iter().chain(ends.into_iter().rev());
        let end = longest_first.find(|&end| self.names_error(comment.split_at(end)))?;
        let error = words.start..words.start + end;
        Some(self.claim(Origin::Inferred, &[error]))
    }

    /// Whether a text such as `RangeError`, `throws` or `throws 'too long'` is an error, given the
    /// rest of its comment. Any words may follow a verb with a name, and only a reason the others.
    fn names_error(&self, (text, rest): (&str, &str)) -> bool {
        let Some(error) = self.parser.language.claimed_error(text, |_| false) else { return false };
        let has_verb = error.name.is_empty() || !text.starts_with(error.name);
        let class = error.name.rsplit(['.', ':']).next().unwrap_or_default();
        let next_word = rest.split_whitespace().next().unwrap_or_default();
        let is_complete = rest.is_empty()
            || rest.starts_with([',', ':'])
            || REASONS.contains(&next_word)
            || next_word.starts_with('(');
        if class.starts_with(char::is_uppercase) {
            return has_verb || is_complete;
        }
        let is_message = text.contains(':') || unquoted(error.message) != error.message;
        error.name.is_empty() && (error.message.is_empty() || is_message) && is_complete
    }
}
