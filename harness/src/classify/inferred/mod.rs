//! Claims that have no marker, and the comments that only look like them.
//!
//! ```text
//! sizes.length        // 3                      a literal
//! sizes.at(-1)        // -> 2                   an arrow
//! queue.pop()         // returns 'b'            a label
//! new Array(-1)       // RangeError: too long   an error
//! console.log(hex)    // #00ff00                text after a print
//! slug('A B')         // a-b                    one word
//! assert.equal(a, b)                            an assertion
//! ```

pub(super) mod claims;
pub(super) mod equality;
mod prefix;
pub(super) mod prose;

use regex::regex;

use self::prefix::Prefix;
use super::parser::{BlockParser, Claim, Comment, Expectation, Meaning, StatementClaim};
use super::{marker, value};
use crate::language::Kind;
use crate::model::{
    Check, Excerpt, Listing, Origin, Span, is_sentence, line_end, line_start, lines, trim,
};

/// A comment after a statement, which may be a claim about it.
pub(crate) struct Candidate<'a, 'b> {
    pub(super) parser: &'a BlockParser<'b>,
    pub(super) comment: &'a Comment,
    pub(super) context: &'a Context,
}

/// What the rules ask about a candidate, worked out once.
pub(super) struct Context {
    /// The comment's text, without its comment tokens.
    words: Span,
    /// The arrow or the label that the text starts with.
    prefix: Option<Prefix>,
    /// How many lines lie between the statement and the comment, counted up to two.
    gap: usize,
    /// Whether the statement is a call of a print.
    is_print: bool,
    /// Whether a print is anywhere in it, as in a loop or a callback.
    has_print: bool,
}

impl Context {
    /// `None` if no statement precedes the comment, or nothing is inferred in its language.
    pub fn of(parser: &BlockParser<'_>, comment: &Comment) -> Option<Self> {
        /// A print is looked for this far into a statement, as that is done at each of its comments.
        const MOST_SEARCHED: usize = 2000;
        let BlockParser { text, language, .. } = *parser;
        let (prints, code) = (parser.inference()?.prints, comment.expression.clone()?);
        let source = &text[comment.span.clone()];
        let inside = if comment.is_block {
            language.lexical.block_comments.iter().find_map(|(open, close)| {
                let inside = source.strip_prefix(open.as_str())?.strip_suffix(close.as_str())?;
                Some(open.len()..open.len() + inside.len())
            })?
        } else {
            source.len() - language.after_comment_token(source)?.len()..source.len()
        };
        let words = trim(text, comment.span.start + inside.start..comment.span.start + inside.end);
        let searched = text.floor_char_boundary(code.end.min(code.start + MOST_SEARCHED));
        let statement = &text[code.start..searched];
        let breaks = text[code.end..comment.span.start].matches('\n').take(3).count();
        Some(Self {
            prefix: Prefix::of(&text[words.clone()]),
            words,
            gap: breaks.saturating_sub(1),
            is_print: starts_with_print(statement, prints),
            has_print: has_print(statement, prints),
        })
    }
}

impl Candidate<'_, '_> {
    /// The text of a line comment that is beside its statement or right below it.
    fn adjacent_text(&self) -> Option<&str> {
        let words = &self.parser.text[self.context.words.clone()];
        (self.context.gap == 0 && !self.comment.is_block && !words.is_empty()).then_some(words)
    }

    /// Whether a literal that ends at a byte is near enough to its statement. A blank line may
    /// precede it if it is in brackets and no code follows it.
    fn is_near(&self, literal: &str, end: usize) -> bool {
        match self.context.gap {
            0 => true,
            1 => literal.starts_with(['[', '{']) && !self.code_follows(end),
            _ => false,
        }
    }

    /// Whether the comment has a line of its own right above code, and so is likely about that.
    fn introduces_code(&self) -> bool {
        !self.comment.trails_code && self.code_follows(self.context.words.end)
    }

    /// Whether the next line after a byte that is no comment holds code.
    fn code_follows(&self, at: usize) -> bool {
        let text = self.parser.text;
        let mut below = lines(text, line_end(text, at) + 1).take(20);
        let line = below.find(|line| !self.parser.is_comment_line(line));
        line.is_some_and(|line| !text[line].trim().is_empty())
    }

    /// The text of the line after a byte, if that is a comment with no marker and is for readers.
    fn next_comment(&self, at: usize) -> Option<Span> {
        let BlockParser { text, language, .. } = *self.parser;
        let line = trim(text, lines(text, line_end(text, at) + 1).next()?);
        let words = language.after_comment_token(&text[line.clone()])?;
        let start = value::after_space(&text[..line.end], line.end - words.len());
        let is_plain = marker::at(text, line.start, language).is_none();
        (is_plain && !prose::is_site_comment(words.trim(), language)).then_some(start..line.end)
    }

    /// The text of a comment line and of those below it. With an arrow, these are the lines that
    /// repeat it. Without one, sentences at the end are left out if code follows them.
    fn lines_from(&self, first: Span, arrow: Option<&str>) -> Vec<Span> {
        let text = self.parser.text;
        let mut lines = vec![first];
        while let Some(mut line) = self.next_comment(lines[lines.len() - 1].end) {
            if let Some(arrow) = arrow {
                let Some(rest) = text[line.clone()].trim_start().strip_prefix(arrow) else { break };
                line.start = value::after_space(text, line.end - rest.len());
            }
            lines.push(line);
        }
        let code_follows = arrow.is_none() && self.code_follows(lines[lines.len() - 1].end);
        let is_extra = |line: &mut Span| {
            Span::is_empty(line) || code_follows && is_sentence(&text[line.clone()])
        };
        while lines.len() > 1 && lines.pop_if(is_extra).is_some() {}
        lines
    }

    /// The claim that the result is these lines of text.
    fn claim(&self, origin: Origin, lines: &[Span]) -> Claim {
        let BlockParser { text, listing, .. } = *self.parser;
        let (start, end) = (lines[0].start, lines[lines.len() - 1].end);
        let lines: Vec<&str> = lines.iter().map(|line| &text[line.clone()]).collect();
        let written = Excerpt { text: lines.join("\n"), span: listing.locate(start..end) };
        Claim { origin, written, end }
    }
}

/// The text after the arrow or the label that a comment starts with, and whether that is sure to
/// announce a result. A label with no colon, as in `log the total`, may start a sentence.
pub(crate) fn after_label(words: &str) -> Option<(&str, bool)> {
    let prefix = Prefix::of(words)?;
    Some((words[prefix.length..].trim_start(), prefix.has_colon || !prefix.is_word()))
}

/// Code without the notations of Shiki that end other comments, as in `// 3 [!code ++]`.
pub(super) fn without_notations<'a>(listing: &Listing<'a>) -> Option<Listing<'a>> {
    let text = Some(listing.text()).filter(|text| text.contains("[!code "))?;
    let notations = regex!(r"(?m)(?://|#) .*?\S( \[!code [^\]]+\])$").captures_iter(text);
    let spans = notations.filter_map(|found| Some(found.get(1)?.range()));
    Some(
        listing
            .edited(spans.filter(|it| !text[..it.start].ends_with(['/', '#'])).map(|it| (it, ""))),
    )
}

pub(super) fn assertion(parser: &BlockParser<'_>, statement: Span) -> Option<StatementClaim> {
    call_claim(parser, statement, parser.inference()?.assertions)
}

pub(super) fn test_assertion(parser: &BlockParser<'_>, statement: Span) -> Option<StatementClaim> {
    call_claim(parser, statement, parser.inference()?.test_assertions)
}

/// The claim that a statement raises nothing, if it starts with one of some calls.
fn call_claim(parser: &BlockParser<'_>, statement: Span, calls: &[&str]) -> Option<StatementClaim> {
    let expectation = Expectation { check: Check::AnyValue, end: statement.end };
    starts_with_call(&parser.text[statement], calls)
        .then_some(StatementClaim { expectation, code: None })
}

pub(super) fn is_assertion(parser: &BlockParser<'_>, statement: Span) -> bool {
    assertion(parser, statement.clone()).or_else(|| test_assertion(parser, statement)).is_some()
}

/// A comment such as `// Returns [0, 1]` right above a call.
pub(super) fn above_call(parser: &mut BlockParser<'_>, comment: &Comment) -> Option<Meaning> {
    let words = words_above_call(parser, comment)?;
    let label = Prefix::of(&parser.text[words.clone()]).filter(Prefix::is_word)?;
    let literal = trim(parser.text, words.start + label.length..words.end);
    let is_literal = parser.language.spells_literal(&parser.text[literal.clone()]);
    is_literal.then(|| result_above(parser, literal))
}

/// A comment such as `// Throws a RangeError` right above a call.
pub(super) fn error_above_call(parser: &mut BlockParser<'_>, comment: &Comment) -> Option<Meaning> {
    let words = words_above_call(parser, comment)?;
    let text = &parser.text[words.clone()];
    let error = parser.language.claimed_error(text, |_| false)?;
    let has_verb = error.name.is_empty() || !text.starts_with(error.name);
    let is_message = error.message.is_empty() || text.contains([':', '"', '\'']);
    (has_verb && is_message && !prose::has_condition(text)).then(|| result_above(parser, words))
}

fn result_above(parser: &BlockParser<'_>, result: Span) -> Meaning {
    Meaning::Above(Expectation { end: result.end, check: Check::Value(parser.written(result)) })
}

/// The text of a comment that is right above a call and not right below other code, without any
/// final period or colon.
fn words_above_call(parser: &BlockParser<'_>, comment: &Comment) -> Option<Span> {
    let BlockParser { text, language, .. } = *parser;
    parser.inference()?;
    let is_below =
        |code: &Span| line_end(text, code.end) + 1 == line_start(text, comment.span.start);
    if comment.trails_code || comment.depth > 0 || comment.expression.as_ref().is_some_and(is_below)
    {
        return None;
    }
    let words = language.after_comment_token(&text[comment.span.clone()])?.trim_start();
    let start = comment.span.end - words.len();
    let words = words.trim_end();
    let words = words.strip_suffix(['.', ':']).filter(|it| !it.ends_with('.')).unwrap_or(words);
    let call = text[lines(text, comment.span.end + 1).next()?].trim_start();
    let name = language.lexer.tokens(call).next().filter(|token| token.kind == Kind::Word)?;
    let is_call = call.contains('(') && !language.profile.keywords.contains(&&call[name.span]);
    is_call.then_some(start..start + words.len())
}

/// Whether code starts with one of some calls. `assertion(x)` and `assert = 1` do not call `assert`.
pub(super) fn starts_with_call(code: &str, calls: &[&str]) -> bool {
    let mut rests = calls.iter().filter_map(|call| code.strip_prefix(call));
    rests.any(|rest| rest.starts_with(['(', '.', ' ', ')']) && !rest.trim_start().starts_with('='))
}

/// Whether code starts with a print call. `print.foo()` is a method of a variable, and does not count.
fn starts_with_print(code: &str, prints: &[&str]) -> bool {
    prints
        .iter()
        .any(|print| starts_with_call(code, &[print]) && !code[print.len()..].starts_with('.'))
}

/// Whether code calls a print or passes one, as `items.forEach(console.log)` does.
fn has_print(code: &str, prints: &[&str]) -> bool {
    prints.iter().flat_map(|print| code.match_indices(print)).any(|(at, print)| {
        !code[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
            && starts_with_print(&code[at..], &[print])
    })
}
