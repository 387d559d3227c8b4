//! Ruby's own notations: the prompts of irb and pry, a bare arrow, and how errors are shown.
//!
//! ```text
//! irb(main):001:1* [1,        >> [1,
//! irb(main):002:0> 2].sum     ?> 2].sum
//! => 3                        => 3
//!
//! 6 * 7                       6 * 7
//! => 42                       #=> 42
//! ```

use std::sync::LazyLock;

use regex::Regex;

use super::scanner::HEREDOC;
use crate::engine::shipped::rewrite::Rewrite;
use crate::language::{Kind, Language, ShownError, unquoted};
use crate::model::{Listing, Span, line_end, lines, trim};

pub(super) const PROMPT: &str = ">>";
pub(super) const CONTINUATION: &str = "?>";

/// The prompts of irb, of irb under RVM, and of pry.
static NUMBERED: LazyLock<Regex> = LazyLock::new(|| {
    let irb = r#"irb(?:\([^)]*\))?(?::\d+)*[>*"'`/\]]"#;
    let rvm = r"(?:ruby-)?\d\.\d\.\d+(?:-?p\d+)? :\d+ ?[?>]?>";
    let pry = r"(?:\[\d+\] )?pry(?:\([^)]*\))?(?::\d+)?[>*]";
    Regex::new(&format!("^(?:{irb}|{rvm}|{pry})")).expect("a valid pattern")
});

/// The length of the [`NUMBERED`] prompt that a line starts with.
pub(super) fn numbered_prompt(line: &str) -> Option<usize> {
    let has_version = line.starts_with(|c: char| c.is_ascii_digit()) && line.contains(" :");
    let has_name = ["irb", "pry", "ruby-"].iter().any(|name| line.starts_with(name));
    let may_match = has_name || has_version || line.contains("] pry");
    may_match.then(|| NUMBERED.find(line))?.map(|prompt| prompt.end())
}

/// Ruby's own ways to write an error: irb's two reports, `#<KeyError: text>` and `raise KeyError, 'text'`.
static ERRORS: LazyLock<[Regex; 4]> = LazyLock::new(|| {
    let name = r"(?<name>(?:\w+::)+[A-Z]\w*|[A-Z]\w*(?:Error|Exception)|StopIteration|SystemExit)";
    [
        format!(r"(?m)^\S+:\d+:in [`'][^\n]*?': (?<message>.*) \({name}\)$"),
        format!(r"(?m)^{name} \((?<message>.*)\)$"),
        r"^#<(?<name>[\w:]*(?:Error|Exception)): ?(?<message>.*)>$".to_owned(),
        format!(r#"^raises? {name}(?:, |\.new\()(?<message>".*"|'.*')\)?$"#),
    ]
    .map(|pattern| Regex::new(&pattern).expect("a valid pattern"))
});

pub(super) fn shown_error(text: &str) -> Option<ShownError<'_>> {
    let found = ERRORS.iter().find_map(|pattern| pattern.captures(text))?;
    let (name, message) = (found.name("name")?.as_str(), found.name("message")?.as_str());
    Some(ShownError { name, message: unquoted(message) })
}

pub(super) fn normalize<'a>(listing: &Listing<'a>, language: &Language) -> Option<Listing<'a>> {
    let text = listing.text();
    let first_prompt =
        lines(text, 0).find(|line| language.after_prompt(&text[line.clone()]).is_some());
    let start = first_prompt.map_or(text.len(), |line| line.start);
    let mut rewrite = Rewrite::new(listing);
    let has_bare_arrow = || text[..start].lines().any(|line| line.trim_start().starts_with("=>"));
    if text[..start].contains("<<") || has_bare_arrow() {
        markers(&mut rewrite, &text[..start], language);
    }
    prompts(&mut rewrite, text, start, language);
    rewrite.finish()
}

/// Turns each `=>` that starts a line into `#=>`, and moves the comment in `f(<<A) # => 1` below the
/// end of the heredoc.
fn markers(rewrite: &mut Rewrite<'_, '_>, text: &str, language: &Language) {
    let mut tokens = language.lexer.tokens(text);
    let (mut depth, mut starts_line, mut has_code) = (0, true, false);
    while let Some(token) = tokens.next() {
        let (start, source) = (token.span.start, &text[token.span.clone()]);
        if starts_line && has_code && depth == 0 && text[start..].starts_with("=>") {
            tokens = language.lexer.tokens_from(text, rewrite.mark(start, language));
            continue;
        }
        if token.kind != Kind::Unclosed
            && let Some(comment) = comment_beside_heredoc(text, token.span.clone(), language)
        {
            rewrite.replace(comment.clone(), "");
            rewrite.replace(token.span.end..token.span.end, "\n");
            rewrite.repeat(comment, token.span.end);
        }
        starts_line = token.kind == Kind::Space && source.contains('\n');
        has_code |= token.kind.is_code();
        depth = token.kind.depth_after(depth);
    }
}

fn comment_beside_heredoc(text: &str, token: Span, language: &Language) -> Option<Span> {
    let source = Some(&text[token.clone()]).filter(|source| source.starts_with("<<"))?;
    let after_opener = token.start + HEREDOC.find(source)?.end();
    let mut rest = language.lexer.tokens_from(&text[..line_end(text, token.start)], after_opener);
    rest.find(|token| token.kind == Kind::LineComment).map(|comment| comment.span)
}

/// Replaces each prompt with `>>`, or with `?>` if the entry above it is not complete.
fn prompts(rewrite: &mut Rewrite<'_, '_>, text: &str, start: usize, language: &Language) {
    /// Bounds the time, since the whole entry is scanned again after each line.
    const MAX_BYTES: usize = 10_000;
    let (mut entry, mut is_continued) = (String::new(), false);
    for line in lines(text, start) {
        let line = trim(text, line.clone()).start.min(line.end)..line.end;
        let source = &text[line.clone()];
        let code = language.after_prompt(source).or(language.after_continuation_prompt(source));
        let Some(code) = code else {
            is_continued = false;
            continue;
        };
        let prompt = source[..source.len() - code.len()].trim_end();
        let wanted = if is_continued { CONTINUATION } else { PROMPT };
        if prompt != wanted {
            rewrite.replace(line.start..line.end - code.len(), &format!("{wanted} "));
        }
        if !is_continued {
            entry.clear();
        }
        entry.extend([code, "\n"]);
        let last = language.lexer.tokens(code).filter(|token| token.kind.is_code()).last();
        let ends_in_operator = last.is_some_and(|token| ",.\\+-*&|=".contains(&code[token.span]));
        is_continued = entry.len() < MAX_BYTES
            && (prompt.ends_with('*') || ends_in_operator || language.lexer.is_open(&entry));
    }
}
