//! The operations that run without a call when their operands are of the commonest types.

use crate::engine::value::Value;

/// What a library function is known to do with two integers or two floats. Any other operands, and
/// any result that would overflow, go to the function itself.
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

    #[inline(always)]
    pub(super) fn element(self, container: &Value, key: &Value) -> Option<Value> {
        let (array, index) = match (self, container, key) {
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

/// A float that is a whole number from zero to 2^53.
#[inline(always)]
fn whole(number: f64) -> Option<i64> {
    let whole = number as i64;
    (whole as f64 == number && (0..1 << 53).contains(&whole)).then_some(whole)
}
