//! Scans JavaScript's regular expressions and templates, which a pair of delimiters cannot describe.
//!
//! This lets the lexer find comments in any text. oxc gives up on code that does not parse.

use crate::language::{Kind, Scanner};

pub(super) const SCANNER: Scanner = Scanner { first_bytes: b"/`", token };

/// How many bytes are searched for a closing `/` or an opening `(`. The limit keeps a long line linear.
const MAX_SEARCH: usize = 4096;
const BEFORE_OPERAND: [&str; 13] = [
    "await",
    "case",
    "default",
    "delete",
    "do",
    "else",
    "in",
    "instanceof",
    "return",
    "throw",
    "typeof",
    "void",
    "yield",
];

fn token(text: &str, at: usize) -> Option<(Kind, usize)> {
    match &text.as_bytes()[at..] {
        [b'`', ..] => Some(template(text, at)),
        [b'/', b'/' | b'*', ..] => None,
        _ => Some(regex(text, at).map_or((Kind::Symbol, 1), |length| (Kind::String, length))),
    }
}

/// The length, without its flags, of the regular expression that a slash starts, if it starts one.
fn regex(text: &str, at: usize) -> Option<usize> {
    let rest = &text.as_bytes()[at..];
    let before = text[..at].trim_end();
    // Examples often lack semicolons, and a division that starts a line has a space after its sign.
    let starts_line = text[before.len()..at].contains('\n') && rest.get(1) != Some(&b' ');
    // A `}` ends a block far more often than a dividend. In JSX, `/>` may follow it.
    let follows_block = before.ends_with('}') && !matches!(rest.get(1), Some(b' ' | b'>'));
    if !starts_line && !follows_block && !expects_operand(before) {
        return None;
    }
    let (mut end, mut in_class) = (1, false);
    while end < MAX_SEARCH {
        match rest.get(end)? {
            b'\n' => return None,
            b'\\' if rest.get(end + 1) != Some(&b'\n') => end += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => return Some(end + 1),
            _ => {}
        }
        end += 1;
    }
    None
}

fn expects_operand(before: &str) -> bool {
    match before.as_bytes() {
        [.., b'+', b'+'] | [.., b'-', b'-'] => false,
        [.., b')'] => ends_with_keyword(before_parentheses(before), &["if", "for", "while"]),
        [] => true,
        // `</` closes an element of JSX.
        [.., last] if b"([{,;:=!?&|+-*%^~>".contains(last) => true,
        // `of` is a keyword only after a loop's variable.
        [.., last, b' ', b'o', b'f'] => last.is_ascii_alphanumeric() || b"_$]}".contains(last),
        _ => ends_with_keyword(before, &BEFORE_OPERAND),
    }
}

/// The text before a final pair of parentheses: `if` for `if (a)`.
fn before_parentheses(text: &str) -> &str {
    let mut depth = 0;
    let open = text.bytes().enumerate().rev().take(MAX_SEARCH).find(|&(_, byte)| {
        depth += i32::from(byte == b')') - i32::from(byte == b'(');
        depth == 0
    });
    open.map_or("", |(at, _)| text[..at].trim_end())
}

fn ends_with_keyword(text: &str, keywords: &[&str]) -> bool {
    let joins = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '.' | '#');
    keywords.iter().filter_map(|word| text.strip_suffix(word)).any(|rest| !rest.ends_with(joins))
}

/// A template literal as one token, including its `${…}` parts.
fn template(text: &str, start: usize) -> (Kind, usize) {
    let bytes = text.as_bytes();
    // The closing byte of each open template, substitution, brace and string.
    let mut closers = vec![b'`'];
    let mut at = start + 1;
    while let Some(&closer) = closers.last() {
        let in_code = closer == b'}';
        let rest = bytes.get(at..).unwrap_or_default();
        let length = match rest {
            [] => None,
            [b'\\', ..] => Some(2),
            [byte, ..] if *byte == closer || (*byte == b'\n' && b"'\"".contains(&closer)) => {
                closers.pop();
                Some(1)
            }
            [b'$', b'{', ..] if closer == b'`' => {
                closers.push(b'}');
                Some(2)
            }
            [opener @ (b'{' | b'`' | b'\'' | b'"'), ..] if in_code => {
                closers.push(if *opener == b'{' { b'}' } else { *opener });
                Some(1)
            }
            [b'/', b'/', ..] if in_code => memchr::memchr(b'\n', rest),
            [b'/', b'*', inner @ ..] if in_code => {
                memchr::memmem::find(inner, b"*/").map(|length| length + 4)
            }
            [b'/', ..] if in_code => regex(text, at).or(Some(1)),
            _ => Some(1),
        };
        let Some(length) = length else { return (Kind::Unclosed, text.len() - start) };
        at += length;
    }
    (Kind::String, at - start)
}

#[cfg(test)]
mod tests {
    use crate::Language;
    use crate::language::Kind;

    fn pieces(text: &str, kind: Kind) -> Vec<&str> {
        let language = Language::javascript();
        let tokens = language.lexer.tokens(text).filter(|token| token.kind == kind);
        tokens.map(|token| &text[token.span]).collect()
    }

    #[test]
    fn a_slash_starts_a_regular_expression_where_an_operand_is_expected() {
        for before in [
            "",
            "f(",
            "x => ",
            "return ",
            "a // b\n",
            "if (f(a)) ",
            "a + ",
            "typeof ",
            "a of ",
            "{} ",
        ] {
            let text = format!(r"{before}/[/'(]\//g.test(a) // c");
            assert_eq!(pieces(&text, Kind::String), [r"/[/'(]\//"], "{text}");
        }
    }

    #[test]
    fn elsewhere_it_divides() {
        for before in [
            "a ",
            "f(a) ",
            "a[0]",
            "a++ ",
            "a.return ",
            "origin ",
            "of ",
            "a.#in ",
            "a\n  ",
            "'é'.é ",
        ] {
            let text = format!("{before}/ 2 // c");
            assert_eq!(pieces(&text, Kind::LineComment), ["// c"], "{text}");
        }
    }

    #[test]
    fn a_template_holds_its_substitutions() {
        let template = "`a${{b: `//${'}`'}`}.b /* ` */ + /`/ // `\n}\\`$`";
        assert_eq!(pieces(&format!("{template} // `c`"), Kind::String), [template]);
        for open in ["`a", "`${`a`", "`\\", "`${a // }`"] {
            assert_eq!(pieces(open, Kind::Unclosed), [open]);
        }
    }
}
