//! Clojure's own notations: the REPL's prompts, a bare arrow, and how errors are shown.
//!
//! ```text
//! shop.core=> (inc 1)      => (inc 1)      (inc 1)      (inc 1) #_=> 2
//! 2                        2               => 2
//! ```

use std::sync::LazyLock;

use regex::Regex;

use crate::engine::shipped::rewrite::Rewrite;
use crate::language::{Kind, Language, ShownError};
use crate::model::{Listing, Span, line_end, line_start, lines, trim};

pub(super) const PROMPT: &str = "user=>";
/// Leiningen's prompt for later lines. After a whole form, it is a marker.
pub(super) const CONTINUATION: &str = "#_=>";
const ARROW: &str = "=>";

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("a valid pattern")
}

/// The length of a prompt that no other language has: `shop=>`, `shop.core>` or `user>`.
pub(super) fn namespace_prompt(line: &str) -> Option<usize> {
    let name = line.split(' ').next()?.strip_suffix('>')?;
    let is_distinctive = name == "user" || name.ends_with('=') || name.contains('.');
    is_distinctive.then(|| ANY_PROMPT.find(line))?.map(|prompt| prompt.end())
}

static ANY_PROMPT: LazyLock<Regex> = LazyLock::new(|| pattern(r"^[a-z](?:[\w.-]*\w)?=?>(?: |$)"));
/// A list that starts with a symbol, as code does and few values do.
static CALL: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\((?:[a-zA-Z.*/=<>]|[-+]\D)"));

/// How the REPL reports an error: from Clojure 1.10 on, and before that.
static ERRORS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
    let phase = "(?:Execution|Syntax|Unexpected) error|Error printing return value";
    let name = r"(?<name>[\w.]*(?:Exception|Error|ExceptionInfo))";
    let place = r"(?:  \S+ \(\S+\)|, compiling:\s*\(.*\))?";
    [
        pattern(&format!(r"^(?:{phase})(?: \((?<name>\w+)\))?.*(?:\n\s*(?<message>.*))?")),
        pattern(&format!(
            r"^(?:CompilerException )?{name}(?::? (?<message>.*?))??{place}\s*(?:\n|$)"
        )),
    ]
});

pub(super) fn shown_error(text: &str) -> Option<ShownError<'_>> {
    let found = ERRORS.iter().find_map(|pattern| pattern.captures(text))?;
    let part = |name| found.name(name).map_or("", |part| part.as_str().trim());
    Some(ShownError { name: part("name"), message: part("message") })
}

pub(super) fn normalize<'a>(listing: &Listing<'a>, language: &Language) -> Option<Listing<'a>> {
    let text = listing.text();
    let mut rewrite = Rewrite::new(listing);
    let named_prompt = lines(text, 0).find(|line| {
        ANY_PROMPT.is_match(text[line.clone()].trim_start())
            && !language.lexer.is_open(&text[..line.start])
    });
    let annotated = &text[..named_prompt.map_or(text.len(), |line| line.start)];
    let arrows = arrows(annotated, language);
    if are_prompts(annotated, &arrows, language) {
        prompts(&mut rewrite, text, line_start(text, arrows[0].start), true, language);
        return rewrite.finish();
    }
    let mut marked = 0;
    for arrow in arrows {
        if arrow.start >= marked {
            let sign = arrow.end - ARROW.len();
            rewrite.replace(arrow.start..sign, "");
            marked = rewrite.mark(sign, language);
        }
    }
    prompts(&mut rewrite, text, annotated.len(), false, language);
    rewrite.finish()
}

/// Each `=>` and `#_=>` that stands between forms.
fn arrows(text: &str, language: &Language) -> Vec<Span> {
    let (mut arrows, mut depth, mut stands_apart) = (Vec::new(), 0, true);
    for token in language.lexer.tokens(text) {
        let start = token.span.start;
        if depth == 0 && stands_apart && token.kind == Kind::Symbol {
            let arrow =
                [ARROW, CONTINUATION].into_iter().find(|sign| text[start..].starts_with(sign));
            arrows.extend(arrow.map(|sign| start..start + sign.len()));
        }
        stands_apart = token.kind == Kind::Space;
        depth = token.kind.depth_after(depth);
    }
    arrows
}

/// Arrows are prompts if no code stands above the first, or if most stand before a call and
/// something follows the last call.
fn are_prompts(text: &str, arrows: &[Span], language: &Language) -> bool {
    let (Some(first), Some(last)) = (arrows.first(), arrows.last()) else { return false };
    let has_code = |part: &str| language.lexer.tokens(part).any(|token| token.kind.is_code());
    let starts_line = text[line_start(text, first.start)..first.start].trim().is_empty();
    let calls = arrows.iter().filter(|arrow| CALL.is_match(text[arrow.end..].trim_start()));
    starts_line
        && first.len() == ARROW.len()
        && (!has_code(&text[..first.start])
            || 2 * calls.count() > arrows.len()
                && has_code(&text[form_end(text, last.end, language)..]))
}

/// The end of the first line after which all that opens from a byte on is closed, or of that byte's.
fn form_end(text: &str, start: usize, language: &Language) -> usize {
    /// A form that is left open would otherwise be followed to the end of its block.
    const MOST_TOKENS: usize = 5000;
    let mut depth = 0;
    let end = language.lexer.tokens_from(text, start).take(MOST_TOKENS).find(|token| {
        depth = token.kind.depth_after(depth);
        depth == 0
            && (token.span.end == text.len()
                || token.kind == Kind::Space && text[token.span.clone()].contains('\n'))
    });
    line_end(text, end.map_or(start, |token| token.span.start))
}

/// Makes each prompt the plain one. A call that stands after a blank line was typed too.
fn prompts(
    rewrite: &mut Rewrite<'_, '_>,
    text: &str,
    start: usize,
    takes_arrows: bool,
    language: &Language,
) {
    let (mut typed_until, mut has_shown, mut after_gap) = (0, false, false);
    for line in lines(text, start) {
        let line = trim(text, line);
        let source = &text[line.clone()];
        let is_arrow = source.starts_with(ARROW);
        let prompt = match ANY_PROMPT.find(source) {
            Some(prompt) => prompt.as_str(),
            None if is_arrow && takes_arrows => ARROW,
            None if line.start < typed_until || source.starts_with(';') => continue,
            None if after_gap && CALL.is_match(source) => "",
            None => {
                // Some editors put an arrow before the value.
                if is_arrow {
                    let value = trim(text, line.start + ARROW.len()..line.end);
                    rewrite.replace(line.start..value.start, "");
                }
                has_shown |= !source.is_empty();
                after_gap = source.is_empty() && has_shown;
                continue;
            }
        };
        if prompt.trim_end() != PROMPT {
            rewrite.replace(line.start..line.start + prompt.len(), &format!("{PROMPT} "));
        }
        typed_until = form_end(text, line.start + prompt.len(), language);
        (has_shown, after_gap) = (prompt.is_empty(), prompt.is_empty());
    }
}
