//! Claims that are written as a comparison, in a language whose profile has `equalities`.
//!
//! ```text
//! tidy('a b') === 'AB'       a statement
//! list.push(3)
//! // list === [1, 2, 3]      a comment about a variable
//! // list.length -> 3
//! ```

use super::prefix::ARROWS;
use crate::classify::parser::{BlockParser, Comment, Expectation, Meaning, StatementClaim};
use crate::classify::value;
use crate::language::Kind;
use crate::model::{Check, Span, line_end, trim};

/// The signs of operators that bind less tightly than a comparison, or that end a statement.
const LOOSER: [char; 7] = ['=', '&', '|', '^', '?', ',', ';'];
/// How far above a comment its variable is looked for, in bytes.
const MOST_SEARCHED: usize = 4096;

/// The two sides of a statement that is one comparison.
pub(in crate::classify) fn sides(parser: &BlockParser<'_>, statement: Span) -> Option<[Span; 2]> {
    let BlockParser { text, language, .. } = *parser;
    let signs = parser.inference()?.equalities;
    let code = text[statement.clone()].trim_end_matches(';');
    if !signs.iter().any(|sign| code.contains(sign)) {
        return None;
    }
    let (mut depth, mut found) = (0, None::<Span>);
    for token in language.lexer.tokens(code) {
        depth = token.kind.depth_after(depth);
        let (start, rest) = (token.span.start, &code[token.span.start..]);
        if depth > 0
            || token.kind != Kind::Symbol
            || found.as_ref().is_some_and(|it| start < it.end)
        {
            continue;
        }
        match signs.iter().find(|sign| rest.starts_with(**sign)) {
            Some(sign) if found.is_none() && !code[..start].ends_with('!') => {
                found = Some(start..start + sign.len());
            }
            _ if rest.starts_with(LOOSER) && !rest.starts_with("?.") => return None,
            _ => {}
        }
    }
    let (sign, at) = (found?, statement.start);
    let sides = [at..at + sign.start, at + sign.end..at + code.len()].map(|it| trim(text, it));
    (depth == 0 && !sides.iter().any(Span::is_empty)).then_some(sides)
}

/// If the right side is data, it is the result of the left. Otherwise both sides are evaluated.
pub(in crate::classify) fn statement(
    parser: &BlockParser<'_>,
    code: Span,
) -> Option<StatementClaim> {
    let [left, right] = sides(parser, code.clone())?;
    let (actual, wanted) = (&parser.text[left], &parser.text[right.clone()]);
    // In `parse(text) === Tree`, the name is a class, of which the result is an instance.
    if wanted.starts_with(char::is_uppercase)
        && wanted.contains(char::is_lowercase)
        && wanted.chars().all(char::is_alphanumeric)
        && !parser.language.spells_literal(wanted)
    {
        return None;
    }
    let (check, run) = if parser.language.spells_plain_data(wanted) && !wanted.contains("${") {
        (Check::Value(parser.written(right)), actual.to_owned())
    } else {
        let [before, between, after] = parser.inference()?.equality_assertion;
        (Check::AnyValue, [before, actual, between, wanted, after].concat())
    };
    Some(StatementClaim { expectation: Expectation { check, end: code.end }, code: Some(run) })
}

/// A comment that is a variable from above, or a part of one, then a sign, and then a literal.
pub(in crate::classify) fn comment(
    parser: &mut BlockParser<'_>,
    comment: &Comment,
) -> Option<Meaning> {
    let BlockParser { text, language, .. } = *parser;
    let signs = parser.inference()?.equalities;
    if signs.is_empty() || comment.is_block || comment.depth > 0 {
        return None;
    }
    let words = language.after_comment_token(&text[comment.span.clone()])?.trim_start();
    let (path, rest) = words.split_once(' ')?;
    let mut signs = signs.iter().chain(ARROWS).chain(&["=>"]);
    let written = signs.find_map(|sign| rest.trim_start().strip_prefix(sign)?.strip_prefix(' '))?;

    let is_in_name = |c: char| c.is_alphanumeric() || "_$".contains(c);
    let name = path.split(|c| !is_in_name(c)).next()?;
    let above = &text[text.ceil_char_boundary(comment.span.start.saturating_sub(MOST_SEARCHED))
        ..comment.span.start];
    let is_variable = name.starts_with(|c: char| !c.is_numeric())
        && path.chars().all(|c| is_in_name(c) || ".[]'\"".contains(c))
        && language.words(above).any(|word| word == name);
    let (mut written, mut end) = value::value(parser, comment.span.end - written.len());
    let length = language.literal_length(&written.text).filter(|_| is_variable)?;
    let remark = written.text.split_off(length);
    if remark.starts_with(char::is_alphanumeric)
        || remark.trim_start().starts_with(['+', '*', '/', '&', '|', '?'])
    {
        return None;
    }
    end -= remark.len();
    written.span.end -= remark.len();

    // Between a blank line and code, it is more likely a case that the code is for.
    let follows_blank = above.trim_end_matches([' ', '\t']).ends_with("\n\n");
    let below = text.get(line_end(text, end) + 1..).and_then(|rest| rest.lines().next());
    let is_above_code = below.is_some_and(|line| {
        !line.trim().is_empty() && language.after_comment_token(line.trim_start()).is_none()
    });
    let start = comment.span.end - words.len();
    let expectation = Expectation { check: Check::Value(written), end };
    (!(follows_blank && is_above_code))
        .then_some(Meaning::OfVariable(start..start + path.len(), expectation))
}
