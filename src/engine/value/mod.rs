//! The one value type of all five languages.
//!
//! Containers are shared by reference count and can be changed in place. A language whose values
//! are immutable changes only a container that nothing else holds: see [`Array::into_items`].

mod array;
pub mod cycles;
mod entries;
mod equal;
mod items;
mod linked;
mod pair;
mod release;
mod table;
mod text;
mod word;

use std::rc::Rc;

pub use self::array::Array;
pub use self::entries::Entries;
pub use self::items::Items;
pub use self::linked::{Record, Slot, Tag};
pub use self::pair::{ListBuilder, Pair, Spare};
pub use self::release::release;
pub use self::table::Table;
pub use self::text::{Chars, Text};
pub use self::word::Word;
use super::error::{Error, Result};
use super::eval::{Function, Native};

/// Any value. `==` is strict structural equality, under which `1` differs from `1.0`.
#[derive(Default)]
#[repr(u64)]
pub enum Value {
    /// `null`, `nil` and the empty list.
    #[default]
    Nil,
    /// What a variable or an optional parameter holds before it has a value. Programs never see it.
    Unset,
    Bool(Word<bool>),
    Int(i64),
    Float(Word<f64>),
    Char(Word<char>),
    /// A value that is nothing but its name, such as Idio's `#<unspec>`.
    Token(&'static Tag),
    Native(&'static Native),
    /// A fraction in lowest terms, with a denominator above one.
    Ratio(Rc<(i64, i64)>),
    Symbol(Text),
    Str(Text),
    /// A mutable string, indexed by code point.
    Chars(Chars),
    Array(Array),
    Table(Table),
    Pair(Pair),
    Record(Record),
    Function(Rc<Function>),
    /// A mutable place, such as a variable that closures share.
    Slot(Slot),
    /// The result of an expression that blocked; it may have arrived since.
    Pending(Slot),
}

/// Defines a method that gives the payload of one variant, or a type error.
macro_rules! accessors {
    ($($name:ident: $variant:ident($(.$unwrap:ident())?) -> $type:ty, $expected:literal;)*) => {$(
        #[doc = concat!("The value as ", $expected, ", or a type error.")]
        #[inline]
        pub fn $name(&self) -> Result<$type> {
            match self {
                Self::$variant(payload) => Ok(payload$(.$unwrap())?),
                _ => Err(Error::not($expected, self)),
            }
        }
    )*};
}

impl Value {
    accessors! {
        bool: Bool(.get()) -> bool, "a boolean";
        int: Int(.to_owned()) -> i64, "an integer";
        float: Float(.get()) -> f64, "a number";
        char: Char(.get()) -> char, "a character";
        str: Str() -> &Text, "a string";
        chars: Chars() -> &Chars, "a string";
        array: Array() -> &Array, "an array";
        table: Table() -> &Table, "a table";
        pair: Pair() -> &Pair, "a pair";
        slot: Slot() -> &Slot, "a place";
    }

    pub fn symbol(name: &str) -> Self {
        Self::Symbol(name.into())
    }

    #[inline]
    pub fn cons(head: Self, tail: Self) -> Self {
        Self::Pair(Pair::new(head, tail))
    }

    pub fn record(tag: &'static Tag, fields: impl Into<Box<[Self]>>) -> Self {
        Self::Record(Record::new(tag, fields.into()))
    }

    /// The fields of a record with this tag.
    pub fn fields(&self, tag: &'static Tag) -> Option<&[Self]> {
        match self {
            Self::Record(record) if record.tag() == tag => Some(record.fields()),
            _ => None,
        }
    }

    /// Moves the value out and leaves `Nil`, so that a container with no other holder stays so.
    #[inline]
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }

    /// Moves an array's elements out, as [`Array::into_items`] does. An error leaves the value.
    pub fn take_items(&mut self) -> Result<Items> {
        let array = self.array()?.clone();
        *self = Self::Nil;
        array.into_items()
    }

    #[inline]
    pub fn is_nil(&self) -> bool {
        matches!(self, Self::Nil)
    }

    /// Whether dropping the value has anything to do.
    #[inline(always)]
    pub fn is_on_heap(&self) -> bool {
        use Value::{Bool, Char, Float, Int, Native, Nil, Token, Unset};
        !matches!(self, Nil | Unset | Bool(_) | Int(_) | Float(_) | Char(_) | Token(_) | Native(_))
    }

    /// Drops the value, without a call if there is nothing to do.
    #[inline(always)]
    pub fn discard(self) {
        if self.is_on_heap() { self.let_go() } else { std::mem::forget(self) }
    }

    /// Takes the value in registers, where dropping it in place would need it in memory.
    #[inline(never)]
    fn let_go(self) {
        macro_rules! dropped {
            ($($variant:ident)*) => {
                match self {
                    $(Self::$variant(payload) => drop(payload),)*
                    other => drop(other),
                }
            };
        }
        dropped!(Symbol Str Chars Array Table Pair Function Slot);
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Self::Function(_) | Self::Native(_))
    }

    /// Whether both are the same object, or the same scalar or symbol.
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Str(a), Self::Str(b)) => a.is(b),
            (Self::Chars(a), Self::Chars(b)) => a.is(b),
            _ => match self.sharing() {
                Some(mine) => other.sharing().is_some_and(|theirs| mine.address == theirs.address),
                None => self == other,
            },
        }
    }

    /// Where a value that can hold other values lives, and how many hold it.
    #[inline]
    pub fn sharing(&self) -> Option<Sharing> {
        Some(match self {
            Self::Array(array) => Sharing::of(&array.0),
            Self::Table(table) => Sharing::of(&table.0),
            Self::Pair(pair) => Sharing::of(&pair.0),
            Self::Record(record) => Sharing::of(&record.0),
            Self::Function(function) => Sharing::of(function),
            Self::Slot(slot) | Self::Pending(slot) => Sharing::of(&slot.0),
            _ => return None,
        })
    }
}

/// Written out only so that it is always inlined, which takes a few instructions.
impl Clone for Value {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        macro_rules! cloned {
            ($($variant:ident)*) => {
                match self {
                    Self::Nil => Self::Nil,
                    Self::Unset => Self::Unset,
                    $(Self::$variant(payload) => Self::$variant(Clone::clone(payload)),)*
                }
            };
        }
        cloned!(Bool Int Float Char Token Native Ratio Symbol Str Chars Array Table Pair Record Function Slot Pending)
    }
}

/// The identity of a container.
#[derive(Clone, Copy)]
pub struct Sharing {
    pub address: usize,
    pub holders: usize,
}

impl Sharing {
    #[inline]
    fn of<T>(shared: &Rc<T>) -> Self {
        Self { address: Rc::as_ptr(shared).addr(), holders: Rc::strong_count(shared) }
    }
}

/// Shows scalars only: a container may be cyclic, and printing one is a language's job.
impl std::fmt::Debug for Value {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Bool(truth) => truth.get().fmt(out),
            Self::Int(number) => number.fmt(out),
            Self::Float(number) => number.get().fmt(out),
            Self::Symbol(text) | Self::Str(text) => text.fmt(out),
            _ => std::mem::discriminant(self).fmt(out),
        }
    }
}

macro_rules! conversions {
    ($($type:ty => $variant:ident,)*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from(payload: $type) -> Self {
                Self::$variant(payload.into())
            }
        }
    )*};
}

conversions! {
    bool => Bool,
    i64 => Int,
    f64 => Float,
    char => Char,
    &str => Str,
    String => Str,
    Items => Array,
    Entries => Table,
    &'static Native => Native,
}

impl From<Vec<Value>> for Value {
    fn from(elements: Vec<Value>) -> Self {
        Items::from(elements).into()
    }
}

/// Collects into an array.
impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(elements: I) -> Self {
        Vec::from_iter(elements).into()
    }
}
