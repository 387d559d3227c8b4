//! Chooses the part of an included file that the options of its directive ask for.

use crate::read::formats::indentation_of;

/// The options that choose lines, in the order in which Sphinx applies them.
const CHOICES: [&str; 8] = [
    "pyobject",
    "end-line",
    "start-line",
    "start-after",
    "start-at",
    "end-before",
    "end-at",
    "lines",
];

/// The chosen lines of a text, or why there are none.
pub(super) fn choose(text: &str, options: &[(String, String)]) -> Result<String, String> {
    let mut lines: Vec<&str> = text.lines().collect();
    for choice in CHOICES {
        if let Some((_, value)) = options.iter().find(|(name, _)| name == choice) {
            let missing = || format!("it has no part for `{choice}: {value}`");
            lines = apply(&lines, choice, value).ok_or_else(missing)?;
        }
    }
    Ok(lines.join("\n"))
}

fn apply<'t>(lines: &[&'t str], choice: &str, value: &str) -> Option<Vec<&'t str>> {
    let found = || lines.iter().position(|line| line.contains(value));
    // As in a slice of Python's, a negative number counts from the end.
    let index = || {
        let (number, count) = (value.parse::<isize>().ok()?, lines.len());
        Some(if number < 0 {
            count.saturating_add_signed(number)
        } else {
            count.min(number as usize)
        })
    };
    let chosen = match choice {
        "pyobject" => value.split('.').try_fold(lines, definition)?,
        "start-line" => &lines[index()?..],
        "end-line" => &lines[..index()?],
        "start-after" => &lines[found()? + 1..],
        "start-at" => &lines[found()?..],
        "end-before" => &lines[..found()?],
        "end-at" => &lines[..=found()?],
        _ => {
            let ranges = value.split(',').map(|range| numbered(lines, range.trim()));
            return Some(ranges.collect::<Option<Vec<_>>>()?.concat());
        }
    };
    Some(chosen.to_vec())
}

/// The lines of a range such as `3`, `3-9`, `3-` or `-9`.
fn numbered<'l, 't>(lines: &'l [&'t str], range: &str) -> Option<&'l [&'t str]> {
    let (first, last) = range.split_once('-').unwrap_or((range, range));
    let number =
        |text: &str, open: usize| if text.is_empty() { Some(open) } else { text.parse().ok() };
    lines.get(number(first, 1)?.checked_sub(1)?..number(last, lines.len())?.min(lines.len()))
}

/// The least indented function or class of a name, with its decorators.
fn definition<'l, 't>(lines: &'l [&'t str], name: &str) -> Option<&'l [&'t str]> {
    let defines = |line: &str| {
        let mut words = line.trim_start().trim_start_matches("async ").split([' ', '(', ':', '[']);
        matches!(words.next(), Some("def" | "class")) && words.next() == Some(name)
    };
    let indent = |index: &usize| indentation_of(lines[*index]).len();
    let header = (0..lines.len()).filter(|&index| defines(lines[index])).min_by_key(indent)?;
    let is_inside = |index: &usize| {
        let code = lines[*index].trim();
        indent(index) > indent(&header) || code.is_empty() || code.starts_with(')')
    };
    let end = (header + 1..lines.len()).find(|index| !is_inside(index)).unwrap_or(lines.len());
    let decorators = lines[..header].iter().rev().take_while(|it| it.trim_start().starts_with('@'));
    Some(&lines[header - decorators.count()..end])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_option_chooses_its_lines() {
        let text = "a = 1\nclass B:\n  @c\n  def d(\n  ): 2\n  e = 3\nf = 4";
        for (name, value, chosen) in [
            ("pyobject", "B.d", Some("  @c\n  def d(\n  ): 2")),
            ("pyobject", "g", None),
            ("lines", "-1, 7-", Some("a = 1\nf = 4")),
            ("lines", "0", None),
            ("lines", "9-3", None),
            ("start-line", "-1", Some("f = 4")),
            ("end-line", "1", Some("a = 1")),
            ("start-after", "e =", Some("f = 4")),
            ("start-at", "f =", Some("f = 4")),
            ("end-before", "class", Some("a = 1")),
            ("end-at", "a =", Some("a = 1")),
        ] {
            let options = [(name.to_owned(), value.to_owned())];
            assert_eq!(choose(text, &options).ok().as_deref(), chosen, "{name}: {value}");
        }
    }
}
