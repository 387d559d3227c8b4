//! Scans the tokens of Ruby that a pair of delimiters cannot describe.
//!
//! ```text
//! "#{a["b"]}"    %w[a b]    /#\d/    ?#    $'    <<~TEXT    do … end    #<Set: {1}>
//! ```
//!
//! Each is recognized from the text before it on its line. Ruby's parser cannot do this job, since the
//! text may be incomplete code or the output of `inspect`.

use std::sync::LazyLock;

use regex::Regex;

use crate::language::{Kind, Scanner};
use crate::model::{line_end, lines};

pub(super) const SCANNER: Scanner = Scanner { first_bytes: b"\"`%/?$<>#=bcdefimuw", token };

/// What opens a heredoc. One of the groups is the word that ends it.
pub(super) static HEREDOC: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"<<(?:[~-](\w+)|([A-Z]\w*)|[~-]?["'`]([\w ]+)["'`])"#).expect("a valid pattern")
});
/// A method whose body follows an `=`, and that has no `end`.
static ENDLESS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^def\s+[^\s(;]+(?:\([^;#]*?\)\s*|\s+)=\s").expect("a valid pattern")
});

/// How many bytes before a token are examined. The limit keeps a long line linear.
const MAX_LOOK_BEHIND: usize = 200;
/// How deep strings may nest through `#{…}`.
const MAX_NESTING: usize = 32;
const WORDS_BEFORE_OPERAND: [&str; 9] =
    ["and", "do", "else", "elsif", "if", "not", "or", "then", "when"];

fn token(text: &str, at: usize) -> Option<(Kind, usize)> {
    let near = &text[text.floor_char_boundary(at.saturating_sub(MAX_LOOK_BEHIND))..at];
    let (before, rest) = (near.rsplit('\n').next()?, &text[at..]);
    match rest.as_bytes()[0] {
        b'"' | b'`' => Some(string(rest, 0, true)),
        b'%' => percent_literal(before, rest),
        b'/' => regular_expression(before, rest),
        b'?' => character(before, rest),
        b'$' => rest[1..].starts_with(['"', '\'', '`', '/', ';']).then_some((Kind::Symbol, 2)),
        b'<' => heredoc(before, rest),
        b'#' => object(before, rest, at == 0),
        b'>' => ends_object(before, rest).then_some((Kind::Close, 1)),
        b'=' => embedded_document(before, rest),
        _ => keyword(before, rest),
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether an operand must come next, as after `x =`. There `/` opens a literal and `if` a body.
fn expects_operand(before: &str) -> bool {
    let code = before.trim_end();
    let stem = code.trim_end_matches(is_word_character);
    match code.chars().next_back() {
        None => true,
        Some('?' | '!') => !code[..code.len() - 1].ends_with(is_word_character),
        Some(':') => code.len() < before.len(),
        Some(last) if is_word_character(last) => {
            WORDS_BEFORE_OPERAND.contains(&&code[stem.len()..]) && !stem.ends_with(['.', ':'])
        }
        Some(last) => "([{,;=&|<>+-*~#".contains(last) && !code[..code.len() - 1].ends_with(':'),
    }
}

/// Whether a symbol starts an operand, or the argument of a call such as `split /,/`.
fn starts_operand(before: &str, rest: &str) -> bool {
    let follows_call =
        before.strip_suffix(' ').is_some_and(|code| code.ends_with(char::is_alphabetic));
    expects_operand(before) || follows_call && !rest[1..].starts_with([' ', '='])
}

/// The string whose opening delimiter is at the offset `open`.
fn string(text: &str, open: usize, interpolates: bool) -> (Kind, usize) {
    let end = delimited_end(text.as_bytes(), open, interpolates, 0);
    end.map_or((Kind::Unclosed, text.len()), |end| (Kind::String, end))
}

fn delimited_end(text: &[u8], start: usize, interpolates: bool, nesting: usize) -> Option<usize> {
    let open = text[start];
    let close = b"([{<".iter().position(|&byte| byte == open).map_or(open, |index| b")]}>"[index]);
    let (mut at, mut depth) = (start + 1, 1);
    while depth > 0 {
        let byte = *text.get(at)?;
        at += 1;
        match byte {
            b'\\' => at += 1,
            b'#' if interpolates && text.get(at) == Some(&b'{') && nesting < MAX_NESTING => {
                at = interpolation_end(text, at + 1, nesting + 1)?;
            }
            _ if byte == close => depth -= 1,
            _ if byte == open => depth += 1,
            _ => {}
        }
    }
    Some(at)
}

fn interpolation_end(text: &[u8], mut at: usize, nesting: usize) -> Option<usize> {
    let mut depth = 1;
    while depth > 0 {
        match *text.get(at)? {
            quote @ (b'"' | b'\'') => at = delimited_end(text, at, quote == b'"', nesting)? - 1,
            b'{' => depth += 1,
            b'}' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    Some(at)
}

fn percent_literal(before: &str, rest: &str) -> Option<(Kind, usize)> {
    let open = 1 + usize::from(rest[1..].starts_with(|letter| "qQwWiIrsx".contains(letter)));
    let has_delimiter = rest[open..].starts_with(|sign| "([{<|!/^'\"".contains(sign));
    let interpolates = !rest[1..].starts_with(['q', 'w', 'i', 's']);
    (has_delimiter && starts_operand(before, rest)).then(|| string(rest, open, interpolates))
}

/// A regular expression. A `/` that is not closed on its line is a division.
fn regular_expression(before: &str, rest: &str) -> Option<(Kind, usize)> {
    if !starts_operand(before, rest) {
        return None;
    }
    let end = delimited_end(&rest.as_bytes()[..line_end(rest, 0)], 0, true, 0)?;
    let after_flags = rest[end..].trim_start_matches(['i', 'm', 'x', 'o', 'u', 'n']);
    Some((Kind::String, rest.len() - after_flags.len()))
}

fn character(before: &str, rest: &str) -> Option<(Kind, usize)> {
    let sign = rest[1..].starts_with(|sign| "#'\"`()[]{}/%;".contains(sign));
    (sign && expects_operand(before)).then_some((Kind::Character, 2))
}

/// One token from `<<` to the end of the heredoc. If the rest of its first line opens or closes a
/// bracket, as in `f(<<A)`, the token counts as that bracket.
fn heredoc(before: &str, rest: &str) -> Option<(Kind, usize)> {
    if !rest.starts_with("<<") || !starts_operand(before, &rest[1..]) {
        return None;
    }
    let first_line = &rest[..line_end(rest, 0)];
    HEREDOC.find(first_line).filter(|opener| opener.start() == 0)?;
    let mut body = lines(rest, first_line.len() + 1);
    let mut end = 0;
    for opener in HEREDOC.captures_iter(first_line) {
        let word = opener.iter().skip(1).flatten().next()?.as_str();
        match body.find(|line| rest[line.clone()].trim() == word) {
            Some(line) => end = line.end,
            None => return Some((Kind::Unclosed, rest.len())),
        }
    }
    let blocks = first_line.split(' ').filter(|word| *word == "do").count();
    let opened = first_line.matches(['(', '[', '{']).count() + blocks;
    let kind = match opened.cmp(&first_line.matches([')', ']', '}']).count()) {
        std::cmp::Ordering::Less => Kind::Close,
        std::cmp::Ordering::Equal => Kind::String,
        std::cmp::Ordering::Greater => Kind::Open,
    };
    Some((kind, end))
}

/// An object such as `#<Set: {1}>`, where a value is expected. If it spans lines, `#<` is a bracket.
fn object(before: &str, rest: &str, starts_text: bool) -> Option<(Kind, usize)> {
    let expects_value =
        starts_text || before.trim_end().ends_with(['>', '[', '{', '(', ',', '=', ':', '#']);
    if !expects_value || !rest.strip_prefix("#<")?.starts_with(char::is_alphabetic) {
        return None;
    }
    let line = &rest.as_bytes()[..line_end(rest, 0)];
    let (mut at, mut depth) = (2, 1);
    while at < line.len() && depth > 0 {
        match &line[at - 1..=at] {
            [_, b'"'] => at = delimited_end(line, at, false, 0).map_or(at, |end| end - 1),
            b"#<" => depth += 1,
            [before, b'>'] if *before != b'=' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    Some(if depth == 0 { (Kind::String, at) } else { (Kind::Open, 2) })
}

/// Whether a `>` closes such an object: it directly follows a value, and no operand follows it.
fn ends_object(before: &str, rest: &str) -> bool {
    let after = rest.trim_start_matches('>');
    before.ends_with(|last: char| last.is_alphanumeric() || "\"]})>".contains(last))
        && !before.trim_start().trim_start_matches('>').is_empty()
        && (after.is_empty() || after.starts_with(['\n', ',', ']', '}']))
}

fn embedded_document(before: &str, rest: &str) -> Option<(Kind, usize)> {
    (before.is_empty() && rest.starts_with("=begin")).then(|| match rest.find("\n=end") {
        Some(last) => (Kind::BlockComment, line_end(rest, last + 1)),
        None => (Kind::Unclosed, rest.len()),
    })
}

/// A word that opens or closes a body.
fn keyword(before: &str, rest: &str) -> Option<(Kind, usize)> {
    let after = rest.trim_start_matches(is_word_character);
    let word = &rest[..rest.len() - after.len()];
    let is_loop = || {
        let mut words = before.split(|c| !is_word_character(c));
        words.any(|word| ["while", "until", "for"].contains(&word))
    };
    let kind = match word {
        "end" => Kind::Close,
        "begin" | "case" | "class" | "module" => Kind::Open,
        "def" if !ENDLESS.is_match(&rest[..line_end(rest, 0)]) => Kind::Open,
        "do" if !is_loop() => Kind::Open,
        "if" | "unless" | "while" | "until" | "for" if expects_operand(before) => Kind::Open,
        _ => return None,
    };
    let is_name = before.ends_with(['.', ':', '@', '$'])
        || before.ends_with("def ")
        || after.starts_with([':', '?', '!']);
    let is_in_comment =
        before.starts_with('#') || before.contains("#=>") || before.contains("# =>");
    (!is_name && !is_in_comment).then_some((kind, word.len()))
}
