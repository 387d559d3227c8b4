//! Spells a value as its author spelled the one that it replaces: quotes, keys and spacing.

use std::collections::HashMap;

use super::{Kind, Language};

/// What the old value shows of its author's style. Where it shows nothing, the engine's is kept.
#[derive(Default)]
struct Style<'a> {
    quote: Option<char>,
    /// The quote around keys, which is `Some(None)` if they are bare.
    key_quote: Option<Option<char>>,
    gaps: HashMap<Gap<'a>, &'a str>,
    /// Whether items are apart by spaces alone.
    omits_commas: bool,
}

/// A kind of place between two tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Gap<'a> {
    /// Just inside a pair of brackets, by the opening one.
    Inside(&'a str),
    Before(&'a str),
    After(&'a str),
}

/// A token, and the white space before it.
#[derive(Clone, Copy)]
struct Piece<'a> {
    space: &'a str,
    kind: Kind,
    text: &'a str,
    gap: Option<Gap<'a>>,
    is_key: bool,
}

const SEPARATORS: [&str; 3] = [",", ":", "=>"];
const QUOTES: [char; 3] = ['\'', '"', '`'];

/// The new value in the style of the old. Whether that is still the same value is for the caller
/// to check, since only some languages read `'a'` as `"a"`.
pub(crate) fn respell(old: &str, new: &str, language: &Language) -> String {
    let style = Style::of(&pieces(old, language));
    let mut text = String::new();
    for piece in pieces(new, language) {
        if style.omits_commas && piece.text == "," {
            continue;
        }
        let space = piece.gap.and_then(|gap| style.space(gap));
        text += space.filter(|_| !piece.space.contains('\n')).unwrap_or(piece.space);
        text += style.spelling(piece).as_deref().unwrap_or(piece.text);
    }
    text
}

fn pieces<'a>(text: &'a str, language: &Language) -> Vec<Piece<'a>> {
    let mut pieces: Vec<Piece<'a>> = Vec::new();
    let mut open = Vec::new();
    let mut end = 0;
    for token in language.lexer.tokens(text).filter(|token| token.kind != Kind::Space) {
        if token.span.start < end {
            continue;
        }
        let space = &text[end..token.span.start];
        let is_arrow = text[token.span.start..].starts_with("=>");
        end = if is_arrow { token.span.start + 2 } else { token.span.end };
        let (word, rest) = (&text[token.span.start..end], &text[end..]);
        let closed = if token.kind == Kind::Close { open.pop() } else { None };
        let gap = match pieces.last() {
            Some(last) if last.kind == Kind::Open => {
                closed.is_none().then_some(Gap::Inside(last.text))
            }
            _ if closed.is_some() => closed.map(Gap::Inside),
            _ if open.is_empty() => None,
            // A colon may also start a keyword, or stand in a time.
            Some(last) if last.is_key && word == ":" => Some(Gap::Before(word)),
            Some(last) if last.text == ":" && last.gap != Some(Gap::Before(":")) => None,
            Some(last) if SEPARATORS.contains(&last.text) => Some(Gap::After(last.text)),
            _ if word == "," || is_arrow => Some(Gap::Before(word)),
            _ => None,
        };
        let starts_item =
            pieces.last().is_some_and(|last| last.kind == Kind::Open || last.text == ",");
        let is_key = starts_item && rest.starts_with(':') && open.last() == Some(&"{");
        open.extend((token.kind == Kind::Open).then_some(word));
        pieces.push(Piece { space, kind: token.kind, text: word, gap, is_key });
    }
    pieces
}

impl<'a> Style<'a> {
    fn of(pieces: &[Piece<'a>]) -> Self {
        let mut style = Self::default();
        for piece in pieces {
            let quoted = unquote(*piece);
            // A string that holds a quote had no choice of its own.
            let quote =
                quoted.filter(|(_, content)| !content.contains(QUOTES)).map(|(quote, _)| quote);
            if !piece.is_key {
                style.quote = style.quote.or(quote);
            } else if is_name(quoted.map_or(piece.text, |(_, content)| content)) {
                style.key_quote.get_or_insert(quote);
            }
            if let Some(gap) = piece.gap.filter(|_| !piece.space.contains('\n')) {
                style.gaps.entry(gap).or_insert(piece.space);
            }
        }
        style.quote = style.quote.or(style.key_quote.flatten());
        let ends_item =
            |piece: &Piece<'_>| matches!(piece.kind, Kind::Word | Kind::String | Kind::Close);
        let are_apart = |pair: &[Piece<'_>]| {
            let starts_item = matches!(pair[1].kind, Kind::Word | Kind::String | Kind::Open);
            ends_item(&pair[0]) && starts_item && !pair[1].space.is_empty()
        };
        style.omits_commas = pieces.first().is_some_and(|piece| piece.kind == Kind::Open)
            && pieces.iter().all(|piece| piece.text != ",")
            && pieces.windows(2).any(are_apart);
        style
    }

    fn space(&self, gap: Gap<'a>) -> Option<&'a str> {
        let own = self.gaps.get(&gap).copied();
        // An author who pads no bracket of one kind is unlikely to pad another.
        let unpadded =
            || self.gaps.get(&Gap::Inside("{")).copied().filter(|space| space.is_empty());
        if matches!(gap, Gap::Inside(_)) { own.or_else(unpadded) } else { own }
    }

    /// The token as the author would write it, if that may differ.
    fn spelling(&self, piece: Piece<'_>) -> Option<String> {
        let quoted = unquote(piece);
        let content = quoted.map_or(piece.text, |(_, content)| content);
        let quote = match self.key_quote {
            Some(None) if piece.is_key && is_name(content) => return Some(content.to_owned()),
            Some(Some(quote)) if piece.is_key && is_name(content) => quote,
            _ => quoted.and(self.quote)?,
        };
        let needs_escapes = content.contains(QUOTES)
            || content.contains('\\')
            || quote == '`' && content.contains('$');
        (!needs_escapes).then(|| format!("{quote}{content}{quote}"))
    }
}

/// A string's quote and content.
fn unquote(piece: Piece<'_>) -> Option<(char, &str)> {
    let quote = piece.text.chars().next().filter(|quote| QUOTES.contains(quote))?;
    let content = piece.text[1..].strip_suffix(quote)?;
    (piece.kind == Kind::String).then_some((quote, content))
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_keys_and_spacing_are_the_authors() {
        for (old, new, respelled) in [
            ("['a', 'c']", "[ 'a', 'b' ]", "['a', 'b']"),
            (r#"{"k": 1}"#, "{ k: 2, j: [ 'a' ] }", r#"{"k": 2, "j": ["a"]}"#),
            ("{k:1,j:2}", r#"{"k": 2, "a b": 3}"#, r#"{k:2,"a b":3}"#),
            ("[ 1 ]", "[2, [], [3]]", "[ 2, [], [ 3 ] ]"),
            (r#""a""#, "'b'", r#""b""#),
            (r#"["a"]"#, r#"[ 'say "b"' ]"#, r#"['say "b"']"#),
            (r#""it's""#, "'b'", "'b'"),
            ("[1 2]", "[1, 2, 3]", "[1 2 3]"),
            ("{:a=>1, :b=>2}", "{:a => 2, :b => 3}", "{:a=>2, :b=>3}"),
            ("5", "[ 1, 'a' ]", "[ 1, 'a' ]"),
            ("[1]", "[\n  1,\n  2\n]", "[\n  1,\n  2\n]"),
        ] {
            assert_eq!(respell(old, new, &Language::javascript()), respelled, "{old}");
        }
    }
}
