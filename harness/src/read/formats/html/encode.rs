//! Writes new text into a `<pre>` element.

use super::tokens::{self, Token};
use crate::model::line_start;
use crate::read::formats::Replacement;

/// Escapes the text. A replaced tag is kept if its matching start or end tag is not replaced.
pub(in crate::read::formats) fn encode(
    replacement: &Replacement<'_>,
) -> Result<String, &'static str> {
    let Replacement { document, span, text, .. } = replacement;
    if [span.start, span.end]
        .into_iter()
        .any(|at| is_inside_markup(&document[..at], &document[at..]))
    {
        return Err("its expectation cannot be told apart from the HTML around it");
    }
    // The margin of a later line is a copy of what precedes the first, with any markup there.
    let before = &document[line_start(document, span.start)..span.start];
    let plain = before.find(['<', '&']).unwrap_or(before.len());
    let margin = before[..plain].to_owned() + &escaped(&tokens::decode(&before[plain..]));
    let mut encoded = String::new();
    for (index, line) in text.split('\n').enumerate() {
        match line.strip_prefix(before) {
            _ if index == 0 => encoded += &escaped(line),
            Some(rest) => encoded.extend(["\n", &margin, &escaped(rest)]),
            None if line == before.trim_end() => encoded.extend(["\n", margin.trim_end()]),
            None => encoded.extend(["\n", &escaped(line)]),
        }
    }
    Ok(encoded + &unpaired_tags(&document[span.clone()]))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Whether the place between two texts is in the middle of a tag or of a character reference.
fn is_inside_markup(before: &str, after: &str) -> bool {
    let is_name = |c: char| c.is_ascii_alphanumeric() || c == '#';
    let in_reference = before.trim_end_matches(is_name).ends_with('&')
        && after.trim_start_matches(is_name).starts_with(';');
    let last_bracket = before.rfind(['<', '>']).map_or("", |at| &before[at..]);
    let opens_tag = |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/');
    in_reference || last_bracket.strip_prefix('<').is_some_and(opens_tag)
}

fn unpaired_tags(html: &str) -> String {
    let mut kept: Vec<(Option<String>, &str)> = Vec::new();
    for (token, span) in tokens::read(html) {
        match token {
            Token::Start(element) if element.name == "br" => {}
            Token::Start(element) => kept.push((Some(element.name), &html[span])),
            Token::End(name) => {
                if kept.pop_if(|(open, _)| open.as_ref() == Some(&name)).is_none() {
                    kept.push((None, &html[span]));
                }
            }
            Token::Comment(_) => kept.push((None, &html[span])),
            Token::Text => {}
        }
    }
    kept.into_iter().map(|(_, tag)| tag).collect()
}
