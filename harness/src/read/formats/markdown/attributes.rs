//! Reads what a fence or a `<!-- semeq: … -->` comment says about a block.

use regex::regex;

use crate::classify::marks::rules::{PYTEST_EXAMPLES_SKIP, UNCLEAR_MARK};
use crate::classify::marks::{timeout, unclear};
use crate::model::{CodeBlock, Extent, Form, Listing, Mark, Notice, Outline, Span, Tag, lines};
use crate::read::formats::commented::hidden_code;
use crate::read::formats::directive::{Directives, items, language_of, set, words};

const NAMES: [&str; 5] = ["skip", "ignore", "no_run", "isolate", "setup"];

/// What stands before the language in MyST, as in `{code-block} python`.
const MYST_DIRECTIVES: [&str; 4] = ["code", "code-block", "code-cell", "sourcecode"];

/// Takes a block's tag and attributes from what follows its fence.
pub(in crate::read::formats) fn read_info_string<'a>(info: &'a str, block: &mut CodeBlock<'a>) {
    let Form::Delimited { header: span } = block.form.clone() else { return };
    let mut others = words(info).filter(|word| !set(&mut block.attributes, word));
    let name = others.find(|word| !MYST_DIRECTIVES.contains(word)).map(language_of);
    let warning = |word| {
        let message =
            format!("`{word}` is not a known attribute; did you mean `{}`?", meant_by(word)?);
        Some(Notice::warning(message, span.clone()))
    };
    let mut warnings: Vec<Notice> = others.filter_map(warning).collect();
    warnings.extend(read_marks(info, block, &span));
    block.tag = name.filter(|name| !name.is_empty()).map(|name| Tag { name, span, warnings });
}

/// Takes a block's skip marks and its time limit from what follows its fence. Warns of a bad limit.
pub(super) fn read_marks(info: &str, block: &mut CodeBlock<'_>, header: &Span) -> Option<Notice> {
    let extent = Extent::Span(block.listing.span());
    let mark = |rule| Mark::new(rule, header.clone(), extent.clone());
    let attributes = &mut block.attributes;
    // The first word is the language, which may be named anything.
    for item in items(info).skip(1).filter(|item| !item.starts_with(['#', '['])) {
        let test = item.strip_prefix("test=").map(|value| value.trim_start_matches(['"', '\'']));
        attributes.marks.extend(match test {
            Some(value) if value.starts_with("skip") => Some(mark(&PYTEST_EXAMPLES_SKIP)),
            _ if attributes.skip => None,
            _ if unclear::is_like_own_word(item) => Some(mark(&UNCLEAR_MARK)),
            _ => unclear::forbids_running(item).then(|| mark(&UNCLEAR_MARK).inferred()),
        });
    }
    let limit = items(info).find_map(timeout)?;
    attributes.timeout = limit.clone().ok().or(attributes.timeout);
    limit.err().map(|problem| Notice::warning(problem, header.clone()))
}

/// Applies the directives in a piece of HTML. A comment around hidden set-up has no `-->` here.
pub(super) fn read_directives<'a>(
    directives: &mut Directives,
    source: &Listing<'a>,
    html: Span,
    outline: &mut Outline<'a>,
) {
    let text = &source.text()[html.clone()];
    if !text.contains("<!--") && !text.contains("{/*") {
        return;
    }
    for found in regex!(r"(?s)<!--(.*?)(?:-->|\z)|\{/\*(.*?)(?:\*/\}|\z)").captures_iter(text) {
        let Some(inside) = found.get(1).or(found.get(2)) else { continue };
        let placed = |part: Span| html.start + part.start..html.start + part.end;
        outline.hidden.extend(hidden_code(source, placed(inside.range())));
        let place = source.locate(placed(found.get_match().range()));
        directives.read(inside.as_str(), place, &mut outline.notices);
    }
}

/// Applies the directives in a paragraph's lines that start with `%`, which are MyST's comments.
pub(super) fn read_percent_comments<'a>(
    directives: &mut Directives,
    source: &Listing<'a>,
    paragraph: Span,
    outline: &mut Outline<'a>,
) {
    let text = &source.text()[..paragraph.end];
    if !text[paragraph.start..].contains('%') {
        return;
    }
    let mut comments = source.blank();
    for line in lines(text, paragraph.start) {
        let Some(said) = text[line.clone()].trim_start().strip_prefix('%') else { continue };
        directives.read(said, source.locate(line.clone()), &mut outline.notices);
        if !comments.text().is_empty() || said.trim_start().starts_with("invisible-code-block") {
            comments.append(source, line.end - said.len()..text.len().min(line.end + 1));
        }
    }
    outline.hidden.extend(hidden_code(&comments, 0..comments.text().len()));
}

/// The attribute that an unknown word is probably a misspelling of.
fn meant_by(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase();
    NAMES.into_iter().find(|name| {
        let typos = if name.len() > 5 { 2 } else { 1 };
        word.len() < 2 * name.len()
            && (word.starts_with(&name[..4]) || strsim::osa_distance(&word, name) <= typos)
    })
}
