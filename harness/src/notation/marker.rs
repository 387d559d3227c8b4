//! Recognises the markers: `;=`, `;~`, `;!`, `;>`, and a comment token followed by `=>`.

use crate::document::Span;
use crate::syntax::Syntax;

/// The most times that a comment token is repeated before a marker, as in `;;; =>`.
const MOST_REPEATS: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Marker {
    pub sign: Sign,
    pub span: Span,
}

/// What a marker says of the code before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Value,
    Approximate,
    Error,
    Printed,
}

/// The marker that starts at a byte, if one does.
pub(super) fn at(text: &str, start: usize, syntax: &Syntax) -> Option<Marker> {
    let rest = after_comment_token(&text[start..], syntax)?;
    let marker = |sign, after: &str| Some(Marker { sign, span: start..text.len() - after.len() });
    if let Some(after) = rest.trim_start_matches([' ', '\t']).strip_prefix("=>") {
        return marker(Sign::Value, after);
    }
    let sign = match (text.as_bytes()[start], rest.as_bytes().first()?) {
        (b';', b'=') => Sign::Value,
        (b';', b'~') => Sign::Approximate,
        (b';', b'!') => Sign::Error,
        (b';', b'>') => Sign::Printed,
        _ => return None,
    };
    let stands_apart = match rest[1..].chars().next() {
        // A rule such as `;=====` is decoration.
        Some('=' | '~' | '!' | '>') => false,
        // Where `;` separates statements, `a;!b` is code.
        Some(next) if !next.is_whitespace() && sign != Sign::Value => {
            syntax.line_comments.iter().any(|token| token == ";")
        }
        _ => true,
    };
    marker(sign, &rest[1..]).filter(|_| stands_apart)
}

/// The markers that follow white space from a byte on, whatever strings or comments they are in.
pub(super) fn search(text: &str, from: usize, syntax: &Syntax) -> impl Iterator<Item = Marker> {
    let mut after_space = text[..from].chars().next_back().is_none_or(char::is_whitespace);
    text[from..].char_indices().filter_map(move |(offset, character)| {
        let may_start = std::mem::replace(&mut after_space, character.is_whitespace());
        (may_start && !character.is_alphanumeric()).then(|| at(text, from + offset, syntax))?
    })
}

/// What follows the `;` or the language's own comment token that a text starts with.
pub(super) fn after_comment_token<'a>(text: &'a str, syntax: &Syntax) -> Option<&'a str> {
    let mut tokens = std::iter::once(";").chain(syntax.line_comments.iter().map(String::as_str));
    let (token, mut rest) = tokens.find_map(|token| Some((token, text.strip_prefix(token)?)))?;
    let last = token.chars().next_back()?;
    for _ in 0..MOST_REPEATS {
        rest = rest.strip_prefix(last).unwrap_or(rest);
    }
    Some(rest)
}
