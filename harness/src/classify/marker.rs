//! Recognises the markers: `;=`, `;~`, `;!`, `;>`, and a comment token followed by `=>`.

use crate::language::{Kind, Language, Token};
use crate::model::Span;

#[derive(Clone, Debug)]
pub(crate) struct Marker {
    pub sign: Sign,
    pub span: Span,
}

/// What a marker says of the code before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Value,
    Approximate,
    Error,
    Printed,
}

/// The marker that starts at a byte, if one does.
pub(crate) fn at(text: &str, start: usize, language: &Language) -> Option<Marker> {
    let rest = language.after_comment_token(&text[start..])?;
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
            language.lexical.line_comments.iter().any(|token| token == ";")
        }
        _ => true,
    };
    marker(sign, &rest[1..]).filter(|_| stands_apart)
}

/// The markers that follow white space from a byte on, whatever strings or comments they are in.
pub(crate) fn search(text: &str, from: usize, language: &Language) -> impl Iterator<Item = Marker> {
    let mut after_space = text[..from].chars().next_back().is_none_or(char::is_whitespace);
    text[from..].char_indices().filter_map(move |(offset, character)| {
        let may_start = std::mem::replace(&mut after_space, character.is_whitespace());
        if may_start && !character.is_alphanumeric() {
            at(text, from + offset, language)
        } else {
            None
        }
    })
}

/// Whether a token starts a marker. Where `;` starts no comment, it is a symbol that may.
pub(super) fn starts_at(text: &str, token: &Token, language: &Language) -> bool {
    let may_start = token.kind == Kind::LineComment || text.as_bytes()[token.span.start] == b';';
    may_start && at(text, token.span.start, language).is_some()
}
