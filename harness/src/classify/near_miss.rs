//! Warns of a misspelt marker.
//!
//! ```text
//! (len xs)  ; = 3
//! (len xs)  ;== 3
//! (len xs)  ; -> 3
//! ```

use std::sync::LazyLock;

use regex::Regex;

use super::marker;
use super::parser::{BlockParser, Comment, Meaning};
use crate::model::Span;

pub(super) fn read(parser: &mut BlockParser<'_>, comment: &Comment) -> Option<Meaning> {
    let follows_code = comment.expression.is_some() && !comment.is_block;
    (follows_code && in_code(parser, comment.span.clone())).then_some(Meaning::Prose)
}

/// Warns if the rest of a line starts with a misspelt marker, and says whether it does.
#[inline]
pub(super) fn in_code(parser: &mut BlockParser<'_>, rest: Span) -> bool {
    // Each misspelling starts with a comment token and soon has a sign, or is not ASCII.
    let bytes = &parser.text.as_bytes()[rest.clone()];
    let is_sign = |byte: &u8| matches!(byte, b'=' | b'!' | b'~' | b'>' | 0xe2 | 0xef);
    matches!(bytes[0], b';' | b'#' | b'/' | b'-' | 0xef | 0xcd)
        && bytes.iter().skip(1).take(6).any(is_sign)
        && misspelt(parser, rest)
}

fn misspelt(parser: &mut BlockParser<'_>, rest: Span) -> bool {
    static MISSPELT: LazyLock<Regex> = LazyLock::new(|| {
        let spellings = [
            // `; = 3`, `; =3` and `; > line`
            r#";{1,3}[ \t]{1,4}(?:[=!~][ \t]|[=~][-0-9(\[{"]|=$)|;[ \t]>[ \t]"#,
            // `;== 3` and `;!= 3`, but not a rule such as `;===`
            r";{1,3}(?:[=!~>]=|=[!~]|>>)[^=!~>]",
            // Another arrow
            r";{1,3}[ \t]{0,4}(?:==>?|-{1,2}>|[→⇒⟹≈＝])[ \t]",
            // Another script's semicolon
            r"[；\x{37e}][=!~>＝]",
            // Another language's comment
            r"(?:#|//|--)[ \t]{0,4}(?:==?>|==?[ \t]|->[ \t]|[→⇒])",
        ];
        Regex::new(&format!("^(?:{})", spellings.join("|"))).expect("the pattern is valid")
    });
    let line = &parser.text[rest.clone()];
    let may_warn = line.starts_with(';') || parser.language.profile.warns_of_foreign_arrows;
    let in_word =
        parser.text[..rest.start].ends_with(|c: char| c.is_alphanumeric() || ";#/-".contains(c));
    if !may_warn || in_word {
        return false;
    }
    let Some(found) = MISSPELT.find(line) else { return false };
    let spelling = found.as_str().trim_end_matches(|c| !"=!~>→⇒⟹≈＝".contains(c));
    let sign = spelling.trim_start_matches([';', '；', '\u{37e}', ' ', '\t']).chars().next();
    let meant = sign.filter(|&sign| "!~>".contains(sign)).unwrap_or('=');
    let message = format!(
        "`{spelling}` is not a marker, so nothing is checked here; did you mean `;{meant}`?"
    );
    parser.warn(message, rest.start..rest.start + spelling.len());
    true
}

/// Warns of a second marker in what follows an expectation on its line.
pub(super) fn in_remark(parser: &mut BlockParser<'_>, remark: Span) {
    let second = marker::search(&parser.text[..remark.end], remark.start, parser.language).next();
    if let Some(marker) = second {
        parser.warn("only the first marker on a line is checked", marker.span);
    }
}
