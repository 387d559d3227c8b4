//! Reads text into forms: JSON with comments, bare strings, optional commas, quoting and Unicode.

use unicode_normalization::UnicodeNormalization;

use super::form;
use crate::engine::cursor::{Cursor, Escapes};
use crate::engine::error::Result;
use crate::engine::limits::{nest, tick};
use crate::engine::value::{Entries, Text, Value};

pub const QUOTE: &str = "";
pub const SYNTAX_QUOTE: &str = "$syntaxQuote";
pub const UNQUOTE: &str = "$unquote";
pub const SPLICE: &str = "$unquoteSplicing";

/// The characters that start a line comment, as `//` does.
pub const COMMENTS: &str = ";﹔；؛💭";

/// Each character that opens a string, and those that can then close it.
#[rustfmt::skip]
pub const QUOTES: &[(char, &str)] = &[
    ('"', "\""), ('＂', "＂\""), ('“', "”"), ('”', "”“"), ('„', "“”"), ('‘', "’"), ('’', "’‘"),
    ('‚', "‘’"), ('«', "»"), ('»', "«»"), ('‹', "›"), ('›', "‹"), ('｢', "｣"), ('「', "」"),
    ('『', "』"), ('《', "》"), ('\u{3008}', "\u{3009}"), ('〝', "〞"), ('〟', "〝〞"),
];

#[rustfmt::skip]
pub const ESCAPES: Escapes = &[
    ('"', '"'), ('\\', '\\'), ('n', '\n'), ('t', '\t'), ('r', '\r'), ('b', '\u{8}'), ('f', '\u{c}'),
];

/// What a pair of brackets holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    /// An array, in which a quoted string is quoted code too.
    Code,
    Array,
    Object,
    /// One form, under this special form.
    Prefixed(&'static str),
}

/// Every pair of brackets.
pub fn groups() -> impl Iterator<Item = (char, char, Group)> {
    let pairs = [
        ("()⦅⦆⸨⸩﴾﴿（）﹙﹚【】｟｠", Group::Code),
        ("[]⟦⟧⦋⦌⦍⦎⦏⦐⁅⁆［］〚〛〖〗⟨⟩⟪⟫\u{2329}\u{232a}⦑⦒⧼⧽", Group::Array),
        ("{}⦃⦄⟬⟭⦗⦘｛｝﹛﹜〔〕﹝﹞〘〙", Group::Object),
        ("⸢⸣", Group::Prefixed(SYNTAX_QUOTE)),
        ("⸤⸥", Group::Prefixed(UNQUOTE)),
    ];
    pairs.into_iter().flat_map(|(pairs, group)| {
        let mut chars = pairs.chars();
        std::iter::from_fn(move || Some((chars.next()?, chars.next()?, group)))
    })
}

/// The part that a character plays.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Word,
    Space,
    Comment,
    Comma,
    Colon,
    Prefix(&'static str),
    Open(Group, char),
    Close,
    /// It opens a string, which these characters close.
    Quote(&'static str),
}

#[inline(always)]
fn role(char: char) -> Role {
    match char {
        'a'..='z' | '0'..='9' => Role::Word,
        ' ' => Role::Space,
        '(' => Role::Open(Group::Code, ')'),
        '[' => Role::Open(Group::Array, ']'),
        '{' => Role::Open(Group::Object, '}'),
        ')' | ']' | '}' => Role::Close,
        ',' | '﹐' | '，' | '՝' | '،' | '、' | '﹑' | '､' => Role::Comma,
        ':' | '﹕' | '：' => Role::Colon,
        '\'' | '＇' => Role::Prefix(QUOTE),
        '`' | '｀' => Role::Prefix(SYNTAX_QUOTE),
        '~' | '～' => Role::Prefix(UNQUOTE),
        _ if char.is_whitespace() => Role::Space,
        ';' | '"' | '\u{80}'.. => role_from_tables(char),
        _ => Role::Word,
    }
}

fn role_from_tables(char: char) -> Role {
    if let Some((_, closers)) = QUOTES.iter().find(|(open, _)| *open == char) {
        return Role::Quote(closers);
    }
    match groups().find(|&(open, close, _)| char == open || char == close) {
        Some((open, close, group)) if char == open => Role::Open(group, close),
        Some(_) => Role::Close,
        None if COMMENTS.contains(char) => Role::Comment,
        None => Role::Word,
    }
}

/// Whether `text` could be written without quotes.
pub fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|char| role(char) == Role::Word)
}

/// The forms of a program. If it starts with `key:`, it is one object without its braces.
pub fn program(source: &str) -> Result<Vec<Value>> {
    let mut reader = Reader::new(source);
    let mut forms = Vec::new();
    while reader.next_role()?.is_some() {
        forms.push(reader.form(false)?);
        if forms.len() == 1 && reader.next_role()? == Some(Role::Colon) {
            return Ok(vec![Reader::new(source).object(None, false)?]);
        }
    }
    Ok(forms)
}

/// Reads one value, as a document's author would write it.
pub fn literal(text: &str) -> Result {
    let mut reader = Reader { cursor: Cursor::new(text), is_literal: true };
    let value = reader.form(false)?;
    match reader.next_role()? {
        None => Ok(value),
        Some(_) => Err(reader.cursor.expected("the end of the value")),
    }
}

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub cursor: Cursor<'a>,
    /// In a literal, any comma is optional, and `NaN` and `Infinity` are numbers.
    is_literal: bool,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { cursor: Cursor::new(source), is_literal: false }
    }

    /// Skips space, comments and a comma, and says whether any text is left.
    pub fn has_more(&mut self) -> Result<bool> {
        self.eat(Role::Comma)?;
        Ok(self.next_role()?.is_some())
    }

    /// Reads a key, and says whether a colon follows it.
    pub fn key(&mut self) -> Result<(Text, bool)> {
        let key = match self.next_role()? {
            Some(Role::Quote(closers)) => self.string(closers)?.into(),
            Some(Role::Word) => normalized(self.word()),
            _ => return Err(self.cursor.expected("a key")),
        };
        Ok((key, self.eat(Role::Colon)?))
    }

    /// Reads a form. `in_code` says whether the nearest array around it is in parentheses.
    pub fn form(&mut self, in_code: bool) -> Result {
        match self.next_role()? {
            Some(Role::Word) => Ok(self.atom()),
            Some(Role::Quote(closers)) => {
                let string = self.string(closers)?;
                Ok(if in_code { form![QUOTE, string] } else { string.into() })
            }
            Some(Role::Prefix(name)) => {
                self.cursor.bump();
                let splices =
                    name == UNQUOTE && ["@", "＠", "﹫"].iter().any(|at| self.cursor.eat(at));
                Ok(form![if splices { SPLICE } else { name }, nest(|| self.form(in_code))?])
            }
            Some(Role::Open(group, close)) => nest(|| self.group(group, close, in_code)),
            _ => Err(self.cursor.expected("a value")),
        }
    }

    fn group(&mut self, group: Group, close: char, in_code: bool) -> Result {
        if group == Group::Object {
            return self.object(Some(close), in_code);
        }
        let start = self.cursor;
        let in_code = group == Group::Code || (in_code && group != Group::Array);
        let mut forms = Vec::new();
        self.separated(Some(close), |reader| reader.form(in_code).map(|form| forms.push(form)))?;
        match (group, &mut forms[..]) {
            (Group::Prefixed(name), [only]) => Ok(form![name, only.take()]),
            (Group::Prefixed(_), _) => Err(start.error("these brackets must hold one form")),
            _ => Ok(forms.into()),
        }
    }

    fn object(&mut self, close: Option<char>, in_code: bool) -> Result {
        let mut entries = Entries::default();
        self.separated(close, |reader| {
            let start = reader.cursor;
            let (key, has_value) = reader.key()?;
            if entries.contains_key(&Value::Str(key.clone())) {
                return Err(start.error(format_args!("the key `{key}` is repeated")));
            }
            let value = if has_value { reader.form(in_code)? } else { Value::Str(key.clone()) };
            entries.insert(Value::Str(key), value);
            Ok(())
        })?;
        Ok(entries.into())
    }

    /// Reads parts from an opening bracket to `close`, or with none, to the end of the text.
    fn separated(
        &mut self,
        close: Option<char>,
        mut part: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let start = self.cursor;
        if close.is_some() {
            self.cursor.bump();
        }
        let (mut with_commas, mut without_commas, mut after_part) = (false, false, false);
        loop {
            tick()?;
            match self.next_role()? {
                None | Some(Role::Close) if self.cursor.peek() == close => break,
                None => return Err(start.error("this bracket is never closed")),
                Some(Role::Close) if let Some(close) = close => {
                    return Err(self.cursor.expected(&format!("`{close}`")));
                }
                _ => without_commas |= after_part,
            }
            part(self)?;
            after_part = !self.eat(Role::Comma)?;
            with_commas |= !after_part;
        }
        if with_commas && without_commas && !self.is_literal {
            return Err(start.error("this form must have all of its commas or none"));
        }
        self.cursor.bump();
        Ok(())
    }

    fn atom(&mut self) -> Value {
        match self.word() {
            "null" => Value::Nil,
            "true" => true.into(),
            "false" => false.into(),
            // Most numbers are small and whole, and those are much quicker to parse.
            word if word.starts_with(|char: char| char.is_ascii_digit())
                && let Ok(whole) = word.parse::<u32>() =>
            {
                f64::from(whole).into()
            }
            word => {
                let is_number = looks_like_number(word)
                    || (self.is_literal && matches!(word, "NaN" | "Infinity" | "-Infinity"));
                let number = is_number.then(|| word.parse().ok()).flatten();
                number.map_or_else(|| Value::Str(normalized(word)), |number: f64| number.into())
            }
        }
    }

    fn word(&mut self) -> &'a str {
        self.cursor.take_while(|char| role(char) == Role::Word)
    }

    /// Reads a string. Its opening quote nests unless it could also close the string.
    fn string(&mut self, closers: &str) -> Result<String> {
        let start = self.cursor;
        let open = self.cursor.bump();
        let (mut text, mut depth) = (String::new(), 0_usize);
        loop {
            text.push(match self.cursor.bump() {
                None => return Err(start.error("this string is never closed")),
                Some('\\') => self.escape()?,
                Some(char) if closers.contains(char) => {
                    let Some(outer) = depth.checked_sub(1) else { return Ok(text) };
                    depth = outer;
                    char
                }
                Some(char) => {
                    depth += usize::from(Some(char) == open);
                    char
                }
            });
        }
    }

    fn escape(&mut self) -> Result<char> {
        if self.cursor.eat("u") {
            let first = self.code_unit()?;
            let is_pair = (0xd800..0xdc00).contains(&first) && self.cursor.eat("\\u");
            let second = if is_pair { Some(self.code_unit()?) } else { None };
            let decoded = char::decode_utf16([first].into_iter().chain(second)).next();
            return decoded
                .and_then(|char| char.ok())
                .ok_or_else(|| self.cursor.error("half a surrogate pair"));
        }
        let start = self.cursor;
        let as_it_is = |char: &char| !char.is_alphanumeric();
        let meaning = self.cursor.escape(ESCAPES).or_else(|| self.cursor.bump().filter(as_it_is));
        meaning.ok_or_else(|| start.expected("an escape such as `n` or `u`"))
    }

    fn code_unit(&mut self) -> Result<u16> {
        let digits = self.cursor.rest().get(..4).filter(|digits| !digits.starts_with('+'));
        let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
        let unit = unit.ok_or_else(|| self.cursor.expected("four hexadecimal digits"))?;
        self.cursor.advance(4);
        Ok(unit)
    }

    #[inline(always)]
    fn eat(&mut self, wanted: Role) -> Result<bool> {
        Ok(self.next_role()? == Some(wanted) && self.cursor.bump().is_some())
    }

    /// Skips space and comments, and gives the role of what follows.
    #[inline(always)]
    fn next_role(&mut self) -> Result<Option<Role>> {
        self.cursor.eat(" ");
        match self.cursor.peek().filter(|&char| char != '/').map(role) {
            None | Some(Role::Space | Role::Comment) => self.role_after_gap(),
            role => Ok(role),
        }
    }

    fn role_after_gap(&mut self) -> Result<Option<Role>> {
        while let Some(char) = self.cursor.peek() {
            match role(char) {
                Role::Space => _ = self.cursor.bump(),
                Role::Comment => self.cursor.skip_line(),
                _ if char == '/' && self.cursor.eat("//") => self.cursor.skip_line(),
                _ if char == '/' && self.cursor.block_comment("/*", "*/")? => {}
                role => return Ok(Some(role)),
            }
        }
        Ok(None)
    }
}

/// Rust's `parse` does the rest; this keeps out its spellings that JSON lacks, like `inf` and `.5`.
fn looks_like_number(word: &str) -> bool {
    let is_digit = |char: char| char.is_ascii_digit();
    word.strip_prefix('-').unwrap_or(word).starts_with(is_digit) && word.ends_with(is_digit)
}

fn normalized(word: &str) -> Text {
    if word.is_ascii() { word.into() } else { word.nfkc().collect::<String>().into() }
}
