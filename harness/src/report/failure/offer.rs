//! The command that updates one example, in a form that works as pasted.

use std::borrow::Cow;

use crate::model::Verdict;
use crate::report::visible;
use crate::run::Example;

/// A longer line would be cut when it is shown.
const LONGEST_COMMAND: usize = 360;

/// `None` if the example cannot be updated, or not on this engine, or another engine disagrees.
pub(super) fn update_command(example: Example<'_>) -> Option<String> {
    let Example { report, tested, step, engine, .. } = example;
    let document = &tested.document;
    let engine = report.engines.iter().position(|name| name == engine)?;
    let flags = report.update_flags[engine].as_ref()?;
    if document.path == "-" || document.in_spec_after.is_some() {
        return None;
    }
    if tested.not_updatable.contains(&example.place) || is_disputed(example) {
        return None;
    }
    // A word that starts with a dash would be taken for a flag.
    let folder = if document.path.starts_with('-') { "./" } else { "" };
    let path = format!("{folder}{}", document.path);
    let name = step.id.within_document();
    let anchor = if name.starts_with('-') || document.has_namesake(&step.id) { "::" } else { "" };
    let filter = format!("{anchor}{name}");
    let words = [&path, "--filter", &filter].into_iter().chain(flags.iter().map(String::as_str));
    let words: Vec<_> = words.map(|word| shell_word(word, cfg!(windows))).collect();
    let command = format!("semeq update {}", words.join(" "));
    if command.len() <= LONGEST_COMMAND && visible(&command) == command {
        Some(command)
    } else {
        Some(format!("update this document with the same flags, and --filter {}", words[2]))
    }
}

/// Whether another engine has given the example another result.
fn is_disputed(Example { tested, place, verdict, .. }: Example<'_>) -> bool {
    let result =
        |verdict: &'_ Verdict| verdict.failure().map(|it| it.outcome.transcript().into_owned());
    let from_here = &tested.results[tested.results.partition_point(|it| it.place < place)..];
    let verdicts = from_here.iter().take_while(|it| it.place == place).map(|it| &it.verdict);
    verdicts.filter(|it| !matches!(it, Verdict::Skipped(_))).any(|it| result(it) != result(verdict))
}

/// The text as one word of a command.
fn shell_word(text: &str, on_windows: bool) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:+".contains(c) || on_windows && c == '\\';
    if !text.is_empty() && text.chars().all(is_plain) {
        text.into()
    } else if on_windows && !text.contains(['"', '$', '`', '%']) {
        // These are the quotes that cmd and PowerShell share.
        format!("\"{text}\"").into()
    } else {
        format!("'{}'", text.replace('\'', if on_windows { "''" } else { r"'\''" })).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_quoted_for_the_shell_of_its_system() {
        let words = [r"docs\a.md", "it's", "", "$x"];
        assert_eq!(
            words.map(|word| shell_word(word, false)),
            [r"'docs\a.md'", r"'it'\''s'", "''", "'$x'"]
        );
        assert_eq!(
            words.map(|word| shell_word(word, true)),
            [r"docs\a.md", "\"it's\"", "\"\"", "'$x'"]
        );
    }
}
