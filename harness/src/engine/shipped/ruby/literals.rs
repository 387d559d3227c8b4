//! How Ruby writes values, and how `inspect` shows them.

use std::sync::LazyLock;

use regex::Regex;

use crate::language::LiteralSyntax;

pub(super) const LITERALS: LiteralSyntax = LiteralSyntax {
    number_marks: &['r'],
    leading_zero_is_octal: true,
    string_joiner: Some(""),
    plain_quote: Some('\''),
    escapes: "abefnrstv",
    escapes_are_bytes: true,
    key_signs: &[":", "=>"],
    has_keywords: true,
    braces: None,
    parentheses_group: true,
    is_symbol: |text| {
        text.starts_with("#<")
            || text.starts_with(char::is_uppercase) && !text.contains([' ', '(', '['])
    },
    expand: words,
    normalize,
    ..LiteralSyntax::DEFAULT
};

/// Reads `%w[a b]` and `%i[a b]`.
fn words(text: &str) -> Option<(&str, Vec<String>)> {
    let lead = [("%w", ""), ("%i", ":")].iter().find(|(start, _)| text.starts_with(start))?.1;
    let words = text.get(3..text.len() - 1)?.split_whitespace();
    Some(("", words.map(|word| format!("{lead}'{}'", word.replace('\'', "\\'"))).collect()))
}

/// Leaves out addresses and the `::` before a constant, supplies the `#` of `<Crate>`, and writes
/// `%r{a}` as `/a/`.
fn normalize(text: &str) -> String {
    if let Some((source, flags)) = text.strip_prefix("%r{").and_then(|it| it.rsplit_once('}')) {
        return normalize(&format!("/{}/{flags}", source.replace("\\/", "/").replace('/', "\\/")));
    }
    static VARYING: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"("(?:[^"\\]|\\.)*")|^::|:?0x[0-9a-fA-F]*(?:\.\.\.|…)[0-9a-fA-F]*|:?0x[0-9a-fA-F]+|:(\.\.\.|…)"#)
            .expect("the pattern is valid")
    });
    let hash = if text.starts_with('<') { "#" } else { "" };
    format!("{hash}{}", VARYING.replace_all(text, "$1$2").replace('\'', "\""))
}
