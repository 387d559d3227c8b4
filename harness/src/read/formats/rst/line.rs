//! What one line of reStructuredText is, taken by itself.

use regex::{Regex, regex};

use crate::model::{Span, lines};
use crate::read::formats::indentation;

/// Inline markup that is set in backticks, with any role before it or underscores after it.
pub(super) fn backticked() -> &'static Regex {
    regex!(r"``([^`]+)``|(?::[\w:.+-]{1,40}:)?`([^`]+)`(_{0,2})")
}

/// A line, cut into its margin and its body.
#[derive(Clone)]
pub(super) struct Line<'t> {
    pub span: Span,
    /// The columns of white space that start it.
    pub indent: usize,
    /// The text after the indentation and any list markers, without trailing white space.
    pub body: &'t str,
    /// Where the body starts in the text.
    pub start: usize,
    /// The column of the body.
    pub column: usize,
}

impl<'t> Line<'t> {
    /// The line that starts at a byte, unless the text has ended.
    pub fn at(text: &'t str, start: usize) -> Option<Self> {
        let span = lines(text, start).next()?;
        let line = text[span.clone()].trim_end();
        let white = indentation::of(line);
        let mut body = &line[white.len()..];
        while let Some(item) = after_item_marker(body) {
            body = item;
        }
        let margin = &line[..line.len() - body.len()];
        let (indent, column) = (indentation::width(white), indentation::width(margin));
        Some(Self { span, indent, body, start: start + margin.len(), column })
    }

    /// Where the next line starts.
    pub fn next(&self) -> usize {
        self.span.end + 1
    }

    pub fn is_blank(&self) -> bool {
        self.body.is_empty()
    }

    pub fn is_item(&self) -> bool {
        self.column > self.indent
    }

    pub fn body_span(&self) -> Span {
        self.start..self.start + self.body.len()
    }

    /// The character of a line such as `=====`, which may underline or overline a title.
    pub fn adornment(&self) -> Option<char> {
        let sign = self.body.chars().next().filter(char::is_ascii_punctuation)?;
        (self.column == 0 && self.body.chars().all(|c| c == sign)).then_some(sign)
    }

    /// Whether a prompt starts the body of a field or a later cell of a table.
    pub fn has_inner_prompt(&self) -> bool {
        self.body.contains(">>> ") && regex!(r"(?:^:.*: |\|\s*|\s\s)>>> ").is_match(self.body)
    }

    /// What follows the `..` of a directive or a comment.
    pub fn explicit_markup(&self) -> Option<&'t str> {
        let rest = self.body.strip_prefix("..")?;
        (rest.is_empty() || rest.starts_with([' ', '\t'])).then(|| rest.trim_start())
    }
}

/// What follows a marker such as `-`, `1.`, `#.` or `(a)`. One such as `A.`, `iv)` or a footnote's
/// `.. [1]` may as well start a sentence, and counts only before a prompt.
fn after_item_marker(line: &str) -> Option<&str> {
    if line.contains(">>> ")
        && let Some(found) = regex!(r"^(?:\(?[A-Za-z]{1,4}[.)]|\.\. \[\S+\]) +>>> ").find(line)
    {
        return Some(&line[found.end() - ">>> ".len()..]);
    }
    let (marker, item) = line.split_once([' ', '\t'])?;
    let is_count = |count: &str| {
        let is_number = !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit());
        is_number || count == "#" || count.len() == 1 && count.starts_with(char::is_lowercase)
    };
    let is_marker = matches!(marker, "-" | "*" | "+" | "•")
        || marker.trim_start_matches('(').strip_suffix(['.', ')']).is_some_and(is_count);
    is_marker.then(|| item.trim_start_matches([' ', '\t']))
}

/// A title's words, with code in single backticks and no other markup.
pub(super) fn plain_title(title: &str) -> String {
    let (mut plain, mut at) = (String::new(), 0);
    let unmarked = |words: &str| words.replace(['*', '\\'], "");
    for found in backticked().captures_iter(title) {
        plain += &unmarked(&title[at..found.get_match().start()]);
        at = found.get_match().end();
        let interpreted = found.get(2).map_or("", |words| words.as_str());
        let label = interpreted.split(" <").next().unwrap_or(interpreted);
        match found.get(1) {
            Some(code) => plain.extend(["`", code.as_str(), "`"]),
            None if !found[3].is_empty() => plain += label,
            None => plain.extend(["`", label, "`"]),
        }
    }
    plain += &unmarked(&title[at..]);
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}
