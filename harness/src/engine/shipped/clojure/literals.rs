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
/// and the numbers that vary by run.
fn normalize(text: &str) -> String {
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
