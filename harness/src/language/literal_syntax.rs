//! What the parser of values must know of a language, beyond its tokens.

/// How a language writes values. The default suits JSON, and tables such as Lua's `{1, a = 2}`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LiteralSyntax {
    /// Whether `1` is `1.0`.
    pub only_floats: bool,
    /// What may end an integer, as in `1n`.
    pub integer_suffix: &'static [char],
    /// What marks a number of another type, as in `1.5M` and `1/2`.
    pub number_marks: &'static [char],
    /// Whether `010` is eight. Otherwise it is no number.
    pub leading_zero_is_octal: bool,

    /// What may stand before a string: `b` makes it bytes, and `r` keeps its backslashes.
    pub string_prefixes: &'static [&'static str],
    /// What stands between strings that are joined, if any are.
    pub string_joiner: Option<&'static str>,
    /// The quote in which a backslash escapes only itself and that quote.
    pub plain_quote: Option<char>,
    /// The letters that are escapes after a backslash, beside `x` and `u`.
    pub escapes: &'static str,
    /// Whether a backslash before any other character stays in the string.
    pub keeps_unknown_escapes: bool,
    /// Whether `\xe9` is one byte, and not the character `é`.
    pub escapes_are_bytes: bool,

    /// Whether items need no commas. A map is then its keys and values in turn.
    pub spaces_part_items: bool,
    /// What may stand between a key and its value.
    pub key_signs: &'static [&'static str],
    /// Whether the key in `{a: 1}` is a name, and no variable.
    pub has_bare_keys: bool,
    /// Whether `:a` is a value. A key that is a name is then such a value, and otherwise a string.
    pub has_keywords: bool,
    /// Whether `{'a' => 1}` is a map even if no class stands before it.
    pub has_bare_arrows: bool,
    /// What `{1, 2}` is, if anything.
    pub braces: Option<CollectionKind>,
    /// Whether `(1)` is `1`.
    pub parentheses_group: bool,
    /// The class of the sequence `(1, 2)`, if it is one.
    pub parentheses: Option<&'static str>,

    /// Whether a text that has no other meaning is a value within a literal, as a Lisp's symbol is.
    pub is_symbol: fn(&str) -> bool,
    /// The class that a label before `[` or `{` names, as in `Point {x: 1}`.
    pub class: fn(label: &str) -> Option<&str>,
    /// The kind and the class of what a call makes of a list, as in `new Set([1])`.
    pub constructor: fn(callee: &str) -> Option<(CollectionKind, &str)>,
    /// The class and the items of a sequence in a form of its own, such as `%w[a b]`.
    pub expand: Expand,
    /// The text that shows an object, without what varies by run or by version, such as its address.
    pub normalize: fn(&str) -> String,
}

/// See [`LiteralSyntax::expand`].
type Expand = fn(&str) -> Option<(&str, Vec<String>)>;

/// How the items of a collection are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CollectionKind {
    Sequence,
    Set,
    Map,
    /// It has fields, and no items.
    Object,
    /// An object that is shown as a call, such as `Point(x=1)`. Its items are the arguments.
    Call,
}

impl LiteralSyntax {
    pub const DEFAULT: Self = Self {
        only_floats: false,
        integer_suffix: &[],
        number_marks: &[],
        leading_zero_is_octal: false,
        string_prefixes: &[],
        string_joiner: None,
        plain_quote: None,
        escapes: "abfnrtv",
        keeps_unknown_escapes: false,
        escapes_are_bytes: false,
        spaces_part_items: false,
        key_signs: &[":", "=>", "="],
        has_bare_keys: true,
        has_keywords: false,
        has_bare_arrows: true,
        braces: Some(CollectionKind::Sequence),
        parentheses_group: false,
        parentheses: None,
        is_symbol: |_| false,
        class: |_| None,
        constructor: |_| None,
        expand: |_| None,
        normalize: str::to_owned,
    };
}
