//! Parses a written value, in any language that a [`LiteralSyntax`] describes. Nothing is run.
//!
//! ```text
//! -1.5e3    b"bytes"    :name    [1, {a: 2}, ...]    #{1 2}    Map(1) {1 => 2}    Point(x=1)
//! ```
//!
//! A part that has none of these forms is opaque: it matches a value that is shown by that text.

use std::cell::Cell;

use super::pieces::{Piece, pieces};
use super::scalar::{self, Scalar};
use super::{Collection, Shape, Value};
use crate::language::CollectionKind::{Call, Map, Sequence, Set};
use crate::language::{Kind, Language, LiteralSyntax};

/// The class of the pair that stands for a named argument, as in `Point(x=1)`.
pub(super) const NAMED: &str = "=";
/// The most holes of arrays that one text may spell with `<2 empty items>`.
const MAX_HOLES: usize = 100_000;

/// Reads values in one language.
#[derive(Clone, Copy)]
pub(crate) struct Parser<'l>(pub &'l Language);

impl Parser<'_> {
    /// A text as one value.
    pub fn parse(self, text: &str) -> Value<'_> {
        let whole = self.read(text, |reader, pieces| match reader.syntax.parentheses {
            Some(class @ "tuple") if pieces.iter().any(|piece| piece.text == ",") => {
                Collection::new(Sequence, class, reader.items(pieces)).into()
            }
            _ => reader.value(pieces),
        });
        // A bare word may be the content of a string, and bare dots say nothing.
        whole
            .filter(|it| !matches!(it.shape, Shape::Opaque | Shape::Omitted(_)))
            .map_or_else(|| Value::opaque(text), |whole| Value { source: text.trim(), ..whole })
    }

    /// The values in a text, apart by commas or white space, as a print shows its arguments.
    pub fn parse_several(self, text: &str) -> Vec<Value<'_>> {
        let values = self.read(text, |reader, pieces| {
            let parts = pieces.split(|piece| piece.text == ",").flat_map(|it| reader.words(it));
            let ends_in_comment = pieces.last()?.span.end < text.trim_end().len();
            (!ends_in_comment).then(|| parts.map(|part| reader.value(part)).collect::<Vec<_>>())
        });
        values.flatten().filter(|values| !values.iter().any(Value::is_omitted)).unwrap_or_default()
    }

    fn read<'a, T>(
        self,
        text: &'a str,
        read: impl FnOnce(&Reader<'a, '_>, &[Piece<'a>]) -> T,
    ) -> Option<T> {
        let (language, syntax) = (self.0, &self.0.profile.literals);
        let reader = Reader { text, language, syntax, holes_left: Cell::new(MAX_HOLES) };
        pieces(text, language).map(|pieces| read(&reader, &pieces))
    }
}

/// Reads the pieces of one text.
struct Reader<'a, 'l> {
    text: &'a str,
    language: &'l Language,
    syntax: &'l LiteralSyntax,
    holes_left: Cell<usize>,
}

impl<'a> Reader<'a, '_> {
    fn source(&self, pieces: &[Piece<'a>]) -> &'a str {
        let ends = pieces.first().zip(pieces.last());
        ends.map_or("", |(first, last)| &self.text[first.span.start..last.span.end])
    }

    fn value(&self, pieces: &[Piece<'a>]) -> Value<'a> {
        let source = self.source(pieces);
        match self.scalar(pieces).map(Value::from).or_else(|| self.compound(pieces)) {
            Some(value) => Value { source, ..value },
            None => Value { is_literal: (self.syntax.is_symbol)(source), ..Value::opaque(source) },
        }
    }

    fn scalar(&self, pieces: &[Piece<'a>]) -> Option<Scalar> {
        let source = self.source(pieces);
        let unsigned = source.strip_prefix('-').unwrap_or(source);
        match pieces {
            // A constant in lower case that is a number, such as `nan`, is shown but is no literal.
            _ if self.language.profile.constants.contains(&unsigned) => {
                (!["inf", "nan"].contains(&unsigned)).then(|| Scalar::Constant(source.to_owned()))
            }
            [colon, name @ ..] if colon.text == ":" && self.syntax.has_keywords => {
                let is_name = !source.contains(char::is_whitespace) && !source.starts_with("::");
                match scalar::string(name, self.syntax) {
                    Some(Scalar::String(name)) => Some(Scalar::Keyword(name)),
                    _ => is_name.then(|| Scalar::Keyword(source.as_bytes()[1..].to_vec())),
                }
            }
            _ => {
                scalar::number(source, self.syntax).or_else(|| scalar::string(pieces, self.syntax))
            }
        }
    }

    fn compound(&self, pieces: &[Piece<'a>]) -> Option<Value<'a>> {
        let source = self.source(pieces);
        let (last, label) = pieces.split_last()?;
        match pieces {
            _ if last.kind != Kind::Open && pieces[0].is_dots() => dots(pieces),
            [quote, quoted, ..] if quote.text == "'" && quoted.text != "'" => {
                let quote = Value { is_literal: true, ..Value::opaque("quote") };
                Some(Collection::new(Sequence, "", vec![quote, self.value(&pieces[1..])]).into())
            }
            _ if let Some((class, items)) = (self.syntax.expand)(source) => {
                let items = items.iter().map(|item| {
                    Parser(self.language).read(item, |reader, pieces| {
                        match reader.scalar(pieces) {
                            Some(scalar) => Some(Value::from(scalar)),
                            None => dots(pieces),
                        }
                    })?
                });
                Some(Collection::new(Sequence, class, items.collect::<Option<_>>()?).into())
            }
            _ if last.kind == Kind::Open => self.labelled(label, last),
            _ => scalar::first_digits(source).map(Value::from),
        }
    }

    /// A group, with what stands before it: `[1]`, `#{1}`, `Set(1) {1}`, `new Set([1])`, `f(1)`.
    fn labelled(&self, label: &[Piece<'a>], group: &Piece<'a>) -> Option<Value<'a>> {
        let (label, size) = match label {
            [name @ .., _, size] if size.bracket() == Some('(') => {
                (&label[..=name.len()], Some(self.source(&size.inner).parse().ok()?))
            }
            _ => (label, None),
        };
        let (written, bracket) = (self.source(label), group.bracket()?);
        let known = match (written, bracket) {
            ("", _) => Some(""),
            (_, '(') => None,
            _ => (self.syntax.class)(written),
        };
        let class = known.unwrap_or(written);
        let mut collection = match bracket {
            '[' => self.list(group),
            '{' if written == "#" => Collection::new(Set, "", self.items(&group.inner)),
            '{' => self.braces(group, !class.is_empty())?,
            _ if written.is_empty() => return self.parenthesized(group),
            _ if let Some((kind, class)) = (self.syntax.constructor)(written) => {
                return self
                    .constructed(group)
                    .map(|items| Collection::new(kind, class, items).into());
            }
            _ => self.call(group, written),
        };
        (collection.classes, collection.size) = (vec![class], size);
        let mut value = Value::from(collection);
        if known.is_none() {
            let source = &self.text[label.first()?.span.start..group.span.end];
            (value.is_literal, value.shown) = ((self.syntax.is_symbol)(source), vec![source]);
        }
        Some(value)
    }

    fn parenthesized(&self, group: &Piece<'a>) -> Option<Value<'a>> {
        let is_one_value = self.syntax.parentheses_group
            && !group.inner.is_empty()
            && group.inner.iter().all(|piece| piece.text != "," && piece.text != "...");
        if is_one_value {
            return Some(self.value(&group.inner));
        }
        Some(Collection::new(Sequence, self.syntax.parentheses?, self.items(&group.inner)).into())
    }

    /// The items of `new Set([1, 2])` or `set()`.
    fn constructed(&self, arguments: &Piece<'a>) -> Option<Vec<Value<'a>>> {
        match &arguments.inner[..] {
            [] => Some(Vec::new()),
            [list] if list.kind == Kind::Open => Some(self.items(&list.inner)),
            _ => None,
        }
    }

    /// The arguments of `Point(1, y=2)`.
    fn call(&self, group: &Piece<'a>, name: &str) -> Collection<'a> {
        let argument = |part: &[Piece<'a>]| match part {
            [key, sign, rest @ ..] if sign.text == "=" => {
                Collection::new(Sequence, NAMED, vec![Value::opaque(key.text), self.value(rest)])
                    .into()
            }
            [map] if name.contains("Ordered") && map.bracket() == Some('{') => {
                let entries = self.braces(map, false).map(|it| Collection { kind: Sequence, ..it });
                entries.map(Value::from).unwrap_or_default()
            }
            _ => self.value(part),
        };
        Collection::new(Call, "", self.parts(&group.inner).into_iter().map(argument).collect())
    }

    /// `[1, 2]`. Entries among its items are an array's properties, or in Ruby a hash at its end.
    fn list(&self, group: &Piece<'a>) -> Collection<'a> {
        let (mut items, mut entries) = (Vec::new(), Vec::new());
        for part in self.parts(&group.inner) {
            if let Some(holes) = self.holes(part) {
                items.extend((0..holes).map(|_| Value::from(Scalar::Constant("undefined".into()))));
            } else if let Some(sign) = self.key_sign(part)
                && (self.syntax.has_keywords || self.syntax.has_bare_keys && part[sign].text == ":")
                // A time of day has colons too.
                && !self.source(&part[..sign]).ends_with(|c: char| c.is_ascii_digit() && sign > 1)
            {
                entries.push(self.entry(part, sign));
            } else {
                items.push(self.value(part));
            }
        }
        let mut list = Collection::new(Sequence, "", items);
        if self.syntax.has_keywords && !entries.is_empty() {
            list.items.push(Collection::new(Map, "", entries).into());
        } else if !entries.is_empty() {
            // Properties that are not written are not compared.
            entries.push(Shape::Omitted(None).into());
            list.fields = Some(entries);
        }
        list
    }

    /// The number of holes in an array that a part stands for, as in `[, <2 empty items>]`.
    fn holes(&self, part: &[Piece<'a>]) -> Option<usize> {
        let count = match self.source(part) {
            "" => 1,
            source => source.strip_prefix('<')?.split_once(" empty item")?.0.parse().ok()?,
        };
        self.holes_left.set(self.holes_left.get().checked_sub(count)?);
        Some(count)
    }

    /// `{a: 1, ...}`, `{:a 1}`, or `{1, 2}` if that has a meaning.
    fn braces(&self, group: &Piece<'a>, has_class: bool) -> Option<Collection<'a>> {
        let parts = self.parts(&group.inner);
        let is_dots = |part: &[Piece<'a>]| part.first().is_some_and(Piece::is_dots);
        let has_no_key = |part: &&[Piece<'a>]| !is_dots(part) && self.key_sign(part).is_none();
        if !self.syntax.spaces_part_items && parts.iter().any(has_no_key) {
            let kind = if has_class { Set } else { self.syntax.braces? };
            return Some(Collection::new(kind, "", self.items(&group.inner)));
        }
        let (mut entries, mut parts) = (Vec::new(), parts.into_iter());
        while let Some(part) = parts.next() {
            entries.push(match self.key_sign(part) {
                Some(sign)
                    if part[sign].text == "=>" && !has_class && !self.syntax.has_bare_arrows =>
                {
                    return None;
                }
                Some(sign) => self.entry(part, sign),
                None if is_dots(part) => self.value(part),
                None => pair(self.value(part), self.value(parts.next()?)),
            });
        }
        Some(Collection::new(Map, "", entries))
    }

    /// The index of the sign in `a: 1` or `'a' => 1`. Neither `:a` nor `A::B` has one.
    fn key_sign(&self, part: &[Piece<'a>]) -> Option<usize> {
        (1..part.len()).find(|&at| {
            let (before, rest) = self.text.split_at(part[at].span.start);
            self.syntax.key_signs.contains(&part[at].text)
                && !before.ends_with(':')
                && !rest.starts_with("::")
        })
    }

    fn entry(&self, part: &[Piece<'a>], sign: usize) -> Value<'a> {
        let key = self.value(&part[..sign]);
        let is_name = |text: &str| text.chars().all(|c| c.is_alphanumeric() || "_$?!".contains(c));
        let name = match &key.shape {
            _ if part[sign].text == "=>" || !self.syntax.has_bare_keys => None,
            Shape::Scalar(Scalar::String(name)) => Some(name.clone()),
            Shape::Scalar(Scalar::Float(bits)) => Some(f64::from_bits(*bits).to_string().into()),
            _ => is_name(key.source).then(|| key.source.into()),
        };
        let scalar = if self.syntax.has_keywords { Scalar::Keyword } else { Scalar::String };
        pair(name.map_or(key, |name| scalar(name).into()), self.value(&part[sign + 1..]))
    }

    fn items(&self, pieces: &[Piece<'a>]) -> Vec<Value<'a>> {
        self.parts(pieces).into_iter().map(|part| self.value(part)).collect()
    }

    /// The pieces of each item in a group. Dots are an item even if no comma sets them apart.
    fn parts<'p>(&self, pieces: &'p [Piece<'a>]) -> Vec<&'p [Piece<'a>]> {
        let mut parts: Vec<_> = pieces.split(|piece| piece.text == ",").collect();
        parts.pop_if(|last| last.is_empty());
        if self.syntax.spaces_part_items {
            parts = parts.into_iter().flat_map(|part| self.words(part)).collect();
        }
        let with_dots_apart = |part: &'p [Piece<'a>]| match part {
            [.., before, dots] if dots.is_dots() && before.kind != Kind::Symbol => {
                let is_number = scalar::first_digits(self.source(part)).is_some();
                if is_number {
                    vec![part]
                } else {
                    Vec::from(<[_; 2]>::from(part.split_at(part.len() - 1)))
                }
            }
            [dots, next, ..]
                if dots.is_dots() && self.text[dots.span.end..next.span.start].contains('\n') =>
            {
                vec![&part[..1], &part[1..]]
            }
            _ => vec![part],
        };
        parts.into_iter().flat_map(with_dots_apart).collect()
    }

    /// The runs of pieces that white space sets apart. A label stays with what it labels.
    fn words<'p>(&self, pieces: &'p [Piece<'a>]) -> Vec<&'p [Piece<'a>]> {
        let (mut words, mut start) = (Vec::new(), 0);
        for (at, pair) in (1..).zip(pieces.windows(2)) {
            let (before, next) = (&pair[0], &pair[1]);
            let touches = before.span.end == next.span.start;
            let is_joined = if self.syntax.spaces_part_items {
                let is_tag = pieces[start].text == "#" && pieces[start + 1].kind == Kind::Word;
                !matches!(before.kind, Kind::Open | Kind::String)
                    && (touches || is_tag && !before.text.starts_with(char::is_numeric))
            } else {
                let is_name = before.text.starts_with(char::is_alphabetic)
                    && !self.language.profile.constants.contains(&before.text);
                let is_size = before.bracket() == Some('(') && at - start > 1;
                touches || is_name || is_size || before.text == "+" || next.text == "+"
            };
            if !is_joined {
                words.push(&pieces[std::mem::replace(&mut start, at)..at]);
            }
        }
        words.extend(Some(&pieces[start..]).filter(|word| !word.is_empty()));
        words
    }
}

/// Reads `...` or `... 3 more items`.
fn dots<'a>(pieces: &[Piece<'_>]) -> Option<Value<'a>> {
    let count = match pieces {
        [_] => None,
        [_, count, more, _] if more.text == "more" => Some(count.text.parse().ok()?),
        _ => return None,
    };
    pieces[0].is_dots().then(|| Shape::Omitted(count).into())
}

/// An entry of a map. `...: ...` stands for any entries.
fn pair<'a>(key: Value<'a>, value: Value<'a>) -> Value<'a> {
    if key.is_omitted() && value.is_omitted() {
        return key;
    }
    Collection::new(Sequence, "", vec![key, value]).into()
}
