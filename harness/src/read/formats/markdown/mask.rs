//! Rewrites what would hide a fence from a CommonMark parser.
//!
//! The masked text is as long as the real one, and serves only to find the structure. A mask that
//! falls inside a code block does not move that block's ends, so blocks need not be tracked here.

use std::borrow::Cow;

use regex::regex;

use super::{fence, myst};
use crate::model::lines;
use crate::read::text::{NO_BREAK_SPACE, margin_length};

/// What opens a MkDocs admonition or tab. It holds lines indented by four, as a list item can.
const ADMONITIONS: [&str; 4] = ["!!! ", "??? ", "???+ ", "=== \""];

/// The elements whose content is not Markdown.
const VERBATIM: [&str; 4] = ["pre", "script", "style", "textarea"];

pub(super) fn mask(text: &str) -> Cow<'_, str> {
    let mut masked = Cow::Borrowed(text);
    let mut put = |at: usize, mask: &str| masked.to_mut().replace_range(at..at + mask.len(), mask);
    // The tags since the last blank line: each would make the lines below it raw HTML.
    let mut tags = Vec::new();
    // The length of an open fence of colons around code.
    let mut colons = None;
    // In an open `<pre>`, the line breaks before blank lines, which would end the HTML around it.
    let mut blanks: Option<Vec<usize>> = None;
    for line in lines(text, 0) {
        let start = line.start + margin_length(&text[line.clone()]);
        let body = &text[start..line.end];
        if body.starts_with('<') && has_preformatted(body) {
            blanks = Some(Vec::new());
        }
        match &mut blanks {
            Some(found) if text[line.clone()].trim().is_empty() => found.push(line.start - 1),
            Some(_) if body.contains("</pre>") => {
                blanks.take().into_iter().flatten().for_each(|line_break| put(line_break, " "));
            }
            _ => {}
        }
        match body.as_bytes().first() {
            None => tags.clear(),
            Some(b'<' | b'{') if hides_set_up(body, &text[line.end..]) => {
                put(start, "<!-->");
            }
            Some(b'<') if is_tag(body) => tags.push(start),
            Some(b'!' | b'?' | b'=') if is_admonition(body) => {
                put(start, if body.starts_with("???+") { "-   x" } else { "-   " });
            }
            // MDX has no HTML comments, so a directive is written in one of its own.
            Some(b'{') if is_mdx_comment(body) => {
                put(start, "<!--");
                put(start + body.trim_end().len() - 3, "-->");
            }
            Some(b':') if body.starts_with(":::") => {
                let length = body.len() - body.trim_start_matches(':').len();
                let directive = myst::directive(text, start + length..line.end);
                let closes =
                    body.trim_end().len() == length && colons.is_some_and(|open| open <= length);
                if closes || colons.is_none() && directive.is_some_and(|found| found.holds_code()) {
                    colons = (!closes).then_some(length);
                    put(start, &"~".repeat(length));
                    put(
                        start + body.trim_end().len(),
                        &" ".repeat(body.len() - body.trim_end().len()),
                    );
                }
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
                // A `:::` or a `<pre>` that is still open at a fence was only quoted.
                (colons, blanks) = (None, None);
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

/// Whether some HTML has a `<pre>` element.
pub(super) fn has_preformatted(html: &str) -> bool {
    html.as_bytes().windows("<pre>".len()).any(|tag| {
        tag[..4].eq_ignore_ascii_case(b"<pre") && (tag[4] == b'>' || tag[4].is_ascii_whitespace())
    })
}

/// Whether a line opens a comment around a fenced block, which is then read as if it were shown.
fn hides_set_up(body: &str, below: &str) -> bool {
    body.contains("setup")
        && regex!(r"^(?:<!--|\{/\*)[ \t]*(?i-u:semeq)[ \t]*:[ \t]*setup\b").is_match(body)
        && !body.contains("-->")
        && !body.contains("*/}")
        && fence::opening(below.trim_start_matches([' ', '\t', '\n', '>'])).is_some()
}

fn is_mdx_comment(body: &str) -> bool {
    let inside = body.trim_end().strip_prefix("{/*").and_then(|rest| rest.strip_suffix("*/}"));
    inside.is_some_and(|inside| inside.starts_with(|c: char| c.is_ascii()))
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
