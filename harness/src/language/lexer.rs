//! The one tokenizer: cuts text of any language into tokens, by its [`LexicalSyntax`] alone.

use std::cmp::Reverse;

use super::lexical::BEFORE_OPERAND;
use super::{LexicalSyntax, Quote, Scanner};
use crate::model::Span;

/// A piece of text. The tokens of a text follow one another without a gap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A run of white space of any kind, line breaks included.
    Space,
    /// A run of letters, digits and underscores.
    Word,
    /// One character that is nothing else.
    Symbol,
    Open,
    Close,
    String,
    Character,
    /// A comment up to the end of its line, without the line break.
    LineComment,
    BlockComment,
    /// A string or block comment that the text, or its line, ends in.
    Unclosed,
}

impl Kind {
    /// Whether the token is neither white space nor a comment.
    pub fn is_code(self) -> bool {
        !matches!(self, Self::Space | Self::LineComment | Self::BlockComment)
    }

    /// The number of open brackets after the token, given the number before it.
    pub fn depth_after(self, depth: usize) -> usize {
        match self {
            Self::Open => depth + 1,
            Self::Close => depth.saturating_sub(1),
            _ => depth,
        }
    }
}

/// A [`LexicalSyntax`] arranged for look-up by first byte.
#[derive(Debug)]
pub(crate) struct Lexer {
    /// Sorted by first byte, and then longest first, so that `"""` is tried before `"`.
    rules: Vec<Rule>,
    /// For each byte, the index of the first rule that starts with it or with a later one.
    first_rule: [u32; 257],
    scanner: Option<Scanner>,
}

#[derive(Debug)]
struct Rule {
    start: String,
    kind: Kind,
    /// For a string or a block comment, each way in which it may end.
    ends: Vec<Quote>,
    word_part: bool,
}

impl Lexer {
    pub fn new(lexical: &LexicalSyntax) -> Self {
        let mut rules: Vec<Rule> = Vec::new();
        let mut add = |start: &String, kind, end: Option<Quote>| {
            let end = end.filter(|end| !end.close.is_empty());
            if let Some(rule) = rules.iter_mut().find(|rule| rule.start == *start) {
                rule.ends.extend(end);
            } else if !start.is_empty() {
                let word_part = lexical.word_parts.contains(start);
                rules.push(Rule {
                    start: start.clone(),
                    kind,
                    ends: Vec::from_iter(end),
                    word_part,
                });
            }
        };
        lexical.line_comments.iter().for_each(|start| add(start, Kind::LineComment, None));
        lexical.char_prefixes.iter().for_each(|start| add(start, Kind::Character, None));
        lexical
            .strings
            .iter()
            .for_each(|quote| add(&quote.open, Kind::String, Some(quote.clone())));
        for (open, close) in &lexical.block_comments {
            let end = Quote { nested: lexical.nested_comments, ..Quote::new(open, close).raw() };
            add(open, Kind::BlockComment, Some(end));
        }
        for (open, close) in &lexical.brackets {
            add(open, Kind::Open, None);
            add(close, Kind::Close, None);
        }
        let first_byte = |rule: &Rule| usize::from(rule.start.as_bytes()[0]);
        rules.sort_by_key(|rule| (first_byte(rule), Reverse(rule.start.len())));
        let mut first_rule = [0; 257];
        for (index, rule) in rules.iter().enumerate() {
            first_rule[first_byte(rule) + 1..].fill(index as u32 + 1);
        }
        Self { rules, first_rule, scanner: lexical.scanner }
    }

    /// The tokens of a text.
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        self.tokens_from(text, 0)
    }

    /// The tokens of a text from a byte at which one starts.
    pub fn tokens_from<'a>(&'a self, text: &'a str, start: usize) -> Tokens<'a> {
        Tokens { lexer: self, text, at: start, in_word: false }
    }

    /// Whether the text ends inside a bracket, a string or a block comment.
    pub fn is_open(&self, text: &str) -> bool {
        let mut depth = 0;
        for token in self.tokens(text) {
            if token.kind == Kind::Unclosed {
                return true;
            }
            depth = token.kind.depth_after(depth);
        }
        depth > 0
    }

    /// The rule for the token that `rest`, which is not empty, starts with.
    #[inline]
    fn rule(&self, rest: &[u8], in_word: bool) -> Option<&Rule> {
        let byte = usize::from(rest[0]);
        let candidates = self.first_rule[byte] as usize..self.first_rule[byte + 1] as usize;
        self.rules[candidates].iter().find(|rule| {
            (rule.start.len() == 1 || rest.starts_with(rule.start.as_bytes()))
                && !(in_word && rule.word_part)
        })
    }
}

impl Rule {
    /// Whether the token is an operator, and opens no string, after the text `before`.
    fn is_operator(&self, before: &str) -> bool {
        self.ends.first().is_some_and(|quote| quote.also_operator)
            && before.trim_end().chars().next_back().is_some_and(|c| !BEFORE_OPERAND.contains(c))
    }

    /// The kind and length of the token that this rule starts at the front of `text`.
    #[inline]
    fn token(&self, text: &str) -> (Kind, usize) {
        let start = self.start.len();
        match self.kind {
            Kind::LineComment => (self.kind, text.find('\n').unwrap_or(text.len())),
            Kind::String | Kind::BlockComment => self.delimited(text.as_bytes()),
            Kind::Character => {
                // Unless the prefix is itself an escape, one may follow it, as in `$\"`.
                let escaped = !self.start.ends_with('\\') && text[start..].starts_with('\\');
                let characters = text[start..].chars().take(1 + usize::from(escaped));
                let length: usize = characters.take_while(|&c| c != '\n').map(char::len_utf8).sum();
                (self.kind, start + length)
            }
            _ => (self.kind, start),
        }
    }

    fn delimited(&self, text: &[u8]) -> (Kind, usize) {
        let Some(quote) = self.ends.first() else { return (Kind::Symbol, self.start.len()) };
        let (mut at, mut depth) = (self.start.len(), 1);
        while let Some(&byte) = text.get(at) {
            let is_next = |token: &str| {
                token.as_bytes()[0] == byte && text[at..].starts_with(token.as_bytes())
            };
            if let Some(end) = self.ends.iter().find(|end| is_next(&end.close)) {
                at += end.close.len();
                depth -= 1;
                if depth == 0 {
                    return (self.kind, at);
                }
            } else if quote.nested && is_next(&self.start) {
                at += self.start.len();
                depth += 1;
            } else if quote.single_line && byte == b'\n' {
                return (Kind::Unclosed, at);
            } else {
                at += if byte == b'\\' && !quote.raw { 2 } else { 1 };
            }
        }
        (Kind::Unclosed, text.len())
    }
}

/// See [`Lexer::tokens`].
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    lexer: &'a Lexer,
    text: &'a str,
    at: usize,
    in_word: bool,
}

/// The symbols that stand between words, or before one, rather than in one.
const SEPARATORS: &[u8] = b",:;'`~@";

impl Iterator for Tokens<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        let rest = &self.text[self.at..];
        let first = rest.chars().next()?;
        let (kind, length) = match self.lexer.rule(rest.as_bytes(), self.in_word) {
            _ if let Some(Scanner { first_bytes, token }) = self.lexer.scanner
                && first_bytes.contains(&rest.as_bytes()[0])
                && let Some(own) = token(self.text, self.at) =>
            {
                own
            }
            Some(rule) if rule.is_operator(&self.text[..self.at]) => {
                (Kind::Symbol, rule.start.len())
            }
            Some(rule) => rule.token(rest),
            None if first.is_whitespace() => (Kind::Space, run(rest, char::is_whitespace)),
            None if is_word_character(first) => (Kind::Word, run(rest, is_word_character)),
            None => (Kind::Symbol, first.len_utf8()),
        };
        self.in_word =
            kind == Kind::Word || kind == Kind::Symbol && !SEPARATORS.contains(&rest.as_bytes()[0]);
        let start = self.at;
        self.at += length;
        Some(Token { kind, span: start..self.at })
    }
}

/// The length of the longest prefix whose characters satisfy `belongs`, with a fast path for ASCII.
#[inline(always)]
fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii() && belongs(byte.into())).count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

#[inline]
fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Syntax;

    fn pieces<'a>(syntax: &Syntax, text: &'a str, kind: Kind) -> Vec<&'a str> {
        let lexer = Lexer::new(&syntax.lexical);
        lexer
            .tokens(text)
            .filter(|token| token.kind == kind)
            .map(|token| &text[token.span])
            .collect()
    }

    #[test]
    fn the_longest_opening_wins() {
        let syntax = Syntax::default().string("'", "'").string("'''", "'''");
        assert_eq!(pieces(&syntax, "'''a'b''' 'c'", Kind::String), ["'''a'b'''", "'c'"]);
    }

    #[test]
    fn quotes_escape_nest_and_end_as_their_kind_says() {
        let syntax = Syntax::default()
            .string("\"", "\"")
            .quote(Quote::new("`", "`").raw())
            .quote(Quote::new("“", "”").nested())
            .quote(Quote::new("'", "'").single_line());
        let text = "\"a\\\"é\" `\\` “a “b” c” 'd\n\"\\";
        assert_eq!(pieces(&syntax, text, Kind::String), ["\"a\\\"é\"", "`\\`", "“a “b” c”"]);
        assert_eq!(pieces(&syntax, text, Kind::Unclosed), ["'d", "\"\\"]);
    }

    #[test]
    fn a_quote_that_is_also_an_operator_opens_only_where_an_operand_may() {
        let syntax = Syntax::default().quote(Quote::new("/", "/").also_operator());
        assert_eq!(pieces(&syntax, r"f(/'\//, a / b / c)", Kind::String), [r"/'\//"]);
    }

    #[test]
    fn a_word_part_starts_no_comment_inside_a_word() {
        let syntax = Syntax::default().line_comment("//").line_comment(";").word_part("//");
        assert_eq!(pieces(&syntax, "a//b //c\nd;e", Kind::LineComment), ["//c", ";e"]);
    }

    #[test]
    fn a_character_literal_hides_a_delimiter() {
        let syntax = Syntax::default().char_prefix("$").char_prefix("#\\").string("\"", "\"");
        let text = r#"$" $\" #\\ #\" $"#;
        assert_eq!(pieces(&syntax, text, Kind::Character), ["$\"", "$\\\"", "#\\\\", "#\\\"", "$"]);
    }
}
