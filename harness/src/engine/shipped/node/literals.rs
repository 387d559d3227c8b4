//! How JavaScript writes values, and how Node shows them.

use regex::regex;

use crate::language::{CollectionKind, LiteralSyntax};

pub(super) const LITERALS: LiteralSyntax = LiteralSyntax {
    only_floats: true,
    integer_suffix: &['n'],
    string_joiner: Some("+"),
    escapes: "bfnrtv",
    key_signs: &[":", "=>"],
    has_bare_arrows: false,
    braces: None,
    // As in `[Object]`, which Node shows for a value that lies too deep.
    is_symbol: |text| ["Object", "Array", "Function"].contains(&text),
    class: |label| match label {
        "[Object: null prototype]" => Some(""),
        _ => is_class(label).then_some(label),
    },
    constructor: |callee| match callee.strip_prefix("new ").or(callee.strip_suffix(".from"))? {
        "Map" => Some((CollectionKind::Map, "Map")),
        "Set" => Some((CollectionKind::Set, "Set")),
        class => is_typed_array(class).then_some((CollectionKind::Sequence, class)),
    },
    expand,
    normalize,
    ..LiteralSyntax::DEFAULT
};

/// Sorts the flags of a regular expression, and leaves out the frames of an error's stack.
fn normalize(text: &str) -> String {
    if let Some((source, flags)) = text.rsplit_once('/').filter(|_| text.starts_with('/')) {
        let mut flags: Vec<char> = flags.chars().collect();
        flags.sort_unstable();
        return format!("{source}/{}", String::from_iter(flags));
    }
    // An error's properties follow its last frame.
    let without_frame = |line: &'_ str| match line.trim_start().strip_prefix("at ") {
        Some(frame) => if frame.ends_with('{') { "{" } else { "" }.to_owned(),
        None => format!("{line}\n"),
    };
    text.lines().map(without_frame).collect()
}

/// `Promise<void>`, `string[]` or `number | null`.
pub(super) fn spells_type(text: &str) -> bool {
    regex!(r"^(?:[A-Z]\w*<.+>|[A-Za-z]\w*(?:\[\])+|[A-Za-z]\w*(?:\[\])*(?: \| \S+)+)$")
        .is_match(text)
}

/// `Error` alone, or words that only TypeScript's messages have.
pub(super) fn names_type_error(text: &str) -> bool {
    text.trim_end_matches(['!', '.']).eq_ignore_ascii_case("error")
        || regex!(r"not assignable|(?:exist (?:on|in)|missing in) type|\bTS\d{4}\b").is_match(text)
}

fn is_class(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

fn is_typed_array(name: &str) -> bool {
    name == "Buffer" || is_class(name) && name.ends_with("Array") && name.contains(char::is_numeric)
}

/// Reads `<Buffer 61 ... 2 more bytes>`, `Buffer.from('a')` and `Uint8Array.of(97)`.
fn expand(text: &str) -> Option<(&str, Vec<String>)> {
    if let Some(bytes) = text.strip_prefix("<Buffer") {
        let bytes = bytes.strip_suffix('>')?;
        let (bytes, rest) = bytes.split_at(bytes.find(['.', '…']).unwrap_or(bytes.len()));
        let bytes = bytes.split_whitespace().map(|byte| format!("0x{byte}"));
        return Some((
            "Buffer",
            bytes.chain((!rest.is_empty()).then(|| rest.to_owned())).collect(),
        ));
    }
    let (callee, arguments) = text.strip_suffix(')')?.split_once('(')?;
    if callee == "Buffer.from" {
        let content = arguments.strip_prefix(['\'', '"'])?.strip_suffix(['\'', '"'])?;
        let bytes = content.bytes().map(|byte| byte.to_string());
        return (!content.contains(['\\', '\'', '"'])).then(|| ("Buffer", bytes.collect()));
    }
    let class = callee.strip_suffix(".of").filter(|class| is_typed_array(class))?;
    Some((class, arguments.split_terminator(',').map(str::to_owned).collect()))
}
