//! The operations that run without a call when their operands are of the commonest types.

use crate::engine::value::Value;

/// What a library function is known to do with two integers or two floats, or with the operands
/// that its variant names. Any others, and any result that would overflow, go to the function itself.
#[derive(Clone, Copy)]
pub enum Intrinsic {
    Add,
    Subtract,
    Multiply,
    /// Only of positive whole numbers, on which every definition agrees.
    Remainder,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    /// An array and an index from zero that is in range, or a table and a string that it has.
    Index,
    /// Whether an index from zero lies inside an array.
    HasIndex,
    /// Any two values.
    Cons,
    /// One pair.
    Head,
    /// One pair.
    Tail,
    /// Any one value.
    IsPair,
    /// Any one value.
    IsNil,
}

/// The result of an intrinsic on numbers.
#[derive(Clone, Copy)]
pub(super) enum Quick {
    Int(i64),
    Float(f64),
    Bool(bool),
}

impl Quick {
    #[inline(always)]
    pub fn value(self, falsehood_is_nil: bool) -> Value {
        match self {
            Self::Int(number) => number.into(),
            Self::Float(number) => number.into(),
            Self::Bool(false) if falsehood_is_nil => Value::Nil,
            Self::Bool(truth) => truth.into(),
        }
    }
}

impl Intrinsic {
    pub(super) fn arity(self) -> usize {
        if matches!(self, Self::Head | Self::Tail | Self::IsPair | Self::IsNil) { 1 } else { 2 }
    }

    #[inline(always)]
    pub(super) fn apply(self, left: &Value, right: &Value) -> Option<Quick> {
        match (left, right) {
            (&Value::Int(a), &Value::Int(b)) => Some(Quick::Int(match self {
                Self::Add => a.checked_add(b)?,
                Self::Subtract => a.checked_sub(b)?,
                Self::Multiply => a.checked_mul(b)?,
                Self::Remainder if a >= 0 && b > 0 => a % b,
                _ => return self.compare(&a, &b).map(Quick::Bool),
            })),
            (Value::Float(a), Value::Float(b)) => {
                let (a, b) = (a.get(), b.get());
                Some(Quick::Float(match self {
                    Self::Add => a + b,
                    Self::Subtract => a - b,
                    Self::Multiply => a * b,
                    Self::Remainder if a > 0.0 => whole(a)?.checked_rem(whole(b)?)? as f64,
                    _ => return self.compare(&a, &b).map(Quick::Bool),
                }))
            }
            _ => None,
        }
    }

    /// The result of one that gives a truth value. An operand that is not at hand reads as `Unset`.
    #[inline(always)]
    pub(super) fn holds(self, left: &Value, right: &Value) -> Option<bool> {
        match (self, left, right) {
            (Self::IsPair | Self::IsNil, Value::Unset | Value::Pending(_), _) => None,
            (Self::IsPair, ..) => Some(matches!(left, Value::Pair(_))),
            (Self::IsNil, ..) => Some(left.is_nil()),
            (Self::HasIndex, Value::Array(array), Value::Float(index)) => {
                Some(whole(index.get())? < array.len() as i64)
            }
            (_, Value::Int(a), Value::Int(b)) => self.compare(a, b),
            (_, Value::Float(a), Value::Float(b)) => self.compare(&a.get(), &b.get()),
            _ => None,
        }
    }

    /// Whether its quick way takes a left operand that may need dropping.
    #[inline(always)]
    pub(super) fn takes_container(self) -> bool {
        matches!(self, Self::IsPair | Self::IsNil | Self::HasIndex)
    }

    #[inline(always)]
    pub(super) fn element(self, container: &Value, key: &Value) -> Option<Value> {
        let (array, index) = match (self, container, key) {
            (Self::Head, Value::Pair(pair), _) => return Some(pair.head()),
            (Self::Tail, Value::Pair(pair), _) => return Some(pair.tail()),
            (Self::Index, Value::Array(array), &Value::Int(index)) => (array, index),
            (Self::Index, Value::Array(array), Value::Float(index)) => (array, whole(index.get())?),
            (Self::Index, Value::Table(table), Value::Str(_)) => return table.get(key),
            _ => return None,
        };
        array.get(usize::try_from(index).ok()?)
    }

    #[inline(always)]
    fn compare<T: PartialOrd>(self, a: &T, b: &T) -> Option<bool> {
        Some(match self {
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            Self::AtLeast => a >= b,
            Self::Equal => a == b,
            Self::Unequal => a != b,
            _ => return None,
        })
    }
}

/// A float that is a whole number from zero to 2^52. Adding 2^52 leaves such a number in the low bits,
/// which is quicker than a cast that must saturate.
#[inline(always)]
fn whole(number: f64) -> Option<i64> {
    const SHIFT: f64 = (1_u64 << 52) as f64;
    let whole = (number + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits());
    (whole < 1 << 52 && whole as i64 as f64 == number).then_some(whole as i64)
}
