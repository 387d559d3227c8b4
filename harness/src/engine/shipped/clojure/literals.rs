//! How Clojure writes and prints values.

use std::sync::LazyLock;

use regex::Regex;

use crate::language::LiteralSyntax;

pub(super) const LITERALS: LiteralSyntax = LiteralSyntax {
    integer_suffix: &['N'],
    number_marks: &['M', '/'],
    leading_zero_is_octal: true,
    escapes: "bfnrt",
    spaces_part_items: true,
    key_signs: &[],
    has_keywords: true,
    parentheses: Some(""),
    is_symbol: |_| true,
    // A set has no class, and a record's namespace is not compared.
    class: |label| {
        let name = label.strip_prefix('#')?.rsplit('.').next()?;
        (name.is_empty() || name.starts_with(char::is_uppercase)).then_some(name)
    },
    normalize,
    ..LiteralSyntax::DEFAULT
};

/// Gives `#object[java.io.File 0x1f "a"]` and the older `#<File a>` one form, without the package
/// and the numbers that vary by run. Each moment has one form too.
fn normalize(text: &str) -> String {
    if let Some(moment) = instant(text) {
        return moment;
    }
    static OBJECT: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?s)^#(?:object\s*\[([^\s\]]+) 0x\w+ (.*)\]|<([\w.$]+) (.*)>)$")
            .expect("the pattern is valid")
    });
    static IDENTITY: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"[\w.$]+@[0-9a-f]+").expect("the pattern is valid"));
    let Some((_, [class, content])) = OBJECT.captures(text).map(|found| found.extract()) else {
        return text.to_owned();
    };
    let content = if text.starts_with("#<") { format!("{content:?}") } else { content.to_owned() };
    let name = class.rsplit('.').next().unwrap_or_default().replace(char::is_numeric, "");
    format!("#object[{name} {}]", IDENTITY.replace_all(&content, "@"))
}

/// The seconds since a fixed day that `#inst "1970-01-01T01:00+01:00"` stands for. Any parts after
/// the year may be left out.
fn instant(text: &str) -> Option<String> {
    let timestamp = text.strip_prefix("#inst")?.trim().strip_prefix('"')?.strip_suffix('"')?;
    let parts = regex::regex!(
        r"^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d)(?::(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?)?)?)?(?:Z|([-+])(\d\d):(\d\d))?$"
    )
    .captures(timestamp)?;
    let part = |index| parts.get(index).map_or("", |part| part.as_str());
    let number = |index, default: i64| part(index).parse().unwrap_or(default);
    // Years are counted from March, so that a leap day is the last of its year.
    let months = number(1, 0) * 12 + number(2, 1) + 9;
    let (year, month) = (months / 12 + 399, months % 12);
    let days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5;
    let offset = (number(9, 0) * 60 + number(10, 0)) * if part(8) == "-" { -1 } else { 1 };
    let minutes = ((days + number(3, 1)) * 24 + number(4, 0)) * 60 + number(5, 0) - offset;
    Some(format!("#inst {}.{}", minutes * 60 + number(6, 0), part(7).trim_end_matches('0')))
}
