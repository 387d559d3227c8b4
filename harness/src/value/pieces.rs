//! Cuts a written value into tokens, and nests them by their brackets.

use crate::language::{Kind, Language};
use crate::model::Span;

/// Text whose brackets are nested deeper is not read as data. This bounds all recursion.
pub(super) const MAX_DEPTH: usize = 40;

/// A token, or a pair of brackets with all that they hold.
pub(super) struct Piece<'a> {
    /// [`Kind::Open`] for brackets. `...`, `=>` and an object such as `#<Set: {1}>` are symbols.
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    pub inner: Vec<Self>,
}

impl Piece<'_> {
    /// The opening bracket, if it is a group.
    pub fn bracket(&self) -> Option<char> {
        self.text.chars().next().filter(|_| self.kind == Kind::Open)
    }

    pub fn is_dots(&self) -> bool {
        dots_at(self.text).is_some()
    }
}

/// The dots that a text starts with.
pub(super) fn dots_at(text: &str) -> Option<&'static str> {
    ["...", "…"].into_iter().find(|dots| text.starts_with(dots))
}

/// The pieces of a text, without spaces and comments, unless a bracket or a string is not closed.
pub(super) fn pieces<'a>(text: &'a str, language: &Language) -> Option<Vec<Piece<'a>>> {
    // Where each open bracket starts, with the pieces before it.
    let mut open: Vec<(usize, Vec<Piece<'a>>)> = Vec::new();
    let (mut pieces, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let (rest, start) = (&text[at..], at);
        let bracketed = rest.strip_prefix('#').unwrap_or(rest).strip_prefix('<');
        let is_object = bracketed.is_some_and(|name| name.starts_with(char::is_alphanumeric))
            && !text[..at].ends_with(char::is_alphanumeric);
        let (kind, length) = match dots_at(rest).or(rest.starts_with("=>").then_some("=>")) {
            Some(sign) => (Kind::Symbol, sign.len()),
            None if is_object => (Kind::Symbol, object_length(rest)?),
            None => {
                language.lexer.tokens_from(text, at).next().map(|it| (it.kind, it.span.len()))?
            }
        };
        at += length;
        match (kind, &text[start..at]) {
            (Kind::Unclosed, _) => return None,
            (_, "(" | "[" | "{") if open.len() == MAX_DEPTH => return None,
            (_, "(" | "[" | "{") => open.push((start, std::mem::take(&mut pieces))),
            (_, close @ (")" | "]" | "}")) => {
                let (start, before) = open.pop()?;
                ["()", "[]", "{}"]
                    .iter()
                    .find(|it| text[start..].starts_with(&it[..1]) && it.ends_with(close))?;
                let inner = std::mem::replace(&mut pieces, before);
                pieces.push(Piece {
                    kind: Kind::Open,
                    text: &text[start..at],
                    span: start..at,
                    inner,
                });
            }
            (kind, text) if kind.is_code() => {
                // A keyword such as Ruby's `do` opens nothing in a value.
                let kind = if matches!(kind, Kind::Open | Kind::Close) { Kind::Word } else { kind };
                pieces.push(Piece { kind, text, span: start..at, inner: Vec::new() });
            }
            _ => {}
        }
    }
    open.is_empty().then_some(pieces)
}

/// The length of an object in angle brackets, such as `#<Crate tags={:a=>"<b>"}>`.
fn object_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth, mut in_string) = (0, 0, false);
    loop {
        match bytes.get(at..)? {
            [] => return None,
            [b'"', ..] => in_string = !in_string,
            [b'\\', ..] | [b'=', b'>', ..] => at += 1,
            [b'<', next, ..] if !in_string && next.is_ascii_alphanumeric() => depth += 1,
            [b'#', b'<', b'#', ..] if !in_string => depth += 1,
            [b'>', ..] if !in_string && depth <= 1 => return Some(at + 1),
            [b'>', ..] if !in_string => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}
