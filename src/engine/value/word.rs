//! Scalars stored as whole words.
//!
//! When every payload of an enum is an integer or a pointer of one size, Rust keeps the enum in two
//! registers. Otherwise it moves the enum through memory, which stalls the processor at every step of
//! a program.

use std::marker::PhantomData;

/// A `T` in the shape of a `u64`. Words are equal when their bits are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Word<T>(u64, PhantomData<T>);

impl Word<bool> {
    pub const FALSE: Self = Self(0, PhantomData);
    pub const TRUE: Self = Self(1, PhantomData);

    #[inline]
    pub fn get(self) -> bool {
        self.0 != 0
    }
}

impl Word<f64> {
    #[inline]
    pub const fn of(number: f64) -> Self {
        Self(number.to_bits(), PhantomData)
    }

    #[inline]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Word<char> {
    #[inline]
    pub fn get(self) -> char {
        char::from_u32(self.0 as u32).unwrap_or_default()
    }
}

impl From<bool> for Word<bool> {
    #[inline]
    fn from(truth: bool) -> Self {
        Self(truth.into(), PhantomData)
    }
}

impl From<f64> for Word<f64> {
    #[inline]
    fn from(number: f64) -> Self {
        Self::of(number)
    }
}

impl From<char> for Word<char> {
    #[inline]
    fn from(char: char) -> Self {
        Self(char.into(), PhantomData)
    }
}
