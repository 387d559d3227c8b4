//! Warns of what looks like an expectation but is not read as one.

use std::sync::LazyLock;

use regex::Regex;

use super::{Reading, marker, transcript};
use crate::document::{Block, Notice, Span};
use crate::language::Language;
use crate::markdown::{Prose, ProseKind};
use crate::syntax::Syntax;
use crate::text::lines;

/// Warns if the rest of a line starts with a misspelt marker, and says whether it does.
#[inline]
pub(super) fn in_code(reading: &mut Reading<'_>, rest: Span) -> bool {
    // Each misspelling starts with a comment token and soon has a sign, or is not ASCII.
    let bytes = &reading.text.as_bytes()[rest.clone()];
    let is_sign = |byte: &u8| matches!(byte, b'=' | b'!' | b'~' | b'>' | 0xe2 | 0xef);
    matches!(bytes[0], b';' | b'#' | b'/' | b'-' | 0xef | 0xcd)
        && bytes.iter().skip(1).take(6).any(is_sign)
        && misspelt(reading, rest)
}

fn misspelt(reading: &mut Reading<'_>, rest: Span) -> bool {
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
    let line = &reading.text[rest.clone()];
    // The comments of a language that semeq does not implement follow habits of their own.
    let may_warn = line.starts_with(';') || reading.language.reader.is_some();
    let in_word =
        reading.text[..rest.start].ends_with(|c: char| c.is_alphanumeric() || ";#/-".contains(c));
    let Some(found) = (may_warn && !in_word).then(|| MISSPELT.find(line)).flatten() else {
        return false;
    };
    let spelling = found.as_str().trim_end_matches(|c| !"=!~>→⇒⟹≈＝".contains(c));
    let sign = spelling.trim_start_matches([';', '；', '\u{37e}', ' ', '\t']).chars().next();
    let meant = sign.filter(|&sign| "!~>".contains(sign)).unwrap_or('=');
    let message = format!(
        "`{spelling}` is not a marker, so nothing is checked here; did you mean `;{meant}`?"
    );
    reading.warn(message, rest.start..rest.start + spelling.len());
    true
}

pub(super) fn commented_out(reading: &mut Reading<'_>, marker: Span) {
    reading.warn("this marker is in the middle of a comment, so nothing is checked here", marker);
}

/// Warns of a second marker in what follows an expectation on its line.
pub(super) fn in_remark(reading: &mut Reading<'_>, remark: Span) {
    let second =
        marker::search(&reading.text[..remark.end], remark.start, &reading.language.syntax).next();
    if let Some(marker) = second {
        reading.warn("only the first marker on a line is checked", marker.span);
    }
}

/// Warns of markers in raw HTML, and of those in prose that follow something like code.
pub(crate) fn outside_code(
    text: &str,
    blocks: &[Block],
    prose: &[Prose],
    syntax: &Syntax,
) -> Vec<Notice> {
    let spans_of = |kind| prose.iter().filter(move |it| it.kind == kind).map(|it| it.span.clone());
    let html: Vec<Span> = spans_of(ProseKind::Html).collect();
    let mentions =
        spans_of(ProseKind::CodeSpan).filter(|span| !text[span.clone()].starts_with("```"));
    let mut code: Vec<Span> =
        blocks.iter().map(|block| block.span.clone()).chain(mentions).collect();
    code.sort_by_key(|span| span.start);
    code.push(text.len()..text.len());

    let (mut notices, mut at) = (Vec::new(), 0);
    for span in code {
        let gap = &text[..span.start.max(at)];
        let may_hold_one = gap[at..].contains(';') || gap[at..].contains("=>");
        for marker in may_hold_one.then(|| marker::search(gap, at, syntax)).into_iter().flatten() {
            let start = marker.span.start;
            let before = gap[at..start].trim_end_matches(|c: char| c.is_whitespace() || c == '>');
            let message = if html
                .get(html.partition_point(|it| it.end <= start))
                .is_some_and(|it| it.start <= start)
            {
                "this marker is in raw HTML, so nothing is checked here; put the example in a fence"
            } else if before.ends_with([')', ']', '}', '"'])
                || before.ends_with(|c: char| c.is_ascii_digit())
                || is_laid_out_as_code(text, &marker.span)
            {
                "this marker is not in a code block, so nothing is checked here; put the example in a fence"
            } else {
                continue;
            };
            notices.push(Notice::warning(message, marker.span));
        }
        at = at.max(span.end);
    }
    notices
}

/// Warns of the first example in each `<pre>` that has a prompt, or an arrow written as an entity.
pub(crate) fn in_preformatted(text: &str, prose: &[Prose], languages: &[Language]) -> Vec<Notice> {
    let is_example = |line: &Span| {
        let mut source = &text[line.clone()];
        while let Some((_, rest)) = source.strip_prefix('<').and_then(|tag| tag.split_once('>')) {
            source = rest;
        }
        let line = source.replace("&gt;", ">");
        languages.iter().any(|language| {
            let has_marker = |line| marker::search(line, 0, &language.syntax).next().is_some();
            transcript::after_prompt(&line, language).is_some() && !line.trim().starts_with("> ")
                || has_marker(&line) && !has_marker(source)
        })
    };
    let message = "this example is in raw HTML, so nothing is checked here; put it in a fence";
    let html = prose.iter().filter(|it| it.kind == ProseKind::Html).map(|it| &it.span);
    html.filter(|&span| text[span.clone()].contains("<pre"))
        .filter_map(|span| lines(&text[..span.end], span.start).find(is_example))
        .map(|line| Notice::warning(message, line))
        .collect()
}

/// Whether a marker has at most a word before it on its line and one after, as in no sentence.
fn is_laid_out_as_code(text: &str, marker: &Span) -> bool {
    const NEAR: usize = 80;
    let before = &text[text.ceil_char_boundary(marker.start.saturating_sub(NEAR))..marker.start];
    let after = &text[marker.end..text.floor_char_boundary(marker.end + NEAR)];
    let words = |line: Option<&str>| {
        line.unwrap_or_default().split_whitespace().filter(|it| *it != ">").count()
    };
    words(before.rsplit('\n').next()) <= 1 && words(after.split('\n').next()) == 1
}
