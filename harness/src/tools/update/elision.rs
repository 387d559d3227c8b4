//! Leaves out of a new result what the author left out of the old one with `...`.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::language::{Kind, Language};
use crate::model::trim;
use crate::value::Group;

const DOTS: [&str; 2] = ["...", "…"];
/// Brackets that are nested deeper are left as they are.
const DEEPEST: usize = 32;
/// The most words of two texts that are aligned by a diff, which can take quadratic time.
const MOST_ALIGNED: usize = 20_000;
/// If more words than this are inserted at one place, they may be what a wildcard stood for.
const MOST_ADDED: usize = 8;

/// Whether a value has dots in place of some of its items.
pub(super) fn has_dots(value: &str, language: &Language) -> bool {
    language.lexer.tokens(value).any(|token| {
        let rest = &value[token.span.start..];
        let is_elided = |(elided, _): &(&str, char)| rest.starts_with(elided);
        token.kind == Kind::Symbol && starts_with_dots(rest)
            || language.profile.elided_values.iter().any(is_elided)
    })
}

fn starts_with_dots(text: &str) -> bool {
    DOTS.iter().any(|dots| text.starts_with(dots))
}

/// The new value with dots where the old has them, or `None` if it has no such place.
///
/// ```text
/// [1, 2, ..., 9]  and  [0, 2, 3, 4, 9]  give  [0, 2, ..., 9]
/// ```
pub(super) fn in_value(old: &str, new: &str, language: &Language) -> Option<String> {
    elide(old, new, language, 0)
}

fn elide(old: &str, new: &str, language: &Language, depth: usize) -> Option<String> {
    if !has_dots(old, language) {
        return Some(new.to_owned());
    }
    let after_key = old.rsplit_once(':').map_or(old, |(_, value)| value.trim_start());
    if let Some(&(_, closer)) =
        language.profile.elided_values.iter().find(|(elided, _)| *elided == after_key)
    {
        let is_still_group =
            key(old).is_none_or(|old| key(new) == Some(old)) && new.ends_with(closer);
        return Some(if is_still_group { old } else { new }.to_owned());
    }
    let Some(old_group) = Group::last_in(old, 0..old.len(), language) else {
        // The dots are a key's whole value, or the end of a number's digits.
        let lead = old.trim_end_matches(['.', '…']);
        return match lead.ends_with(|c: char| c.is_ascii_digit()) {
            true => Some(format!("{}{}", new.get(..lead.len())?, &old[lead.len()..])),
            false => new.starts_with(lead.trim_end()).then(|| old.to_owned()),
        };
    };
    let new_group = Group::last_in(new, 0..new.len(), language).filter(|_| depth < DEEPEST)?;
    let by_commas = old_group.has_commas || new_group.has_commas;
    let [old_items, new_items] = [(old, &old_group), (new, &new_group)].map(|(text, group)| {
        group.items(by_commas).iter().map(|item| &text[item.clone()]).collect::<Vec<_>>()
    });
    let dots = old_items.iter().position(|item| starts_with_dots(item));
    let mut items = Vec::new();
    for (index, &old_item) in old_items.iter().enumerate() {
        if starts_with_dots(old_item) {
            items.push(old_item.to_owned());
            continue;
        }
        let same_key = key(old_item)
            .filter(|_| dots.is_some())
            .and_then(|wanted| new_items.iter().position(|item| key(item) == Some(wanted)));
        let place = match dots {
            Some(dots) if index > dots => (new_items.len() + index).checked_sub(old_items.len())?,
            _ => index,
        };
        items.push(elide(
            old_item,
            new_items.get(same_key.unwrap_or(place))?,
            language,
            depth + 1,
        )?);
    }
    if dots.is_none() {
        items.extend(new_items.iter().skip(items.len()).map(|&item| item.to_owned()));
    }
    let inside = trim(new, new_group.opening.end..new_group.closing.start);
    let separator = if by_commas { ", " } else { " " };
    Some(format!("{}{}{}", &new[..inside.start], items.join(separator), &new[inside.end..]))
}

/// The key of an item such as `'a': 1` or `:a => 1`, without its quotes.
fn key(item: &str) -> Option<&str> {
    let (key, _) = item.split_once("=>").or_else(|| item.split_once(':'))?;
    Some(key.trim().trim_matches(['\'', '"'])).filter(|key| !key.is_empty())
}

/// The new text with the old one's wildcards in place of what they stand for, or `None` if that
/// cannot be told from what has changed.
///
/// ```text
/// 5 files in ...  and  6 files in /tmp/a  give  6 files in ...
/// ```
pub(super) fn in_text(old: &str, new: &str, wildcards: &[&str]) -> Option<String> {
    let (old_words, new_words) = (words(old, wildcards), words(new, &[]));
    if let Some(text) = word_for_word(&old_words, &new_words, wildcards) {
        return Some(text);
    }
    if old_words.len() + new_words.len() > MOST_ALIGNED {
        return None;
    }
    let mut text = String::new();
    for change in capture_diff_slices(Algorithm::Myers, &old_words, &new_words) {
        let (tag, old_range, new_range) = change.as_tag_tuple();
        let growth = new_range.len().saturating_sub(old_range.len());
        let (old, new) = (old_words[old_range].concat(), new_words[new_range].concat());
        let places = || wildcards.iter().flat_map(|&wildcard| old.match_indices(wildcard));
        let first = places().map(|(at, _)| at).min();
        let end = places().map(|(at, wildcard)| at + wildcard.len()).max();
        match first.zip(end) {
            Some(_) if tag != DiffTag::Replace => text += &old,
            Some((first, end)) => {
                text += &[head(&old[..first], &new)?, &old[first..end], tail(&old[end..], &new)?]
                    .concat();
            }
            None if growth > MOST_ADDED => return None,
            None => text += &new,
        }
    }
    Some(text)
}

/// For a text with one wildcard, keeps as many words at each end as the old text has, if the words
/// next to the wildcard are unchanged. A diff could match those with equal words in the elided part.
fn word_for_word(old: &[&str], new: &[&str], wildcards: &[&str]) -> Option<String> {
    let mut parts = old.split(|word| wildcards.contains(&word.trim_start()));
    let (Some(before), Some(after), None) = (parts.next(), parts.next(), parts.next()) else {
        return None;
    };
    let (head, rest) = new.split_at_checked(before.len())?;
    let tail = &rest[rest.len().checked_sub(after.len())?..];
    let is_anchored = head.last() == before.last() && tail.first() == after.first();
    is_anchored.then(|| [head, &[old[before.len()]], tail].concat().concat())
}

/// Words, signs and wildcards, each with the white space before it.
fn words<'a>(mut text: &'a str, wildcards: &[&str]) -> Vec<&'a str> {
    let mut words = Vec::new();
    while !text.is_empty() {
        let rest = text.trim_start();
        let length = match wildcards.iter().find(|wildcard| rest.starts_with(**wildcard)) {
            Some(wildcard) => wildcard.len(),
            None => rest
                .find(|c: char| !c.is_alphanumeric())
                .unwrap_or(rest.len())
                .max(rest.ceil_char_boundary(1)),
        };
        let (word, later) = text.split_at(text.len() - rest.len() + length);
        words.push(word);
        text = later;
    }
    words
}

/// The new text's start, to stand before a wildcard: the old start, or else the same number of words.
fn head<'a>(old: &'a str, new: &'a str) -> Option<&'a str> {
    if new.starts_with(old) || old.trim().is_empty() {
        return Some(old);
    }
    let gaps = old.matches(char::is_whitespace).count();
    let (at, gap) = new.match_indices(char::is_whitespace).nth(gaps.checked_sub(1)?)?;
    old.ends_with(gap).then(|| &new[..at + gap.len()])
}

/// Like [`head`], for the text after a wildcard.
fn tail<'a>(old: &'a str, new: &'a str) -> Option<&'a str> {
    if new.ends_with(old) {
        return Some(old);
    }
    let gaps = old.matches(char::is_whitespace).count();
    let (at, gap) = new.rmatch_indices(char::is_whitespace).nth(gaps.checked_sub(1)?)?;
    old.starts_with(gap).then(|| &new[at..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_keeps_its_dots() {
        for (old, new, elided) in [
            ("[1, 2, ..., 9]", "[0, 2, 3, 4, 8]", Some("[0, 2, ..., 8]")),
            ("(1 2 ...)", "(0 2 3 4)", Some("(0 2 ...)")),
            ("{b: 1, ...}", "{ a: 0, b: 2, c: 3 }", Some("{ b: 2, ... }")),
            ("[[...], 1]", "[[7, 8], 2, 3]", Some("[[...], 2, 3]")),
            ("{id: ..., n: 1}", "{id: 'x1', n: 2}", Some("{id: ..., n: 2}")),
            ("3.15...", "3.14159", Some("3.14...")),
            ("[1, 2, ...]", "7", None),
        ] {
            assert_eq!(in_value(old, new, &Language::javascript()).as_deref(), elided, "{old}");
        }
    }

    #[test]
    fn a_text_keeps_its_wildcards() {
        for (old, new, elided) in [
            ("5 files in ...", "6 files in /tmp/a b", Some("6 files in ...")),
            ("<A at 0x...>", "<B at 0x7f00>", Some("<B at 0x...>")),
            ("size 5 [..] ok", "size 6 /tmp/a good", Some("size 6 [..] good")),
            ("one\n...\nlast 1", "uno\na\nb\nlast 2", Some("uno\n...\nlast 2")),
            ("/srv...", "/tmp/a", None),
        ] {
            assert_eq!(in_text(old, new, &["...", "[..]"]).as_deref(), elided, "{old}");
        }
    }
}
