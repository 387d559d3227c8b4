//! Finds the YAML or TOML settings that open a document, and the language among them.

use crate::model::lines;

const QUOTES: [char; 2] = ['"', '\''];

/// The parts of front matter that semeq uses.
#[derive(Default)]
pub(super) struct FrontMatter<'a> {
    pub lang: Option<&'a str>,
    /// Where the Markdown starts.
    pub end: usize,
}

/// The front matter, unless the document has none or merely opens with a rule.
pub(super) fn read(text: &str) -> Option<FrontMatter<'_>> {
    let mut lines = lines(text, 0).map(|span| (text[span.clone()].trim_end(), span.end));
    let (rule, separator) = match lines.find(|(line, _)| !line.is_empty())?.0 {
        "---" => ("---", ':'),
        "+++" => ("+++", '='),
        _ => return None,
    };
    let (mut lang, mut has_settings) = (None, false);
    for (line, end) in lines {
        if line == rule || line == "..." {
            return has_settings.then_some(FrontMatter { lang, end });
        }
        match line.split_once(separator) {
            _ if super::fence::opening(line).is_some() => return None,
            _ if line.is_empty() || line.starts_with('#') => {}
            Some((key, value))
                if key.trim_end().trim_matches(QUOTES).eq_ignore_ascii_case("lang") =>
            {
                has_settings = true;
                let value = value.split('#').next().unwrap_or(value);
                lang = Some(value.trim().trim_matches(QUOTES)).filter(|name| !name.is_empty());
            }
            Some((key, _)) if is_key(key) => has_settings = true,
            _ if has_settings => {}
            _ => return None,
        }
    }
    None
}

/// A key may have spaces, but is shorter than a sentence that ends in a colon.
fn is_key(text: &str) -> bool {
    const MAX_WORDS: usize = 3;
    text.split_whitespace().count() <= MAX_WORDS
}
