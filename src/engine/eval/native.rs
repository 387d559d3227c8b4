//! Library functions written in Rust, and the tables that list them.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::function::Body;
use super::{Depth, Function, Intrinsic, Machine};
use crate::engine::error::Result;
use crate::engine::value::Value;

/// The end of an arity that has no upper bound, as in `1..=ANY`.
pub const ANY: usize = usize::MAX;

/// A library function. Its arity is checked before it runs, and its errors are given its name and
/// arguments afterwards, so it should check an argument before it takes one.
pub struct Native {
    names: &'static str,
    pub arity: RangeInclusive<usize>,
    pub(super) run: fn(&mut Machine, &mut [Value]) -> Result,
    pub(super) intrinsic: Option<Intrinsic>,
    /// The arguments that may still be pending when it runs.
    pub(super) lazy: RangeInclusive<usize>,
    /// How far into the other arguments nothing may be pending.
    pub(super) needs: Depth,
}

impl Native {
    /// `names` holds the function's name and then its aliases, separated by spaces.
    pub const fn new(
        names: &'static str,
        arity: RangeInclusive<usize>,
        run: fn(&mut Machine, &mut [Value]) -> Result,
    ) -> Self {
        Self { names, arity, run, intrinsic: None, lazy: ANY..=ANY, needs: Depth::Surface }
    }

    pub const fn intrinsic(self, intrinsic: Intrinsic) -> Self {
        Self { intrinsic: Some(intrinsic), ..self }
    }

    /// Lets the arguments at these indexes be pending: the function only passes them on.
    pub const fn lazy(self, lazy: RangeInclusive<usize>) -> Self {
        Self { lazy, ..self }
    }

    /// Makes the function wait for what is inside its arguments, too.
    pub const fn needs(self, needs: Depth) -> Self {
        Self { needs, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(' ')
    }

    /// A function that calls this one with `first` before its own arguments.
    pub fn bind(&'static self, first: impl Into<Box<[Value]>>) -> Value {
        Value::Function(Function::new(Body::Bound(self), first.into()))
    }
}

/// All the functions of a language.
pub struct Library {
    tables: &'static [&'static [Native]],
    by_name: OnceLock<HashMap<&'static str, &'static Native>>,
}

impl Library {
    pub const fn new(tables: &'static [&'static [Native]]) -> Self {
        Self { tables, by_name: OnceLock::new() }
    }

    pub fn natives(&self) -> impl Iterator<Item = &'static Native> + use<> {
        self.tables.iter().copied().flatten()
    }

    pub fn get(&self, name: &str) -> Option<&'static Native> {
        let index = || {
            self.natives()
                .flat_map(|native| native.names().map(move |name| (name, native)))
                .collect()
        };
        self.by_name.get_or_init(index).get(name).copied()
    }
}
