//! Splits a command into words, by the quoting of the system.

/// The words, or `None` if a quote is not closed.
pub(super) fn split(line: &str) -> Option<Vec<String>> {
    if cfg!(windows) { split_without_escapes(line) } else { shlex::split(line) }
}

/// Quotes of either kind hold a word together, and a backslash is a part of a path.
fn split_without_escapes(line: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut open_quote = None;
    for character in line.chars() {
        match open_quote {
            Some(quote) if character == quote => open_quote = None,
            None if matches!(character, '"' | '\'') => {
                open_quote = Some(character);
                word.get_or_insert_default();
            }
            None if character.is_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    open_quote.is_none().then_some(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let words = split_without_escapes(r#""C:\My Tools\" .venv\Scripts\python.exe '' \\host\a"#);
        assert_eq!(words.unwrap(), [r"C:\My Tools\", r".venv\Scripts\python.exe", "", r"\\host\a"]);
        assert_eq!(split_without_escapes("a \"b"), None);
    }
}
