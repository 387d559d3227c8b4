//! The cells of Quarto and R Markdown, which may say that they are not to be run.
//!
//! ````text
//! ```{python}          ```{python, eval=FALSE}
//! #| eval: false
//! ````

use regex::regex;

use crate::classify::marks::rules::{QUARTO_EVAL, UNCLEAR_MARK};
use crate::classify::marks::unclear;
use crate::model::{CodeBlock, Extent, Mark, lines};

/// The usual comment tokens. A line of options starts with one, any spaces, and `|`.
const COMMENT_TOKENS: [&str; 4] = ["#", "//", "--", ";;"];

/// Takes the options out of a block that is a cell, and skips it if they or the document's say so.
pub(super) fn read(info: &str, block: &mut CodeBlock<'_>, document_evaluates: bool) {
    let Some(inside) = info.trim().strip_prefix('{') else { return };
    // `{{python}}` only displays a cell, and `{.python}` is an ordinary block.
    block.attributes.skip |= inside.starts_with('{');
    if !inside.starts_with(char::is_alphabetic) {
        return;
    }
    let text = block.listing.text();
    let options = lines(text, 0).take_while(|line| option(&text[line.clone()]).is_some());
    let start = options.last().map_or(0, |last| text.len().min(last.end + 1));
    let evaluates = evaluates(&text[..start]).or(evaluates(inside));
    let extent = Extent::Span(block.listing.span());
    if !evaluates.unwrap_or(document_evaluates) {
        block.attributes.marks.push(Mark::new(&QUARTO_EVAL, block.listing.span(), extent.clone()));
        // Stored names count the set-up of a cell that says `# |`, and not of one that says `#|`.
        block.attributes.skip |= evaluates.is_none() || !text[..start].contains(" |");
    }
    for line in lines(&text[..start], 0).filter(|line| is_unclear(&text[line.clone()])) {
        let mark = Mark::new(&UNCLEAR_MARK, block.listing.locate(line), extent.clone());
        block.attributes.marks.push(mark.inferred());
    }
    if start > 0 {
        block.listing = block.listing.part(start..text.len());
    }
}

/// What follows the `#|` of a line of options.
fn option(line: &str) -> Option<&str> {
    let mut rests = COMMENT_TOKENS.iter().filter_map(|token| line.strip_prefix(token));
    rests.next()?.trim_start().strip_prefix('|')
}

/// Whether a line of options has one such as `evl: false` or `skip: true`.
fn is_unclear(line: &str) -> bool {
    let Some((key, value)) = option(line).and_then(|it| it.split_once(':')) else { return false };
    let key = key.trim().to_lowercase();
    let key = if unclear::is_near(&key, "eval") { "eval" } else { &key };
    unclear::forbids_running(&format!("{key}={value}"))
}

/// The value of `eval` in some options, if it is set. Anything but a spelling of `true`, such as
/// a condition in R, counts as false.
pub(super) fn evaluates(options: &str) -> Option<bool> {
    if !options.contains("eval") {
        return None;
    }
    let value = regex!(r#"(?:^|[\s,|{])["']?eval["']?[ \t]*[:=][ \t]*(\w*)"#)
        .captures(options)?
        .get(1)?
        .as_str();
    Some(matches!(value, "true" | "True" | "TRUE" | "T"))
}
