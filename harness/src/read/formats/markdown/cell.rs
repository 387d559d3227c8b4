//! The cells of Quarto and R Markdown, which may say that they are not to be run.
//!
//! ````text
//! ```{python}          ```{python, eval=FALSE}
//! #| eval: false
//! ````

use regex::regex;

use crate::model::{CodeBlock, lines};

/// What starts a line of options, in languages with the usual comment tokens.
const OPTION_MARKS: [&str; 4] = ["#|", "//|", "--|", ";;|"];

/// Takes the options out of a block that is a cell, and skips it if they or the document's say so.
pub(super) fn read(info: &str, block: &mut CodeBlock<'_>, document_evaluates: bool) {
    let Some(inside) = info.trim().strip_prefix('{') else { return };
    // `{{python}}` only displays a cell, and `{.python}` is an ordinary block.
    block.attributes.skip |= inside.starts_with('{');
    if !inside.starts_with(char::is_alphabetic) {
        return;
    }
    let text = block.listing.text();
    let is_option = |line: &str| OPTION_MARKS.iter().any(|mark| line.starts_with(mark));
    let options = lines(text, 0).take_while(|line| is_option(&text[line.clone()]));
    let start = options.last().map_or(0, |last| text.len().min(last.end + 1));
    let evaluates = evaluates(&text[..start]).or(evaluates(inside));
    block.attributes.skip |= !evaluates.unwrap_or(document_evaluates);
    if start > 0 {
        block.listing = block.listing.part(start..text.len());
    }
}

/// The value of `eval` in some options, if it is set. Anything but a spelling of `true`, such as
/// a condition in R, counts as false.
pub(super) fn evaluates(options: &str) -> Option<bool> {
    if !options.contains("eval") {
        return None;
    }
    let value =
        regex!(r"(?:^|[\s,|{])eval[ \t]*[:=][ \t]*(\w*)").captures(options)?.get(1)?.as_str();
    Some(matches!(value, "true" | "True" | "TRUE" | "T"))
}
