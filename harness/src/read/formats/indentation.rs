//! Measures and removes indentation, with a tab stop at every eighth column.

use crate::model::{Listing, Span, lines};

pub(super) const TAB: usize = 8;

/// The column at which a text that starts a line ends.
pub(super) fn width(text: &str) -> usize {
    text.chars()
        .fold(0, |column, c| if c == '\t' { column + TAB - column % TAB } else { column + 1 })
}

/// The spaces and tabs that start a line.
pub(crate) fn of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Whole lines of a source, from the first that is not blank, without their common indentation.
pub(crate) fn dedented<'a>(source: &Listing<'a>, part: Span) -> Listing<'a> {
    let text = &source.text()[..part.end];
    let is_blank = |line: &Span| text[line.clone()].trim().is_empty();
    let filled = lines(text, part.start).filter(|line| !is_blank(line));
    let margin = filled.map(|line| width(of(&text[line]))).min().unwrap_or(0);
    let mut listing = source.blank();
    for line in lines(text, part.start).skip_while(is_blank) {
        append_line(&mut listing, source, line, margin);
    }
    listing
}

/// Adds a line of a source and its line break, without its first `margin` columns.
pub(super) fn append_line<'a>(
    listing: &mut Listing<'a>,
    source: &Listing<'a>,
    line: Span,
    margin: usize,
) {
    let indentation = of(&source.text()[line.clone()]);
    let end = source.text().len().min(line.end + 1);
    if !indentation.contains('\t') {
        return listing.append(source, line.start + margin.min(indentation.len())..end);
    }
    let body = line.start + indentation.len();
    if width(indentation) > margin {
        let spaces = " ".repeat(width(indentation) - margin);
        listing.insert(&spaces, source.locate(body..body).start);
    }
    listing.append(source, body..end);
}
