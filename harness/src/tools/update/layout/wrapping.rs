//! Spreads a new value over the lines of the old one, breaking it at the same items.

use similar::{Algorithm, capture_diff_slices};

use super::{Edit, Layout};
use crate::language::{Kind, Token, unquoted};
use crate::model::Span;
use crate::tools::update::refusal::Refusal;

/// The most tokens of two values that are aligned by a diff, which can take quadratic time.
const MOST_ALIGNED: usize = 2000;

const CLOSERS: [char; 3] = [')', ']', '}'];

/// Where in a value's brackets a line starts.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    depth: usize,
    /// Whether it starts with a closing bracket.
    closes: bool,
}

impl Layout<'_> {
    /// Splits the new value into one part for each old line, at the items where the old lines start.
    pub(super) fn wrapped<'v>(&self, lines: &[Span], value: &'v str) -> Option<Vec<&'v str>> {
        let lexer = &self.language.lexer;
        if value.contains('\n') {
            return Some(value.lines().map(str::trim).collect::<Vec<_>>())
                .filter(|parts| parts.len() == lines.len());
        }
        let (mut old, mut breaks) = (Vec::new(), Vec::new());
        let mut depth = 0;
        for line in lines.iter().map(|line| &self.document.text[line.clone()]) {
            // A trailing comma has no counterpart in the new value.
            let closes = line.starts_with(CLOSERS);
            old.pop_if(|last| closes && *last == ",");
            breaks.push((old.len(), Place { depth, closes }));
            for Token { kind, span } in lexer.tokens(line).filter(|token| token.kind != Kind::Space)
            {
                old.push(&line[span]);
                depth = kind.depth_after(depth);
            }
        }
        // Inside brackets, a line can start after a space or a comma, or next to a bracket.
        let (mut new, mut starts, mut depth) = (Vec::new(), Vec::new(), 0);
        let mut may_break = false;
        for Token { kind, span } in lexer.tokens(value) {
            if kind != Kind::Space {
                let place = Place { depth, closes: kind == Kind::Close };
                let is_start = depth > 0 && (may_break || place.closes);
                starts.extend(is_start.then_some((new.len(), place, span.start)));
                new.push(&value[span.clone()]);
            }
            may_break = matches!(kind, Kind::Space | Kind::Open) || &value[span] == ",";
            depth = kind.depth_after(depth);
        }
        let (indexes, places): (Vec<usize>, Vec<Place>) = breaks.into_iter().skip(1).unzip();
        let (mut starts, mut parts, mut from) = (starts.into_iter(), Vec::new(), 0);
        for (wanted, own) in align(&old, &new, &indexes).into_iter().zip(places) {
            let (.., start) = starts.find(|&(index, place, _)| index >= wanted && place == own)?;
            parts.push(value[from..start].trim_end());
            from = start;
        }
        parts.push(&value[from..]);
        Some(parts)
    }

    /// Replaces each line of a wrapped value, unless that would put a remark beside another item.
    /// Only `data` may keep a comma after its last item, since any other value is compared as text.
    pub(super) fn line_by_line(
        &self,
        lines: Vec<Span>,
        parts: &[&str],
        data: bool,
    ) -> Result<Vec<Edit>, Refusal> {
        let old = |line: &Span| &self.document.text[line.clone()];
        let keys = |text: &'_ str| {
            let tokens = self.language.lexer.tokens(text);
            let keys = tokens.filter(|token| text[token.span.end..].starts_with(':'));
            keys.map(|key| unquoted(&text[key.span]).to_owned()).collect::<Vec<_>>()
        };
        if lines.iter().zip(parts).any(|(line, part)| keys(old(line)) != keys(part)) {
            self.check_no_remarks(&lines)?;
        }
        let edit = |(index, span): (usize, Span)| {
            let part = parts[index];
            // The last item may have a comma, if its bracket closes on the next line.
            let is_last = parts.get(index + 1).is_some_and(|next| next.starts_with(CLOSERS));
            let lacks_comma = data && is_last && old(&span).ends_with(',') && !part.ends_with(',');
            Edit { span, text: format!("{part}{}", if lacks_comma { "," } else { "" }) }
        };
        Ok(lines.into_iter().enumerate().map(edit).collect())
    }
}

/// Maps positions among the old tokens to the corresponding positions among the new.
fn align(old: &[&str], new: &[&str], places: &[usize]) -> Vec<usize> {
    if old.len() == new.len() || old.len().max(new.len()) > MOST_ALIGNED {
        return places.to_vec();
    }
    let changes = capture_diff_slices(Algorithm::Myers, old, new);
    let moved = |&place: &usize| {
        let change = changes.iter().find(|change| change.old_range().contains(&place));
        change.map_or(new.len(), |change| {
            change.new_range().end.min(change.new_range().start + place - change.old_range().start)
        })
    };
    places.iter().map(moved).collect()
}
