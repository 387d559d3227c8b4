//! Rewrites what would hide a fence from a CommonMark parser.
//!
//! The masked text is as long as the real one and serves only to find the structure. No mask
//! changes where a code block starts or ends if it falls inside one, so none needs to know.

use std::borrow::Cow;

use super::fence;
use crate::model::lines;
use crate::read::text::{NO_BREAK_SPACE, margin_length};

/// What opens a MkDocs admonition or tab. It holds lines indented by four, as a list item can.
const ADMONITIONS: [&str; 4] = ["!!! ", "??? ", "???+ ", "=== \""];

/// The elements whose content is not Markdown.
const VERBATIM: [&str; 4] = ["pre", "script", "style", "textarea"];

pub(super) fn mask(text: &str) -> Cow<'_, str> {
    let mut masked = Cow::Borrowed(text);
    let mut put = |at: usize, mask: &str| masked.to_mut().replace_range(at..at + mask.len(), mask);
    // The tags since the last blank line: each would make raw HTML of all up to the next one.
    let mut tags = Vec::new();
    for line in lines(text, 0) {
        let start = line.start + margin_length(&text[line.clone()]);
        let body = &text[start..line.end];
        match body.as_bytes().first() {
            None => tags.clear(),
            Some(b'<') if is_tag(body) => tags.push(start),
            Some(b'!' | b'?' | b'=') if is_admonition(body) => {
                put(start, if body.starts_with("???+") { "-   x" } else { "-   " });
            }
            // MDX has no HTML comments, so a directive is written in one of its own.
            Some(b'{') if body.starts_with("{/* ") && body.trim_end().ends_with(" */}") => {
                put(start, "<!--");
                put(start + body.trim_end().len() - 3, "-->");
            }
            Some(b'#') => {
                tags.drain(..).for_each(|tag| put(tag, "# "));
                let title = body.trim_start_matches('#');
                if title.starts_with(NO_BREAK_SPACE) {
                    put(line.end - title.len(), "  ");
                }
            }
            Some(b'`' | b'~') => {
                let Some(fence) = fence::opening(body) else { continue };
                tags.drain(..).for_each(|tag| put(tag, "# "));
                let (info_start, info) = (start + fence.len(), &body[fence.len()..]);
                if info.trim().is_empty() && !info.is_empty() {
                    put(info_start, &" ".repeat(info.len()));
                } else if !info.contains("```") {
                    info.match_indices('`').for_each(|(at, _)| put(info_start + at, "'"));
                }
            }
            Some(_) => {}
        }
    }
    masked
}

fn is_admonition(body: &str) -> bool {
    ADMONITIONS.iter().any(|opener| body.starts_with(opener))
        || body
            .strip_prefix("!!!")
            .is_some_and(|kind| kind.starts_with(|c: char| c.is_ascii_lowercase()))
}

fn is_tag(body: &str) -> bool {
    let rest = body[1..].trim_start_matches('/');
    let name = rest.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or("");
    !name.is_empty() && !VERBATIM.iter().any(|element| element.eq_ignore_ascii_case(name))
}
